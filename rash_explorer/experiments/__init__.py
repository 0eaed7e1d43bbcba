"""The paper's experiments, as functions that return tidy tables.

Each takes a `Setting`, or its name, and an ``executor``: a Dask ``Client`` or a
`concurrent.futures` executor to share its cells. A finished cell is kept under its inputs and the
package's version, so an interrupted run resumes.

Examples
--------
>>> from rash_explorer import experiments as ex
>>> setting = ex.Setting("quick", networks=["ba-0.5"], cache=False)
>>> ex.datasets(setting)[["network", "nodes", "edges"]]
  network  nodes  edges
0  ba-0.5    500   2982
"""

from .figures import figure
from .ledger_parts import ledger
from .overview import datasets
from .phase1 import blocking, reversals
from .phase2 import against_rumour, lazy_greedy, objectives, runtimes
from .proofs import cascade_premise, coupling_lemma, set_cover_reduction, tipping_example
from .report import reproduce
from .setting import Setting
from .tables import beside_paper, show
from .theory import exponents, gamma, gamma_bound, monotonicity, negative_regime, optimality
from .unstated import closest_settings, sensitivity, setting_search

__all__ = [
    "Setting",
    "against_rumour",
    "beside_paper",
    "blocking",
    "cascade_premise",
    "closest_settings",
    "coupling_lemma",
    "datasets",
    "exponents",
    "figure",
    "gamma",
    "gamma_bound",
    "lazy_greedy",
    "ledger",
    "monotonicity",
    "negative_regime",
    "objectives",
    "optimality",
    "reproduce",
    "reversals",
    "runtimes",
    "sensitivity",
    "set_cover_reduction",
    "setting_search",
    "show",
    "tipping_example",
]

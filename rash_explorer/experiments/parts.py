"""The six parts of the reproduction, one for each notebook, and the ledger of their claims."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import pandas as pd

from .._checks import choice
from . import phase1, phase2, proofs, theory, unstated
from .claims import dynamics, protection
from .claims import guarantees as theory_claims
from .claims.verdict import Claim
from .overview import datasets
from .setting import Setting, as_setting

Experiment = Callable[..., pd.DataFrame]


class Part(NamedTuple):
    """A notebook, and each judge of its claims with the experiments that it is given."""

    title: str
    notebook: str
    judges: dict[Callable[..., Iterator[Claim]], tuple[Experiment, ...]]


PARTS = {
    "model": Part("The model and the data", "1-model", {dynamics.model_claims: (datasets,)}),
    "phase1": Part(
        "Phase 1: dynamics",
        "2-dynamics",
        {dynamics.phase1_claims: (phase1.reversals, phase1.blocking)},
    ),
    "phase2": Part(
        "Phase 2: objectives", "3-objectives", {protection.phase2_claims: (phase2.objectives,)}
    ),
    "runtime": Part(
        "The runtime table", "4-runtime", {protection.runtime_claims: (phase2.runtimes,)}
    ),
    "theory": Part(
        "The theory",
        "5-theory",
        {
            theory_claims.property_claims: (proofs.tipping_example, theory.monotonicity),
            theory_claims.bound_claims: (proofs.coupling_lemma, theory.gamma, theory.gamma_bound),
            theory_claims.hardness_claims: (proofs.cascade_premise, proofs.set_cover_reduction),
            theory_claims.search_claims: (theory.optimality, phase2.lazy_greedy, theory.exponents),
        },
    ),
    "sensitivity": Part(
        "The values left out",
        "6-sensitivity",
        {
            protection.sensitivity_claims: (
                unstated.sensitivity,
                unstated.setting_search,
                unstated.closest_settings,
            )
        },
    ),
}


def chosen_parts(parts: Iterable[str] | str | None) -> list[str]:
    """Return the named parts in the notebooks' order, or all of them."""
    named = {choice("part", p, PARTS) for p in ([parts] if isinstance(parts, str) else parts or ())}
    return [part for part in PARTS if part in named or not named]


def table_of(experiment: Experiment, setting: Setting, executor: Any) -> pd.DataFrame:
    """Run an experiment. Those on fixed, tiny networks take no setting."""
    fixed = experiment.__module__ == proofs.__name__
    return experiment() if fixed else experiment(setting, executor=executor)


def ledger(
    setting: Setting | str | None = None,
    parts: Iterable[str] | str | None = None,
    *,
    executor: Any = None,
) -> pd.DataFrame:
    """Test the paper's claims, running whatever is not yet cached.

    Parameters
    ----------
    parts
        Some of ``"model"``, ``"phase1"``, ``"phase2"``, ``"runtime"``, ``"theory"`` and
        ``"sensitivity"``. By default, all.

    Returns
    -------
    A row per ``claim``, with its ``part``, our ``test``, what was ``measured`` under each reading,
    the ``verdict``, and the ``condition``: the readings under which it holds, if only some.
    """
    setting = as_setting(setting)
    return pd.DataFrame(
        {"part": part, **claim._asdict()}
        for part in chosen_parts(parts)
        for judge, experiments in PARTS[part].judges.items()
        for claim in judge(*(table_of(one, setting, executor) for one in experiments))
    )

"""The networks in numbers, and the three objectives on one toy."""

from typing import Any

import pandas as pd

from ..diffusion.rash import Rash, dynamics_of
from ..networks.network import SignedNetwork
from ..scenarios import Scenario
from ..selection.objectives import Harm
from ..selection.result import Selection
from .cells import Cell, Rows
from .grid import run_grid
from .phase2 import OBJECTIVES
from .published import SIZES
from .setting import Setting, as_setting


def datasets(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Describe each network beside the paper's table of datasets.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, with its ``nodes`` and ``edges``, the paper's counts, the percentage of
    edges that are ``hostile``, whether it is ``weighted`` and ``temporal``, and the percentage of
    the harm with no seeds that lies on nodes ``out_of_reach``: no input can open their gate.
    """
    setting = as_setting(setting)
    table = run_grid(setting, (Cell(_statistics, key) for key in setting.networks), executor)
    published = [SIZES.get(key, (None, None)) for key in table.network]
    table.insert(2, "paper_nodes", pd.array([size[0] for size in published], dtype="Int64"))
    table.insert(4, "paper_edges", pd.array([size[1] for size in published], dtype="Int64"))
    return table


def _statistics(network: SignedNetwork) -> Rows:
    model = Rash(network)
    weights, safety = Harm().levels(model)
    at_stake = weights * safety
    out_of_reach = at_stake[~dynamics_of(model).listening].sum() / (at_stake.sum() or 1)
    return [
        {
            "nodes": network.n_nodes,
            "edges": network.n_edges,
            "hostile": 100 * network.n_hostile / max(network.n_edges, 1),
            "weighted": bool((abs(network.weights) != 1).any()),
            "temporal": network.times is not None,
            "out_of_reach": 100 * out_of_reach,
        }
    ]


def toy_selections() -> tuple[Scenario, dict[str, Selection]]:
    """Return a toy with one rumour source, and the one seed that each objective picks on it."""
    toy = Scenario.from_dataset("reach-or-harm").replace(seeds=[]).with_node("Gus", (1.25, 0.5))
    # Without a foe to pick, all of Inf-Min's candidates with no incoming edge would tie.
    for listener in ("Kai", "Lev"):
        toy = toy.with_edge("Gus", listener, -1).with_edge("Nan", listener, 4)
    return toy, {name: toy.select(goal.name, progress=False) for name, goal in OBJECTIVES.items()}

"""Phase 1: what RASH and the baselines do over time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..diffusion.baselines import BASELINES, PID, PLID
from ..diffusion.rash import Rash
from ..diffusion.run import Run
from ..networks.network import SignedNetwork
from ..selection.objectives import Blocking
from .cells import Cell, Rows
from .choices import greedy, hubs, rumour_sources, search_of
from .grid import run_grid
from .setting import Setting, as_setting

# Each reading's sign, whether the hubs start at +1, and whether rumour sources start at −1.
READINGS = {
    "relay": ("relay", True, False),
    "relay with rumours": ("relay", True, True),
    "oppose": ("oppose", True, False),
}
_ALONE = {
    "relay, blockers alone": ("relay", False, False),
    "oppose, blockers alone": ("oppose", False, False),
}
_BUDGETS = (0, 5, 10, 15)
_FORGETFUL, _ONE_SIDED = "PID, forgetters at 0", "PLID, p alone"
_MODELS = (*(kind.name for kind in BASELINES.values()), _FORGETFUL, _ONE_SIDED)


def reversals(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Count reversed nodes and suppression events over time, for RASH and the baselines.

    The ten nodes of highest out-degree start at +1. With rumours, the ten others with most
    hostile out-edges start at −1. PID and SNIC are averaged over the setting's trials.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, ``reading``, ``model`` and ``step``, with the cumulative ``reversed``
    and ``suppressions`` and, for RASH, the ``open_gate`` suppressions among them. PID and PLID
    each appear under a second reading of their state as well.
    """
    setting = as_setting(setting)
    cells = []
    for network in setting.networks:
        for reading in READINGS:
            cells.append(Cell(_rash_counts, network, {"reading": reading}))
        for rumours in (False, True):
            inputs = {"rumours": rumours, "trials": setting.trials}
            cells.append(Cell(_baseline_counts, network, inputs))
    columns = ["network", "reading", "model", "step", "reversed", "suppressions", "open_gate"]
    return run_grid(setting, cells, executor)[columns]


def blocking(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Follow the negative-regime spread, Σ x(t) at λ = 1, under 0, 5, 10 and 15 greedy blockers.

    Blockers start at −1. They face the seeds of `reversals` or, in two more readings, nobody.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, ``reading``, ``k`` and ``step``, with the ``spread`` and the ``search``.
    """
    setting = as_setting(setting)
    cells = (
        Cell(_blocked_spread, network, {"reading": reading})
        for network in setting.networks
        for reading in READINGS | _ALONE
    )
    return run_grid(setting, cells, executor)


def _situation(network: SignedNetwork, reading: str) -> tuple[Rash, dict[str, Any]]:
    hostile, seeded, rumours = (READINGS | _ALONE)[reading]
    return Rash(network, hostile=hostile), {
        "seeds": hubs(network) if seeded else [],
        "negative_seeds": rumour_sources(network) if rumours else [],
    }


def _rash_counts(network: SignedNetwork, reading: str) -> Rows:
    model, starters = _situation(network, reading)
    run = model.simulate(**starters)
    counts = zip(run.reversals, run.suppressions, run.open_gate_suppressions, strict=True)
    return [
        {"model": "RASH", "step": step, "reversed": a, "suppressions": b, "open_gate": c}
        for step, (a, b, c) in enumerate(counts)
    ]


def _baseline_counts(network: SignedNetwork, rumours: bool, trials: int) -> Rows:
    # A baseline has its own rule for foes, so one run serves under both of RASH's signs.
    readings = [name for name, (_, _, with_rumours) in READINGS.items() if with_rumours == rumours]
    starters = _situation(network, readings[0])[1]
    rows = []
    for model in _MODELS:
        runs = _runs(network, model, starters, trials)
        means = np.mean([(run.reversals, run.suppressions) for run in runs], axis=0)
        rows += [
            {"reading": reading, "model": model, "step": step, "reversed": a, "suppressions": b}
            for reading in readings
            for step, (a, b) in enumerate(means.T)
        ]
    return rows


def _runs(network: SignedNetwork, model: str, starters: Any, trials: int) -> Iterator[Run]:
    if model == _ONE_SIDED:
        plid = PLID(network)
        yield Run(plid, **starters, states=plid.polarities(**starters)[0])
        return
    for rng in range(1 if model in ("SLT", "PLID") else trials):
        if model == _FORGETFUL:
            yield PID(network, forgetters="zero", rng=rng).simulate(**starters)
        else:
            yield BASELINES[model.lower()](network, rng=rng).simulate(**starters)


def _blocked_spread(network: SignedNetwork, reading: str) -> Rows:
    model, starters = _situation(network, reading)
    model = model.replace(susceptibility=1)
    blockers = greedy(model, max(_BUDGETS), Blocking(), **starters)
    return [
        {"k": k, "step": step, "spread": spread, "search": search_of(blockers)}
        for k in _BUDGETS
        for step, spread in enumerate(blockers.head(k).simulate().states.sum(axis=1))
    ]

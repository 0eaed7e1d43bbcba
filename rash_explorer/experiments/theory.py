"""The paper's theory, checked by enumeration on tiny random networks."""

import math
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd

from .._arrays import Floats
from ..diffusion.rash import Rash
from ..networks.network import SignedNetwork
from ..selection.objectives import Blocking, Harm, Objective, loss_for
from ..selection.optimum import optimum
from .cells import Cell, Rows
from .choices import SIGNS, select
from .grid import run_grid
from .setting import Setting, as_setting
from .subsets import (
    NOISE,
    additions,
    all_trajectories,
    exact_gamma,
    harms,
    log_paper_gamma,
    tiny_network,
)

# Each regime's arguments to Rash, and its number of rumour sources.
_REGIMES: dict[str, tuple[dict[str, Any], int]] = {
    "λ = 0, smooth gate": ({"susceptibility": 0, "steepness": 10}, 0),
    "λ = 0": ({"susceptibility": 0}, 0),
    "relay": ({}, 0),
    "relay with a rumour": ({}, 1),
    "oppose": ({"hostile": "oppose"}, 0),
}
# The theorems assume λ = 0, where the paper's own w = λ would leave no harm at all.
_EVERYONE = Harm(weights=1)
_NETWORKS_PER_CELL = 10
_POWERS = (1.0, 2.0, 4.0, 8.0, 32.0, 1024.0, math.inf)


def monotonicity(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Add each node to each seed set of random 7-node networks, and see whether harm ever rises.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``regime`` and ``instance``, with the ``lowest`` and ``highest`` state, and how many
    of the ``additions`` ``lowered_a_state`` or ``raised_harm`` (with w = 1).
    """
    return _instances(setting, _monotonicity, ({"regime": name} for name in _REGIMES), executor)


def gamma(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Find the exact γ of harm reduction on random 7-node networks, at λ = 0 and w = 1.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``gate``, ``horizon`` and ``instance``, with the ``exact`` γ of the paper's
    definition, ``das_kempe``'s ratio, and ``log10_bound``, the logarithm of the paper's bound
    (empty for the hard gate, which the theorem does not cover). ``greedy_share`` is greedy's
    share of the optimal reduction at k = 3.
    """
    grid = ({"steepness": s, "horizon": t} for s, t in product((5.0, 20.0, None), (1, 3, 10)))
    return _instances(setting, _gamma, grid, executor).drop(columns="steepness")


def negative_regime(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Test the guarantee at λ = 1, on random 7-node networks of foes with a smooth gate of κ = 5.

    The paper says that it follows by symmetry. We try both things that could be meant: seeds at +1
    that lower the harm, and blockers at −1 that lower the sum of the final states.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``hostile``, ``horizon``, ``instance`` and ``objective`` ("harm" or "blocking"), with
    the number of ``picks_that_hurt`` over all sets, and `gamma`'s ``exact``, ``log10_bound`` and
    ``greedy_share``. ``exact`` is empty where a pick hurts, since γ needs a monotone gain.
    """
    grid = ({"hostile": sign, "horizon": t} for sign, t in product(SIGNS, (1, 10)))
    return _instances(setting, _negative_regime, grid, executor)


def gamma_bound(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Evaluate the paper's constants on each network, with a smooth gate of κ = 10.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, with ``alpha_min``, the nodes ``never_moving`` (α = 0), the input bound
    ``reach`` (R⁺), and ``log10_gamma``, the logarithm of (γ⁺)^T.
    """
    setting = as_setting(setting)
    return run_grid(setting, (Cell(_constants, network) for network in setting.networks), executor)


def optimality(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Set greedy and CELF beside the brute-force optimum, at k = 3 on random 12-node networks.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``hostile`` and ``instance``, with the harm reductions of the ``optimum``, of
    ``greedy`` and of ``celf``, the ``ceiling``, and whether the two searches made ``same_picks``.
    """
    return _instances(setting, _optimality, ({"hostile": sign} for sign in SIGNS), executor)


def exponents(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Raise p to ∞, and describe the optimal pair of seeds on random 12-node networks.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``hostile``, ``instance`` and ``p``, with the optimum's ``total`` weighted shortfall
    and its ``worst`` shortfall.
    """
    return _instances(setting, _exponents, ({"hostile": sign} for sign in SIGNS), executor)


def _instances(
    setting: Setting | str | None,
    check: Callable[..., Rows],
    grid: Iterable[Mapping[str, Any]],
    executor: Any,
) -> pd.DataFrame:
    """Run a check on 100 networks in the full setting, and on one cell of them in the quick."""
    setting = as_setting(setting)
    firsts = range(0, 100, _NETWORKS_PER_CELL) if setting._full else [0]
    cells = (
        Cell(check, None, {**inputs, "instances": list(range(first, first + _NETWORKS_PER_CELL))})
        for inputs, first in product(grid, firsts)
    )
    return run_grid(setting, cells, executor).drop(columns="instances")


def _monotonicity(regime: str, instances: list[int]) -> Rows:
    options, rumours = _REGIMES[regime]
    free = 7 - rumours
    without, added = additions(free)
    rows = []
    for instance in instances:
        model = Rash(tiny_network(7, instance), horizon=10, rng=instance, **options)
        states = all_trajectories(model, free)
        harm = harms(model, _EVERYONE, states)
        rows.append(
            {
                "instance": instance,
                "lowest": states.min(),
                "highest": states.max(),
                "additions": len(added),
                "lowered_a_state": (states[added] < states[without] - NOISE).any(axis=(1, 2)).sum(),
                "raised_harm": (harm[added] > harm[without] + NOISE).sum(),
            }
        )
    return rows


def _gamma(steepness: float | None, horizon: int, instances: list[int]) -> Rows:
    rows = []
    for instance in instances:
        network = tiny_network(7, instance, supportive=1)
        model = Rash(network, susceptibility=0, horizon=horizon, steepness=steepness, rng=instance)
        harm = harms(model, _EVERYONE, all_trajectories(model, 7))
        gain = harm[0] - harm
        exact, das_kempe = exact_gamma(gain)
        rows.append(
            {
                "gate": "hard" if steepness is None else f"κ = {steepness:g}",
                "instance": instance,
                "exact": exact,
                "das_kempe": das_kempe,
                "log10_bound": math.nan if steepness is None else log_paper_gamma(model),
                "greedy_share": _greedy_share(model, _EVERYONE, gain),
            }
        )
    return rows


def _greedy_share(model: Rash, objective: Objective, gain: Floats) -> float:
    """Return what greedy's three picks gain, as a share of the best ``gain`` of up to three."""
    found = select(model, 3, objective=objective, backend="numpy").gains.sum()
    best = gain[np.bitwise_count(np.arange(len(gain))) <= 3].max()
    # Where no pick helps, greedy has everything if it does no harm, and otherwise nothing.
    return float(found / best if best > NOISE else found > -NOISE)


def _negative_regime(hostile: str, horizon: int, instances: list[int]) -> Rows:
    without, added = additions(7)
    rows = []
    for instance in instances:
        network = tiny_network(7, instance, supportive=0)
        model = Rash(
            network, susceptibility=1, hostile=hostile, horizon=horizon, steepness=5, rng=instance
        )
        harm = harms(model, Harm(), all_trajectories(model, 7))
        spread = all_trajectories(model, 7, blockers=True)[:, -1].sum(axis=1)
        for objective, value in ((Harm(), harm), (Blocking(), spread)):
            gain = value[0] - value
            hurt = (gain[added] < gain[without] - NOISE).sum()
            rows.append(
                {
                    "instance": instance,
                    "objective": objective.name,
                    "picks_that_hurt": hurt,
                    "exact": math.nan if hurt else exact_gamma(gain)[0],
                    "log10_bound": log_paper_gamma(model),
                    "greedy_share": _greedy_share(model, objective, gain),
                }
            )
    return rows


def _constants(network: SignedNetwork) -> Rows:
    model = Rash(network, steepness=10)
    return [
        {
            "alpha_min": model.adaptation.min(),
            "never_moving": (model.adaptation == 0).sum(),
            "reach": abs(network.weights).max(initial=0) * network.n_nodes,
            "log10_gamma": log_paper_gamma(model),
        }
    ]


def _optimality(hostile: str, instances: list[int]) -> Rows:
    rows = []
    for instance in instances:
        model = Rash(tiny_network(12, instance), horizon=10, hostile=hostile, rng=instance)
        exact, lazy = (
            select(model, 3, method=name, backend="numpy") for name in ("greedy", "celf")
        )
        rows.append(
            {
                "instance": instance,
                "optimum": optimum(model, 3).reduction,
                "greedy": exact.reduction,
                "celf": lazy.reduction,
                "ceiling": exact.ceiling,
                "same_picks": exact.seeds == lazy.seeds,
            }
        )
    return rows


def _exponents(hostile: str, instances: list[int]) -> Rows:
    rows = []
    for instance in instances:
        model = Rash(tiny_network(12, instance), horizon=3, hostile=hostile, rng=instance)
        finals = np.array([model.simulate(s).states[-1] for s in combinations(range(12), 2)]).T
        total, worst = (loss_for(Harm(p), model).scores(finals) for p in (1, math.inf))
        for p in _POWERS:
            # Many pairs share a worst shortfall. Of those, take the one of least total.
            best = np.lexsort((total, loss_for(Harm(p), model).scores(finals)))[0]
            rows.append({"instance": instance, "p": p, "total": total[best], "worst": worst[best]})
    return rows

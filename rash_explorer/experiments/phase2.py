"""Phase 2: Harm Minimization against other objectives and against cheaper methods."""

from functools import cache
from typing import Any

import pandas as pd

from ..diffusion.rash import Rash
from ..networks.datasets import load_dataset
from ..networks.network import SignedNetwork
from ..selection.evaluate import harm_change, judged
from ..selection.methods import HEURISTICS
from ..selection.methods.betweenness import is_sampled
from ..selection.objectives import Blocking, Harm, Influence
from ..selection.result import Selection
from .cells import Cell, Rows
from .choices import SIGNS, greedy, hubs, is_small, search_of, select
from .grid import run_grid
from .published import BUDGETS, beside_published
from .setting import Setting, as_setting

OBJECTIVES = {"IM": Influence(), "Inf-Min": Blocking(), "HM": Harm()}
K = max(BUDGETS)
_THOROUGH_K = 10  # it needs a search of its own for each budget


def objectives(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Pick greedily for IM, Inf-Min and HM, and run each one's picks on the full signed model.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, ``hostile``, ``objective`` and ``k`` from 0 to 20, with the nodes
    ``activated``, the harm ``reduction`` in percent, HM's ``ceiling``, and the ``search``.
    """
    setting = as_setting(setting)
    cells = (
        cell
        for network in setting.networks
        for objective in OBJECTIVES
        for cell in _greedy_cells(network, objective)
    )
    return run_grid(setting, cells, executor).drop(columns=["signs", "seconds"])


def runtimes(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Time the six heuristics and greedy, and measure the harm that their picks remove.

    A heuristic's time is that of choosing alone, and greedy's includes its rollouts. Each is one
    warm run. Reductions of random and of sampled betweenness are averaged over the trials.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, ``hostile``, ``method`` and ``k``, with the mean ``reduction``, its
    standard deviation ``spread`` over ``trials``, the ``ceiling``, the ``seconds``, the
    ``search``, and the paper's ``paper_reduction`` and ``paper_seconds``.
    """
    setting = as_setting(setting)
    cells = []
    for network in setting._tabled:
        sampled = is_sampled(setting._network(network))
        for method in HEURISTICS:
            random = method == "random" or (method == "betweenness" and sampled)
            for trial in range(setting.trials if random else 1):
                inputs = {"method": method, "trial": trial}
                cells.append(Cell(_heuristic_picks, network, inputs, timed=trial == 0))
        cells += _greedy_cells(network, "HM")
    rows = run_grid(setting, cells, executor).fillna({"method": "greedy"})
    groups = rows[rows.k.isin(BUDGETS)].groupby(["network", "hostile", "method", "k"], sort=False)
    table = groups.agg(
        reduction=("reduction", "mean"),
        spread=("reduction", "std"),
        trials=("reduction", "size"),
        ceiling=("ceiling", "first"),
        seconds=("seconds", "first"),
        search=("search", "first"),
    )
    table["ceiling"] = table.groupby(["network", "hostile", "k"]).ceiling.transform("max")
    return beside_published(table.reset_index())


def against_rumour(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Let the ten hubs start a rumour, and fight it by each method. The paper has no such run.

    It takes the networks up to Bitcoin OTC's size. Random picks are one draw.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network``, ``hostile``, ``method`` and ``k``, with the harm ``reduction`` in
    percent. The methods are those of `runtimes` and, at k = 10, ``"thorough"``.
    """
    setting = as_setting(setting)
    cells = (Cell(_rumour_fight, network) for network in small_networks(setting))
    return run_grid(setting, cells, executor)


def lazy_greedy(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Compare CELF with exact greedy at k = 20, on the networks up to Bitcoin OTC's size.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network`` and ``hostile``, with the reductions of ``greedy`` and ``celf`` and the
    number of ``shared_seeds``.
    """
    setting = as_setting(setting)
    cells = (
        Cell(_celf_and_greedy, network, {"hostile": hostile})
        for network in small_networks(setting)
        for hostile in SIGNS
    )
    return run_grid(setting, cells, executor)


def small_networks(setting: Setting) -> list[str]:
    """Return the networks for experiments that search many times: at least the smallest."""
    by_size = sorted(setting._tabled, key=lambda key: setting._network(key).n_edges)
    return [key for key in by_size if is_small(setting._network(key))] or by_size[:1]


def _greedy_cells(network: str, objective: str) -> list[Cell]:
    # IM chooses at λ = 0, where foes have no say, so one search serves both signs.
    groups = [list(SIGNS)] if objective == "IM" else [[hostile] for hostile in SIGNS]
    return [
        Cell(_greedy_picks, network, {"objective": objective, "signs": signs}, objective == "HM")
        for signs in groups
    ]


@cache
def _warm_up(method: str) -> None:
    """Import and compile what a method needs, so that its first time is like any other."""
    from ..backends.numba_engine.warm_up import compile_kernels  # Numba is slow to import

    compile_kernels()
    model = Rash(load_dataset("ba", n=100))
    select(model, 2, method=method, backend="numba").simulate(backend="numba")


def _greedy_picks(network: SignedNetwork, objective: str, signs: list[str]) -> Rows:
    _warm_up("greedy")
    selection = greedy(Rash(network, hostile=signs[0]), K, OBJECTIVES[objective])
    ceilings, rows = selection.ceilings, []
    for hostile in signs:
        picks = judged(selection, Harm(), Rash(network, hostile=hostile))
        rows += [
            {
                "hostile": hostile,
                "k": k,
                "activated": picks.head(k).simulate().activated,
                "reduction": picks.head(k).reduction,
                "ceiling": float("nan") if ceilings is None else ceilings[k],
                "seconds": selection.head(k).seconds,
                "search": search_of(selection),
            }
            for k in range(K + 1)
        ]
    return rows


def heuristic_picks(network: SignedNetwork, method: str, **request: Any) -> list[Selection]:
    """Return a heuristic's selection at each budget of the table."""
    # Heuristics never look at a run. With no steps to simulate, the time is that of choosing.
    model = Rash(network, horizon=0)
    if method == "reactive":  # its ranking depends on k
        return [select(model, k, method=method, **request) for k in BUDGETS]
    selection = select(model, K, method=method, **request)
    return [selection.head(k) for k in BUDGETS]


def _heuristic_picks(network: SignedNetwork, method: str, trial: int) -> Rows:
    _warm_up(method)
    selections = heuristic_picks(network, method, rng=trial)
    sampled = method == "betweenness" and is_sampled(network)
    rows = []
    for hostile in SIGNS:
        reductions = _reductions(Rash(network, hostile=hostile), selections)
        rows += [
            {
                "hostile": hostile,
                "k": selection.k,
                "reduction": reduction,
                "seconds": selection.seconds,
                "search": "sampled" if sampled else "heuristic",
            }
            for selection, reduction in zip(selections, reductions, strict=True)
        ]
    return rows


def _reductions(model: Rash, selections: list[Selection], **rumour: Any) -> list[float]:
    """Judge each whole set of seeds by one run, where `evaluate` makes one for every seed."""
    before = model.simulate(**rumour)
    runs = (model.simulate(selection.seeds, **rumour) for selection in selections)
    return [harm_change(before, run, Harm()).reduction for run in runs]


def _rumour_fight(network: SignedNetwork) -> Rows:
    rumour: dict[str, Any] = {"negative_seeds": hubs(network)}
    guesses = [pick for method in HEURISTICS for pick in heuristic_picks(network, method, **rumour)]
    rows = []
    for hostile in SIGNS:
        model = Rash(network, hostile=hostile)
        by_greedy = select(model, K, **rumour)
        picks = [*guesses, *(by_greedy.head(k) for k in BUDGETS)]
        picks.append(select(model, _THOROUGH_K, method="thorough", **rumour))
        rows += [
            {"hostile": hostile, "method": pick.method, "k": pick.k, "reduction": reduction}
            for pick, reduction in zip(picks, _reductions(model, picks, **rumour), strict=True)
        ]
    return rows


def _celf_and_greedy(network: SignedNetwork, hostile: str) -> Rows:
    model = Rash(network, hostile=hostile)
    exact, lazy = (select(model, K, method=method) for method in ("greedy", "celf"))
    shared = len(set(exact.seeds) & set(lazy.seeds))
    return [{"greedy": exact.reduction, "celf": lazy.reduction, "shared_seeds": shared}]

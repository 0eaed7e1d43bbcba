"""The values that the paper leaves out: how much each matters, and which come closest to it."""

import math
from dataclasses import asdict, dataclass, fields, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ..diffusion.rash import Rash
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..selection.ceiling import Ceiling
from ..selection.evaluate import evaluate
from ..selection.methods import HEURISTICS
from ..selection.objectives import Harm, loss_for
from .cells import Cell, Rows
from .choices import SIGNS, greedy, is_small, rumour_sources, search_of, select
from .grid import run_grid
from .phase2 import K, heuristic_picks, small_networks
from .published import BUDGETS, SIZES, beside_published
from .setting import Setting, as_setting


@dataclass(frozen=True)
class Variant:
    """One way to fill in what the paper leaves open. The defaults are the package's."""

    hostile: str = "relay"
    adaptation: str = "max-degree"
    direction: str = "as given"
    strengths: str = "as given"
    rumours: bool = False
    b_min: float = 0.1
    b_max: float = 0.5
    beta: float = 0.5
    p: float = 1.0
    pool: int = 0  # every node
    rng: int = 0

    def network(self, network: SignedNetwork) -> SignedNetwork:
        """Return the network with this variant's direction and strengths."""
        if self.strengths == "all 1":
            network = replace(network, weights=np.sign(network.weights))
        return network.reverse() if self.direction == "reversed" else network

    def model(self, network: SignedNetwork) -> Rash:
        """Return the model. BA keeps its own α, which the paper draws and does not estimate."""
        adaptation = None if "adaptation" in network.attributes else self.adaptation
        return Rash(network, adaptation=adaptation, hostile=self.hostile, rng=self.rng)

    def sources(self, network: SignedNetwork) -> list[Label]:
        """Return the nodes that start at −1."""
        return rumour_sources(network) if self.rumours else []

    def harm(self) -> Harm:
        """Return the objective."""
        return Harm(self.p, beta=self.beta, b_min=self.b_min, b_max=self.b_max)


FACTORS = [field.name for field in fields(Variant)]
_SAFETY = [(0.001, 0.005), (0.01, 0.05), (0.05, 0.2), (0.1, 0.5), (0.3, 0.7), (0.5, 1.0)]
_CHANGES: dict[str, dict[str, Any]] = {
    "our defaults": {},
    **{f"b from {a:g} to {b:g}": {"b_min": a, "b_max": b} for a, b in _SAFETY if a != 0.1},
    **{f"β = {beta:g}": {"beta": beta} for beta in (0.0, 1.0)},
    **{f"p = {p:g}": {"p": p} for p in (2.0, 4.0)},
    "p = ∞": {"p": math.inf},
    **{f"pool of {size} hubs": {"pool": size} for size in (64, 256)},
    "α = degree / (n − 1)": {"adaptation": "network-size"},
    "edges reversed": {"direction": "reversed"},
    "all strengths 1": {"strengths": "all 1"},
    "ten rumour sources": {"rumours": True},
    "foes oppose": {"hostile": "oppose"},
    "another draw of θ": {"rng": 1},
}
_RANDOM_DRAWS = 3  # in the grid, where every draw is run under every model
_POOLS = (0, 256)


def sensitivity(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Change one unstated value at a time, on the networks up to Bitcoin OTC's size, at k = 20.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``network`` and ``change``, with its sign ``hostile``, the reductions of ``greedy``
    and of ``random`` seeds, the ``ceiling``, and the paper's figure for greedy.
    """
    setting = as_setting(setting)
    networks = small_networks(setting)
    cells = (
        Cell(_one_change, network, {"trials": setting.trials, **asdict(Variant(**change))})
        for network in networks
        for change in _CHANGES.values()
    )
    table = run_grid(setting, cells, executor).assign(change=[*_CHANGES] * len(networks))
    table = beside_published(table.assign(method="greedy", k=K))
    columns = ["network", "change", "hostile", "greedy", "random", "ceiling", "search"]
    return table[[*columns, "paper_reduction"]]


def setting_search(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Score every combination of the unstated values against the paper's runtime table.

    Greedy is too costly to run on the whole grid, so the best heuristic stands in for its column.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per combination, closest first, with its mean absolute ``error`` in percentage points,
    and the ceiling at k = 20 on each of the smaller networks, as ``ceiling_<network>``.
    """
    setting = as_setting(setting)
    grid = {
        "safety": _SAFETY if setting._full else _SAFETY[::3],
        "betas": [0.0, 0.5, 1.0] if setting._full else [0.5],
        "powers": [1.0, 2.0, 4.0] if setting._full else [1.0, 2.0],
    }
    cells = (
        Cell(_heuristic_grid, network, {"direction": direction, **grid})
        for network in _searched(setting)
        for direction in ("as given", "reversed")
    )
    table = run_grid(setting, cells, executor).drop(columns=list(grid))
    keys = [name for name in FACTORS if name in table]
    published = beside_published(
        pd.DataFrame(
            product(table.network.unique(), [*HEURISTICS, "greedy"], BUDGETS),
            columns=["network", "method", "k"],
        )
    )
    targets = {key: rows.paper_reduction.to_numpy() for key, rows in published.groupby("network")}
    table["error"] = [
        np.mean(abs(np.array(ours) - targets[key]))
        for key, ours in zip(table.network, table.reductions, strict=True)
    ]
    ceilings = table.pivot(index=keys, columns="network", values="ceiling").dropna(axis=1)
    errors = table.groupby(keys).error.mean().to_frame().join(ceilings.add_prefix("ceiling_"))
    return errors.sort_values("error", kind="stable").reset_index()


def closest_settings(setting: Setting | str | None = None, *, executor: Any = None) -> pd.DataFrame:
    """Compute the whole table, greedy included, for the leaders of `setting_search`.

    The leaders differ in direction or in rumour sources, so that they are not near copies. Each
    runs with greedy over all nodes and over the 256 of highest out-degree.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per candidate, ``network``, ``method`` and ``k``, with the candidate's values, its
    ``rank`` and mean absolute ``error``, our ``reduction`` and the ``paper_reduction``.
    """
    setting = as_setting(setting)
    search = setting_search(setting, executor=executor)
    leaders = search.drop_duplicates(["direction", "rumours"]).head(3 if setting._full else 1)
    cells = (
        Cell(_whole_table, network, {"trials": setting.trials, **asdict(Variant(**values))})
        for values in leaders.filter(items=FACTORS).to_dict("records")
        for network in _searched(setting)
    )
    table = beside_published(run_grid(setting, cells, executor).drop(columns="trials"))
    table["error"] = abs(table.reduction - table.paper_reduction)
    candidates = table.groupby(FACTORS, sort=False)
    table["rank"], table["error"] = candidates.ngroup(), candidates.error.transform("mean")
    table = table.sort_values(["error", "rank"], kind="stable", ignore_index=True)
    return table.assign(rank=pd.factorize(table["rank"])[0] + 1).drop(columns="paper_seconds")


def describe(values: pd.Series) -> str:
    """Put a row that holds a variant's values into words."""
    estimator = "largest degree" if values.adaptation == "max-degree" else "(n − 1)"
    parts = [
        f"foes {values.hostile}",
        f"b from {values.b_min:g} to {values.b_max:g}",
        f"β = {values.beta:g}",
        f"p = {values.p:g}",
        f"α = degree / {estimator}",
        f"edges {values.direction}",
        f"strengths {values.strengths}",
        "ten rumour sources" if values.rumours else "no rumour sources",
        f"a pool of {values.pool} hubs" if values.pool else "no pool",
    ]
    return ", ".join(parts)


def _searched(setting: Setting) -> list[str]:
    """Return the networks that the paper's table has. BA is always at hand if none is."""
    networks = setting._tabled if setting._full else small_networks(setting)
    return [key for key in networks if key in SIZES] or ["ba-0.5"]


def _one_change(network: SignedNetwork, trials: int, **values: Any) -> Rows:
    variant = Variant(**values)
    network = variant.network(network)
    model, harm, sources = variant.model(network), variant.harm(), variant.sources(network)
    best = greedy(model, K, harm, negative_seeds=sources, candidates=variant.pool or None)
    draws = (_picks(network, "random", sources, rng)[-1] for rng in range(trials))
    randoms = (evaluate(model, seeds, objective=harm, negative_seeds=sources) for seeds in draws)
    return [
        {
            "greedy": best.reduction,
            "random": np.mean([picks.reduction or 0.0 for picks in randoms]),
            "ceiling": math.nan if best.ceiling is None else best.ceiling,
            "search": search_of(best),
        }
    ]


def _picks(
    network: SignedNetwork, method: str, sources: list[Label], rng: int
) -> list[list[Label]]:
    selections = heuristic_picks(network, method, negative_seeds=sources, rng=rng)
    return [selection.seeds for selection in selections]


def _seed_sets(
    network: SignedNetwork, sources: list[Label], draws: int, central: list[Label]
) -> list[list[Label]]:
    """Return the seeds of each random draw, then of each other heuristic, at each budget."""
    sets = []
    for method in HEURISTICS:
        if method == "betweenness":
            sets += [[node for node in central if node not in sources][:k] for k in BUDGETS]
        else:
            for rng in range(draws if method == "random" else 1):
                sets += _picks(network, method, sources, rng)
    return sets


def _most_central(network: SignedNetwork) -> list[Label]:
    """Rank by betweenness once, with enough to spare for rumour sources: it is the costly one."""
    return select(Rash(network, horizon=0), 2 * K, method="betweenness").seeds


def _finals(model: Rash, sets: list[list[Label]], sources: list[Label]) -> np.ndarray:
    """Return a column of final states for no seeds, then one for each set."""
    runs = (model.simulate(seeds, negative_seeds=sources) for seeds in [[], *sets])
    return np.column_stack([run.states[-1].copy() for run in runs])


def _heuristic_columns(model: Rash, harm: Harm, finals: np.ndarray, draws: int) -> np.ndarray:
    """Return the reductions, with a row for each heuristic and a column for each budget.

    The grid judges each run by dozens of harms, so this scores final states that are already known.
    """
    loss = loss_for(harm, model)
    vulnerable = np.flatnonzero(loss.weights)
    nothing, *scores = loss.on(vulnerable).scores(finals[vulnerable])
    rows = np.reshape([loss.reduction(nothing, score) for score in scores], (-1, len(BUDGETS)))
    return np.vstack([rows[:draws].mean(axis=0), rows[draws:]])


def _heuristic_grid(
    network: SignedNetwork, direction: str, safety: Any, betas: Any, powers: Any
) -> Rows:
    central = _most_central(Variant(direction=direction).network(network))
    weighted = bool((abs(network.weights) != 1).any())
    rows = []
    for strengths, rumours in product(["as given", "all 1"][: 1 + weighted], (False, True)):
        base = Variant(direction=direction, strengths=strengths, rumours=rumours)
        changed = base.network(network)
        sources = base.sources(changed)
        sets = _seed_sets(changed, sources, _RANDOM_DRAWS, central)
        for hostile, adaptation in product(SIGNS, ("max-degree", "network-size")):
            base = replace(base, hostile=hostile, adaptation=adaptation)
            model = base.model(changed)
            finals = _finals(model, sets, sources)
            for (low, high), beta, p in product(safety, betas, powers):
                variant = replace(base, b_min=low, b_max=high, beta=beta, p=p)
                columns = _heuristic_columns(model, variant.harm(), finals, _RANDOM_DRAWS)
                row = {name: getattr(variant, name) for name in FACTORS[:-2]} | {
                    "reductions": [*columns.ravel(), *columns.max(axis=0)],
                    "ceiling": _ceiling(model, variant.harm(), sources),
                }
                rows += [row] if weighted else [row, row | {"strengths": "all 1"}]
    return rows


def _ceiling(model: Rash, harm: Harm, sources: list[Label]) -> float:
    if not is_small(model.network):
        return math.nan
    loss, nothing = loss_for(harm, model), model.simulate(negative_seeds=sources).states
    floor = Ceiling(model, loss, nothing[0], "auto").floors(K)[-1]
    return loss.reduction(loss.score(nothing[-1]), floor)


def _whole_table(network: SignedNetwork, trials: int, **values: Any) -> Rows:
    variant = Variant(**values)
    network = variant.network(network)
    model, harm, sources = variant.model(network), variant.harm(), variant.sources(network)
    finals = _finals(model, _seed_sets(network, sources, trials, _most_central(network)), sources)
    columns = _heuristic_columns(model, harm, finals, trials)
    rows = []
    for pool in _POOLS:
        method = "greedy" if pool or is_small(network) else "screened"
        best = greedy(
            model, K, harm, method=method, negative_seeds=sources, candidates=pool or None
        )
        reductions = dict(zip(HEURISTICS, columns, strict=True))
        reductions["greedy"] = [best.head(k).reduction for k in BUDGETS]
        rows += [
            {"pool": pool, "method": name, "k": k, "reduction": reduction}
            | {"search": search_of(best) if name == "greedy" else "heuristic"}
            for name, column in reductions.items()
            for k, reduction in zip(BUDGETS, column, strict=True)
        ]
    return rows

"""Claims about Phase 2, the runtime table, and the search for the paper's setting."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..published import METHODS
from ..setting import title_of
from ..unstated import describe
from .verdict import SMALLER, Claim, judge, span

_TIE = 1e-6  # percentage points
_CLOSE = 5


def phase2_claims(objectives: pd.DataFrame) -> Iterator[Claim]:
    """Judge the comparison of IM, Inf-Min and HM."""
    seeded = objectives[objectives.k > 0].replace({"objective": {"Inf-Min": "blocking"}})
    activated, reduction = (
        seeded.pivot_table(name, ["network", "hostile", "k"], "objective", sort=False).reset_index()
        for name in ("activated", "reduction")
    )
    yield from _reach_claims(activated.rename(columns={"hostile": "reading"}))
    yield from _harm_claims(reduction.rename(columns={"hostile": "reading"}))


def _reach_claims(reach: pd.DataFrame) -> Iterator[Claim]:
    reach = reach.assign(share=100 * reach.HM / reach.IM, stray=100 * reach.blocking / reach.IM)
    yield judge(
        "Inf-Min activates almost nobody.",
        "Networks and budgets where it activates at most 5% of what IM does.",
        reach,
        reach.stray <= _CLOSE,
        detail=lambda r: span(r.stray, 0, "%"),
    )
    yield judge(
        "IM activates the most nodes at every budget.",
        "Networks and budgets where no other objective activates over 1% more. IM maximises the "
        "sum of states, not their count.",
        reach,
        reach[["HM", "blocking"]].max(axis=1) <= 1.01 * reach.IM,
        detail=lambda r: f"HM activates {span(r.share, 1, '%')} of what IM does",
    )
    near = reach[reach.network.isin([*SMALLER, "wiki-rfa"])]
    yield judge(
        "On BA, the Bitcoin networks and Wiki-RfA, HM's reach is within a few percent of IM's.",
        "Networks and budgets where it is within 5%.",
        near,
        abs(near.share - 100) <= _CLOSE,
    )
    far = reach[reach.network.isin(["epinions", "slashdot"])]
    yield judge(
        "On Epinions and Slashdot, HM's reach falls well short of IM's.",
        "Networks and budgets where it is more than 5% short.",
        far,
        far.share < 100 - _CLOSE,
        detail=lambda r: f"{span(r.share, 1, '%')} of IM's",
    )


def _harm_claims(harm: pd.DataFrame) -> Iterator[Claim]:
    harm = harm.assign(lead=harm.HM - harm[["IM", "blocking"]].max(axis=1))
    yield judge(
        "HM removes the most harm at every budget on every network.",
        "Networks and budgets where neither other objective removes more.",
        harm,
        harm.lead >= -_TIE,
        detail=lambda r: f"a lead of {span(r.lead, 1)} points",
    )
    small = harm[harm.network.isin(SMALLER) & (harm.k == 15)]
    yield judge(
        "On BA and the Bitcoin networks, HM removes nearly all harm by k = 15.",
        "Networks where it removes at least 90%.",
        small,
        small.HM >= 90,
        detail=lambda r: span(r.HM, 1, "%"),
    )
    last = harm[harm.k == harm.k.max()]
    yield judge(
        "IM levels off far below HM, at about 50 to 65% on most networks.",
        "Networks where IM is at least 10 points below HM at k = 20.",
        last,
        last.HM - last.IM >= 10,
        detail=lambda r: f"IM removes {span(r.IM, 1, '%')}",
    )
    yield judge(
        "Inf-Min removes the least harm throughout.",
        "Networks and budgets where neither other objective removes less.",
        harm,
        harm.blocking <= harm[["IM", "HM"]].min(axis=1) + _TIE,
        detail=lambda r: span(r.blocking, 0, "%"),
    )


def runtime_claims(runtimes: pd.DataFrame) -> Iterator[Claim]:
    """Judge the runtime table."""
    table = runtimes.rename(columns={"hostile": "reading"})
    cells = table.dropna(subset="paper_reduction")
    cells = cells.assign(gap=abs(cells.reduction - cells.paper_reduction))
    yield judge(
        "The seven methods remove the percentages of harm in its table.",
        "Cells within 5 points, at our defaults for the values that it leaves out.",
        cells,
        cells.gap <= _CLOSE,
        detail=lambda r: f"{r.gap.mean():.1f} points apart on average",
    )
    best = cells[cells.method == "greedy"]
    yield judge(
        "Greedy HM reaches the percentages in its last column.",
        "Cells where ours is at most 5 points lower, at our defaults.",
        best,
        best.reduction >= best.paper_reduction - _CLOSE,
        # The paper rounds to whole percentages.
        detail=lambda r: (
            f"in {(r.paper_reduction - 0.5 > r.ceiling).sum()} the paper's figure is above the "
            "ceiling for any seeds"
        ),
    )
    reduction, seconds = (
        table.pivot_table(name, ["network", "reading", "k"], "method", sort=False).reset_index()
        for name in ("reduction", "seconds")
    )
    heuristics = list(METHODS[:-1])
    reduction["lead"] = reduction.greedy - reduction[heuristics].max(axis=1)
    yield judge(
        "Greedy HM removes the most harm in every row.",
        "Rows where no heuristic removes more, so ties count. Three heuristics are reconstructed.",
        reduction,
        reduction.lead >= -_TIE,
        detail=lambda r: f"a lead of {span(r.lead, 1)} points",
    )
    yield judge(
        "In every row the heuristics rank as listed, from random up to reactive.",
        "Rows in that order. Ties count as in order.",
        reduction,
        (np.diff(reduction[heuristics].to_numpy()) >= -_TIE).all(axis=1),
    )
    seconds["ratio"] = seconds.greedy / seconds[heuristics].max(axis=1)
    yield judge(
        "Greedy HM is the slowest method in every row.",
        "Rows where it is. This depends on the implementation: ours prunes greedy's search, and "
        "counts betweenness exactly on small networks.",
        seconds,
        seconds.ratio > 1,
        detail=lambda r: f"{span(r.ratio, 1)} times the slowest heuristic",
    )


def sensitivity_claims(
    changes: pd.DataFrame, search: pd.DataFrame, closest: pd.DataFrame
) -> Iterator[Claim]:
    """Judge whether any choice of the unstated values gives the paper's table."""
    yield judge(
        "Greedy HM removes more harm than random seeds.",
        "Networks and single changes where greedy removes at least as much harm, at k = 20.",
        changes,
        changes.greedy >= changes.random - _TIE,
        by="hostile",
        detail=lambda r: f"a lead of {span(r.greedy - r.random, 1)} points",
    )
    best = closest[closest["rank"] == 1]
    best = best.assign(
        reading=describe(best.iloc[0]), gap=abs(best.reduction - best.paper_reduction)
    )
    yield judge(
        "Its table follows from some choice of the values that it leaves out.",
        f"Cells within 5 points, in the closest of {len(search):,} settings.",
        best,
        best.gap <= _CLOSE,
        detail=lambda r: f"{r.gap.mean():.1f} points apart on average",
    )
    for network in ("bitcoin-alpha", "bitcoin-otc"):
        if f"ceiling_{network}" in search:
            yield _saturation_claim(network, changes, search, closest)


def _saturation_claim(
    network: str, changes: pd.DataFrame, search: pd.DataFrame, closest: pd.DataFrame
) -> Claim:
    stated = (search.strengths == "as given") & (search.direction == "as given") & ~search.rumours
    ceiling = search.loc[stated, f"ceiling_{network}"].max()
    defaults = changes[changes.network == network].iloc[0]
    leaders = closest[(closest.network == network) & (closest.method == "greedy")]
    best = leaders.nlargest(1, "reduction").iloc[0]
    cases = pd.DataFrame(
        {"reading": [defaults.change, describe(best)], "greedy": [defaults.greedy, best.reduction]}
    )
    return judge(
        f"Twenty seeds remove nearly all harm (99 to 100%) on {title_of(network)}.",
        "Greedy removes at least 95%, at our defaults and in the best of the leading settings. "
        "With edges and strengths as given and no rumour sources, no setting of the grid has a "
        f"ceiling above {ceiling:.1f}%.",
        cases,
        cases.greedy >= 100 - _CLOSE,
        detail=lambda r: span(r.greedy, 1, "%"),
    )

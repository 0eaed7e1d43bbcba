"""Claims about the paper's table of seven methods, and about the search for its setting."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..published import METHODS
from ..unstated import describe
from .verdict import CLOSE, TIE, Claim, judge, span

_HEURISTICS = list(METHODS[:-1])
_BITCOIN = ["bitcoin-alpha", "bitcoin-otc"]


def runtime_claims(runtimes: pd.DataFrame) -> Iterator[Claim]:
    """Judge the runtime table."""
    cells = runtimes.dropna(subset="paper_reduction")
    cells = cells.assign(gap=abs(cells.reduction - cells.paper_reduction))
    yield judge(
        "The seven methods remove the percentages of harm in its table.",
        "Cells within 5 points, at our defaults for the values that it leaves out.",
        cells,
        cells.gap <= CLOSE,
        detail=lambda r: f"{r.gap.mean():.1f} points apart on average",
    )
    best = cells[cells.method == "greedy"]
    yield judge(
        "Greedy reaches the percentages in its table.",
        "Cells where ours is at most 5 points lower, at our defaults.",
        best,
        best.reduction >= best.paper_reduction - CLOSE,
        # The paper rounds to whole percentages.
        detail=lambda r: (
            f"in {(r.paper_reduction - 0.5 > r.ceiling).sum()} the paper's figure is above the "
            "ceiling for any seeds"
        ),
    )
    reduction, seconds = (
        runtimes.pivot_table(name, ["network", "hostile", "k"], "method", sort=False).reset_index()
        for name in ("reduction", "seconds")
    )
    yield judge(
        "The six heuristics always rank in the same order.",
        "Rows in the paper's order, from random up to reactive. Ties count as in order.",
        reduction,
        (np.diff(reduction[_HEURISTICS].to_numpy()) >= -TIE).all(axis=1),
    )
    seconds["ratio"] = seconds.greedy / seconds[_HEURISTICS].max(axis=1)
    yield judge(
        "Greedy is the slowest method.",
        "Rows where it is. This depends on the implementation: ours prunes greedy's search, and "
        "counts betweenness exactly on small networks.",
        seconds,
        seconds.ratio > 1,
        detail=lambda r: f"{span(r.ratio, 1)} times the slowest heuristic",
    )
    yield _greedy_leads(
        "Greedy removes more harm than any heuristic.",
        "Rows where no heuristic removes more, so ties count. Three heuristics are reconstructed.",
        reduction,
    )


def _greedy_leads(claim: str, test: str, reductions: pd.DataFrame) -> Claim:
    rows = reductions.assign(lead=reductions.greedy - reductions[_HEURISTICS].max(axis=1))
    return judge(
        claim, test, rows, rows.lead >= -TIE, detail=lambda r: f"a lead of {span(r.lead, 1)} points"
    )


def rumour_claims(against_rumour: pd.DataFrame) -> Iterator[Claim]:
    """Judge what the paper says of greedy in a case that motivates it, but that it does not run."""
    rows = against_rumour.pivot_table(
        "reduction", ["network", "hostile", "k"], "method", sort=False
    ).reset_index()
    yield _greedy_leads(
        "It does so against a rumour too (our extension).",
        "Networks and budgets where no heuristic removes more, with ten hubs as rumour sources.",
        rows,
    )
    rows = rows.dropna(subset="thorough")
    yield judge(
        "Against a rumour, greedy stays near the best seeds that we find (our extension).",
        "Networks where greedy is within 5 points of the thorough search, at k = 10. The paper's "
        "Limitations expect occasional instability, and no systematic failure.",
        rows,
        rows.greedy >= rows.thorough - CLOSE,
        detail=_widest_gap,
    )


def _widest_gap(rows: pd.DataFrame) -> str:
    worst = rows.iloc[int(np.argmax(rows.thorough - rows.greedy))]
    return (
        f"at worst greedy removes {worst.greedy:.1f}% where thorough removes {worst.thorough:.1f}%"
    )


def sensitivity_claims(
    changes: pd.DataFrame, search: pd.DataFrame, closest: pd.DataFrame
) -> Iterator[Claim]:
    """Judge whether any choice of the unstated values gives the paper's table."""
    yield judge(
        "Greedy beats random seeds, whichever one value we change.",
        "Networks and single changes where greedy removes at least as much harm, at k = 20.",
        changes,
        changes.greedy >= changes.random - TIE,
        detail=lambda r: f"a lead of {span(r.greedy - r.random, 1)} points",
    )
    best = closest[closest["rank"] == 1]
    within = (abs(best.reduction - best.paper_reduction) <= CLOSE).sum()
    yield judge(
        "Some choice of those values gives its table.",
        f"The closest of {len(search):,} settings is within 5 points of the table on average, with "
        "the best heuristic standing in for greedy. With greedy itself, the closest is "
        f"{best.error.iloc[0]:.1f} points away, and has {within} of {len(best)} cells within 5. "
        f"It has {describe(best.iloc[0])}.",
        nearest := search.sort_values("error").drop_duplicates("hostile"),
        nearest.error <= CLOSE,
        detail=lambda r: f"{span(r.error, 1)} points away",
    )
    yield _saturation_claim(changes, search, closest)


def _saturation_claim(changes: pd.DataFrame, search: pd.DataFrame, closest: pd.DataFrame) -> Claim:
    defaults = changes[changes.change.isin(["our defaults", "foes oppose"])]
    leaders = closest[closest.method == "greedy"].groupby(["network", "hostile"], as_index=False)
    cases = pd.concat(
        [
            defaults.assign(reading="our defaults", reduction=defaults.greedy),
            leaders.reduction.max().assign(reading="best setting found"),
        ],
        ignore_index=True,
    )
    cases = cases[cases.network.isin(_BITCOIN)]
    test = "Networks where greedy removes at least 95%. The paper has 99 to 100%."
    stated = (search.strengths == "as given") & (search.direction == "as given") & ~search.rumours
    ceilings = search[stated].filter(items=[f"ceiling_{network}" for network in _BITCOIN])
    if not ceilings.empty:
        test += (
            " With edges and strengths as given and no rumour sources, no setting of the grid has "
            f"a ceiling above {ceilings.to_numpy().max():.1f}%."
        )
    return judge(
        "For some choice, 20 seeds remove nearly all harm on the Bitcoin networks.",
        test,
        cases,
        cases.reduction >= 100 - CLOSE,
        detail=lambda r: span(r.reduction, 1, "%"),
    )

"""Claims about the datasets and about Phase 1."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..setting import title_of
from .verdict import LARGER, SMALLER, Claim, judge, span

_BASELINE_READINGS = {
    "PID keeps its stance and PLID is p alone": ["SLT", "SNIC", "PID", "PLID, p alone"],
    "PLID as p − n": ["PLID"],
    "PID's forgetters at 0": ["PID, forgetters at 0"],
}


def model_claims(datasets: pd.DataFrame) -> Iterator[Claim]:
    """Judge the table of datasets."""
    real = datasets.dropna(subset="paper_edges")
    yield judge(
        "The real networks have the sizes in its table of datasets.",
        "Nodes and edges are equal.",
        real.assign(reading=real.network.map(title_of)),
        (real.nodes == real.paper_nodes) & (real.edges == real.paper_edges),
        detail=lambda r: (
            f"{span(r.nodes)} and {span(r.edges)}; "
            f"the paper has {span(r.paper_nodes)} and {span(r.paper_edges)}"
        ),
    )


def phase1_claims(reversals: pd.DataFrame, blocking: pd.DataFrame) -> Iterator[Claim]:
    """Judge the paper's account of reversals, suppressions and blocking."""
    yield from _count_claims(reversals)
    yield from _blocking_claims(blocking)


def _count_claims(counts: pd.DataFrame) -> Iterator[Claim]:
    final = counts[counts.step == counts.step.max()]
    rash = final[final.model == "RASH"]
    yield judge(
        "Under RASH, nodes reverse on every network.",
        "Networks with a reversed node.",
        rash,
        rash.reversed > 0,
        detail=lambda r: f"{span(r.reversed)} nodes",
    )
    yield judge(
        "Under RASH, awareness is suppressed on every network.",
        "Networks with a suppression event. A seed that fades counts too.",
        rash,
        rash.suppressions > 0,
        detail=lambda r: f"{span(r.suppressions)} events, {span(r.open_gate)} with the gate open",
    )
    baselines = pd.concat(
        [final[final.model.isin(m)].assign(reading=name) for name, m in _BASELINE_READINGS.items()]
    )
    yield judge(
        "PID, SLT, SNIC and PLID never reverse or suppress.",
        "Runs in which both counts are 0. PID, SLT and PLID are reconstructed.",
        baselines,
        (baselines.reversed == 0) & (baselines.suppressions == 0),
        detail=lambda r: f"{span(r.reversed)} reversed, {span(r.suppressions)} suppressions",
    )
    events = counts[counts.model == "RASH"].pivot_table(
        "suppressions", ["network", "reading"], "step", sort=False
    )
    growth = pd.DataFrame(
        {"early": (100 * events[20] / events[60]).fillna(100), "late": events[60] - events[50]}
    ).reset_index()
    smaller, larger = growth[growth.network.isin(SMALLER)], growth[growth.network.isin(LARGER)]
    yield judge(
        "On BA and the Bitcoin networks, RASH's counts level off within 20 steps.",
        "Networks with 95% of their suppressions by step 20.",
        smaller,
        smaller.early >= 95,
        detail=lambda r: span(r.early, 0, "%"),
    )
    yield judge(
        "On Epinions, Slashdot and Wiki-RfA, suppressions accumulate to the end.",
        "Networks with new ones in the last ten steps.",
        larger,
        larger.late > 0,
        detail=lambda r: f"{span(r.late)} events",
    )


def _blocking_claims(blocking: pd.DataFrame) -> Iterator[Claim]:
    curves = blocking.pivot_table("spread", ["network", "reading", "k"], "step", sort=False)
    falls = -curves[60].unstack("k", sort=False).diff(axis=1)
    falls = falls.rename(columns="to_{}".format).reset_index()
    falls = falls[falls.network.isin(SMALLER)]
    yield judge(
        "On BA and the Bitcoin networks, the first five blockers achieve most, and each further "
        "five less.",
        "Networks where the three falls in final spread are in that order, and none is a rise.",
        falls,
        (falls.to_5 > falls.to_10) & (falls.to_10 >= falls.to_15) & (falls.to_15 >= 0),
    )
    moves = np.diff(curves.loc[:, 30:].to_numpy())
    # A turn counts only between moves that a reader could see, far above rounding.
    turns = (moves[:, 1:] * moves[:, :-1] < 0) & (abs(np.diff(moves)) > 1e-3)
    shapes = curves.index.to_frame(index=False).assign(
        turns=turns.sum(axis=1),
        drift=(100 * abs(curves[60] - curves[20]) / abs(curves).max(axis=1)).fillna(0).to_numpy(),
    )
    shapes = shapes[shapes.k > 0]
    smaller, larger = shapes[shapes.network.isin(SMALLER)], shapes[shapes.network.isin(LARGER)]
    yield judge(
        "On BA and the Bitcoin networks, the spread under blocking soon reaches a plateau.",
        "Curves with blockers that move by at most 5% of their height from step 20 to 60.",
        smaller,
        smaller.drift <= 5,
        detail=lambda r: span(r.drift, 0, "%"),
    )
    yield judge(
        "On Epinions, Slashdot and Wiki-RfA, that spread oscillates persistently.",
        "Curves with blockers that turn at least four times after step 30.",
        larger,
        larger.turns >= 4,
        detail=lambda r: f"{span(r.turns)} turns",
    )

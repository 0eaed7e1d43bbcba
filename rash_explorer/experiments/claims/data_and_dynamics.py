"""Claims about the datasets and about Phase 1."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..setting import title_of
from .verdict import LARGER, SMALLER, Claim, judge, span

# How each reading takes the state of PID and of PLID. SLT and SNIC leave no choice.
_BASELINE_READINGS = {
    "PLID read as p alone": ["PID", "PLID, p alone"],
    "PLID read as p − n": ["PID", "PLID"],
    "PLID as p, PID's forgetters at 0": ["PID, forgetters at 0", "PLID, p alone"],
}


def model_claims(datasets: pd.DataFrame) -> Iterator[Claim]:
    """Judge the table of datasets."""
    real = datasets.dropna(subset="paper_edges").drop(columns="hostile")  # a percentage, not a sign
    real = real.assign(same=(real.nodes == real.paper_nodes) & (real.edges == real.paper_edges))
    yield judge(
        "The real networks have the sizes that the paper lists.",
        "Networks with the same numbers of nodes and of edges.",
        real,
        real.same,
        detail=lambda r: (
            "; ".join(
                f"{title_of(row['network'])} has {row['nodes']:,} and {row['edges']:,}, "
                f"against the paper's {row['paper_nodes']:,} and {row['paper_edges']:,}"
                for row in r[~r.same].to_dict("records")
            )
            or "no difference"
        ),
    )


def phase1_claims(reversals: pd.DataFrame, blocking: pd.DataFrame) -> Iterator[Claim]:
    """Judge the paper's account of reversals, suppressions and blocking."""
    yield from _count_claims(reversals)
    yield from _blocking_claims(blocking)


def _with_sign_apart(table: pd.DataFrame) -> pd.DataFrame:
    """Split a reading such as "relay with rumours" into its sign and the rest."""
    parts = table.reading.str.extract(r"(relay|oppose),? ?(.*)")
    return table.assign(hostile=parts[0], reading=parts[1])


def _count_claims(counts: pd.DataFrame) -> Iterator[Claim]:
    final = counts[counts.step == counts.step.max()]
    rash = _with_sign_apart(final[final.model == "RASH"])
    yield judge(
        "Under RASH, some nodes reverse on every network.",
        "Networks with a node that is positive at one step and negative at a later one.",
        rash,
        rash.reversed > 0,
        detail=lambda r: f"{span(r.reversed)} nodes",
    )
    yield judge(
        "Under RASH, some positive states fall on every network.",
        "Networks with such a fall, which the paper calls a suppression. A seed that fades counts.",
        rash,
        rash.suppressions > 0,
        detail=lambda r: f"{span(r.suppressions)} falls, {span(r.open_gate)} under pressure",
    )
    # A baseline has its own rule for foes, so its runs under "oppose" are those under "relay".
    runs = final[final.reading != "oppose"]
    baselines = pd.concat(
        runs[runs.model.isin(["SLT", "SNIC", *models])].assign(reading=name)
        for name, models in _BASELINE_READINGS.items()
    ).reset_index()
    yield judge(
        "The four older models show neither reversals nor falls.",
        "Runs of PID, SLT, SNIC and PLID, with and without rumours, in which both counts are 0. "
        "All but SNIC are reconstructed.",
        baselines,
        (baselines.reversed == 0) & (baselines.suppressions == 0),
        detail=lambda r: f"{span(r.reversed)} reversed, {span(r.suppressions)} falls",
    )
    events = counts[counts.model == "RASH"].pivot_table(
        "suppressions", ["network", "reading"], "step", sort=False
    )
    growth = pd.DataFrame(
        {"early": (100 * events[20] / events[60]).fillna(100), "late": events[60] - events[50]}
    )
    growth = _with_sign_apart(growth.reset_index())
    smaller, larger = growth[growth.network.isin(SMALLER)], growth[growth.network.isin(LARGER)]
    yield judge(
        "On the smaller networks, the falls are over within 20 steps.",
        "Networks with 95% of their falls by step 20.",
        smaller,
        smaller.early >= 95,
        detail=lambda r: span(r.early, 0, "%"),
    )
    yield judge(
        "On the larger networks, the falls go on to the end.",
        "Networks with new ones in the last ten steps.",
        larger,
        larger.late > 0,
        detail=lambda r: f"{span(r.late)} falls",
    )


def _blocking_claims(blocking: pd.DataFrame) -> Iterator[Claim]:
    curves = blocking.pivot_table("spread", ["network", "reading", "k"], "step", sort=False)
    drops = -curves[60].unstack("k", sort=False).diff(axis=1)
    drops = _with_sign_apart(drops.rename(columns="to_{}".format).reset_index())
    drops = drops[drops.network.isin(SMALLER)]
    yield judge(
        "On the smaller networks, each five more blockers achieve less.",
        "Networks where 5, 10 and 15 blockers lower the final spread by shrinking amounts, and "
        "never raise it.",
        drops,
        (drops.to_5 > drops.to_10) & (drops.to_10 >= drops.to_15) & (drops.to_15 >= 0),
    )
    moves = np.diff(curves.loc[:, 30:].to_numpy())
    # A turn counts only between moves that a reader could see, far above rounding.
    turns = (moves[:, 1:] * moves[:, :-1] < 0) & (abs(np.diff(moves)) > 1e-3)
    shapes = curves.index.to_frame(index=False).assign(
        turns=turns.sum(axis=1),
        drift=(100 * abs(curves[60] - curves[20]) / abs(curves).max(axis=1)).fillna(0).to_numpy(),
    )
    shapes = _with_sign_apart(shapes[shapes.k > 0])
    smaller, larger = shapes[shapes.network.isin(SMALLER)], shapes[shapes.network.isin(LARGER)]
    yield judge(
        "On the smaller networks, the blocked spread soon settles.",
        "Curves with blockers that move by at most 5% of their height from step 20 to 60.",
        smaller,
        smaller.drift <= 5,
        detail=lambda r: span(r.drift, 0, "%"),
    )
    yield judge(
        "On the larger networks, the blocked spread keeps oscillating.",
        "Curves with blockers that turn at least four times after step 30.",
        larger,
        larger.turns >= 4,
        detail=lambda r: f"{span(r.turns)} turns",
    )

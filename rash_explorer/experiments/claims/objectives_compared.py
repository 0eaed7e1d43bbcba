"""Claims about Phase 2, which sets Harm Minimization beside the two older objectives."""

from collections.abc import Iterator

import pandas as pd

from .verdict import CLOSE, SMALLER, TIE, Claim, judge, span


def phase2_claims(objectives: pd.DataFrame) -> Iterator[Claim]:
    """Judge the comparison of IM, Inf-Min and HM."""
    seeded = objectives[objectives.k > 0].replace({"objective": {"Inf-Min": "blocking"}})
    activated, reduction = (
        seeded.pivot_table(name, ["network", "hostile", "k"], "objective", sort=False).reset_index()
        for name in ("activated", "reduction")
    )
    yield from _reach_claims(activated)
    yield from _harm_claims(reduction)


def _reach_claims(reach: pd.DataFrame) -> Iterator[Claim]:
    reach = reach.assign(share=100 * reach.HM / reach.IM, stray=100 * reach.blocking / reach.IM)
    yield judge(
        "Inf-Min reaches almost nobody.",
        "Networks and budgets where it activates at most 5% as many nodes as IM.",
        reach,
        reach.stray <= CLOSE,
        detail=lambda r: span(r.stray, 0, "%"),
    )
    yield judge(
        "IM reaches the most nodes.",
        "Networks and budgets where no other objective activates over 1% more. IM maximises the "
        "sum of states, not their count.",
        reach,
        reach[["HM", "blocking"]].max(axis=1) <= 1.01 * reach.IM,
        detail=lambda r: f"HM activates {span(r.share, 1, '%')} of what IM does",
    )
    near = reach[reach.network.isin([*SMALLER, "wiki-rfa"])]
    yield judge(
        "On the smaller networks and Wiki-RfA, HM reaches nearly as many.",
        "Networks and budgets where HM's count is within 5% of IM's.",
        near,
        abs(near.share - 100) <= CLOSE,
    )
    far = reach[reach.network.isin(["epinions", "slashdot"])]
    yield judge(
        "On Epinions and Slashdot, HM reaches far fewer.",
        "Networks and budgets where HM's count is more than 5% short of IM's.",
        far,
        far.share < 100 - CLOSE,
        detail=lambda r: f"{span(r.share, 1, '%')} of IM's",
    )


def _harm_claims(harm: pd.DataFrame) -> Iterator[Claim]:
    harm = harm.assign(lead=harm.HM - harm[["IM", "blocking"]].max(axis=1))
    yield judge(
        "HM removes the most harm.",
        "Networks and budgets where neither other objective removes more.",
        harm,
        harm.lead >= -TIE,
        detail=lambda r: f"a lead of {span(r.lead, 1)} points",
    )
    small = harm[harm.network.isin(SMALLER) & (harm.k == 15)]
    yield judge(
        "On the smaller networks, 15 seeds by HM remove nearly all harm.",
        "Networks where they remove at least 90%.",
        small,
        small.HM >= 90,
        detail=lambda r: span(r.HM, 1, "%"),
    )
    last = harm[harm.k == harm.k.max()]
    yield judge(
        "IM removes far less harm than HM.",
        "Networks where IM is at least 10 points below HM at k = 20. The paper has IM level off at "
        "about 50 to 65%.",
        last,
        last.HM - last.IM >= 10,
        detail=lambda r: f"IM removes {span(r.IM, 1, '%')}",
    )
    yield judge(
        "Inf-Min removes the least harm.",
        "Networks and budgets where neither other objective removes less.",
        harm,
        harm.blocking <= harm[["IM", "HM"]].min(axis=1) + TIE,
        detail=lambda r: span(r.blocking, 0, "%"),
    )

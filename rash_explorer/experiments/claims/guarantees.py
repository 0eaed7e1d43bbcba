"""Claims about the lemma, the theorems and the greedy algorithm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..subsets import NOISE
from .verdict import EITHER, Claim, judge, span


def property_claims(example: pd.DataFrame, monotonicity: pd.DataFrame) -> Iterator[Claim]:
    """Judge Example 1, boundedness and monotonicity."""
    yield judge(
        "A seed can gain more beside another than alone (Example 1).",
        "Its two gains, 0 and 0.66, match to two places.",
        example,
        example.gain.round(2) == [0, 0.66],
        detail=lambda r: span(r.gain, 3),
    )
    # At λ = 0 nobody hears a foe, so the sign makes no difference.
    signs = monotonicity.regime.str.extract("(relay|oppose)", expand=False).fillna(EITHER)
    runs, friendly = monotonicity.assign(hostile=signs), signs == EITHER
    yield judge(
        "States stay in [−1, 1], and in [0, 1] at λ = 0 (Lemma 1a).",
        "Random networks on which they do, from every seed set.",
        runs,
        (runs.highest <= 1) & (runs.lowest >= np.where(friendly, 0, -1)),
    )
    for claim, rows in (
        ("At λ = 0, a further seed never adds harm (Proposition 1).", runs[friendly]),
        ("Nor does it at the λ of its experiments (our extension).", runs[~friendly]),
    ):
        yield judge(
            claim,
            "Random networks on which no addition to any seed set raises harm.",
            rows,
            rows.raised_harm == 0,
            detail=lambda r: f"{r.raised_harm.sum():,} of {r.additions.sum():,} additions raise it",
        )


def bound_claims(lemma: pd.DataFrame, gamma: pd.DataFrame, bound: pd.DataFrame) -> Iterator[Claim]:
    """Judge the coupling lemma, weak submodularity and the guarantee that follows from it."""
    cases = pd.concat(
        [
            lemma.assign(reading="", bound=lemma.paper_gamma),
            lemma.assign(reading="with our smaller constant", bound=lemma.repaired_gamma),
        ],
        ignore_index=True,
    )
    for claim, measure, what in (
        (
            "Its constant γ⁺ limits how much a seed's effect can grow (Lemma 1b).",
            "ratio",
            "a seed's effect alone, over its effect beside another,",
        ),
        ("Harm reduction is weakly submodular with that constant (Theorem 1).", "exact_gamma", "γ"),
    ):
        yield judge(
            claim,
            f"Steepnesses of the gate at which {what} is at least the bound, on three nodes "
            "built to test it. Our constant is γ⁺ / max(1, L⁺), with L⁺ the gate's greatest slope.",
            cases.assign(share=cases[measure] / cases.bound),
            cases[measure] >= cases.bound,
            counted=cases.reading == "",
            detail=lambda r: f"{span(r.share, 2)} times the bound",
        )
    smooth = gamma.gate != "hard"
    yield judge(
        "With a smooth gate, it is weakly submodular for some γ above 0.",
        "Random networks and horizons where the exact γ is above 0. The paper's algorithm uses "
        "the hard gate, which its theorems do not cover.",
        gamma.assign(reading=np.where(smooth, "", "hard gate")),
        gamma.exact > 0,
        counted=smooth,
        detail=lambda r: f"least {r.exact.min():.2g}, median {r.exact.median():.2g}",
    )
    yield _guarantee_claim("At λ = 0, greedy meets its guarantee (Corollary 1).", gamma[smooth])
    yield judge(
        "That guarantee is above 0 on its networks (Remark 1).",
        "Networks where (γ⁺)^T is positive. It is 0 as soon as one node has no incoming edge, "
        "because that node has α = 0.",
        bound,
        np.isfinite(bound.log10_gamma),
        detail=lambda r: (
            f"{span(r.never_moving)} nodes with α = 0; at best, log₁₀ γ = "
            + f"{r.log10_gamma.max():,.0f}".replace("inf", "∞").replace("-", "−")
        ),
    )


def negative_regime_claims(runs: pd.DataFrame) -> Iterator[Claim]:
    """Judge the paper's remark that its guarantees carry over to λ = 1 by symmetry."""
    runs = runs.assign(reading=runs.objective.map({"harm": "seeds", "blocking": "blockers"}))
    yield judge(
        "At λ = 1 too, the gain is monotone and weakly submodular.",
        "Random networks of foes where no further pick ever hurts, and the exact γ is at least the "
        "paper's bound. Seeds lower the harm, and blockers the spread.",
        runs,
        (runs.picks_that_hurt == 0) & (runs.exact >= 10.0**runs.log10_bound),
        detail=lambda r: f"a pick hurts on {(r.picks_that_hurt > 0).sum()}",
    )
    yield _guarantee_claim("At λ = 1 too, greedy meets its guarantee.", runs)


def _guarantee_claim(claim: str, runs: pd.DataFrame) -> Claim:
    return judge(
        claim,
        "Random networks and horizons where greedy's three picks reach 1 − exp(−(γ⁺)^T) of the "
        "best gain.",
        runs,
        runs.greedy_share >= -np.expm1(-(10.0**runs.log10_bound)),
        detail=_greedy_shares,
    )


def _greedy_shares(runs: pd.DataFrame) -> str:
    # A share below 0 is a loss divided by a best gain that may be tiny, so its size says nothing.
    hurt = runs.greedy_share < 0
    parts = [
        f"greedy does harm in {hurt.sum()}" if hurt.any() else "",
        "" if hurt.all() else f"greedy reaches {span(100 * runs.greedy_share[~hurt], 0, '%')}",
    ]
    found = ", and elsewhere ".join(filter(None, parts))
    return f"{found}; the guarantee is at most {100 * 10 ** runs.log10_bound.max():.2g}%"


def hardness_claims(premise: pd.DataFrame, reduction: pd.DataFrame) -> Iterator[Claim]:
    """Judge the proof of NP-hardness, and the theorem itself."""
    yield judge(
        "Finding the best seeds is NP-hard (Theorem 2).",
        "Instances, at p = 1, 2 and ∞, on which our own reduction from Set Cover gives zero harm "
        "exactly when there is a cover. Like the paper's proof, it takes w and b as inputs.",
        reduction,
        (reduction.least_harm == 0) == reduction.has_cover,
    )
    yield judge(
        "At λ = 0, RASH is the independent cascade (that theorem's proof).",
        "Choices of θ, α and T that give the cascade's spread on a nine-node network.",
        premise,
        abs(premise.rash_from_a - premise.cascade_from_a) < 0.01,
        detail=lambda r: f"the best seed differs in {(r.rash_best != r.cascade_best).sum()}",
    )


def search_claims(
    optimality: pd.DataFrame, lazy: pd.DataFrame, exponents: pd.DataFrame
) -> Iterator[Claim]:
    """Judge CELF and the limit of large p."""
    cases = pd.concat(
        [lazy.assign(reading=""), optimality.assign(reading="random 12-node networks")],
        ignore_index=True,
    )
    cases["loss"] = cases.greedy - cases.celf
    yield judge(
        "On its networks, the shortcut CELF does about as well as greedy.",
        "Networks, up to Bitcoin OTC's size, where CELF loses at most 1 point.",
        cases,
        cases.loss <= 1,
        counted=cases.reading == "",
        detail=lambda r: f"it loses {span(r.loss, 1)}",
    )
    worst = exponents.pivot_table("worst", ["hostile", "instance"], "p", sort=False)
    gaps = (worst[1024] - worst[np.inf]).rename("gap").reset_index()
    yield judge(
        "As p grows, HM comes to protect the worst off.",
        "Random networks where the best seeds at p = 1024 are within 0.01 of the least possible "
        "largest shortfall.",
        gaps,
        gaps.gap.between(-NOISE, 0.01),
    )

"""Claims about the lemma, the theorems and the greedy algorithm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..setting import SYNTHETIC
from ..subsets import NOISE
from .verdict import Claim, judge, span


def property_claims(example: pd.DataFrame, monotonicity: pd.DataFrame) -> Iterator[Claim]:
    """Judge Example 1, boundedness and monotonicity."""
    yield judge(
        "Example 1: a seed's gain grows from 0 to 0.66, so RASH is not submodular.",
        "Gains that match to two places.",
        example.assign(reading="either sign"),
        example.gain.round(2) == [0, 0.66],
        detail=lambda r: span(r.gain, 3),
    )
    runs = monotonicity.rename(columns={"regime": "reading"})
    yield judge(
        "States stay in [−1, 1], and in [0, 1] when λ = 0 (Lemma 1a).",
        "Random networks on which they do, from every seed set.",
        runs,
        (runs.highest <= 1) & (runs.lowest >= np.where(runs.reading.str.startswith("λ"), 0, -1)),
    )
    yield judge(
        "Adding a seed never raises harm (Proposition 1, proved for λ = 0).",
        "Random networks on which no addition to any seed set does.",
        runs,
        runs.raised_harm == 0,
        detail=lambda r: f"{r.raised_harm.sum():,} of {r.additions.sum():,} additions raise it",
    )


def bound_claims(lemma: pd.DataFrame, gamma: pd.DataFrame, bound: pd.DataFrame) -> Iterator[Claim]:
    """Judge the coupling lemma, weak submodularity and the guarantee that follows from it."""
    gentle = np.where(lemma.greatest_slope <= 1, "gate slope at most 1", "steeper gates")
    cases = pd.concat(
        [
            lemma.assign(reading=gentle, bound=lemma.paper_gamma),
            lemma.assign(reading="γ⁺ divided by max(1, L⁺)", bound=lemma.repaired_gamma),
        ],
        ignore_index=True,
    )
    for claim, measure in (
        ("A seed's effect on a set is at least (γ⁺)^t of that on a superset (Lemma 1b).", "ratio"),
        ("Harm reduction is (γ⁺)^T-weakly submodular (Theorem 1).", "exact_gamma"),
    ):
        yield judge(
            claim,
            "Values of κ at which it is, on a three-node network built to test it.",
            cases.assign(share=cases[measure] / cases.bound),
            cases[measure] >= cases.bound,
            detail=lambda r: f"{span(r.share, 2)} times the bound",
        )
    runs = gamma.assign(reading=np.where(gamma.gate == "hard", "hard gate", "smooth gate"))
    yield judge(
        "The true γ is above 0 (proved for the smooth gate; its algorithm uses the hard one).",
        "Random networks and horizons where the exact γ is.",
        runs,
        runs.exact > 0,
        detail=lambda r: f"least {r.exact.min():.2g}, median {r.exact.median():.2g}",
    )
    smooth = runs.dropna(subset="log10_bound")
    yield judge(
        "Greedy reaches 1 − exp(−(γ⁺)^T) of the optimum (Corollary 1).",
        "Random networks and horizons where it does.",
        smooth,
        smooth.greedy_share >= -np.expm1(-(10.0**smooth.log10_bound)),
        detail=lambda r: (
            f"greedy reaches {span(100 * r.greedy_share, 0, '%')}; "
            f"the guarantee is at most {100 * 10 ** r.log10_bound.max():.1g}%"
        ),
    )
    yield judge(
        "That guarantee is above 0 on its networks (Remark 1).",
        "Networks where (γ⁺)^T is positive. It is 0 as soon as one node has no incoming edge.",
        bound.assign(reading=np.where(bound.network.isin(list(SYNTHETIC)), "BA", "real networks")),
        np.isfinite(bound.log10_gamma),
        detail=lambda r: (
            f"log₁₀ γ = {span(r.log10_gamma)}"
            if np.isfinite(r.log10_gamma).all()
            else f"{span(r.never_moving)} nodes with α = 0"
        ),
    )


def hardness_claims(premise: pd.DataFrame, reduction: pd.DataFrame) -> Iterator[Claim]:
    """Judge the proof of NP-hardness, and the theorem itself."""
    yield judge(
        "At λ = 0, RASH is the independent cascade (the premise of Theorem 2's proof).",
        "Choices of θ, α and T that give the cascade's spread on a nine-node network.",
        premise.assign(reading="either sign"),
        abs(premise.rash_from_a - premise.cascade_from_a) < 0.01,
        detail=lambda r: f"the best seed differs in {(r.rash_best != r.cascade_best).sum()}",
    )
    yield judge(
        "Harm Minimization is NP-hard (Theorem 2), with w and b as inputs.",
        "Instances on which our own reduction from Set Cover gives zero harm exactly when there "
        "is a cover. The argument is in the notebook.",
        reduction.assign(reading=[f"p = {p:g}".replace("inf", "∞") for p in reduction.p]),
        (reduction.least_harm == 0) == reduction.has_cover,
    )


def search_claims(
    optimality: pd.DataFrame, lazy: pd.DataFrame, exponents: pd.DataFrame
) -> Iterator[Claim]:
    """Judge CELF and the limit of large p."""
    tiny = optimality.assign(reading="12-node networks, " + optimality.hostile)
    cases = pd.concat(
        [lazy.assign(reading="its networks, " + lazy.hostile), tiny], ignore_index=True
    )
    cases["loss"] = cases.greedy - cases.celf
    yield judge(
        "CELF is an effective stand-in for greedy, though not guaranteed to match it.",
        "Networks, up to Bitcoin OTC's size, where it loses at most 1 point.",
        cases,
        cases.loss <= 1,
        detail=lambda r: f"it loses {span(r.loss, 1)}",
    )
    worst = exponents.pivot_table("worst", ["hostile", "instance"], "p", sort=False)
    gaps = (worst[1024] - worst[np.inf]).rename("gap").reset_index()
    yield judge(
        "As p grows, HM comes to minimise the largest shortfall.",
        "Random networks where the optimum at p = 1024 is within 0.01 of doing so.",
        gaps,
        gaps.gap.between(-NOISE, 0.01),
        by="hostile",
    )

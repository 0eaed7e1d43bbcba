"""Checks for lesson 1: one update."""

import math
from typing import Any

from ..scenarios import Scenario
from .feedback import Hint, as_number, called, compare


def _update(x: float, p: float, n: float, lam: float, theta: float, alpha: float) -> float:
    pressure = math.tanh((1 - lam) * p + lam * n)
    return (1 - alpha) * x + alpha * pressure * (abs(pressure) >= theta)


def by_hand(answer: Any) -> str:
    """Cy's next state from x = 0.4, with P = 1, N = −1, λ = 0.2, θ = 0.3 and α = 0.5."""
    right, z = _update(0.4, 1, -1, 0.2, 0.3, 0.5), math.tanh(0.6)
    slips = {
        0.6: "That is the mixed input I. Three stages are still to come.",
        z: "That is the pressure z. Cy only moves part of the way towards it.",
        0.5: "It looks as if you skipped stage 3: squash I with tanh.",
        0.5 * z: "Cy does not start from 0. She keeps (1 − α) of her old state.",
        0.4 + 0.5 * z: "Cy keeps only (1 − α) of her old state, not all of it.",
        0.2 + 0.5 * math.tanh(1): "Mind the sign: Bo's state is −1, so N is −1.",
        0.2 - 0.5 * z: "λ is the weight of the foes. The friends get 1 − λ.",
        0.2: "That is what a shut gate would give. Compare |z| with θ again.",
    }
    start = "Start with I = (1 − λ) P + λ N = 0.8 × 1 + 0.2 × (−1), and keep three decimals."
    compare(as_number(answer), right, slips, start)
    return f"I = 0.6, z = {z:.3f}, the gate is open, and the new state is {right:.3f}."


def foe_wins(answer: Any) -> str:
    """A λ at which Cy ends up negative."""
    lam = as_number(answer, 0, 1, what="λ")
    run = Scenario.from_dataset("friend-and-foe").with_value("susceptibility", "Cy", lam).run()
    final, pressure = run.trajectory("Cy")[-1], run.explain("Cy").pressure
    if final > 0:
        raise Hint(f"At λ = {lam:g} Ana still wins. Should Cy listen to her foe more, or less?")
    if final == 0:
        raise Hint(
            f"At λ = {lam:g} the pressure on Cy is {pressure:z.2f}, too weak for her threshold, so "
            "she stays at 0. Bo has to win by a wider margin."
        )
    return f"At λ = {lam:g} Cy ends at {final:.2f}. Just over a half is not enough: z must reach θ."


_CASES = (
    ((0, 1, 0, 0, 0, 1), "With λ = 0 and α = 1 the new state is just tanh(P)."),
    (
        (0, 1, 0.5, 0.2, 0, 1),
        "Check the mix: friends get 1 − λ, foes get λ, and the two are added.",
    ),
    ((0.4, 1, 0, 0, 0, 0.25), "Check stage 5: keep (1 − α) of the old state, and add α z."),
    ((0, 0.2, 0, 0, 0.3, 1), "Here |z| is below θ, so the gate is shut."),
    ((0.8, 0.2, 0, 0, 0.3, 0.25), "With the gate shut the state still fades, to (1 − α) x."),
    ((0, -1, 0, 0, 0.3, 1), "Negative pressure opens the gate too: compare abs(z) with θ."),
    ((0, 0.7, 0, 0, 0.65, 1), "The gate compares θ with z, the value after tanh, not with I."),
    ((-0.3, 0.7, -2, 0.6, 0.25, 0.4), "Go through the five stages once more."),
)


def as_code(answer: Any) -> str:
    """A function ``update(x, friends, foes, lam, theta, alpha)``."""
    for case, hint in _CASES:
        given, right = as_number(called(answer, *case), what="What it returns"), _update(*case)
        if abs(given - right) > 1e-6:
            raise Hint(f"update{case} gave {given:.3f}, but should give {right:.3f}. {hint}")
    return "That is the whole model. A run applies it to every node, step after step."

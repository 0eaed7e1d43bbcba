"""Checks for lesson 3: harm, β and p."""

from typing import Any

from ..scenarios import Scenario
from .feedback import Hint, as_number, compare


def by_hand(answer: Any) -> str:
    """Harm at p = 2, for (w, b, x) = (1, 0.3, −0.5), (0.5, 0.4, 0) and (1, 0.2, 0.7)."""
    slips = {
        1.0: "That is the harm at p = 1. Square each shortfall before you weigh it.",
        0.97: "The third person is above her safety level, so her shortfall is 0.",
        0.47: "Being extra safe makes up for nobody else: a shortfall is never below 0.",
        0.8: "Remember the weights: the second person counts half.",
        0.68: "Square the shortfall only, not the weight.",
        0.12: "Mind the sign: the first shortfall is 0.3 − (−0.5).",
    }
    right = 1 * 0.8**2 + 0.5 * 0.4**2
    compare(as_number(answer), right, slips, "Begin with the three shortfalls, max(0, b − x).")
    return "1 × 0.8² + 0.5 × 0.4² + 0 = 0.72. The worst off accounts for most of it."


def _picks_bo(toy: str, **settings: float) -> bool:
    scenario = Scenario.from_dataset(toy).replace(**settings)
    return scenario.select(backend="numpy", progress=False).seeds == ["Bo"]


def turning_p(answer: Any) -> str:
    """The smallest p, in steps of 0.1, at which Bo is picked."""
    p = as_number(answer, 1, what="p")
    if not _picks_bo("worst-off", p=p):
        raise Hint(f"At p = {p:g} the pick is still Ana. Which way makes Zoe count for more?")
    if _picks_bo("worst-off", p=max(p - 0.1, 1)):
        raise Hint(f"p = {p:g} picks Bo, but so does a smaller p. Come down in steps of 0.1.")
    return "A small step away from p = 1 is enough to change who gets help."


def turning_beta(answer: Any) -> str:
    """A β at which Ivo's friend Bo is picked."""
    beta = as_number(answer, 0, 1, what="β")
    if not _picks_bo("exposed-or-alone", beta=beta):
        raise Hint(
            f"At β = {beta:g} the pick is Ana. Ivo has no foes, only few contacts: in the formula "
            "for b, what multiplies isolation?"
        )
    return (
        "Below β = 0.5, Ivo's safety level is higher than Hana's, so helping him removes more harm."
    )

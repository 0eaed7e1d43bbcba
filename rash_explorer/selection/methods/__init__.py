"""The values of ``method=``, one file for each. `ranking` holds what the heuristics share."""

from collections.abc import Callable, Iterator
from typing import Any

from ..problem import Method, Problem
from . import (
    betweenness,
    celf,
    degree_discount,
    greedy,
    high_degree,
    random,
    reactive,
    screened,
    targeted_protection,
    thorough,
)

HEURISTICS: dict[str, Method] = {
    "random": random.random,
    "high-degree": high_degree.high_degree,
    "degree-discount": degree_discount.degree_discount,
    "betweenness": betweenness.betweenness,
    "targeted-protection": targeted_protection.targeted_protection,
    "reactive": reactive.reactive,
}
# Each yields one pick at a time, except thorough, which yields whole sets.
METHODS: dict[str, Callable[[Problem], Iterator[Any]]] = {
    "greedy": greedy.greedy,
    "thorough": thorough.thorough,
    "screened": screened.screened,
    "celf": celf.celf,
    **HEURISTICS,
}

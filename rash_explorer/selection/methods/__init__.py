"""The values of ``method=``."""

from ..problem import Method
from . import betweenness, celf, degree, greedy, ranking, screened, targeted_protection

HEURISTICS: dict[str, Method] = {
    "random": ranking.random,
    "high-degree": degree.high_degree,
    "degree-discount": degree.degree_discount,
    "betweenness": betweenness.betweenness,
    "targeted-protection": targeted_protection.targeted_protection,
    "reactive": degree.reactive,
}
METHODS: dict[str, Method] = {
    "greedy": greedy.greedy,
    "screened": screened.screened,
    "celf": celf.celf,
    **HEURISTICS,
}

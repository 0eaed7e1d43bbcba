"""The values of ``method=``."""

from .celf import celf
from .greedy import greedy
from .heuristics.betweenness import betweenness
from .heuristics.degree import degree_discount, high_degree, reactive
from .heuristics.protection import targeted_protection
from .heuristics.ranking import random
from .problem import Method
from .screened import screened

HEURISTICS: dict[str, Method] = {
    "random": random,
    "high-degree": high_degree,
    "degree-discount": degree_discount,
    "betweenness": betweenness,
    "targeted-protection": targeted_protection,
    "reactive": reactive,
}
METHODS: dict[str, Method] = {"greedy": greedy, "screened": screened, "celf": celf, **HEURISTICS}

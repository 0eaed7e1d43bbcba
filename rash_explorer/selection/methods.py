"""The values of ``method=``."""

from .greedy import greedy
from .problem import Method

METHODS: dict[str, Method] = {
    "greedy": greedy,
}

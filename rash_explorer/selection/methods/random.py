"""Random seeds: the baseline that any method should beat."""

from collections.abc import Iterator

import numpy as np

from ..problem import Problem


def random(problem: Problem) -> Iterator[int]:
    """Yield candidates in a uniformly random order."""
    # Shuffling the whole pool makes a resumed search continue the same order.
    order = problem.rng.permutation(problem.candidates)
    yield from map(int, order[~np.isin(order, problem.picks)])

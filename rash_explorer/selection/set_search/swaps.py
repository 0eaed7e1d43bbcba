"""Improve a set of seeds by local search: take one out, and let greedy choose its replacement."""

from collections.abc import Iterator

import numpy as np

from ..methods.greedy import greedy
from ..problem import Problem


def swaps(problem: Problem, seeds: list[int], tries: int) -> Iterator[list[int]]:
    """Yield ever better sets, until no swap helps or ``tries`` rounds of greedy are spent.

    The seeds that would be missed least are tried first. A seed that does harm is taken out even
    if nothing can replace it.
    """
    score, settled, spent = problem.score(seeds), set[int](), 0
    while waiting := [seed for seed in seeds if seed not in settled]:
        with problem.stage(spent / tries, spent / tries):
            without = problem.score_sets([[s for s in seeds if s != out] for out in waiting])
        for place in np.argsort(without, kind="stable").tolist():
            if spent == tries:
                return
            out = waiting[place]
            problem.picks[:] = rest = [seed for seed in seeds if seed != out]
            with problem.stage(spent / tries, (spent + 1) / tries):
                newcomer = next(greedy(problem))
            spent += 1
            swapped = [newcomer if seed == out else seed for seed in seeds]
            scores = np.array([score, problem.score([*rest, newcomer]), without[place]])
            if better := problem.loss.winner(scores):
                seeds, score = (swapped if better == 1 else rest), scores[better]
                settled = {newcomer}
                yield seeds
                break
            settled.add(out)

"""Improve a set of seeds by local search: swap one or two of them for other nodes."""

from collections.abc import Iterator
from itertools import combinations, count

import numpy as np

from ..methods.greedy import greedy
from ..problem import Problem
from .gradient_guide import Guide

Seeds = list[int]

_SMALL_GAIN = 0.01  # as a share of what the whole set gains


def swaps(problem: Problem, guide: Guide, seeds: Seeds, rounds: int) -> Iterator[Seeds]:
    """Yield ever better sets of at most k seeds, until no swap that is tried helps.

    Finding the best single newcomer takes a round of greedy, of which ``rounds`` may be spent.
    After that many swaps, a small gain ends the search too.
    """
    neighbours, score = _Neighbours(problem, guide, rounds), problem.score(seeds)
    unseeded = problem.score([])
    for made in count(1):
        for trials in neighbours.of(seeds):
            with problem.stage(0, 0):
                scores = np.append(score, problem.score_sets(trials))
            if best := problem.loss.winner(scores):
                break
        else:
            return
        seeds, gain, score = trials[best - 1], score - scores[best], scores[best]
        yield seeds
        if made >= rounds and gain <= _SMALL_GAIN * abs(unseeded - score):
            return


class _Neighbours:
    """Lists the sets that one swap leads to, and counts the rounds of greedy that this takes."""

    def __init__(self, problem: Problem, guide: Guide, rounds: int) -> None:
        self._problem, self._guide, self._rounds, self._spent = problem, guide, rounds, 0

    def of(self, seeds: Seeds) -> Iterator[list[Seeds]]:
        """Yield batches of sets, starting with those that are cheapest to find."""
        problem = self._problem
        with problem.stage(0, 0):
            without = problem.score_sets([_without(seeds, [out]) for out in seeds])
        least_missed = [seeds[place] for place in np.argsort(without, kind="stable")]
        rests = [_without(seeds, [out]) for out in least_missed]
        yield rests[:1]  # a seed may be doing harm

        rest = _without(seeds, least_missed[: max(len(seeds) + 2 - problem.k, 0)])
        yield [[*rest, *pair] for pair in combinations(self._shortlist(rest), 2)]

        # The best node to add to all the seeds is tried in the place of each, for just one round.
        if newcomer := self._best_addition(seeds):
            yield [rest + newcomer for rest in (*rests, seeds) if len(rest) < problem.k]
        for rest in rests:
            if newcomer := self._best_addition(rest):
                yield [rest + newcomer]

    def _shortlist(self, seeds: Seeds) -> list[int]:
        guide, nodes = self._guide, self._guide.nodes
        inside = np.flatnonzero(np.isin(nodes, seeds)).tolist()
        worth = self._problem.loss.on(nodes).slopes
        return [int(nodes[i]) for i in guide.shortlist(inside, guide.dynamics.horizon, worth)]

    def _best_addition(self, seeds: Seeds) -> Seeds:
        """Return greedy's next pick in a list, which is empty if no round or candidate is left."""
        problem = self._problem
        if self._spent == self._rounds or len(seeds) == len(problem.candidates):
            return []
        problem.picks[:] = seeds
        self._spent += 1
        with problem.stage((self._spent - 1) / self._rounds, self._spent / self._rounds):
            return [next(greedy(problem))]


def _without(seeds: Seeds, leavers: Seeds) -> Seeds:
    return [seed for seed in seeds if seed not in leavers]

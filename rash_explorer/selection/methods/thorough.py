"""The thorough method: try every set if that is affordable, and otherwise improve on greedy."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._arrays import Floats
from ..problem import Method, Problem, is_no_harm
from ..scoring.losses import PowerShortfall, WorstShortfall
from ..set_search.exhaustive import (
    affordable_runs,
    affordable_size,
    best_of_all_sets,
    can_try_every_set,
)
from ..set_search.gradient_guide import Guide
from ..set_search.swaps import swaps
from ..set_search.tipping import tipping_sets
from .degree_discount import degree_discount
from .greedy import greedy
from .high_degree import high_degree
from .reactive import reactive
from .targeted_protection import targeted_protection

_HEURISTICS = (degree_discount, high_degree, targeted_protection, reactive)
_LARGE_P = 64  # close to p = ∞, but it still rewards helping one of several who are worst off


class Found(NamedTuple):
    """Seeds in order, with the score after 0, 1, ... of them."""

    seeds: list[int]
    scores: Floats
    unbeatable: bool = False  # whether no other set of at most k candidates is better


def thorough(problem: Problem) -> Iterator[Found]:
    """Yield the best set so far, each time that it changes. It has at most k seeds."""
    search = _Search(problem)
    return search.every_set() if can_try_every_set(problem) else search.beyond_greedy()


class _Search:
    """Keeps the best set while the stages of the search offer theirs."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.best = Found([], np.array([problem.score([])]))

    def every_set(self) -> Iterator[Found]:
        """Try all sets. Greedy then puts the winners in order, and spends any seeds left over."""
        problem = self.problem
        with problem.stage(0, 0.1):  # so that an interrupt has something to return
            yield from self._complete([])
        with problem.stage(0.1, 0.95):
            winners, _ = best_of_all_sets(problem, problem.k)
        with problem.stage(0.95, 1):
            ordered: list[int] = []
            while rest := [node for node in winners if node not in ordered]:
                scores = problem.score_sets([[*ordered, node] for node in rest])
                ordered.append(rest[problem.loss.winner(scores)])
            filled = _extended(problem, greedy, ordered)
        yield self._trimmed(self._scored(filled))._replace(unbeatable=True)

    def beyond_greedy(self) -> Iterator[Found]:
        """Run the heuristics, greedy and the tipping search, then improve the best by swaps."""
        problem, rivals = self.problem, []
        with problem.stage(0, 0.05):
            for heuristic in _HEURISTICS:
                with problem.stage(0, 0):
                    rivals.append(self._scored(_extended(problem, heuristic, [])))
                yield from self._offer(rivals[-1])
        with problem.stage(0.05, 0.4):
            by_greedy = yield from self._complete([])
        if problem.k <= 1 or is_no_harm(problem.objective, problem.loss, self.best.scores[-1]):
            yield self.best._replace(unbeatable=True)
            return
        with problem.stage(0.4, 0.5):
            guide = Guide.of(problem)
            for seeds in self._proposals(guide):
                rivals.append(self._scored(seeds))
                yield from self._offer(rivals[-1])
        with problem.stage(0.5, 0.8):
            starts = self._starts(rivals, by_greedy)
            for done, seeds in enumerate(starts):
                with problem.stage(done / len(starts), (done + 1) / len(starts)):
                    yield from self._complete(seeds)
        with problem.stage(0.8, 0.98):
            for seeds in swaps(problem, guide, self.best.seeds, self._swap_rounds()):
                yield from self._offer(self._scored(seeds))
        if self.best.seeds != by_greedy.seeds[: len(self.best.seeds)]:
            with problem.stage(0.98, 1):  # the best set may have room for more
                yield from self._complete(self.best.seeds)

    def _proposals(self, guide: Guide) -> Iterator[list[int]]:
        """Yield sets of seeds that may work together, where greedy sees no use for any one."""
        problem = self.problem
        if (size := affordable_size(problem)) > 1:
            yield best_of_all_sets(problem, size)[0]
        yield from tipping_sets(guide, problem.k, problem.cpu_backend)
        if isinstance(problem.loss, WorstShortfall) and problem.fast:
            loss = PowerShortfall(np.sign(problem.loss.weights), problem.loss.safety, p=_LARGE_P)
            with closing(replace(problem, loss=loss, picks=[])) as smoother:
                yield _extended(smoother, greedy, [])

    def _starts(self, rivals: list[Found], by_greedy: Found) -> list[list[int]]:
        """Return the first seeds of rivals that lead greedy's by most, at the same number."""
        leads = {}
        for rival in rivals:
            theirs = by_greedy.scores[: len(rival.scores)]
            lead = theirs - rival.scores
            size = int(lead.argmax())
            if lead[size] > self.problem.loss.tolerance(theirs[size]):
                leads[tuple(rival.seeds[:size])] = lead[size]
        most = 1 + self._spare_rounds() // self.problem.k
        return [list(seeds) for seeds in sorted(leads, key=lambda seeds: -leads[seeds])[:most]]

    def _spare_rounds(self) -> int:
        """Return how many rounds of greedy fit the budget of work, were every candidate run."""
        return affordable_runs(self.problem) // len(self.problem.candidates)

    def _swap_rounds(self) -> int:
        """Return how many rounds of greedy the swaps may spend."""
        # On the fast route a round from a new set costs as much as many of greedy's later rounds.
        return max(self._spare_rounds(), 1 if self.problem.fast else self.problem.k // 2 + 1)

    def _complete(self, seeds: list[int]) -> Generator[Found, None, Found]:
        """Let greedy bring some seeds up to k, offering each step. Return the whole set."""
        problem, found = self.problem, self._scored(seeds)
        problem.picks[:] = seeds
        picks, rounds = greedy(problem), problem.k - len(seeds)
        for done in range(rounds):
            with problem.stage(done / rounds, (done + 1) / rounds):
                problem.picks.append(next(picks))
            scores = np.append(found.scores, problem.score(problem.picks))
            found = Found(problem.picks.copy(), scores)
            yield from self._offer(found)
        return found

    def _offer(self, found: Found) -> Iterator[Found]:
        """Keep a set if it is better than the best, or as good and no shorter."""
        found, loss = self._trimmed(found), self.problem.loss
        new, old = found.scores[-1], self.best.scores[-1]
        if len(found.seeds) >= len(self.best.seeds):
            wins = loss.winner(np.array([new, old])) == 0
        else:
            wins = loss.winner(np.array([old, new])) == 1
        if wins and found.seeds != self.best.seeds:
            self.best = found
            yield found

    def _scored(self, seeds: list[int]) -> Found:
        with self.problem.stage(0, 0):
            scores = self.problem.score_sets([seeds[:size] for size in range(len(seeds) + 1)])
        return Found(seeds, scores)

    def _trimmed(self, found: Found) -> Found:
        """Drop the last seeds, if they make things worse."""
        size = len(found.seeds) - self.problem.loss.winner(found.scores[::-1])
        return Found(found.seeds[:size], found.scores[: size + 1])


def _extended(problem: Problem, method: Method, seeds: list[int]) -> list[int]:
    """Return the seeds, brought up to k by a method that goes pick by pick."""
    problem.picks[:] = seeds
    picks = method(problem)
    while len(problem.picks) < problem.k:
        problem.picks.append(next(picks))
        problem.report(0.0)
    return problem.picks.copy()

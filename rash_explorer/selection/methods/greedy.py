"""Greedy selection: each round, keep the candidate that scores best."""

from collections.abc import Iterator

import numpy as np

from ...backends.engine import Mode
from ..problem import Problem
from ..pruning.bounds import BoundedSearch
from ..pruning.rescoring import RescoringSearch

# In a round of fewer node and edge visits than these, it is quicker to run everyone in float64.
_BOUND_FROM = 1.5e8
_SCREEN_FROM = 5e8


def greedy(problem: Problem) -> Iterator[int]:
    """Yield the picks of the paper's Algorithm 2, by the quickest route that gives them."""
    search = _shortcut(problem)
    while True:
        nodes = problem.remaining()
        if search is not None and problem.evaluator is not None:
            now = problem.evaluator.round(problem.picks)
            if now.needs_run(nodes).any():
                yield search.pick(now, nodes, problem.report)
                continue
        yield int(nodes[problem.loss.winner(problem.scores(nodes))])


def _shortcut(problem: Problem) -> BoundedSearch | RescoringSearch | None:
    """Return a search that spares most float64 runs, where there is one and it pays."""
    if (evaluator := problem.evaluator) is None:
        return None
    dynamics = evaluator.subnetwork.dynamics
    runs = np.count_nonzero(evaluator.round(problem.picks).needs_run(problem.remaining()))
    if dynamics.monotone:
        many = runs > evaluator.trials_at_once(Mode.EXACT) and runs * dynamics.work >= _BOUND_FROM
        return BoundedSearch() if many else None
    if evaluator.scorer.engine.name != "numpy" and runs * dynamics.work >= _SCREEN_FROM:
        return RescoringSearch()
    return None

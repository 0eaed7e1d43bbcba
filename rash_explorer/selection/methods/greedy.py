"""Greedy selection: each round, keep the candidate that scores best."""

from collections.abc import Iterator

import numpy as np

from ...backends.engine import Mode
from ..problem import Problem
from ..pruning.bounds import BoundedSearch
from ..pruning.rescoring import RescoringSearch

_SCREEN_FROM = 5e8  # node and edge visits a round, below which plain float64 is quick enough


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
        return BoundedSearch() if runs > evaluator.trials_at_once(Mode.EXACT) else None
    if evaluator.scorer.engine.name != "numpy" and runs * dynamics.work >= _SCREEN_FROM:
        return RescoringSearch()
    return None

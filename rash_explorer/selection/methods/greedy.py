"""Greedy selection: each round, keep the candidate that scores best."""

from collections.abc import Iterator

import numpy as np

from ...backends.engine import Mode
from ..problem import Problem
from ..pruning.group_bounds import GroupBoundSearch
from ..pruning.rescoring import RescoringSearch

# In a round of fewer node and edge visits than these, it is quicker to run everyone in float64.
_BOUND_FROM = 1.5e8
_SCREEN_FROM = 5e8
# From this many visits on, two cores need about a minute, and the user is told of a quicker way.
_SLOW_ROUND_OF_NEAR_TIES = 1e11  # in which each candidate is run several times
_SLOW_SEARCH = 1e12
_RUNS_DESPITE_BOUNDS = 500  # in a typical round on a large network
_QUICKER = (
    'The approximate method="screened" (--method screened on the command line) is far quicker.'
)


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


def _shortcut(problem: Problem) -> GroupBoundSearch | RescoringSearch | None:
    """Return a search that spares most float64 runs, where there is one and it pays."""
    if (evaluator := problem.evaluator) is None:
        return None
    dynamics = evaluator.subnetwork.dynamics
    runs = int(np.count_nonzero(evaluator.round(problem.picks).needs_run(problem.remaining())))
    work, rounds = runs * dynamics.work, problem.k - len(problem.picks)

    def on_near_ties() -> None:
        if work >= _SLOW_ROUND_OF_NEAR_TIES:
            problem.notify(
                "Exact greedy will be slow here: nearly any seed saturates this network, so most "
                f"of the {runs:,} candidates must be run one by one. {_QUICKER}"
            )

    if dynamics.monotone:
        if min(runs, _RUNS_DESPITE_BOUNDS) * dynamics.work * rounds >= _SLOW_SEARCH:
            problem.notify(
                "Exact greedy will be slow here: each run is long, and each pick can take "
                f"hundreds of runs. {_QUICKER}"
            )
        many = runs > evaluator.scorer.engine.width(Mode.EXACT) and work >= _BOUND_FROM
        return GroupBoundSearch(problem.try_first, on_near_ties) if many else None
    if work * rounds >= _SLOW_SEARCH:
        problem.notify(
            "Exact greedy will be slow here: where foes oppose, it must run all "
            f"{runs:,} candidates for nearly every pick. {_QUICKER}"
        )
    if evaluator.scorer.engine.name != "numpy" and work >= _SCREEN_FROM:
        return RescoringSearch()
    return None

"""CELF: greedy that trusts a gain from an earlier round as a bound on today's.

That is exact only where gains never grow. Under RASH they can, so the picks may differ from
greedy's.
"""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Floats, Indices
from ..problem import Problem
from ..scoring.losses import Loss, PowerShortfall

_FIRST_BATCH, _LARGEST_BATCH = 16, 1024


def celf(problem: Problem) -> Iterator[int]:
    """Yield the picks of lazy greedy (Leskovec and others, 2007)."""
    # Stale gains depend on every earlier round, so a resumed search plays those rounds again.
    earlier = problem.picks.copy()
    problem.picks.clear()
    rounds = _rounds(problem)
    for pick in earlier:
        next(rounds)
        problem.picks.append(pick)
    yield from rounds


def _rounds(problem: Problem) -> Iterator[int]:
    # The score without and with each candidate, as of the round in which it was last tried.
    before = np.full(len(problem.start), problem.score([]))
    after = before.copy()
    after[problem.candidates] = problem.scores(problem.candidates)
    yield int(problem.candidates[problem.loss.winner(after[problem.candidates])])
    while True:
        current, nodes = problem.score(problem.picks), problem.remaining()
        hopes = _carried_over(problem.loss, current, before[nodes], after[nodes])
        order = np.argsort(hopes, kind="stable")
        pick, tried = _lazy_round(problem, nodes[order], hopes[order])
        before[list(tried)], after[list(tried)] = current, list(tried.values())
        yield pick


def _lazy_round(problem: Problem, nodes: Indices, hopes: Floats) -> tuple[int, dict[int, float]]:
    """Re-score the most hopeful nodes until no stale hope beats the best fresh score.

    Scores are fetched ahead in batches. Those that one-at-a-time CELF would not have asked for
    are thrown away, since keeping them would change later picks.
    """
    ahead: dict[int, float] = {}
    tried: dict[int, float] = {}
    pick, best, tie, size = -1, np.inf, 0.0, _FIRST_BATCH
    for place, (node, hope) in enumerate(zip(nodes.tolist(), hopes.tolist(), strict=True)):
        if hope > best + tie:
            break
        if tried and hope >= best - tie and node > pick:
            continue
        if node not in ahead:
            batch = nodes[place : place + size]
            ahead = dict(zip(batch.tolist(), problem.scores(batch).tolist(), strict=True))
            size = min(2 * size, _LARGEST_BATCH)
        tried[node] = score = ahead[node]
        if score < best - tie or (score <= best + tie and node < pick):
            pick, best = node, min(best, score)
            tie = problem.loss.tolerance(best)
    return pick, tried


def _carried_over(loss: Loss, current: float, before: Floats, after: Floats) -> Floats:
    """Return the score that each node would reach now if its gain had not changed."""
    if not isinstance(loss, PowerShortfall):
        return after + (current - before)
    # These scores are logarithms, but gains are differences of harm.
    top = np.maximum(np.maximum(before, after), max(current, -1e308))
    harm = np.exp(after - top) + (np.exp(current - top) - np.exp(before - top))
    with np.errstate(divide="ignore"):
        return top + np.log(np.maximum(harm, 0))

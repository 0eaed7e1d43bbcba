"""Greedy selection: each round, keep the candidate that scores best."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Indices
from ..backends.engine import Mode
from .bounds import BoundedSearch
from .evaluator import Report, Round
from .problem import Problem

_SCREEN_FROM = 2e8  # node and edge visits a round, below which float64 is quick enough
_MARGIN = 0.02  # of the best gain
_SAFETY = 64  # times the largest float32 error seen in the round


def greedy(problem: Problem) -> Iterator[int]:
    """Yield the picks of the paper's Algorithm 2, by the quickest route that gives them."""
    evaluator, bounded = problem.evaluator, BoundedSearch()
    while True:
        nodes = problem.remaining()
        if evaluator is not None:
            now, dynamics = evaluator.round(problem.picks), evaluator.arena.dynamics
            runs = np.count_nonzero(now.needs_run(nodes))
            if dynamics.monotone and runs > evaluator.wave(Mode.EXACT):
                yield bounded.pick(now, nodes, problem.report)
                continue
            if runs * dynamics.work >= _SCREEN_FROM:
                yield screen_then_decide(now, nodes, problem.report)
                continue
        yield int(nodes[problem.loss.winner(problem.scores(nodes))])


def screen_then_decide(now: Round, nodes: Indices, report: Report) -> int:
    """Run every node in float32, and choose among the contenders in float64.

    Contenders are the nodes within a margin of the best. The margin grows with the errors that
    float64 reveals, so dynamics that amplify rounding end up scored in float64 throughout.
    """
    loss = now.arena.loss
    scores = now.scores(nodes, lambda share: report(0.9 * share), Mode.ROUGH)
    exact = ~now.needs_run(nodes)
    again = ~exact & np.isnan(scores)
    again[np.argsort(np.where(exact, np.inf, scores))[: now.evaluator.wave(Mode.EXACT) // 2]] = True
    error = 0.0
    while (which := np.flatnonzero(again & ~exact)).size:
        true = now.scores(nodes[which], lambda share: report(0.9 + share / 10))
        with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
            error = max(error, np.nan_to_num(abs(true - scores[which])).max())
        scores[which], exact[which] = true, True
        best = float(scores[exact].min())
        gain = 0.0 if best == now.score else abs(now.score - best)
        margin = min(max(_MARGIN * gain, _SAFETY * float(error), 1e-6 * abs(best)), 1e300)
        again = scores <= best + margin
    return int(nodes[loss.winner(np.where(exact, scores, np.inf))])

"""Approximate greedy: run only a shortlist of candidates each round."""

from collections.abc import Iterator

import numpy as np

from ..._arrays import Floats, Indices
from ...backends.engine import Mode
from ..problem import Problem
from ..pruning.estimates import Estimates

# Sizes are fixed by the network alone, so that picks do not depend on the machine.
_LANES = 64
_ROUND_WORK = 1.2e9  # node and edge visits for an ordinary round
_WIDE_WORK = 3e10  # and for the first round in a silent network
_MOST_RUNS = 4096  # in a round, under a rule or an objective that has no fast route
_FLOAT32_FROM = 1.5e8  # a smaller round is not worth compiling the float32 kernel for


def screened(problem: Problem) -> Iterator[int]:
    """Yield picks that are close to greedy's, in a small part of its time."""
    evaluator = problem.evaluator
    if evaluator is None:
        yield from _by_earlier_gains(problem)
        return
    estimates, work = Estimates(), max(evaluator.subnetwork.dynamics.work, 1)
    network = problem.model.network
    untried = np.ones(network.n_nodes, dtype=bool)
    runners_up: Indices = np.empty(0, dtype=np.intp)
    wide = _WIDE_WORK
    while True:
        now, nodes = evaluator.round(problem.picks), problem.remaining()
        if estimates.refresh(now):
            untried[:] = True
        size = _ROUND_WORK
        if silent := now.silent:
            size, wide = max(size, wide), wide / 2
        size = _LANES * max(int(size / work / _LANES), 2)
        if evaluator.subnetwork.dynamics.monotone:  # no effects cancel, so the estimates are better
            size = min(size, _LANES * (8 if silent else 2))

        active = nodes[now.needs_run(nodes)]
        fresh = active[untried[active]]
        gain = np.nan_to_num(estimates.spread - now.alone)
        # A silent network has no slope to follow, and its best spark is seldom a hub.
        lottery = problem.rng.random(network.n_nodes)
        lists = [
            runners_up[np.isin(runners_up, active)],
            _top(fresh, network.out_degree, size // (4 if silent else 16)),
            _top(fresh, np.nan_to_num(-now.alone), size // 16),
            _top(fresh, lottery, size // 4 * silent),
            _top(active, gain, size // 4),
            _top(fresh, gain, size),
            _top(active, gain, size),
        ]
        shortlist = _first_distinct(np.concatenate(lists))[:size]
        small = len(active) * work < _FLOAT32_FROM
        rough = now.scores(shortlist, problem.report, Mode.EXACT if small else Mode.ROUGH)
        with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
            estimates.learn(shortlist, np.arange(len(shortlist)), now.alone[shortlist] - rough)
        untried[shortlist] = False
        runners_up = shortlist[np.argsort(rough, kind="stable")[: _LANES // 4]]

        finalists = np.union1d(runners_up[:2], nodes[~now.needs_run(nodes)])
        yield int(finalists[problem.loss.winner(problem.scores(finalists))])


def _by_earlier_gains(problem: Problem) -> Iterator[int]:
    """Screen under any rule or objective, of which nothing is known but what runs have shown."""
    network = problem.model.network
    gain = np.full(network.n_nodes, np.inf)  # when last run
    pool = problem.candidates
    merits = network.out_degree, problem.loss.weights, problem.rng.random(network.n_nodes)
    wide = _first_distinct(np.column_stack([_top(pool, m, _MOST_RUNS) for m in merits]).ravel())
    while True:
        nodes, before = problem.remaining(), problem.score(problem.picks)
        # The first pick often starts a cascade, after which other nodes matter than before it.
        if len(problem.picks) < 2:
            shortlist = np.intersect1d(wide[:_MOST_RUNS], nodes)
        else:
            known = nodes[gain[nodes] < np.inf]
            untried = problem.rng.permutation(np.setdiff1d(nodes, known))
            shortlist = np.union1d(_top(known, gain, _LANES), untried[: _LANES // 4])
        scores = problem.scores(shortlist)
        with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
            gain[shortlist] = np.nan_to_num(before - scores)
        yield int(shortlist[problem.loss.winner(scores)])


def _first_distinct(nodes: Indices) -> Indices:
    return nodes[np.sort(np.unique(nodes, return_index=True)[1])]


def _top(nodes: Indices, merit: Floats | Indices, count: int) -> Indices:
    return nodes[np.argsort(-merit[nodes], kind="stable")[:count]]

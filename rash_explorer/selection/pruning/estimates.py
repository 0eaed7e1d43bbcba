"""Cheap guesses at what each candidate would gain through other nodes.

Guesses only steer a search: they order candidates and size groups, and never decide a pick.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from ..._arrays import Floats, Indices
from ...backends.dynamics import gate
from ..scoring.evaluator import Round
from .grouping import shared_out

_BLUR = 0.05  # the hard gate's jump is spread over this much pressure on either side of θ
_LEAK = 0.002  # a shut gate's slope, so that a silent network still ranks its nodes
_DRIFT = 0.03  # the share of all final states that must move before guesses are made afresh


class Estimates:
    """Each node's *spread*: the fall in score from seeding it, beyond its own state's part."""

    def __init__(self) -> None:
        self.spread = np.empty(0)
        self.main_target: Indices = np.empty(0, dtype=np.intp)  # the neighbour that gives most
        self._made_for: Round | None = None

    def refresh(self, now: Round) -> bool:
        """Guess afresh if the run has changed much since the last guess, and say whether it had."""
        if (then := self._made_for) is not None:
            unseeded = now.start == then.start
            if abs(now.final - then.final)[unseeded].sum() <= _DRIFT * abs(then.final).sum():
                return False
        self._made_for = now
        self.spread = np.zeros(len(now.evaluator.position))
        self.main_target = np.zeros(len(self.spread), dtype=np.intp)
        by_edge = now.subnetwork.dynamics.with_weights(first_order_spread(now)).tocsc()
        self.spread[now.subnetwork.nodes] = by_edge.sum(axis=0)
        if not now.silent:  # before a cascade, all sparks overlap
            self.main_target[now.subnetwork.nodes] = _row_of_largest(by_edge)
        return True

    def learn(self, nodes: Indices, groups: Indices, measured: Floats) -> None:
        """Correct the guesses by each group's measured spread."""
        self.spread[nodes] = shared_out(self.spread[nodes], groups, measured)


def first_order_spread(now: Round) -> Floats:
    """Estimate the spread along every edge of the subnetwork, in one backward pass.

    The push on a seed's own neighbours is worked out in full, gate included, because it is far
    from small. Everything further downstream is linearised. Time is cut into spans that double
    in length, within which inputs are taken as constant.
    """
    subnetwork = now.subnetwork
    dynamics, influence = subnetwork.dynamics, subnetwork.dynamics.influence
    states = now.evaluator.scorer.engine.trajectory(now.start)
    single = np.float32
    threshold, rate = dynamics.threshold.astype(single), dynamics.adaptation.astype(single)
    weights, degree = influence.data.astype(single), np.diff(influence.indptr)
    backwards = dynamics.with_weights(weights).T
    edge_threshold = np.repeat(threshold, degree)

    worth = np.zeros(dynamics.size, dtype=single)  # of raising each state, at the current step
    slopes = subnetwork.loss.slopes(now.final[: subnetwork.n_weighted])
    scale = slopes.max(initial=0) or 1.0
    worth[: subnetwork.n_weighted] = slopes / scale
    spread = np.zeros(influence.nnz)
    cuts = sorted({0, dynamics.horizon, *(t for t in (2, 6, 14, 30) if t < dynamics.horizon)})
    for begin, end in reversed(list(pairwise(cuts))):
        middle = (begin + end) // 2
        inputs = (influence @ states[middle]).astype(single)
        pressure = np.tanh(inputs)
        opened = gate(pressure, threshold, dynamics.steepness)
        jump = (abs(abs(pressure) - threshold) < _BLUR) * threshold / single(2 * _BLUR)
        slope = rate * (1 - pressure**2) * (np.maximum(opened, single(_LEAK)) + jump)
        of_push = np.zeros_like(worth)
        for _ in range(end - begin):
            of_push += rate * worth
            # Linear growth knows no saturation, so hold it well inside float32's range.
            worth = ((1 - rate) * worth + backwards @ (slope * worth)).clip(-1e20, 1e20)
        held = ((1 - rate) ** middle)[influence.indices]
        pushed = np.tanh(np.repeat(inputs, degree) + weights * held)
        pushed *= gate(pushed, edge_threshold, dynamics.steepness)
        change = pushed - np.repeat(pressure * opened, degree)
        spread += change * np.repeat(of_push, degree)
    return spread * scale


def _row_of_largest(matrix: sparse.csc_array) -> Indices:
    """Return the row of each column's largest entry. SciPy's own ``argmax`` loops in Python."""
    columns = np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))
    largest = np.full(matrix.shape[1], -np.inf)
    np.maximum.at(largest, columns, matrix.data)
    rows, best = np.zeros(matrix.shape[1], dtype=np.intp), matrix.data == largest[columns]
    rows[columns[best]] = matrix.indices[best]
    return rows

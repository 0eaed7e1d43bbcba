"""Cheap estimates of each candidate's *indirect gain*: what it gains by moving other nodes.

They only steer a search, by ordering candidates and sizing groups. They never decide a pick.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from ..._arrays import Floats, Indices
from ...backends.dynamics import gate
from ...backends.interrupts import checkpoint
from ..scoring.evaluator import Evaluator, Round
from .grouping import shared_out

_GATE_WIDTH = 0.05  # the hard gate's jump counts as a slope over this much pressure around θ
_SHUT_SLOPE = 0.002  # a shut gate's slope, so that nodes can be ranked before any gate is open
_OUT_OF_DATE = 0.03  # the share of all final states that must move before estimates are made anew


class Estimates:
    """Each node's indirect gain, as the gradient predicts it or as the latest run measured it."""

    def __init__(self) -> None:
        self.indirect = np.empty(0)
        self.main_target: Indices = np.empty(0, dtype=np.intp)  # the neighbour that gives most
        self._made_in: Round | None = None

    def refresh(self, now: Round) -> bool:
        """Estimate anew if the run has changed much since the last time, and say whether it had."""
        if self._made_in is not None and now.moved_since(self._made_in) <= _OUT_OF_DATE:
            return False
        self._made_in = now
        self.indirect = np.zeros(len(now.evaluator.position))
        self.main_target = np.zeros(len(self.indirect), dtype=np.intp)
        by_edge = now.subnetwork.dynamics.with_weights(_gains_by_edge(now)).tocsc()
        self.indirect[now.subnetwork.nodes] = by_edge.sum(axis=0)
        if now.cascading:  # before that, all who would start a cascade gain through the same nodes
            self.main_target[now.subnetwork.nodes] = _row_of_largest(by_edge)
        return True

    def share_out_by(self, merits: Floats) -> None:
        """Make the estimates proportional to ``merits``, and keep their sum."""
        everyone = np.zeros(len(merits), dtype=np.intp)
        self.indirect = shared_out(merits, everyone, self.indirect.sum(keepdims=True))

    def learn(self, nodes: Indices, groups: Indices, before: Floats | float, after: Floats) -> None:
        """Correct the estimates by each group's score, without and with its indirect gain."""
        with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
            self.indirect[nodes] = shared_out(self.indirect[nodes], groups, before - after)


def first_pushes(evaluator: Evaluator) -> Floats:
    """Return how fast each node, as the only seed, would raise the states two edges away.

    The sign tells which way its cascade starts. A node that can open no gate gets NaN.
    """
    dynamics = evaluator.subnetwork.dynamics
    edges, degree = dynamics.influence, np.diff(dynamics.influence.indptr)
    pressure = np.tanh(edges.data)
    pushes = pressure * gate(pressure, np.repeat(dynamics.threshold, degree), dynamics.steepness)
    passed_on = dynamics.adaptation * (edges.T @ dynamics.adaptation)
    speeds = dynamics.with_weights(pushes).T @ passed_on
    opens = np.bincount(edges.indices, pushes != 0, dynamics.size) > 0
    by_node = np.full(len(evaluator.position), np.nan)
    by_node[evaluator.subnetwork.nodes[opens]] = speeds[opens]
    return by_node


def _gains_by_edge(now: Round) -> Floats:
    """Estimate what a seed gains along each edge of the subnetwork, in one backward pass.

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

    # The gain from raising each state by one unit, at the step that the pass has come back to.
    to_state = np.zeros(dynamics.size, dtype=single)
    slopes = subnetwork.loss.slopes(now.final[: subnetwork.n_weighted])
    scale = slopes.max(initial=0) or 1.0
    to_state[: subnetwork.n_weighted] = slopes / scale
    gains = np.zeros(influence.nnz)
    cuts = sorted({0, dynamics.horizon, *(t for t in (2, 6, 14, 30) if t < dynamics.horizon)})
    for begin, end in reversed(list(pairwise(cuts))):
        middle = (begin + end) // 2
        inputs = (influence @ states[middle]).astype(single)
        pressure = np.tanh(inputs)
        opened = gate(pressure, threshold, dynamics.steepness)
        jump = (abs(abs(pressure) - threshold) < _GATE_WIDTH) * threshold / single(2 * _GATE_WIDTH)
        slope = rate * (1 - pressure**2) * (np.maximum(opened, single(_SHUT_SLOPE)) + jump)
        to_push = np.zeros_like(to_state)
        for _ in range(end - begin):
            checkpoint()
            to_push += rate * to_state
            # Linear growth knows no saturation, so hold it well inside float32's range.
            to_state = ((1 - rate) * to_state + backwards @ (slope * to_state)).clip(-1e20, 1e20)
        held = ((1 - rate) ** middle)[influence.indices]
        pushed = np.tanh(np.repeat(inputs, degree) + weights * held)
        pushed *= gate(pushed, edge_threshold, dynamics.steepness)
        change = pushed - np.repeat(pressure * opened, degree)
        gains += change * np.repeat(to_push, degree)
    return gains * scale


def _row_of_largest(matrix: sparse.csc_array) -> Indices:
    """Return the row of each column's largest entry. SciPy's own ``argmax`` loops in Python."""
    columns = np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))
    largest = np.full(matrix.shape[1], -np.inf)
    np.maximum.at(largest, columns, matrix.data)
    rows, best = np.zeros(matrix.shape[1], dtype=np.intp), matrix.data == largest[columns]
    rows[columns[best]] = matrix.indices[best]
    return rows

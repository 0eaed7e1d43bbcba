"""Rule out the mass of weak candidates in large groups, before a round's race.

A plain group bound holds every member to account for all that its group does. Most of that can
be traced to single members, and the sieve charges it to them alone. Its bounds are never tight,
but groups can be several times larger.
"""

import numpy as np

from ..._arrays import Floats, Indices
from ...backends.engine import BoundsGains, Mode
from ..scoring.evaluator import Report, Round
from ..scoring.losses import WorstShortfall
from ..scoring.subnetwork import Answer
from . import grouping
from .estimates import Estimates

_OWN, _SHARED = 1.1, 0.4  # first guesses at a node's two charges, as multiples of its spread
_FEWEST_WAVES = 2  # of plain bounds, below which the sieve cannot save one
_MOST_WAVES = 8  # in a pass, in case the guesses are far too high
_SAVING = 0.75  # the most groups that a pass may need, as a share of those that it replaces
_HEAVY = 0.9  # a member that fills this much of a group is better off with a plain bound
_PASSES = 3


class Sieve:
    """Remembers each node's charges from round to round, as guesses that size the groups."""

    def __init__(self, estimates: Estimates) -> None:
        self._estimates = estimates
        self._own, self._shared = _OWN * estimates.spread, _SHARED * estimates.spread

    def floors(self, now: Round, nodes: Indices, best: float, report: Report) -> Floats:
        """Return scores that ``nodes`` cannot beat. The aim is to show them worse than ``best``."""
        floors = np.full(len(nodes), -np.inf)
        if not (_can_charge(now) and np.isfinite(best)):
            return floors
        lanes, alone = now.evaluator.trials_at_once(Mode.BOUND), now.alone[nodes]
        plain = grouping.loads(self._estimates.spread[nodes], alone - best)
        for _ in range(_PASSES):
            shared, room = self._shared[nodes], alone - best - self._own[nodes]
            load = grouping.loads(shared, room)
            left = np.flatnonzero((floors <= best) & (load < _HEAVY))
            replaced = plain[left].sum()
            if replaced < _FEWEST_WAVES * lanes or load[left].sum() > _SAVING * replaced:
                break
            target, whole = self._estimates.main_target[nodes[left]], np.zeros_like(left)
            parts = 2, _MOST_WAVES * lanes
            order, groups = grouping.split(shared[left], room[left], target, whole, parts, lanes, 0)
            left = left[order]
            falls = self._charge(now, nodes[left], groups, report)
            lowered = now.subnetwork.loss.lowered(alone[left], now.score, falls)
            floors[left] = np.maximum(floors[left], lowered)
        # These get no plain bound that would correct their guesses.
        out = nodes[floors > best]
        self._estimates.spread[out] = self._own[out] + self._shared[out]
        return floors

    def _charge(self, now: Round, members: Indices, groups: Indices, report: Report) -> Floats:
        shared, own = now.trials(members, groups, Mode.BOUND, report, Answer.GAINS)
        self._own[members] = own
        self._shared[members] = grouping.shared_out(self._shared[members], groups, shared)
        return own + shared[groups]


def _can_charge(now: Round) -> bool:
    """Tell whether there are open hard gates to trace through, and a loss whose terms add up."""
    engine = now.evaluator.scorer.engine
    return (
        isinstance(engine, BoundsGains)
        and engine.can_bound_gains
        and not now.silent
        and not isinstance(now.subnetwork.loss, WorstShortfall)
    )

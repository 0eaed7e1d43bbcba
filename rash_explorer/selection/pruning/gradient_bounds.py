"""Rule out the mass of weak candidates in large groups, before plain group bounds are tried.

A plain group bound credits every member with all that its group gains. Most of that can be traced
to single members by the gradient of the score. A member's bound here is its *individual* part
plus only the *shared* rest. Such bounds are never tight, but groups can be several times larger.
"""

import numpy as np

from ..._arrays import Floats, Indices
from ...backends.engine import BoundsGains, Mode
from ..scoring.evaluator import Report, Round
from ..scoring.losses import WorstShortfall
from ..scoring.subnetwork import Answer
from . import grouping
from .estimates import Estimates

# First guesses at a node's two parts, as multiples of its estimated indirect gain.
_INDIVIDUAL, _SHARED = 1.1, 0.4
# A batch here is as many trials as all workers run at once.
_FEWEST_BATCHES = 2  # if plain group bounds need fewer, there is none to save
_MOST_BATCHES = 8  # in one pass, in case the guesses are far too high
_MOST_GROUPS = 0.75  # that a pass may need, as a share of the plain groups that it replaces
_MOST_FILLED = 0.9  # a member that fills more of a group is better off with a plain bound
_PASSES = 3


class GradientBounds:
    """Remembers each node's two parts from round to round, as guesses that size the groups."""

    def __init__(self, estimates: Estimates) -> None:
        self._estimates = estimates
        self.individual = _INDIVIDUAL * estimates.indirect
        self._shared = _SHARED * estimates.indirect

    def find(self, now: Round, nodes: Indices, best: float, report: Report) -> Floats:
        """Return scores that ``nodes`` cannot beat. The aim is to show them worse than ``best``."""
        bounds = np.full(len(nodes), -np.inf)
        if not (_applies(now) and np.isfinite(best)):
            return bounds
        at_once, direct = now.evaluator.trials_at_once(Mode.BOUND), now.direct_scores[nodes]
        filled_plain = grouping.share_filled(self._estimates.indirect[nodes], direct - best)
        for _ in range(_PASSES):
            shared, deficit = self._shared[nodes], direct - best - self.individual[nodes]
            filled = grouping.share_filled(shared, deficit)
            left = np.flatnonzero((bounds <= best) & (filled < _MOST_FILLED))
            needed, replaced = filled[left].sum(), filled_plain[left].sum()
            if replaced < _FEWEST_BATCHES * at_once or needed > _MOST_GROUPS * replaced:
                break
            targets = self._estimates.main_target[nodes[left]]
            members = grouping.Members(shared[left], deficit[left], targets, np.zeros_like(left))
            order, groups = grouping.split(members, (2, _MOST_BATCHES * at_once), at_once)
            left = left[order]
            gains = self._most_gains(now, nodes[left], groups, report)
            lowered = now.subnetwork.loss.lowered(direct[left], now.score, gains)
            bounds[left] = np.maximum(bounds[left], lowered)
        # These get no plain bound that would correct their estimates.
        out = nodes[bounds > best]
        self._estimates.indirect[out] = self.individual[out] + self._shared[out]
        return bounds

    def _most_gains(self, now: Round, members: Indices, groups: Indices, report: Report) -> Floats:
        """Run the groups, and return an indirect gain that each member cannot exceed."""
        shared, individual = now.trials(members, groups, Mode.BOUND, report, Answer.GAINS)
        self.individual[members] = individual
        self._shared[members] = grouping.shared_out(self._shared[members], groups, shared)
        return individual + shared[groups]


def _applies(now: Round) -> bool:
    """Tell whether there are open hard gates to trace through, and a loss whose terms add up."""
    engine = now.evaluator.scorer.engine
    return (
        isinstance(engine, BoundsGains)
        and engine.can_bound_gains
        and now.cascading
        and not isinstance(now.subnetwork.loss, WorstShortfall)
    )

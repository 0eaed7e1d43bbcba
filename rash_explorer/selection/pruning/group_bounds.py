"""Find greedy's exact pick without running most candidates, by bounding whole groups.

Under monotone dynamics, seeding a whole group raises every state at least as far as any one
member would. So one run gives each member a score that it cannot beat. Members that cannot win
are dropped, and the rest are split into smaller groups until only real contenders are left.
"""

from collections.abc import Callable

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ...backends.engine import Mode
from ..scoring.evaluator import Report, Round
from ..scoring.subnetwork import Answer
from . import grouping
from .estimates import Estimates, first_pushes
from .gradient_bounds import GradientBounds

_MOST_PARTS = 8  # a group's gain may come from one member, so never split it finer at once
# Before a cascade starts, one member that starts it hides all others. Groups are then split as
# finely as allowed until they are down to this size.
_SMALL_GROUP = 32
# If groups this small leave nearly everyone in contention, most will need runs of their own.
_TELLING_GROUP, _NEARLY_EVERYONE = 64, 0.99
_FEW_CONTENDERS = 3  # their true scores cost less than a batch of bounds


class GroupBoundSearch:
    """Makes one pick a round, and carries what each round learned over to the next.

    ``try_first`` lists likely picks in order. A good score known early rules out more groups.
    ``on_near_ties`` is called when a round finds that bounds will rule out few candidates.
    """

    def __init__(self, try_first: Indices, on_near_ties: Callable[[], None]) -> None:
        self._try_first, self._on_near_ties = try_first, on_near_ties
        self._estimates = Estimates()
        self._gradient_bounds = GradientBounds(self._estimates)
        self._groups_needed = 0  # to rule out the losers of the latest round that ran them all
        self._bounds = np.empty(0)  # for each node, a score that it cannot beat in the next round

    def pick(self, now: Round, nodes: Indices, report: Report) -> int:
        """Return the node that plain greedy would pick."""
        likely = self._try_first[~np.isin(self._try_first, now.picks)][:1]
        if self._estimates.refresh(now):
            if not now.cascading:
                # The quickest cascade is usually the best, and slow ones can share large groups.
                speeds = np.nan_to_num(first_pushes(now.evaluator))
                self._estimates.share_out_by(speeds)
                likely = np.append(likely, nodes[speeds[nodes].argmax()])
            self._groups_needed, self._gradient_bounds = 0, GradientBounds(self._estimates)
        if not self._bounds.size:
            self._bounds = np.full(len(now.direct_scores), -np.inf)
        candidates = _Candidates(
            now, nodes, self._bounds[nodes], self._estimates, report, self._on_near_ties
        )
        for position in np.flatnonzero(np.isin(nodes, likely) & now.needs_run(nodes)):
            candidates.score_exactly(np.array([position]))
        winner = int(nodes[candidates.find_winner(self._gradient_bounds, 2 * self._groups_needed)])
        if np.isinf(self._bounds[nodes]).all():
            self._groups_needed = candidates.groups_needed
        self._bounds[nodes] = candidates.scores - now.most_change(winner)
        return winner


class _Candidates:
    """What one round knows of each candidate. Methods take and return positions in ``nodes``."""

    def __init__(
        self,
        now: Round,
        nodes: Indices,
        bounds: Floats,
        estimates: Estimates,
        report: Report,
        on_near_ties: Callable[[], None],
    ) -> None:
        self.now, self.nodes, self.estimates, self._report = now, nodes, estimates, report
        self.loss = now.subnetwork.loss
        self.direct = now.direct_scores[nodes]
        self.exact = ~now.needs_run(nodes)  # whether its score is the true one, and not a bound
        self.scores = np.where(self.exact, self.direct, bounds)
        self.bounded_alone = np.zeros(len(nodes), dtype=bool)  # in a group of one
        self.group = np.zeros(len(nodes), dtype=np.intp)
        self.groups_needed = 0  # how many groups were run and needed no further splitting
        self._on_near_ties = on_near_ties
        self._finished_share = 0.0

    def find_winner(self, gradient_bounds: GradientBounds, first_groups: int) -> int:
        """Return the winner, starting from at most about ``first_groups`` groups."""
        guesses = np.where(self.exact, np.inf, self.direct - self.estimates.indirect[self.nodes])
        favourite = int(guesses.argmin())
        self.score_exactly(np.array([favourite]))
        left = np.flatnonzero(self._contending())
        bounds = gradient_bounds.find(self.now, self.nodes[left], self._best(), self._after_batch)
        self.scores[left] = np.maximum(self.scores[left], bounds)
        # Estimates can underrate a hub tenfold, and a poor leader rules out nobody. The individual
        # parts of gradient bounds are a second opinion.
        second = int((self.direct - gradient_bounds.individual[self.nodes]).argmin())
        if np.isfinite(bounds).any() and self._contending()[second]:
            self.score_exactly(np.array([second]))
        self._bound_groups(Mode.BOUND, first_groups, favourite)
        self._bound_groups(Mode.EXACT, 0)
        while (left := np.flatnonzero(self._contending())).size:
            self.score_exactly(left)
        return self._leader()

    def _best(self) -> float:
        return float(self.scores[self.exact].min())

    def _leader(self) -> int:
        return self.loss.winner(np.where(self.exact, self.scores, np.inf))

    def _contending(self) -> Mask:
        """Mark the candidates without a true score that could still beat the leader."""
        best, leader = self._best(), self._leader()
        tolerance = self.loss.tolerance(best)
        # An earlier node need only tie with the best. A later one must beat the leader outright.
        could = self.scores <= best + tolerance
        could[leader:] = self.scores[leader:] < self.scores[leader] - tolerance
        return could & ~self.exact

    def score_exactly(self, which: Indices) -> None:
        """Replace bounds by true scores, in float64."""
        nodes = self.nodes[which]
        if len(nodes) == 1:  # this way the run is kept, in case the node wins
            self.scores[which] = self.now.with_pick(nodes[0]).score
        else:
            self.scores[which] = self.now.scores(nodes, self._after_batch)
        self.exact[which] = True
        self.estimates.learn(nodes, np.arange(len(nodes)), self.direct[which], self.scores[which])

    def _bound_groups(self, mode: Mode, first_groups: int, reference: int | None = None) -> None:
        """Split and bound groups, until no finer group could rule out more in this precision.

        ``reference`` is a candidate whose true score is known. It is bounded too in the first
        pass, which shows how much rounding loosens a bound.
        """
        looseness, parts = 0.0, (2, max(first_groups, 2))
        needs_float64 = np.zeros(len(self.nodes), dtype=bool)
        at_once = self.now.evaluator.trials_at_once(mode)
        self.group[:] = 0
        while (
            left := np.flatnonzero(self._contending() & ~self.bounded_alone & ~needs_float64)
        ).size:
            if len(left) <= (at_once if mode is Mode.EXACT else _FEW_CONTENDERS):
                return  # true scores cost no more
            members, groups = self._split(left, parts, at_once, spare=reference is not None)
            count = int(groups[-1]) + 1
            extra = [] if reference is None else [reference]
            group_scores, bounds = self.now.trials(
                self.nodes[np.append(members, extra).astype(np.intp)],
                np.append(groups, [count] * len(extra)).astype(np.intp),
                mode,
                self._after_batch,
                Answer.BOUNDS,
            )
            if reference is not None and bounds[-1] != self.scores[reference]:
                looseness = self.scores[reference] - bounds[-1]
            reference = None
            self._record(members, groups, group_scores[:count], bounds[: len(members)], looseness)
            if looseness > 0:
                # These groups gain next to nothing, so only rounding keeps their members in.
                needs_float64[members] = (group_scores >= self.now.score - 2 * looseness)[groups]
            contending = self._contending()
            unfinished = np.unique(groups[contending[members] & ~self.bounded_alone[members]])
            self.groups_needed += count - len(unfinished)
            # The last few contenders take most of a round's time, hence the high power.
            self._finished_share = max(self._finished_share, (1 - contending.mean()) ** 8)
            tied = contending.mean() > _NEARLY_EVERYONE and len(members) <= _TELLING_GROUP * count
            if tied and mode is Mode.BOUND:
                self._on_near_ties()
            parts = 2, _MOST_PARTS
            # A cascade gains much the same however many start it, so estimates cannot size groups.
            if not self.now.cascading and contending[members].mean() > 0.8:
                fewest = np.clip(len(members) // count // _SMALL_GROUP, 2, _MOST_PARTS)
                parts = int(fewest), _MOST_PARTS

    def _record(
        self,
        members: Indices,
        groups: Indices,
        group_scores: Floats,
        bounds: Floats,
        looseness: float,
    ) -> None:
        """Take in one pass, and score its best single node if that promises a new leader."""
        self.scores[members] = np.maximum(self.scores[members], bounds)
        self.group[members] = groups
        self.bounded_alone[members] = np.bincount(groups)[groups] == 1
        before = self.now.score - min(looseness, 1e30)
        self.estimates.learn(self.nodes[members], groups, before, group_scores)
        hopeful = np.where(self.bounded_alone & ~self.exact, self.scores, np.inf)
        if hopeful.min() + 2 * looseness < self._best():
            self.score_exactly(np.array([hopeful.argmin()]))

    def _split(
        self, members: Indices, parts: tuple[int, int], at_once: int, *, spare: bool
    ) -> tuple[Indices, Indices]:
        """Cut each present group into parts, and return the members with their parts."""
        with np.errstate(invalid="ignore"):
            deficit = self.direct[members] - self._best()
        nodes = self.nodes[members]
        described = grouping.Members(
            self.estimates.indirect[nodes],
            deficit,
            self.estimates.main_target[nodes],
            self.group[members],
        )
        order, groups = grouping.split(described, parts, at_once, spare)
        return members[order], groups

    def _after_batch(self, _: float) -> None:
        """Move the progress on a little. How many more passes a round needs is not known."""
        self._finished_share += (1 - self._finished_share) * 0.01
        self._report(self._finished_share)

"""Find greedy's exact pick without running most candidates, by bounding whole groups.

Under monotone dynamics, seeding a whole group raises every state at least as far as any one
member would. So one run gives each member a score that it cannot beat. Members that cannot win
are dropped, and the rest are split into smaller groups until only real contenders are left.
"""

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ...backends.engine import Mode
from ..scoring.evaluator import Report, Round
from ..scoring.subnetwork import Answer
from . import grouping
from .estimates import Estimates
from .sieve import Sieve

_MOST_PARTS = 8  # a group's spread may come from one member, so never split finer at once
_SPARKS = 32  # members to a group, down to which a silent network's are split that finely
_FEW = 3  # contenders, whose true scores cost less than a batch of bounds


class BoundedSearch:
    """Carries what one round learned over to the next."""

    def __init__(self) -> None:
        self.estimates = Estimates()
        self.groups_needed = 0
        self._sieve = Sieve(self.estimates)
        self._floor = np.empty(0)  # per node, a score that it cannot beat in the next round

    def pick(self, now: Round, nodes: Indices, report: Report) -> int:
        """Return the node that plain greedy would pick."""
        if self.estimates.refresh(now):
            self.groups_needed, self._sieve = 0, Sieve(self.estimates)
        if not self._floor.size:
            self._floor = np.full(len(now.alone), -np.inf)
        race = _Race(now, nodes, self._floor[nodes], self.estimates, report)
        winner = int(nodes[race.run(self._sieve, 2 * self.groups_needed)])
        if np.isinf(self._floor[nodes]).all():  # otherwise most candidates never had to run
            self.groups_needed = race.groups_needed
        self._floor[nodes] = race.score - now.most_change(winner)
        return winner


class _Race:
    """One round. Arrays have an entry per candidate, and methods take positions in them."""

    def __init__(
        self, now: Round, nodes: Indices, floor: Floats, estimates: Estimates, report: Report
    ) -> None:
        self.now, self.nodes, self.estimates, self._report = now, nodes, estimates, report
        self.loss = now.subnetwork.loss
        self.alone = now.alone[nodes]
        self.exact = ~now.needs_run(nodes)
        self.score = np.where(self.exact, self.alone, floor)  # a lower bound until exact
        self.single = np.zeros(len(nodes), dtype=bool)  # bounded by a run of its own
        self.group = np.zeros(len(nodes), dtype=np.intp)
        self.groups_needed = 0
        self._share = 0.0

    def run(self, sieve: Sieve, first_groups: int) -> int:
        """Return the winner, starting from at most about ``first_groups`` groups."""
        guess = np.where(self.exact, np.inf, self.alone - self.estimates.spread[self.nodes])
        favourite = int(guess.argmin())
        self._settle(np.array([favourite]))
        left = np.flatnonzero(self._contending())
        floors = sieve.floors(self.now, self.nodes[left], self._best(), self._tick)
        self.score[left] = np.maximum(self.score[left], floors)
        self._narrow(Mode.BOUND, first_groups, favourite)
        self._narrow(Mode.EXACT, 0)
        while (rest := np.flatnonzero(self._contending())).size:
            self._settle(rest)
        return self._leader()

    def _best(self) -> float:
        return float(self.score[self.exact].min())

    def _leader(self) -> int:
        return self.loss.winner(np.where(self.exact, self.score, np.inf))

    def _contending(self) -> Mask:
        """Mark the unsettled candidates that could still take the round from the leader."""
        best, leader = self._best(), self._leader()
        tolerance = self.loss.tolerance(best)
        # An earlier node need only tie with the best. A later one must beat the leader outright.
        could = self.score <= best + tolerance
        could[leader:] = self.score[leader:] < self.score[leader] - tolerance
        return could & ~self.exact

    def _settle(self, which: Indices) -> None:
        """Find true scores, in float64."""
        if len(which) == 1:  # through the evaluator, which keeps the run in case this node wins
            picks = (*self.now.picks, self.nodes[which[0]])
            self.score[which] = self.now.evaluator.round(picks).score
        else:
            self.score[which] = self.now.scores(self.nodes[which], self._tick)
        self.exact[which] = True
        self._learn(which, np.arange(len(which)), self.alone[which], self.score[which])

    def _learn(
        self, which: Indices, groups: Indices, before: Floats | float, after: Floats
    ) -> None:
        with np.errstate(invalid="ignore"):  # scores of −∞ mean no harm at all
            self.estimates.learn(self.nodes[which], groups, before - after)

    def _narrow(self, mode: Mode, first_groups: int, gauge: int | None = None) -> None:
        """Split and bound groups until only single nodes contend, or this precision is spent.

        The settled candidate ``gauge`` runs along once, to show how loose the bounds are.
        """
        slack, parts = 0.0, (2, max(first_groups, 2))
        spent = np.zeros(len(self.nodes), dtype=bool)
        self.group[:] = 0
        while (left := np.flatnonzero(self._contending() & ~self.single & ~spent)).size:
            lanes = self.now.evaluator.trials_at_once(mode)
            if len(left) <= (lanes if mode is Mode.EXACT else _FEW):
                return  # true scores cost no more
            members, groups = self._split(left, parts, lanes, spare=gauge is not None)
            count = int(groups[-1]) + 1
            extra = [] if gauge is None else [gauge]
            totals, bounds = self.now.trials(
                self.nodes[np.append(members, extra).astype(np.intp)],
                np.append(groups, [count] * len(extra)).astype(np.intp),
                mode,
                self._tick,
                Answer.BOUNDS,
            )
            if gauge is not None:
                slack = 0.0 if bounds[-1] == self.score[gauge] else self.score[gauge] - bounds[-1]
                gauge = None
            self.score[members] = np.maximum(self.score[members], bounds[: len(members)])
            self.group[members] = groups
            self.single[members] = np.bincount(groups)[groups] == 1
            self._learn(members, groups, self.now.score - min(slack, 1e30), totals[:count])
            self._promote(slack)
            contending = self._contending()
            unfinished = np.unique(groups[contending[members] & ~self.single[members]])
            self.groups_needed += count - len(unfinished)
            # A cascade's spread hardly depends on how many lit it, so it cannot size the groups.
            blind = self.now.silent and contending[members].mean() > 0.8
            fewest = np.clip(len(members) // count // _SPARKS, 2, _MOST_PARTS) if blind else 2
            parts = int(fewest), _MOST_PARTS
            if slack > 0:
                # These groups do next to nothing: only rounding keeps their members in the race.
                spent[members] = (totals[:count] >= self.now.score - 2 * slack)[groups]
            self._share = max(self._share, (1 - contending.mean()) ** 8)

    def _promote(self, slack: float) -> None:
        """Settle the best-looking single node if it promises a better best, which prunes more."""
        hopeful = np.where(self.single & ~self.exact, self.score, np.inf)
        if hopeful.min() + 2 * slack < self._best():
            self._settle(np.array([hopeful.argmin()]))

    def _split(
        self, members: Indices, parts: tuple[int, int], lanes: int, *, spare: bool
    ) -> tuple[Indices, Indices]:
        """Cut each present group into parts, and return members with their parts."""
        with np.errstate(invalid="ignore"):
            room = self.alone[members] - self._best()
        nodes, guesses = self.nodes[members], self.estimates
        order, groups = grouping.split(
            guesses.spread[nodes],
            room,
            guesses.main_target[nodes],
            self.group[members],
            parts,
            lanes,
            spare,
        )
        return members[order], groups

    def _tick(self, _: float) -> None:
        self._share += (1 - self._share) * 0.01
        self._report(self._share)

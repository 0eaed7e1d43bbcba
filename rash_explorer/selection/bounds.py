"""Find greedy's exact pick without running most candidates, by bounding whole groups.

Under monotone dynamics, seeding a whole group raises every state at least as far as any one
member would. So one run gives each member a score that it cannot beat. Members that cannot win
are dropped, and the rest are split into smaller groups until only real contenders are left.
"""

import numpy as np

from .._arrays import Floats, Indices, Mask
from ..backends.engine import Mode
from .estimates import Estimates
from .evaluator import Report, Round

_FILL = 0.8  # aim for groups whose spread is this share of what would keep members in the race
_MOST_PARTS = 8  # a group's spread may come from one member, so never split finer at once


class BoundedSearch:
    """Carries what one round learned over to the next."""

    def __init__(self) -> None:
        self.estimates = Estimates()
        self.groups_needed = 0
        self._floor = np.empty(0)  # per node, a score that it cannot beat in the next round

    def pick(self, now: Round, nodes: Indices, report: Report) -> int:
        """Return the node that plain greedy would pick."""
        if self.estimates.refresh(now):
            self.groups_needed = 0
        if not self._floor.size:
            self._floor = np.full(len(now.alone), -np.inf)
        race = _Race(now, nodes, self._floor[nodes], self.estimates, report)
        winner = int(nodes[race.run(2 * self.groups_needed)])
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
        self.loss = now.arena.loss
        self.alone = now.alone[nodes]
        self.exact = ~now.needs_run(nodes)
        self.score = np.where(self.exact, self.alone, floor)  # a lower bound until exact
        self.single = np.zeros(len(nodes), dtype=bool)  # bounded by a run of its own
        self.group = np.zeros(len(nodes), dtype=np.intp)
        self.groups_needed = 0
        self._share = 0.0

    def run(self, first_groups: int) -> int:
        """Return the winner, starting from at most about ``first_groups`` groups."""
        guess = np.where(self.exact, np.inf, self.alone - self.estimates.spread[self.nodes])
        favourite = int(guess.argmin())
        self._settle(np.array([favourite]))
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
        slack, most = 0.0, max(first_groups, 1)
        spent = np.zeros(len(self.nodes), dtype=bool)
        self.group[:] = 0
        while (left := np.flatnonzero(self._contending() & ~self.single & ~spent)).size:
            if mode is Mode.EXACT and len(left) <= self.now.evaluator.wave(mode):
                return  # true scores cost no more
            lanes = self.now.evaluator.wave(mode)
            members, groups = self._split(left, most, lanes, spare=gauge is not None)
            count, most = int(groups[-1]) + 1, _MOST_PARTS
            extra = [] if gauge is None else [gauge]
            totals, bounds = self.now.trials(
                self.nodes[np.append(members, extra).astype(np.intp)],
                np.append(groups, [count] * len(extra)).astype(np.intp),
                mode,
                self._tick,
                grouped=True,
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
        self, members: Indices, most: int, lanes: int, *, spare: bool
    ) -> tuple[Indices, Indices]:
        """Cut each present group into parts of equal load, and return members with their parts.

        A member's load is its guessed spread over the room between its own gain and the best.
        """
        with np.errstate(invalid="ignore"):
            room = np.nan_to_num(self.alone[members] - self._best()).clip(1e-30, 1e30)
        spread = self.estimates.spread[self.nodes[members]]
        # Members with little room go together, since any neighbour's spread would sink them.
        tightness = np.floor(np.log2(room.max() / room).clip(0, 12))
        # So do members that push the same node, because their spreads overlap.
        target = self.estimates.main_target[self.nodes[members]]
        order = np.lexsort((spread, target, tightness, self.group[members]))
        members, load = members[order], (spread / room / _FILL).clip(1e-4, 1)[order]
        _, first, parent = np.unique(self.group[members], return_index=True, return_inverse=True)
        total = np.bincount(parent, load)
        parts = np.ceil(total).clip(2, max(most, 2))
        # Lanes come in waves, so finer groups are free until the last wave is full.
        wanted = parts.sum() + spare
        parts = np.floor(parts * (np.ceil(wanted / lanes) * lanes - spare) / parts.sum())
        before = np.cumsum(load) - load
        place = (before - before[first][parent] + load / 2) / total[parent]
        part = np.floor(place * parts[parent])
        begins = np.append(True, (np.diff(part) != 0) | (np.diff(parent) != 0))
        return members, np.cumsum(begins) - 1

    def _tick(self, _: float) -> None:
        self._share += (1 - self._share) * 0.01
        self._report(self._share)

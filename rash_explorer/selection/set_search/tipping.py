"""Find a few seeds that together turn a cascade, although none of them dents it alone.

A cascade that sustains itself ends all one way or all the other, so its final states give a search
nothing to follow. Its first steps do. Each node has a *centrality*, which measures how much it
decides the way that the cascade goes: its entry in the dominant left eigenvector of the update,
linearised where every state is 0. The *balance* at a step is the sum of the states weighted by
centrality, and seeds are chosen to raise it. A *core* is a set of seeds that turns the cascade.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..._arrays import Floats, Mask, to_host
from ...backends import open_engine
from ...backends.dynamics import Dynamics
from ...backends.engine import Mode
from ...backends.interrupts import checkpoint
from .gradient_guide import Guide, ranked, scaled

_GROWING_STEP = 1  # a set is grown on the balance at this step, before the other side has spread
_SWAPPING_STEP = 5  # swaps use this later one, which tells better whether a close race is won
_WEAKEST = 4  # members of a set that are considered for a swap
_MOST_CASCADES = 3  # separate communities can each hold one
_POWER_ITERATIONS = 40
_MEMBER = 0.01  # a node with this share of the largest centrality is part of the cascade


def tipping_sets(guide: Guide, k: int, backend: str) -> Iterator[list[int]]:
    """Yield lists of at most k candidates whose first few may turn a cascade.

    These are only proposals: the caller scores them by the real objective.
    """
    dynamics = guide.dynamics
    steps = [min(step, dynamics.horizon) for step in (_GROWING_STEP, _SWAPPING_STEP)]
    early, later, whole = (_Runs(guide, step, backend) for step in (*steps, dynamics.horizon))
    seeds: list[int] = []  # those that turned earlier cascades
    unexplored = np.ones(dynamics.size, dtype=bool)
    for _ in range(_MOST_CASCADES):
        centrality = _centrality(dynamics, unexplored)
        if not centrality.any():
            return
        unexplored &= abs(centrality) < _MEMBER
        found = []
        # Where foes oppose, a seed can start either cascade, and either may be the helpful one.
        for direction in (1,) if dynamics.monotone else (1, -1):
            cascade = _Cascade(direction * centrality, seeds, early, later, whole)
            if cascade.can_turn:
                order = cascade.grown(k - len(seeds))
                yield guide.nodes[seeds + order].tolist()
                if core := cascade.smallest_core(order):
                    found.append(seeds + core)
                    yield guide.nodes[found[-1]].tolist()
        seeds = found[0] if found else seeds


def _centrality(dynamics: Dynamics, among: Mask) -> Floats:
    """Return each node's centrality in the fastest-growing cascade among the given nodes."""
    rate, backwards = dynamics.adaptation * among, dynamics.influence.T
    centrality = (among & dynamics.listening).astype(float)
    for _ in range(_POWER_ITERATIONS):
        checkpoint()
        centrality = scaled((1 - rate) * centrality + backwards @ (rate * centrality))
    return centrality


class _Runs:
    """Runs from the guide's start that stop at a given step."""

    def __init__(self, guide: Guide, step: int, backend: str) -> None:
        self.guide, self.step = guide, step
        self._engine = open_engine(backend, replace(guide.dynamics, horizon=step))

    def weighted_sums(self, weights: Floats, sets: Sequence[Sequence[int]]) -> Floats:
        """Return the weighted sum of the last states, for each set of seeds."""
        sums, width = [], self._engine.width(Mode.EXACT)
        for first in range(0, len(sets), width):
            batch = sets[first : first + width]
            nodes = np.array([node for seeds in batch for node in seeds], dtype=np.intp)
            trials = np.repeat(np.arange(len(batch)), [len(seeds) for seeds in batch])
            sums.append(weights @ to_host(self._engine.advance(self.guide.start, nodes, trials)))
        return np.concatenate(sums)

    def from_states(self, start: Floats) -> Floats:
        """Return the last states of a run from another start."""
        nobody = np.empty(0, dtype=np.intp)
        return to_host(self._engine.advance(start, nobody, nobody))[:, 0].copy()


class _Cascade:
    """The search for seeds, on top of ``fixed`` ones, that turn one cascade to a high balance."""

    def __init__(
        self, centrality: Floats, fixed: list[int], early: _Runs, later: _Runs, whole: _Runs
    ) -> None:
        self._centrality, self._fixed = centrality, fixed
        self._early, self._later, self._whole = early, later, whole
        # The outcome is read from nodes that adapt, since the others just keep what they are given.
        self._outcome = centrality * whole.guide.dynamics.adaptation
        all_won_over = np.where(abs(centrality) >= _MEMBER, np.sign(centrality), whole.guide.start)
        won = self._outcome @ whole.from_states(all_won_over)
        now = whole.weighted_sums(self._outcome, [fixed])[0]
        self._halfway = (now + won) / 2
        self.can_turn = bool(now < won / 2 and won > 0)

    def grown(self, size: int) -> list[int]:
        """Return up to ``size`` nodes, each of which adds most to the balance of those before."""
        core: list[int] = []
        while len(core) < size and (nodes := self._shortlist(self._early, core)):
            trials = [[*core, node] for node in nodes]
            core = trials[ranked(self._balances(self._early, trials))[0]]
        return core

    def smallest_core(self, order: list[int]) -> list[int]:
        """Return the fewest nodes found to turn the cascade, starting from ``order``, or none."""
        if not order:
            return []
        turns = self._turns([order[:size] for size in range(1, len(order) + 1)])
        core = order[: turns.argmax() + 1] if turns.any() else []
        while len(core) != 1:
            trial = self._without_weakest(core)[0] if core else order
            if not self._turns([trial])[0]:
                trial = self._swapped(trial)
                if not self._turns([trial])[0]:
                    break
            core = trial
        return core

    def _swapped(self, core: list[int]) -> list[int]:
        """Swap one member at a time for another node, while that raises the balance."""
        balance = self._balances(self._later, [core])[0]
        while nodes := self._shortlist(self._later, core):
            rests = self._without_weakest(core)[:_WEAKEST]
            trials = [[*rest, node] for node in nodes for rest in rests]
            balances = np.append(balance, self._balances(self._later, trials))
            if (best := ranked(balances)[0]) == 0:
                break
            core, balance = trials[best - 1], balances[best]
        return core

    def _without_weakest(self, core: list[int]) -> list[list[int]]:
        """Return the sets that lack one member, starting with the one that misses it least."""
        rests = [[node for node in core if node != left_out] for left_out in core]
        if len(core) == 1:
            return rests
        return [rests[i] for i in ranked(self._balances(self._later, rests))]

    def _shortlist(self, runs: _Runs, core: list[int]) -> list[int]:
        return runs.guide.shortlist(self._fixed + core, runs.step, lambda _: self._centrality)

    def _balances(self, runs: _Runs, cores: list[list[int]]) -> Floats:
        return runs.weighted_sums(self._centrality, [self._fixed + core for core in cores])

    def _turns(self, cores: list[list[int]]) -> Mask:
        sets = [self._fixed + core for core in cores]
        return self._whole.weighted_sums(self._outcome, sets) > self._halfway

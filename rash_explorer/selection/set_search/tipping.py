"""Find a few seeds that together turn a cascade, although none of them dents it alone.

A cascade that sustains itself ends all one way or all the other, so its final states give a search
nothing to follow. Its first steps do. Each node has a *say* in which way the cascade goes: its
entry in the dominant left eigenvector of the update, linearised where every state is 0. The
*balance* at a step is the sum of the states weighted by say, and seeds are chosen to raise it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..._arrays import Floats, Indices, Mask, to_host
from ...backends import open_engine
from ...backends.dynamics import Dynamics, gate
from ...backends.engine import Mode
from ...backends.interrupts import checkpoint

_GROWING_STEP = 1  # a set is grown on the balance at this step, before the other side has spread
_SWAPPING_STEP = 5  # swaps use this later one, which tells better whether a close race is won
_SHORTLIST = 8  # nodes that the gradient proposes, and among which real runs choose
_WEAKEST = 4  # members of a set that are considered for a swap
_MOST_CASCADES = 3  # separate communities can each hold one
_POWER_ITERATIONS = 40
_MEMBER = 0.01  # a node with this share of the largest say is part of the cascade


def tipping_sets(
    dynamics: Dynamics, start: Floats, allowed: Mask, k: int, backend: str
) -> Iterator[list[int]]:
    """Yield lists of at most k allowed nodes whose first few, seeded at +1, may turn a cascade.

    These are only proposals: the caller scores them by the real objective.
    """
    steps = {min(step, dynamics.horizon) for step in (_GROWING_STEP, _SWAPPING_STEP)}
    runs = {h: _Runs(dynamics, h, start, backend) for h in {*steps, dynamics.horizon}}
    early, later, whole = runs[min(steps)], runs[max(steps)], runs[dynamics.horizon]
    seeds: list[int] = []  # those that turned earlier cascades
    unexplored = np.ones(dynamics.size, dtype=bool)
    for _ in range(_MOST_CASCADES):
        say = _say(dynamics, unexplored)
        if not say.any():
            return
        unexplored &= abs(say) < _MEMBER
        found = []
        # Where foes oppose, a seed can start either cascade, and either may be the helpful one.
        for direction in (1,) if dynamics.monotone else (1, -1):
            cascade = _Cascade(direction * say, seeds, allowed, early, later, whole)
            if cascade.can_turn:
                order = cascade.grown(k - len(seeds))
                yield seeds + order
                if core := cascade.smallest_core(order):
                    found.append(seeds + core)
                    yield found[-1]
        seeds = found[0] if found else seeds


def _say(dynamics: Dynamics, among: Mask) -> Floats:
    """Return each node's say, largest 1, in the fastest-growing cascade among the given nodes."""
    rate, backwards = dynamics.adaptation * among, dynamics.influence.T
    say = (among & dynamics.listening).astype(float)
    for _ in range(_POWER_ITERATIONS):
        checkpoint()
        say = (1 - rate) * say + backwards @ (rate * say)
        say /= abs(say).max(initial=0) or 1
    return say


class _Runs:
    """Runs from one start that stop at a given step."""

    def __init__(self, dynamics: Dynamics, step: int, start: Floats, backend: str) -> None:
        self.dynamics, self.start = dynamics, start
        self._step = step
        self._engine = open_engine(backend, replace(dynamics, horizon=step))

    def weighted_sums(self, weights: Floats, sets: Sequence[Sequence[int]]) -> Floats:
        """Return the weighted sum of the last states, for each set of seeds."""
        sums, width = [], self._engine.width(Mode.EXACT)
        for first in range(0, len(sets), width):
            batch = sets[first : first + width]
            nodes = np.array([node for seeds in batch for node in seeds], dtype=np.intp)
            trials = np.repeat(np.arange(len(batch)), [len(seeds) for seeds in batch])
            sums.append(weights @ to_host(self._engine.advance(self.start, nodes, trials)))
        return np.concatenate(sums)

    def from_states(self, start: Floats) -> Floats:
        """Return the last states of a run from another start."""
        nobody = np.empty(0, dtype=np.intp)
        return to_host(self._engine.advance(start, nobody, nobody))[:, 0].copy()

    def gradient(self, weights: Floats, seeds: Sequence[int]) -> Floats:
        """Return how fast the weighted sum rises with each starting state, were all gates open."""
        dynamics, rate = self.dynamics, self.dynamics.adaptation
        states, slopes = self.start.copy(), []
        states[list(seeds)] = 1
        for _ in range(self._step):
            pressure = np.tanh(dynamics.influence @ states)
            slopes.append(rate * (1 - pressure**2))
            opened = gate(pressure, dynamics.threshold, dynamics.steepness)
            states += rate * (opened * pressure - states)
        for slope in reversed(slopes):
            weights = (1 - rate) * weights + dynamics.influence.T @ (slope * weights)
        return weights


class _Cascade:
    """The search for seeds that turn one cascade the way of ``say``, on top of ``fixed`` ones."""

    def __init__(
        self, say: Floats, fixed: list[int], allowed: Mask, early: _Runs, later: _Runs, whole: _Runs
    ) -> None:
        self._say, self._fixed, self._allowed = say, fixed, allowed
        self._early, self._later, self._whole = early, later, whole
        # The outcome is read from nodes that adapt, since the others just keep what they are given.
        self._outcome = say * whole.dynamics.adaptation
        members = abs(say) >= _MEMBER
        won = self._outcome @ whole.from_states(np.where(members, np.sign(say), whole.start))
        now = whole.weighted_sums(self._outcome, [fixed])[0]
        self._halfway = (now + won) / 2
        self.can_turn = bool(now < won / 2 and won > 0)

    def grown(self, size: int) -> list[int]:
        """Return up to ``size`` nodes, each of which adds most to the balance of those before."""
        core: list[int] = []
        while len(core) < size and (nodes := self._shortlist(self._early, core)).size:
            trials = [[*core, node] for node in nodes.tolist()]
            core = trials[_first_best(self._balances(self._early, trials))]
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
        while nodes := self._shortlist(self._later, core).tolist():
            rests = self._without_weakest(core)[:_WEAKEST]
            trials = [[*rest, node] for node in nodes for rest in rests]
            balances = np.append(balance, self._balances(self._later, trials))
            if (best := _first_best(balances)) == 0:
                break
            core, balance = trials[best - 1], balances[best]
        return core

    def _without_weakest(self, core: list[int]) -> list[list[int]]:
        """Return the sets that lack one member, starting with the one that misses it least."""
        rests = [[node for node in core if node != left_out] for left_out in core]
        if len(core) == 1:
            return rests
        return [rests[i] for i in _ranked(self._balances(self._later, rests))]

    def _shortlist(self, runs: _Runs, core: list[int]) -> Indices:
        free = self._allowed.copy()
        free[self._fixed + core] = False
        nodes = np.flatnonzero(free)
        return nodes[_ranked(runs.gradient(self._say, self._fixed + core)[nodes])[:_SHORTLIST]]

    def _balances(self, runs: _Runs, cores: list[list[int]]) -> Floats:
        return runs.weighted_sums(self._say, [self._fixed + core for core in cores])

    def _turns(self, cores: list[list[int]]) -> Mask:
        sets = [self._fixed + core for core in cores]
        return self._whole.weighted_sums(self._outcome, sets) > self._halfway


def _ranked(values: Floats) -> Indices:
    """Return positions from the largest value down. Rounding does not choose between equals."""
    return np.argsort(-np.round(values / (abs(values).max(initial=0) or 1), 9), kind="stable")


def _first_best(values: Floats) -> int:
    return int(_ranked(values)[0])

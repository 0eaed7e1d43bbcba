"""A convex relaxation of Harm Minimization, and the lower bound on harm that it gives.

Seeds become fractions s in [0, 1], and each gated tanh becomes a concave function above it. The
relaxed harm is then convex in s, and at whole seeds no higher than the true harm. So each of its
tangent planes lies below the harm of every real seed set. docs/thorough.md has the proof.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ..._arrays import Floats
from ...backends.dynamics import Dynamics
from ...backends.interrupts import checkpoint
from .concave_envelope import Envelope, gated_tanh

# Every input is raised, and every bound lowered, by this share of the sizes that were added up to
# make it. Rounding in float64 is at least a thousand times smaller.
ALLOWANCE = 1e-9


class Relaxation:
    """The relaxed harm Σ (w · max(0, b − x(T)))^p, as a function of fractional seeds.

    Parameters
    ----------
    dynamics, start
        The model, and its states at t = 0 before any pick.
    weights, safety, p
        w and b of the first nodes, which are the only ones that carry weight, and the finite
        exponent. Each w is inside the power here, so that a large p cannot underflow.
    """

    def __init__(
        self, dynamics: Dynamics, start: Floats, weights: Floats, safety: Floats, p: float
    ) -> None:
        self._start, self._weights, self._safety, self._p = start, weights, safety, p
        self._weighted = np.s_[: len(weights)]
        self._keep = dynamics.keep[self._weighted]
        both = _with_mirror_image(dynamics)
        # Where no edge pushes the other way, upper bounds on states do not depend on lower ones.
        self._dynamics = dynamics if dynamics.monotone else both
        self._backwards = self._dynamics.influence.T.tocsr()
        size, free = self._dynamics.size, start == 0
        margin = ALLOWANCE * (both.influence @ np.ones(both.size))
        self._margin = margin[:size]

        # One run gives the range of every input: each state as high, and as low, as it can be.
        extremes = np.concatenate([start + free, -start])
        self._envelopes = []
        for _ in range(dynamics.horizon):
            checkpoint()
            high = both.influence @ extremes + margin
            low = -np.roll(high, dynamics.size)
            self._envelopes.append(Envelope.over(self._dynamics, low[:size], high[:size]))
            extremes += both.adaptation * (gated_tanh(both, high) - extremes)
        highest, minus_lowest = np.split(extremes, 2)

        # Lifting a node beyond safety gains nothing, so its own seed counts only up to there.
        self._credit = np.clip(safety + minus_lowest[self._weighted], 0, self._keep)
        best = (highest - dynamics.keep * free)[self._weighted]
        self._least_unseeded = self._harms(best)[0]
        self._least_seeded = self._harms(best + self._keep)[0]

    def harm_and_gradient(self, seeds: Floats) -> tuple[float, Floats]:
        """Return the relaxed harm at fractional seeds, and its gradient in the free ones."""
        dynamics, rate, n = self._dynamics, self._dynamics.adaptation, len(seeds)
        states = np.concatenate([self._start + seeds, -self._start - seeds])[: dynamics.size]
        slopes = []
        for envelope in self._envelopes:
            checkpoint()
            push, slope = envelope.at(dynamics.influence @ states + self._margin)
            states += rate * (push - states)
            slopes.append(rate * slope)

        # Two convex functions lie below a node's harm, so the larger of them does too. One follows
        # the relaxed run. The other gives the node all it could hear, and is linear in its seed.
        own, uncredited = seeds[self._weighted], self._keep - self._credit
        by_run, falls = self._harms(states[self._weighted] - uncredited * own)
        own_gain = self._least_unseeded - self._least_seeded
        at_best = self._least_unseeded - own_gain * own
        follows_run = by_run >= at_best

        gradient = np.zeros(dynamics.size)
        gradient[self._weighted] = -falls * follows_run
        for slope in reversed(slopes):
            checkpoint()
            gradient = (1 - rate) * gradient + self._backwards @ (slope * gradient)
        if dynamics.size > n:  # a seed starts its mirror image at −1
            gradient = gradient[:n] - gradient[n:]
        gradient[self._weighted] += np.where(follows_run, falls * uncredited, -own_gain)
        return float(np.maximum(by_run, at_best).sum()), gradient * (self._start == 0)

    def _harms(self, states: Floats) -> tuple[Floats, Floats]:
        """Return each weighted node's harm, and how fast that falls as its state rises."""
        shortfall = self._weights * np.maximum(self._safety - states - ALLOWANCE, 0)
        falls = self._p * self._weights * shortfall ** (self._p - 1) * (shortfall > 0)
        return shortfall**self._p, falls


def _with_mirror_image(dynamics: Dynamics) -> Dynamics:
    """Return dynamics of the states x followed by −x, in which no edge has a negative weight.

    An edge that pushes the other way reads its source's mirror image. Upper bounds on both halves
    are then upper and lower bounds on x.
    """
    edges = dynamics.influence
    same, other = (dynamics.with_weights(np.maximum(s * edges.data, 0)).copy() for s in (1, -1))
    influence = sparse.block_array([[same, other], [other, same]], format="csr")
    influence.eliminate_zeros()
    threshold, adaptation = np.tile(dynamics.threshold, 2), np.tile(dynamics.adaptation, 2)
    return Dynamics(influence, threshold, adaptation, dynamics.horizon, dynamics.steepness)


def frank_wolfe(relaxation: Relaxation, seeds: Floats, k: int) -> Iterator[tuple[float, float]]:
    """Yield, step by step, a harm that no k seeds get below, and the relaxed harm at that step.

    The first can never pass the second, so their gap says what more steps could gain. The tangent
    planes are averaged, because a single one is a poor guide beside the kink of max(0, ·).
    """
    height, slope, sizes, step = 0.0, np.zeros(len(seeds)), 0.0, 0
    while True:
        with np.errstate(over="ignore", invalid="ignore"):
            harm, gradient = relaxation.harm_and_gradient(seeds)
        size = harm + k * abs(gradient).max(initial=0)
        if not np.isfinite(size):  # at a huge p, or after a long unstable run
            return
        share = 2 / (step + 2)
        height += share * (harm - float(gradient @ seeds) - height)
        slope += share * (gradient - slope)
        sizes = max(sizes, size)
        # Over all sets of at most k seeds, a plane is lowest at its k steepest descents.
        corner = np.zeros(len(seeds))
        steepest = np.argsort(slope, kind="stable")[:k]
        corner[steepest] = slope[steepest] < 0
        yield float(height + slope @ corner - ALLOWANCE * sizes), harm
        seeds = seeds + 2 / (step + 3) * (corner - seeds)
        step += 1

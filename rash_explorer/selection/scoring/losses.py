"""Objectives as arrays: turn final states into scores, where lower is always better.

States have one row per node and one column per trial, on the host or on a GPU. A score is
ordered like the objective, but need not equal it: for p > 1 it is log H, so that a large p
cannot underflow into a tie.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from ..._arrays import Array, Floats, Indices, to_host

Pair = tuple[Array, Array]

TIE = 1e-12  # values this close, relative to the best, count as equal
_BLOCK = 2**15  # states


@dataclass(frozen=True, eq=False)
class Loss(ABC):
    """A score that never rises when a state does. ``xp`` is the module of its arrays."""

    weights: Array
    safety: Array
    xp: Any = np
    nothing: ClassVar[float] = 0.0  # the score, and the term, of no harm

    def on(self, nodes: Indices, xp: Any = np) -> Self:
        """Return the loss over the given nodes alone, with its arrays in ``xp``."""
        weights, safety = xp.asarray(self.weights[nodes]), xp.asarray(self.safety[nodes])
        return replace(self, weights=weights, safety=safety, xp=xp)

    def same_as(self, other: "Loss") -> bool:
        """Tell whether another loss on the host gives the same scores."""
        mine, theirs = self.__getstate__(), other.__getstate__()
        return type(self) is type(other) and all(np.array_equal(mine[n], theirs[n]) for n in mine)

    def __getstate__(self) -> dict[str, Any]:
        # Modules cannot be pickled. Only a loss on the host is ever sent to a worker.
        return {name: value for name, value in vars(self).items() if name != "xp"}

    @abstractmethod
    def terms(self, states: Array, rows: Any = np.s_[:, None]) -> Array:
        """Return each node's own part of the score. ``rows`` says which nodes the states are."""

    @abstractmethod
    def total(self, terms: Array) -> Array:
        """Combine each column of terms into a score."""

    @abstractmethod
    def exchange(self, total: Array, old: Array, new: Array) -> Array:
        """Return a total with one term replaced. ``old`` must not be most of the total."""

    @abstractmethod
    def slopes(self, state: Floats) -> Floats:
        """Return about how fast the score falls as each node's final state rises."""

    def scores(self, states: Array) -> Array:
        """Score each column."""
        # On the host, blocks keep temporaries in the cache, and rounding far below a tie.
        size = max(_BLOCK // states.shape[1], 256) if self.xp is np else max(len(states), 1)
        blocks = [np.s_[first : first + size] for first in range(0, max(len(states), 1), size)]
        parts = [self.total(self.terms(states[block], (block, None))) for block in blocks]
        return parts[0] if len(parts) == 1 else self.total(self.xp.stack(parts))

    def score(self, state: Floats) -> float:
        """Score one vector of final states."""
        return float(self.scores(state[:, None])[0])

    def lifted(self, states: Array, rows: Array, columns: Array, lifts: Array) -> Pair:
        """Score each column, and then ``states[:, column]`` with one ``row`` raised by ``lift``."""
        xp, totals = self.xp, self.scores(states)
        own, whole = states[rows, columns], totals[columns]
        old, new = self.terms(own, rows), self.terms(own + lifts, rows)
        scores = self.exchange(whole, old, new)
        # Taking away most of a total could cancel every digit, so those are added up afresh.
        for column in np.unique(to_host(columns[self.dominates(old, whole)])).tolist():
            terms = self.terms(states[:, column : column + 1])
            largest = terms.argmax()
            terms[largest] = self.nothing
            parts = xp.stack([xp.full_like(new, 0) + self.total(terms), new])
            scores = xp.where((columns == column) & (rows == largest), self.total(parts), scores)
        return totals, scores

    def dominates(self, term: Array, total: Array) -> Array:
        """Tell whether a term is more than half of its total."""
        return term > total / 2

    def lowered(self, scores: Floats, base: float, falls: Floats) -> Floats:
        """Lower scores by ``falls``, which are in the units of the `slopes` at score ``base``."""
        return scores - falls

    def value(self, score: float) -> float:
        """Return the objective's value for a score."""
        return score

    def tolerance(self, score: float) -> float:
        """Return how much worse than ``score`` still counts as a tie."""
        return TIE * abs(score)

    def reduction(self, before: float, after: float) -> float:
        """Return the percentage by which the value falls between two scores."""
        if before == 0:
            return 0.0 if after == 0 else -math.inf
        return 100 * (1 - after / before)

    def winner(self, scores: Floats) -> int:
        """Return the first position whose score ties with the best."""
        best = float(scores.min())
        return int(np.argmax(scores <= best + self.tolerance(best)))

    def _shortfall(self, states: Array, rows: Any) -> Array:
        shortfall = self.safety[rows] - states
        return self.xp.maximum(shortfall, 0, out=shortfall)


class Shortfall(Loss):
    """Harm at p = 1: Σ w · max(0, b − x)."""

    def terms(self, states: Array, rows: Any = np.s_[:, None]) -> Array:
        terms = self._shortfall(states, rows)
        terms *= self.weights[rows]
        return terms

    def total(self, terms: Array) -> Array:
        return terms.sum(axis=0)

    def slopes(self, state: Floats) -> Floats:
        return self.weights * (state < self.safety)

    def exchange(self, total: Array, old: Array, new: Array) -> Array:
        return total - (old - new)


class Reach(Shortfall):
    """Minus the summed states: the loss of both Influence and, mirrored, Blocking."""

    def terms(self, states: Array, rows: Any = np.s_[:, None]) -> Array:
        return -self.weights[rows] * states

    def slopes(self, state: Floats) -> Floats:
        return self.weights

    def dominates(self, term: Array, total: Array) -> Array:
        return self.xp.zeros(len(term), dtype=bool)  # terms of both signs cancel in any case


class WorstShortfall(Loss):
    """Harm at p = ∞: the largest shortfall among nodes with w > 0."""

    def terms(self, states: Array, rows: Any = np.s_[:, None]) -> Array:
        return self._shortfall(states, rows) * (self.weights[rows] > 0)

    def total(self, terms: Array) -> Array:
        return terms.max(axis=0) if len(terms) else self.xp.zeros(terms.shape[1])

    def slopes(self, state: Floats) -> Floats:
        terms = self.terms(state, np.s_[:])
        worst = (terms > 0) & (terms >= 0.99 * terms.max(initial=0))
        return worst / max(worst.sum(), 1)

    def exchange(self, total: Array, old: Array, new: Array) -> Array:
        return total


@dataclass(frozen=True, eq=False)
class PowerShortfall(Loss):
    """Harm at a finite p > 1, scored as log Σ w · max(0, b − x)^p."""

    p: float = 2.0
    nothing = -math.inf

    def terms(self, states: Array, rows: Any = np.s_[:, None]) -> Array:
        log = self.xp.log
        with np.errstate(divide="ignore"):
            return log(self.weights[rows]) + self.p * log(self._shortfall(states, rows))

    def total(self, terms: Array) -> Array:
        xp = self.xp
        if not len(terms):
            return xp.full(terms.shape[1], -math.inf)
        top = xp.maximum(terms.max(axis=0), -1e308)
        with np.errstate(divide="ignore"):
            return top + xp.log(xp.exp(terms - top).sum(axis=0))

    def exchange(self, total: Array, old: Array, new: Array) -> Array:
        xp, scale = self.xp, self.xp.maximum(total, -1e308)
        return total + xp.log1p(xp.exp(new - scale) - xp.minimum(xp.exp(old - scale), 0.5))

    def slopes(self, state: Floats) -> Floats:
        shares = np.exp(self.terms(state, np.s_[:]) - max(self.score(state), -1e308))
        return self.p * shares / np.maximum(self.safety - state, 1e-300)

    def dominates(self, term: Array, total: Array) -> Array:
        return term > total - math.log(2)

    def lowered(self, scores: Floats, base: float, falls: Floats) -> Floats:
        with np.errstate(all="ignore"):
            left = 1 - falls * np.exp(base - scores)
            return np.where(left > 0, scores + np.log(left), -np.inf)

    def value(self, score: float) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(score))

    def tolerance(self, score: float) -> float:
        # At a huge p the logarithm's own rounding is coarser than a tie.
        return TIE if math.isinf(score) else max(TIE, 4 * math.ulp(score))

    def reduction(self, before: float, after: float) -> float:
        if before == after:
            return 0.0
        with np.errstate(over="ignore"):
            return float(-100 * np.expm1(after - before))

"""The RASH update as plain arrays, which is all that a back end knows of a model."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .._arrays import Array, Floats, Indices, Mask


def gate(pressure: Array, threshold: Array, steepness: float | None, xp: Any = np) -> Array:
    """Return how far each gate is open: 0 or 1, or in between for the smooth gate."""
    if steepness is None:
        return abs(pressure) >= threshold
    # The logistic function, written with tanh so that it cannot overflow.
    return (1 + xp.tanh(steepness * (abs(pressure) - threshold) / 2)) / 2


@dataclass(frozen=True, eq=False)
class Dynamics:
    """Everything needed to advance states.

    Row i of ``influence`` holds the edges into i, with λ and the sign s folded in, so that
    ``influence @ x`` is the mixed input I.
    """

    influence: sparse.csr_array
    threshold: Floats
    adaptation: Floats
    horizon: int
    steepness: float | None = None

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.threshold)

    @property
    def work(self) -> int:
        """The node and edge visits of one run."""
        return self.horizon * (self.size + self.influence.nnz)

    @cached_property
    def monotone(self) -> bool:
        """Whether raising any state can never lower another."""
        return bool((self.influence.data >= 0).all())

    @cached_property
    def fits_float32(self) -> bool:
        """Whether weights and rates are far enough from float32's underflow and overflow."""
        sizes = np.concatenate([abs(self.influence.data), self.adaptation[self.adaptation > 0]])
        return bool(((sizes > 1e-10) & (sizes < 1e10)).all())

    @cached_property
    def keep(self) -> Floats:
        """The share of its starting state that each node still holds at the horizon."""
        return (1 - self.adaptation) ** self.horizon

    @cached_property
    def strongest_pressure(self) -> Floats:
        """The largest gated pressure that each node can ever feel."""
        sizes = self.with_weights(abs(self.influence.data))
        pressure = np.tanh(sizes @ np.ones(self.size) * (1 + 1e-14))  # nudged, to be safe
        return pressure * gate(pressure, self.threshold, self.steepness)

    @cached_property
    def listening(self) -> Mask:
        """Which nodes can be moved by their neighbours at all."""
        return (self.strongest_pressure > 0) & (self.adaptation > 0)

    @property
    def limit(self) -> Floats:
        """What a fused kernel's gate compares with: `opening`, or θ for the smooth gate."""
        return self.opening if self.steepness is None else self.threshold

    @cached_property
    def opening(self) -> Floats:
        """The smallest input I whose tanh reaches θ.

        Testing ``|I| >= opening`` decides the hard gate exactly as NumPy's tanh does, whichever
        tanh a kernel uses.
        """
        # Bisect on bit patterns: for positive floats they are ordered like the values.
        low = np.full(self.size, -1, dtype=np.int64)
        high = np.full(self.size, 32.0).view(np.int64)
        with np.errstate(divide="ignore"):
            guess = np.minimum(np.arctanh(self.threshold), 32.0).view(np.int64)
        for probe in (np.maximum(guess - 8, 0), guess + 8):
            reached = np.tanh(probe.view(np.float64)) >= self.threshold
            low, high = (
                np.where(reached, low, probe),
                np.where(reached, np.minimum(probe, high), high),
            )
        while (unsettled := np.flatnonzero(high - low > 1)).size:
            middle = low[unsettled] + (high[unsettled] - low[unsettled]) // 2
            reached = np.tanh(middle.view(np.float64)) >= self.threshold[unsettled]
            high[unsettled[reached]] = middle[reached]
            low[unsettled[~reached]] = middle[~reached]
        return high.view(np.float64)

    def with_weights(self, weights: Floats) -> sparse.csr_array:
        """Return ``influence`` with other weights. SciPy's own ``abs`` would re-sort our edges."""
        edges = self.influence
        return sparse.csr_array((weights, edges.indices, edges.indptr), shape=edges.shape)

    def restricted_to(self, nodes: Indices) -> "Dynamics":
        """Return the dynamics of the given nodes, in that order, without edges that cannot act.

        Each row keeps the order of its edges, so sums round as they did before.
        """
        position = np.full(self.size, -1, dtype=np.int32)
        position[nodes] = np.arange(len(nodes))
        rows = self.influence[nodes]
        columns = position[rows.indices]
        kept = (columns >= 0) & np.repeat(self.listening[nodes], np.diff(rows.indptr))
        starts = np.concatenate([[0], np.cumsum(kept)])[rows.indptr].astype(rows.indptr.dtype)
        influence = sparse.csr_array(
            (rows.data[kept], columns[kept], starts), shape=(len(nodes), len(nodes))
        )
        return Dynamics(
            influence, self.threshold[nodes], self.adaptation[nodes], self.horizon, self.steepness
        )

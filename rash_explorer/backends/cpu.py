"""The tuned CPU back end."""

import threading
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array, Floats, Indices
from . import kernels
from .cpus import usable_threads
from .dynamics import Dynamics
from .engine import Mode, seeded, trial_count
from .lanes import ROW_BYTES
from .rounding import Constants, constants, precision

_FEW = 5  # up to this many trials are quicker one by one than in mostly empty lanes


class NumbaEngine:
    """Runs a batch in SIMD lanes, without the GIL. Threads may share one engine."""

    name = "numba"

    def __init__(self, dynamics: Dynamics) -> None:
        self.xp: Any = np
        self.dynamics = dynamics
        self.threads = usable_threads()
        self._steepness = dynamics.steepness or 0.0
        self._constants: dict[Mode, Constants] = {}
        self._scratch = threading.local()

    def trajectory(self, start: Floats) -> Floats:
        """Return the states at every step, with shape (T + 1, n)."""
        states = np.empty((self.dynamics.horizon + 1, len(start)))
        states[0] = start
        self._trace(start, states)
        return states

    def _trace(self, start: Floats, record: Floats) -> Floats:
        now = _padded(start)
        kernels.trace(*self._by_degree, now, record, self.dynamics.horizon, self._steepness)
        return now.reshape(-1)[: len(start)]

    @cached_property
    def _by_degree(self) -> tuple[Array, ...]:
        """The trajectory kernel's arrays. Rows of equal length in a run keep branches predictable."""
        dynamics = self.dynamics
        rows = np.flatnonzero(dynamics.listening)
        degree = np.diff(dynamics.influence.indptr)[rows]
        rows = rows[np.argsort(np.minimum(degree, 255).astype(np.uint8), kind="stable")]
        edges = dynamics.influence[rows]
        limit = dynamics.opening if dynamics.steepness is None else dynamics.threshold
        return (
            *_unsigned(edges.indptr, edges.indices),
            edges.data,
            *_unsigned(rows),
            _padded(limit),
            _padded(dynamics.adaptation),
        )

    def width(self, mode: Mode) -> int:
        """Return the number of lanes."""
        return ROW_BYTES // np.dtype(precision(self.dynamics, mode)).itemsize

    def advance(
        self, start: Floats, nodes: Indices, trials: Indices, mode: Mode = Mode.EXACT
    ) -> Array:
        """Return the states at the horizon. See `Engine.advance`."""
        used = trial_count(trials)
        if mode is Mode.EXACT and used <= _FEW:
            begun = seeded(np, start, nodes, trials, np.float64)
            return np.column_stack([self._trace(trial, np.empty((0, 0))) for trial in begun.T])
        if mode not in self._constants:
            self._constants[mode] = constants(self.dynamics, mode)
        weights, per_node, saturation = self._constants[mode]
        now, then = self._buffers(weights.dtype)
        fixed = np.flatnonzero(start)
        now.fill(0)
        then.fill(0)
        now[fixed] = start[fixed, None]
        now[nodes, trials] = 1
        # Spare lanes repeat the first trial, so that they never keep a shortcut from applying.
        now[nodes[trials == 0], used:] = 1
        # A node that listens to nobody stays at 0 unless it is seeded.
        moving = self.dynamics.listening.copy()
        moving[nodes] = moving[fixed] = True
        horizon = self.dynamics.horizon
        kernels.advance_batch(
            *self._edges,
            weights,
            per_node,
            *_unsigned(np.flatnonzero(moving)),
            now,
            then,
            horizon,
            self._steepness,
            saturation,
        )
        return (then if horizon % 2 else now)[:, :used]

    @cached_property
    def _edges(self) -> list[Array]:
        edges = self.dynamics.influence
        return _unsigned(edges.indptr, np.pad(edges.indices, (0, kernels.AHEAD)))

    def _buffers(self, dtype: Any) -> Array:
        """Return this thread's two state buffers, aligned so that no row straddles a cache line."""
        if not hasattr(self._scratch, "memory"):
            size = 2 * self.dynamics.size * ROW_BYTES
            memory = np.empty(size + ROW_BYTES, dtype=np.uint8)
            self._scratch.memory = memory[-memory.ctypes.data % ROW_BYTES :][:size]
        return self._scratch.memory.view(dtype).reshape(2, -1, ROW_BYTES // dtype.itemsize)


def _unsigned(*arrays: Indices) -> list[Array]:
    """Unsigned indices spare Numba its check for negative ones."""
    return [array.astype(np.uint32) for array in arrays]


def _padded(values: Floats) -> Floats:
    lanes = ROW_BYTES // 8
    return np.concatenate([values, np.zeros(-len(values) % lanes)]).reshape(-1, lanes)

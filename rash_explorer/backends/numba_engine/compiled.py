"""The tuned CPU back end."""

import threading
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..._arrays import Array, Floats, Indices
from ..dynamics import Dynamics
from ..engine import Mode, Slopes, seeded, trial_count
from ..threads import usable_threads
from . import envelope, kernels
from .lanes import LANES, ROW_BYTES
from .prices import record_prices

_FEW = 5  # up to this many trials are quicker one by one than in mostly empty lanes
_TOO_CLOSE = 2.0**-23  # between a float32 input and its gate's limit, for the gate to be trusted
_SURCHARGE = 1 + 256 * envelope.UNIT  # covers the rounding of prices, and of a block's sum


@dataclass
class _Base:
    """The run that a round's batches of bounds share."""

    start: Floats
    steps: Array
    final: Floats
    rounded_final: Array
    priced: tuple[Array, Floats] | None = None


class NumbaEngine:
    """Runs a batch in SIMD lanes, without the GIL. Threads may share one engine."""

    name = "numba"

    def __init__(self, dynamics: Dynamics) -> None:
        self.xp: Any = np
        self.dynamics = dynamics
        self.threads = usable_threads()
        self._steepness = float(dynamics.steepness or 0)
        self._scratch = threading.local()
        self._base: _Base | None = None
        self._base_lock = threading.Lock()

    def trajectory(self, start: Floats) -> Floats:
        """Return the states at every step, with shape (T + 1, n)."""
        states = np.empty((self.dynamics.horizon + 1, len(start)))
        states[0] = start
        self._trace(start, states)
        return states

    def width(self, mode: Mode) -> int:
        """Return the number of lanes."""
        return LANES if self._is_single(mode) else LANES // 2

    def advance(
        self, start: Floats, nodes: Indices, trials: Indices, mode: Mode = Mode.EXACT
    ) -> Array:
        """Return the states at the horizon. See `Engine.advance`."""
        used = trial_count(trials)
        if used <= _FEW and mode is not Mode.BOUND:
            begun = seeded(np, start, nodes, trials, np.float64)
            return np.column_stack([self._trace(trial, np.empty((0, 0))) for trial in begun.T])
        if mode is Mode.BOUND and self._is_single(mode):
            return self._bound(start, nodes, trials)[:, :used]
        final, closest = self._batch(start, nodes, trials, self._is_single(mode))
        if mode is Mode.GUARDED and self._is_single(mode) and not self._steepness:
            final[:, closest < _TOO_CLOSE] = np.nan
        return final[:, :used]

    def charges(
        self, start: Floats, nodes: Indices, trials: Indices, slopes: Slopes
    ) -> tuple[Floats, Floats]:
        """Return a shared charge for each trial, and each node's own. See `Pricing.charges`."""
        prices, gains = self._prices(start, slopes)
        edges = self._by_source[:, nodes].tocsr()
        starts, members, lanes = _unsigned(edges.indptr, edges.indices, trials)
        bill = envelope.Bill(
            prices,
            starts,
            members,
            edges.data,
            lanes,
            fading=1 - self.dynamics.adaptation[nodes],
            kept=np.ones(len(nodes)),
            own=gains[nodes],
            shared=np.zeros(LANES),
        )
        self._bound(start, nodes, trials, bill)
        return bill.shared[: trial_count(trials)] * _SURCHARGE, bill.own * _SURCHARGE

    def _is_single(self, mode: Mode) -> bool:
        return mode is not Mode.EXACT and self.dynamics.fits_float32

    def _trace(self, start: Floats, record: Floats) -> Floats:
        now = _padded(start)
        kernels.trace(*self._by_degree, now, record, self.dynamics.horizon, self._steepness)
        return now.reshape(-1)[: len(start)]

    def _batch(
        self, start: Floats, nodes: Indices, trials: Indices, single: bool
    ) -> tuple[Array, Array]:
        dtype, horizon = np.float32 if single else np.float64, self.dynamics.horizon
        now, then = (half[1:].view(dtype) for half in self._zeroed_memory())
        fixed = np.flatnonzero(start)
        now[fixed] = start[fixed, None]
        _seed(now, nodes, trials, np.ones(len(nodes)))
        closest = np.full(now.shape[1], np.inf, dtype=dtype)
        kernels.advance_batch(
            *self._edges,
            *(self._single if single else self._double),
            self._moving(nodes, fixed),
            now,
            then,
            closest,
            horizon,
            self._steepness,
        )
        return (then if horizon % 2 else now), closest

    def _bound(
        self, start: Floats, nodes: Indices, trials: Indices, bill: envelope.Bill | None = None
    ) -> Array:
        first, second = self._zeroed_memory()
        excess, packed = first[1:].view(np.float32), second.view(np.uint16).reshape(2, -1, LANES)
        _seed(excess, nodes, trials, 1 - start[nodes])
        reached = np.zeros(len(start), dtype=np.uint8)
        reached[nodes] = 1
        base = self._base_run(start)
        envelope.advance_excess(
            *self._edges,
            *self._rounded,
            self._steepness,
            base.steps,
            base.rounded_final,
            self._moving(nodes),
            reached,
            excess,
            *packed,
            bill,
        )
        return excess

    def _base_run(self, start: Floats) -> _Base:
        with self._base_lock:
            if self._base is None or not np.array_equal(self._base.start, start):
                self._base = None  # frees its memory first
                steps = np.empty((self.dynamics.horizon, len(start), 3), dtype=np.float32)
                now, rounded = _padded(start), np.empty(len(start), dtype=np.float32)
                envelope.record_base(*self._by_degree, now, self._steepness, steps, rounded)
                self._base = _Base(start.copy(), steps, now.reshape(-1)[: len(start)], rounded)
            return self._base

    def _prices(self, start: Floats, slopes: Slopes) -> tuple[Array, Floats]:
        base = self._base_run(start)
        with self._base_lock:
            if base.priced is None:
                prices = np.empty(base.steps.shape[:2], dtype=np.float32)
                arrays = *self._edges, *self._rounded, base.steps, slopes(base.final)
                base.priced = prices, record_prices(*arrays, prices)
            return base.priced

    def _moving(self, *seeds: Indices) -> Array:
        """Return the rows to update. A node that listens to nobody moves only if it is seeded."""
        moving = self.dynamics.listening.copy()
        moving[np.concatenate(seeds)] = True
        return np.flatnonzero(moving).astype(np.uint32)

    def _zeroed_memory(self) -> Array:
        """Return this thread's two buffers of n + 1 rows, aligned to cache lines."""
        if not hasattr(self._scratch, "memory"):
            size = 2 * (self.dynamics.size + 1) * ROW_BYTES
            memory = np.empty(size + ROW_BYTES, dtype=np.uint8)
            aligned = memory[-memory.ctypes.data % ROW_BYTES :][:size]
            self._scratch.memory = aligned.reshape(2, -1, ROW_BYTES)
        self._scratch.memory.fill(0)
        return self._scratch.memory

    @cached_property
    def _edges(self) -> list[Array]:
        edges = self.dynamics.influence
        return _unsigned(edges.indptr, np.pad(edges.indices, (0, 2 * kernels.AHEAD)))

    @cached_property
    def _by_source(self) -> sparse.csc_array:
        return self.dynamics.influence.tocsc()

    @cached_property
    def _double(self) -> list[Array]:
        dynamics = self.dynamics
        per_node = [dynamics.limit, dynamics.adaptation, 1 - dynamics.adaptation]
        return [dynamics.influence.data, np.column_stack(per_node)]

    @cached_property
    def _single(self) -> list[Array]:
        return [array.astype(np.float32) for array in self._double]

    @cached_property
    def _rounded(self) -> tuple[Array, Array]:
        return envelope.rounded_constants(self.dynamics)

    @cached_property
    def _by_degree(self) -> tuple[Array, ...]:
        """The arrays of `kernels.trace`. Runs of equally long rows keep branches predictable."""
        dynamics = self.dynamics
        rows = np.flatnonzero(dynamics.listening)
        degree = np.diff(dynamics.influence.indptr)[rows]
        rows = rows[np.argsort(np.minimum(degree, 255).astype(np.uint8), kind="stable")]
        edges = dynamics.influence[rows]
        return (
            *_unsigned(edges.indptr, edges.indices),
            edges.data,
            *_unsigned(rows),
            _padded(dynamics.limit),
            _padded(dynamics.adaptation),
        )


def kernels_loaded(*, batches: bool) -> bool:
    """Tell whether one float64 run, and if asked a float64 batch, can start without compiling."""
    precisions = [signature[2].dtype.bitwidth for signature in kernels.advance_batch.signatures]
    return bool(kernels.trace.signatures) and (64 in precisions or not batches)


def _seed(states: Array, nodes: Indices, trials: Indices, values: Floats) -> None:
    states[nodes, trials] = values
    # Spare lanes repeat the first trial, so that they never keep a shortcut from applying.
    states[nodes[trials == 0], trial_count(trials) :] = values[trials == 0, None]


def _unsigned(*arrays: Indices) -> list[Array]:
    """Unsigned indices spare Numba its check for negative ones."""
    return [array.astype(np.uint32) for array in arrays]


def _padded(values: Floats) -> Floats:
    lanes = LANES // 2
    return np.concatenate([values, np.zeros(-len(values) % lanes)]).reshape(-1, lanes)

"""The tuned CPU back end: arranges a batch's arrays, and calls the kernels on them."""

import threading
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..._arrays import Array, Floats, Indices
from ..dynamics import Dynamics
from ..engine import Mode, Slopes, seeded, trial_count
from ..interrupts import time_slices
from ..threads import usable_threads
from . import kernel_dynamics
from .kernel_dynamics import UNIT, KernelDynamics, padded, unsigned, with_edges_from
from .lanes import LANES, ROW_BYTES
from .rollouts import BaseRun, OneRun, Trials, advance_batch, advance_one
from .sensitivities import Sensitivities, find_sensitivities
from .upper_bounds import BLOCK, Attribution, Excesses, advance_excesses

_FEW_TRIALS = 5  # up to this many are quicker one by one than in mostly empty lanes
_GAIN_MARGIN = 1 + 256 * UNIT  # covers the rounding of sensitivities, and of a block's sum
# Float32 bounds keep every step of the base run. Beyond both of these limits that would take too
# much memory, so bounds are made in float64 instead.
_MOST_STEPS_KEPT, _MOST_STATES_KEPT = 120, 2e7

_NO_TRAJECTORY = np.empty((0, 0))
_NO_BASE = BaseRun(*np.empty((3, 0, 0), dtype=np.float32))


@dataclass
class _Base:
    """What a round's batches of bounds share."""

    start: Floats
    run: BaseRun
    final: Floats
    final_rounded_up: Array
    sensitivities: Sensitivities | None = None


class NumbaEngine:
    """Runs a batch in SIMD lanes, without the GIL. Threads may share one engine."""

    name = "numba"

    def __init__(self, dynamics: Dynamics) -> None:
        self.xp: Any = np
        self.dynamics = dynamics
        self.threads = usable_threads()
        self._this_thread = threading.local()
        self._base: _Base | None = None
        self._base_lock = threading.Lock()

    def trajectory(self, start: Floats) -> Floats:
        """Return the states at every step, with shape (T + 1, n)."""
        states = np.empty((self.dynamics.horizon + 1, len(start)))
        states[0] = start
        self._run_one(start, trajectory=states)
        return states

    def width(self, mode: Mode) -> int:
        """Return the number of lanes."""
        return LANES if self._in_float32(mode) else LANES // 2

    def advance(
        self, start: Floats, nodes: Indices, trials: Indices, mode: Mode = Mode.EXACT
    ) -> Array:
        """Return the states at the horizon. See `Engine.advance`."""
        count = trial_count(trials)
        if mode is Mode.BOUND and self._in_float32(mode):
            return self._run_bounds(start, nodes, trials)[:, :count]
        if count <= _FEW_TRIALS:
            starts = seeded(np, start, nodes, trials, np.float64)
            return np.column_stack([self._run_one(trial) for trial in starts.T])
        return self._run_batch(start, nodes, trials, mode)[:, :count]

    @property
    def can_bound_gains(self) -> bool:
        """Whether `gain_bounds` holds for these dynamics."""
        hard_gates = self.dynamics.steepness is None
        return self.dynamics.monotone and hard_gates and self._in_float32(Mode.BOUND)

    def gain_bounds(
        self, start: Floats, nodes: Indices, trials: Indices, slopes: Slopes
    ) -> tuple[Floats, Floats]:
        """Return each trial's shared part, and each node's individual one. See `BoundsGains`."""
        sensitivities = self._sensitivities(start, slopes)
        edges = self._edges_by_source[:, nodes].tocsr()
        gains = Attribution(
            sensitivities.to_pushes,
            needed=np.empty(len(start), dtype=np.uint32),
            starts=unsigned(edges.indptr),
            members=unsigned(edges.indices),
            weights=edges.data,
            lanes=unsigned(trials),
            memory=1 - self.dynamics.adaptation[nodes],
            kept=np.ones(len(nodes)),
            individual=sensitivities.seed_gains[nodes],
            shared=np.zeros(LANES),
        )
        self._run_bounds(start, nodes, trials, gains)
        return gains.shared[: trial_count(trials)] * _GAIN_MARGIN, gains.individual * _GAIN_MARGIN

    def _in_float32(self, mode: Mode) -> bool:
        horizon, size = self.dynamics.horizon, self.dynamics.size
        too_long = horizon > _MOST_STEPS_KEPT and horizon * size > _MOST_STATES_KEPT
        if mode is Mode.EXACT or (mode is Mode.BOUND and (too_long or horizon == 0)):
            return False
        return self.dynamics.fits_float32

    def _in_slices(self, kernel: Any, *arguments: Any) -> None:
        """Call a kernel on every step up to the horizon, in slices that can be interrupted."""
        dynamics = self.dynamics
        for steps in time_slices(dynamics.horizon, dynamics.size + dynamics.influence.nnz):
            kernel(*arguments, steps.start, steps.stop)

    def _run_one(
        self, start: Floats, trajectory: Floats = _NO_TRAJECTORY, base: BaseRun = _NO_BASE
    ) -> Floats:
        (dynamics, nodes), state = self._for_one_run, padded(start)
        run = OneRun(nodes, state, np.zeros_like(state), trajectory, base)
        self._in_slices(advance_one, dynamics, run)
        return state[: len(start)]

    def _run_batch(self, start: Floats, nodes: Indices, trials: Indices, mode: Mode) -> Array:
        single = self._in_float32(mode)
        dynamics = self._float32 if single else self._float64
        states = self._zeroed_tables().view(dynamics.weights.dtype)
        fixed = np.flatnonzero(start)
        states[0, fixed] = start[fixed, None]
        _seed(states[0], nodes, trials, np.ones(len(nodes)))
        doubtful = np.zeros(LANES * (single and mode is Mode.GUARDED), dtype=states.dtype)
        batch = Trials(self._moving(nodes, fixed), states, doubtful)
        # The other nodes stay at 0. Their edges are over a third of all on Wiki-RfA.
        self._in_slices(advance_batch, with_edges_from(dynamics, batch.nodes), batch)
        final = states[self.dynamics.horizon % 2, :-1]
        final[:, np.flatnonzero(doubtful)] = np.nan
        return final

    def _run_bounds(
        self, start: Floats, nodes: Indices, trials: Indices, attribution: Attribution | None = None
    ) -> Array:
        base, tables = self._base_for(start), self._zeroed_tables()
        batch = Excesses(
            self._moving(nodes),
            values=tables[0, :-1].view(np.float32),
            reached=np.zeros(len(start), dtype=np.uint8),
            packed=tables[1].view(np.uint16).reshape(2, -1, LANES),
            full_until=np.zeros(len(start), dtype=np.int64),
            base_final=base.final_rounded_up,
            moving=np.empty(BLOCK, dtype=np.uint32),
            extra_inputs=_aligned_rows(BLOCK).view(np.float32),
            extra_pushes=_aligned_rows(BLOCK).view(np.float32),
        )
        _seed(batch.values, nodes, trials, 1 - start[nodes])
        batch.reached[nodes] = 1
        self._in_slices(advance_excesses, self._rounded_up, base.run, batch, attribution)
        return batch.values

    def _base_for(self, start: Floats) -> _Base:
        with self._base_lock:
            if self._base is None or not np.array_equal(self._base.start, start):
                self._base = None  # frees its memory first
                shape = 3, self.dynamics.horizon, len(padded(start))
                run = BaseRun(*np.empty(shape, dtype=np.float32))
                final = self._run_one(start, base=run)
                raised = final + 4 * UNIT * abs(final) + 1e-37 * (final != 0)
                self._base = _Base(start.copy(), run, final, raised.astype(np.float32))
            return self._base

    def _sensitivities(self, start: Floats, slopes: Slopes) -> Sensitivities:
        base = self._base_for(start)
        with self._base_lock:
            if base.sensitivities is None:
                final_slopes = slopes(base.final)
                base.sensitivities = find_sensitivities(self._rounded_up, base.run, final_slopes)
            return base.sensitivities

    def _moving(self, *seeds: Indices) -> Array:
        """Return the nodes to update. One that listens to nobody moves only if it is seeded."""
        moving = self.dynamics.listening.copy()
        moving[np.concatenate(seeds)] = True
        return unsigned(np.flatnonzero(moving))

    def _zeroed_tables(self) -> Array:
        """Return this thread's two tables of n + 1 rows of lanes, as bytes."""
        if not hasattr(self._this_thread, "rows"):
            self._this_thread.rows = _aligned_rows(2 * (self.dynamics.size + 1))
        self._this_thread.rows.fill(0)
        return self._this_thread.rows.reshape(2, -1, ROW_BYTES)

    @cached_property
    def _edges_by_source(self) -> sparse.csc_array:
        return self.dynamics.influence.tocsc()

    @cached_property
    def _float64(self) -> KernelDynamics:
        return kernel_dynamics.for_batches(self.dynamics, np.float64)

    @cached_property
    def _float32(self) -> KernelDynamics:
        return kernel_dynamics.for_batches(self.dynamics, np.float32)

    @cached_property
    def _rounded_up(self) -> KernelDynamics:
        return kernel_dynamics.rounded_up(self.dynamics)

    @cached_property
    def _for_one_run(self) -> tuple[KernelDynamics, Array]:
        return kernel_dynamics.for_one_run(self.dynamics)


def kernels_loaded(*, batches: bool) -> bool:
    """Tell whether one float64 run, and if asked a float64 batch, can start without compiling."""
    in_float64 = any("float32" not in str(arguments) for arguments in advance_batch.signatures)
    return bool(advance_one.signatures) and (in_float64 or not batches)


def _seed(states: Array, nodes: Indices, trials: Indices, values: Floats) -> None:
    states[nodes, trials] = values
    # Spare lanes repeat the first trial, because a kernel skips work only where all lanes allow.
    states[nodes[trials == 0], trial_count(trials) :] = values[trials == 0, None]


def _aligned_rows(count: int) -> Array:
    """Return room for rows of lanes, as bytes, with each row on cache lines of its own."""
    memory = np.empty((count + 1) * ROW_BYTES, dtype=np.uint8)
    return memory[-memory.ctypes.data % ROW_BYTES :][: count * ROW_BYTES].reshape(count, ROW_BYTES)

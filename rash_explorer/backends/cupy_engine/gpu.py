"""The CuPy back end. It has been compiled and checked on a stand-in, but never run on a GPU."""

from importlib import import_module, resources
from typing import Any

import numpy as np

from ..._arrays import Array, Floats, Indices
from ...errors import InputError
from ..dynamics import Dynamics
from ..engine import Mode, seeded
from ..interrupts import time_slices
from ..numpy_engine import ArrayEngine

SOURCE = resources.files(__package__).joinpath("step.cu").read_text()
KERNELS = {np.float32: "step<float>", np.float64: "step<double>"}
OPTIONS = ("--fmad=false",)  # unfused, so that equal and opposite inputs cancel as on the CPU

_BLOCK = 256  # threads
_WARP = 32
_MOST_TRIALS = 2048
_MOST_WORK = 2e11  # node and edge visits in one batch, so that progress is reported often
_COPIES = 8  # of a batch at the peak: two state buffers, the loss's temporaries, and headroom


class GpuEngine(ArrayEngine):
    """Keeps the network on the device, and advances batches with one fused kernel.

    Whole trajectories use the readable `ArrayEngine` code, on CuPy arrays.
    """

    name = "cupy"

    def __init__(self, dynamics: Dynamics) -> None:
        cupy = import_module("cupy")
        super().__init__(dynamics, cupy, _on_device)
        self._module = cupy.RawModule(
            code=SOURCE, options=OPTIONS, name_expressions=list(KERNELS.values())
        )
        edges = dynamics.influence
        structure = [cupy.asarray(part.astype(np.int32)) for part in (edges.indptr, edges.indices)]
        numbers = (edges.data, dynamics.limit, dynamics.adaptation)
        self._arrays = {
            dtype: (*structure, *(cupy.asarray(part.astype(dtype)) for part in numbers))
            for dtype in {self._precision(mode) for mode in Mode}
        }
        free = cupy.cuda.runtime.memGetInfo()[0] + cupy.get_default_memory_pool().free_bytes()
        self._bytes_per_node = free // (_COPIES * max(dynamics.size, 1))
        if self.width(Mode.EXACT) < 1:
            raise InputError(
                f"The GPU has {free / 2**20:,.0f} MiB free, too little for this network. "
                "Free some, or use backend='numba'."
            )

    def _precision(self, mode: Mode) -> Any:
        # This kernel cannot round upwards, so bounds are worked out in float64.
        rough = mode in (Mode.ROUGH, Mode.GUARDED)
        return np.float32 if rough and self.dynamics.fits_float32 else np.float64

    def width(self, mode: Mode) -> int:
        """Return as many trials as fit the memory that was free when the engine opened."""
        fitting = self._bytes_per_node // np.dtype(self._precision(mode)).itemsize
        wanted = np.clip(_MOST_WORK / max(self.dynamics.work, 1), 8 * _WARP, _MOST_TRIALS)
        width = int(min(fitting, wanted))
        return width // _WARP * _WARP or width

    def advance(
        self, start: Floats, nodes: Indices, trials: Indices, mode: Mode = Mode.EXACT
    ) -> Array:
        """Return the states at the horizon, on the device. See `Engine.advance`."""
        dtype = self._precision(mode)
        now = seeded(self.xp, start, nodes, trials, dtype)
        then = self.xp.empty_like(now)
        doubtful = self.xp.zeros(now.shape[1], dtype=np.bool_)
        step = self._module.get_function(KERNELS[dtype])
        # A raw kernel converts nothing, so each scalar has exactly the type that it declares.
        scalars = (*map(np.int64, now.shape), dtype(self.dynamics.steepness or 0))
        blocks = -(-now.size // _BLOCK)
        horizon = self.dynamics.horizon if blocks else 0
        for steps in time_slices(horizon, self.dynamics.work // max(horizon, 1)):
            for _ in steps:
                step((blocks,), (_BLOCK,), (*self._arrays[dtype], now, then, doubtful, *scalars))
                now, then = then, now
            # Launches only join a queue. Without this wait, a checkpoint could stop nothing.
            self.xp.cuda.runtime.deviceSynchronize()
        if mode is Mode.GUARDED and dtype is np.float32:
            now += self.xp.where(doubtful, np.nan, 0).astype(dtype)
        return now


def _on_device(matrix: Any) -> Any:
    # cuSPARSE wants sorted rows. Sorting works in place, hence the copy.
    host = matrix.copy()
    host.sort_indices()
    parts = map(import_module("cupy").asarray, (host.data, host.indices, host.indptr))
    return import_module("cupyx.scipy.sparse").csr_matrix(tuple(parts), shape=host.shape)


def gpu_problem() -> str | None:
    """Say why no GPU can be used, or return None once a tiny real computation has worked."""
    try:
        cupy = import_module("cupy")
    except ImportError as error:
        return "CuPy is not installed" if error.name == "cupy" else "CuPy cannot be imported"
    try:
        # Importing CuPy succeeds without a driver, a device or its libraries. This needs them all.
        one = cupy.ones(1)
        matrix = (one, cupy.zeros(1, dtype=np.int32), cupy.arange(2, dtype=np.int32))
        product = import_module("cupyx.scipy.sparse").csr_matrix(matrix, shape=(1, 1)) @ one
        float(cupy.tanh(product).sum())
    except Exception as error:  # CuPy fails with many unrelated types
        return f"CuPy found no working GPU ({' '.join(str(error).split())[:120]})"
    return None


def require_gpu() -> None:
    """Raise an error that explains why no GPU can be used, unless one can."""
    if problem := gpu_problem():
        raise InputError(
            f"The cupy back end cannot run: {problem}. It needs an NVIDIA GPU and this package's "
            "cuda12 or cuda13 extra. The auto back end runs on the CPU."
        )


def open_gpu(dynamics: Dynamics) -> GpuEngine:
    """Return the GPU engine, or explain why there is none."""
    require_gpu()
    return GpuEngine(dynamics)

"""Back ends: advance a batch of states T steps. Arrays only, no labels."""

import sys

from .._checks import choice
from .dynamics import Dynamics
from .engine import Engine
from .numpy_engine import ArrayEngine

BACKENDS = ("auto", "numpy", "numba", "cupy")

# Work is counted in visits of nodes and edges. NumPy makes about 3e8 of them in a second.
_NUMPY_STEP = 5000  # the fixed cost of one step in NumPy, however small the network
_COMPILE_FROM = 1.5e8  # NumPy finishes a smaller job before Numba has even loaded its kernels
_ONE_COMPILED_RUN_FROM = 2e7  # a smaller run does not repay arranging the network for a kernel
_WORTH_COMPILING = 1e9  # smaller jobs that add up to this have taken as long as compiling would

_left_to_numpy = 0.0  # the work so far, in this process, that a kernel would have done far sooner


def choose_backend(backend: str, dynamics: Dynamics, rollouts: int = 1) -> str:
    """Resolve ``"auto"`` for a job of about ``rollouts`` runs, and check any other name."""
    global _left_to_numpy
    if choice("backend", backend, BACKENDS) != "auto":
        return backend
    # Runs share their steps in batches, and a small search makes some twenty of those.
    work = rollouts * dynamics.work + min(rollouts, 20) * dynamics.horizon * _NUMPY_STEP
    if work < _COMPILE_FROM and not _kernels_loaded(batches=rollouts > 1):
        # A job on a toy neither counts nor waits, however many came before it.
        if work < _ONE_COMPILED_RUN_FROM:
            return "numpy"
        _left_to_numpy += work
        if _left_to_numpy < _WORTH_COMPILING:
            return "numpy"
    if rollouts == 1:
        return "numba" if work >= _ONE_COMPILED_RUN_FROM else "numpy"
    return "numba"


def _kernels_loaded(*, batches: bool) -> bool:
    """Tell whether this process can run a small job on Numba at once, without importing it."""
    loaded = getattr(sys.modules.get(f"{__name__}.numba_engine.cpu"), "kernels_loaded", None)
    return loaded is not None and loaded(batches=batches)


def open_engine(backend: str, dynamics: Dynamics) -> Engine:
    """Return an engine of the named back end."""
    backend = choose_backend(backend, dynamics)
    if backend == "numba":
        from .numba_engine.cpu import NumbaEngine

        return NumbaEngine(dynamics)
    if backend == "cupy":
        from .cupy_engine.gpu import open_gpu

        return open_gpu(dynamics)
    return ArrayEngine(dynamics)

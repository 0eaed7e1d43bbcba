"""Back ends: advance a batch of states T steps. Arrays only, no labels."""

from importlib.util import find_spec

from .._checks import choice
from .dynamics import Dynamics
from .engine import Engine
from .numpy_engine import ArrayEngine

BACKENDS = ("auto", "numpy", "numba", "cupy")

# Work is counted in node and edge visits. Below these sizes, starting up costs more than it saves.
_COMPILE_FROM = 2e7
_GPU_FROM = 2e10


def choose_backend(backend: str, dynamics: Dynamics, rollouts: int = 1) -> str:
    """Resolve ``"auto"`` for a job of about ``rollouts`` runs, and check any other name."""
    if choice("backend", backend, BACKENDS) != "auto":
        return backend
    work = rollouts * dynamics.work
    if rollouts == 1:
        return "numba" if work >= _COMPILE_FROM else "numpy"
    if work >= _GPU_FROM and find_spec("cupy"):
        from .cupy_engine.gpu import gpu_problem

        if gpu_problem() is None:
            return "cupy"
    return "numba"


def open_engine(backend: str, dynamics: Dynamics) -> Engine:
    """Return an engine of the named back end."""
    backend = choose_backend(backend, dynamics)
    if backend == "numba":
        from .numba_engine.compiled import NumbaEngine

        return NumbaEngine(dynamics)
    if backend == "cupy":
        from .cupy_engine.gpu import open_gpu

        return open_gpu(dynamics)
    return ArrayEngine(dynamics)

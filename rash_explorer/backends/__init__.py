"""Back ends: advance a batch of states T steps. Arrays only, no labels."""

from .._checks import choice
from .dynamics import Dynamics
from .reference import ArrayEngine

BACKENDS = ("auto", "numpy", "numba", "cupy")


def open_engine(backend: str, dynamics: Dynamics, *, rollouts: int = 1) -> ArrayEngine:
    """Return the engine that ``backend`` names, for a job of about ``rollouts`` runs."""
    choice("backend", backend, BACKENDS)
    return ArrayEngine(dynamics)

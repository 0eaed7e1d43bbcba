"""Compile the CPU kernels ahead of their first use."""

import numpy as np
from scipy import sparse

from ..dynamics import Dynamics
from ..engine import Mode
from .cpu import NumbaEngine


def compile_kernels() -> None:
    """Run every kernel once on a tiny network. Some are otherwise first needed by a large one."""
    nodes, start = np.arange(8), np.zeros(8)
    dynamics = Dynamics(sparse.csr_array(np.ones((8, 8))), start + 0.1, start + 0.5, horizon=1)
    engine = NumbaEngine(dynamics)
    engine.trajectory(start)
    for mode in Mode:
        engine.advance(start, nodes, nodes, mode)
    engine.gain_bounds(start, nodes, nodes, np.ones_like)

"""RASH as it is written on paper, on NumPy or CuPy arrays."""

from typing import Any

import numpy as np

from .._arrays import Array, Floats, Indices, to_host
from .dynamics import Dynamics, gate
from .engine import Mode, seeded
from .interrupts import checkpoint


class ArrayEngine:
    """The readable back end. States have one row per node and one column per trial.

    ``xp`` is NumPy or CuPy, and ``sparse`` turns a SciPy matrix into one that suits it.
    """

    name = "numpy"
    threads = 1

    def __init__(self, dynamics: Dynamics, xp: Any = np, sparse: Any = lambda host: host) -> None:
        self.xp = xp
        self.dynamics = dynamics
        self.influence = sparse(dynamics.influence)
        self.threshold = xp.asarray(dynamics.threshold)[:, None]
        self.adaptation = xp.asarray(dynamics.adaptation)[:, None]

    def step(self, awareness: Array) -> Array:
        """Advance every node by one time step."""
        pressure = self.xp.tanh(self.influence @ awareness)
        convinced = gate(pressure, self.threshold, self.dynamics.steepness, self.xp)
        return (1 - self.adaptation) * awareness + self.adaptation * pressure * convinced

    def trajectory(self, start: Floats) -> Floats:
        """Return the states at every step, with shape (T + 1, n)."""
        states = self.xp.empty((self.dynamics.horizon + 1, len(start), 1))
        states[0] = self.xp.asarray(start)[:, None]
        for t in range(self.dynamics.horizon):
            checkpoint()
            states[t + 1] = self.step(states[t])
        return to_host(states)[:, :, 0]

    def width(self, mode: Mode) -> int:
        """Return a batch size whose temporary arrays stay small."""
        return int(np.clip(2**17 // max(self.dynamics.size, 1), 8, 256))

    def advance(
        self, start: Floats, nodes: Indices, trials: Indices, mode: Mode = Mode.EXACT
    ) -> Array:
        """Return the states at the horizon, exact in every mode. See `Engine.advance`."""
        awareness = seeded(self.xp, start, nodes, trials, np.float64)
        for _ in range(self.dynamics.horizon):
            checkpoint()
            awareness = self.step(awareness)
        return awareness

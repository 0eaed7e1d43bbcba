"""RASH as it is written on paper, on NumPy or CuPy arrays."""

from typing import Any

import numpy as np

from .._arrays import Array, Floats
from .dynamics import Dynamics, gate


class ArrayEngine:
    """The readable back end. States have one row per node and one column per trial."""

    def __init__(self, dynamics: Dynamics) -> None:
        self.xp: Any = np
        self.dynamics = dynamics
        self.influence = dynamics.influence
        self.threshold = dynamics.threshold[:, None]
        self.adaptation = dynamics.adaptation[:, None]

    def step(self, awareness: Array) -> Array:
        """Advance every node by one time step."""
        pressure = self.xp.tanh(self.influence @ awareness)
        convinced = gate(pressure, self.threshold, self.dynamics.steepness, self.xp)
        return (1 - self.adaptation) * awareness + self.adaptation * pressure * convinced

    def trajectory(self, start: Floats) -> Floats:
        """Return the states at every step, with shape (T + 1, n)."""
        states = np.empty((self.dynamics.horizon + 1, len(start)))
        states[0] = start
        for t in range(self.dynamics.horizon):
            states[t + 1] = self.step(states[t][:, None])[:, 0]
        return states

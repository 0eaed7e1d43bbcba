"""The constants that a fused kernel needs, rounded as its mode demands."""

from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, Floats
from .dynamics import Dynamics
from .engine import Mode

UNIT = 2.0**-24  # the relative error of one float32 operation
TANH_ERROR = 8 * UNIT  # of a kernel's float32 tanh, relative; a test measures it


class Constants(NamedTuple):
    """Edge weights, and per node the gate's limit, α and 1 − α, in the kernel's precision."""

    weights: Array
    per_node: Array
    saturation: float  # the input from which a bound may take the pressure to be 1


def precision(dynamics: Dynamics, mode: Mode) -> Any:
    """Return the float type in which a kernel runs."""
    if mode is Mode.ROUGH and dynamics.fits_float32:
        return np.float32
    # The error analysis in `constants` covers the hard gate only.
    if mode is Mode.LOOSE_BOUND and dynamics.fits_float32 and dynamics.steepness is None:
        return np.float32
    return np.float64


def constants(dynamics: Dynamics, mode: Mode) -> Constants:
    """Return a kernel's constants.

    For a float32 bound, each factor is raised by the most that rounding can take away from the
    operations it enters. No term is negative there, so all errors are relative, and by induction
    every computed state is at least the true one.
    """
    dtype = precision(dynamics, mode)
    weights, adaptation = dynamics.influence.data, dynamics.adaptation
    limit = dynamics.opening if dynamics.steepness is None else dynamics.threshold
    memory = 1 - adaptation
    if mode is Mode.LOOSE_BOUND and dtype is np.float32:
        degree = np.diff(dynamics.influence.indptr)
        weights = _upwards(weights * np.repeat((1 - UNIT) ** -(degree + 1.0), degree))
        limit = -_upwards(-limit)
        adaptation = _upwards(adaptation * (1 + TANH_ERROR + 3 * UNIT))
        memory = _upwards(memory * (1 + 3 * UNIT))
    per_node = np.column_stack([limit, adaptation, memory]).astype(dtype)
    saturation = {Mode.LOOSE_BOUND: 6.5, Mode.BOUND: 19.5}.get(mode, np.inf)
    return Constants(weights.astype(dtype), per_node, saturation)


def _upwards(values: Floats) -> Array:
    rounded = values.astype(np.float32)
    return np.where(rounded < values, np.nextafter(rounded, np.float32(np.inf)), rounded)

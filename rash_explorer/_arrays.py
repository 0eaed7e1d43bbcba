"""Array type names shared by every layer."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Array = Any  # a NumPy or a CuPy array

_A = TypeVar("_A", bound=NDArray[Any])


def frozen(array: _A) -> _A:
    """Make an array that we own read-only, and return it."""
    array.flags.writeable = False
    return array


def to_host(array: Array) -> NDArray[Any]:
    """Return a NumPy array, copying from the GPU if that is where ``array`` is."""
    return array if isinstance(array, np.ndarray) else array.get()

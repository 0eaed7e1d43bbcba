"""Checks of single arguments. Each returns the clean value or raises `InputError`."""

import difflib
import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from .errors import InputError

Rng = int | np.random.Generator | None


def describe_range(low: float, high: float) -> str:
    """Put a closed interval into words."""
    return f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"


def number(
    name: str, value: Any, low: float = 0.0, high: float = math.inf, *, finite: bool = True
) -> float:
    """Return ``value`` as a float in [low, high]."""
    if isinstance(value, Real) and not isinstance(value, bool):
        result = float(value)
        if low <= result <= high and not (finite and math.isinf(result)):
            return result
        value = result
    kind = "a finite number" if finite and high == math.inf else "a number"
    raise InputError(f"{name} must be {kind}, {describe_range(low, high)}; got {value!r}.")


def whole_number(name: str, value: Any, low: int = 0, high: float = math.inf) -> int:
    """Return ``value`` as an int in [low, high]."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        value = int(value)
        if low <= value <= high:
            return value
    raise InputError(f"{name} must be a whole number, {describe_range(low, high)}; got {value!r}.")


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """Return ``value`` if it is one of ``options``."""
    if isinstance(value, str) and value in options:
        return value
    close = difflib.get_close_matches(str(value).lower(), options, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise InputError(f"Unknown {name} {value!r}.{hint} Choose from: {', '.join(options)}.")


def generator(rng: Any) -> np.random.Generator:
    """Return a NumPy generator for ``rng``, leaving the global random state alone."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(
            f"rng must be a whole number, at least 0, or a numpy.random.Generator; got {rng!r}."
        ) from None

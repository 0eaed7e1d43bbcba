"""Move the mean of a per-node parameter, and keep the differences between nodes."""

import numpy as np

from .._arrays import Floats


def with_mean(values: Floats, mean: float) -> Floats:
    """Return values in [0, 1] that have the given mean and the same order as ``values``.

    Below their own mean, all values are scaled toward 0. Above it, all move the same share of
    their way to 1. So a higher mean never lowers a value, 0 and 1 can both be reached, and the
    values' own mean gives them back exactly.

    Examples
    --------
    >>> values = np.array([0.0, 0.5])
    >>> with_mean(values, 0.125), with_mean(values, 0.625)
    (array([0.  , 0.25]), array([0.5 , 0.75]))
    """
    own = float(values.mean()) if values.size else mean
    if mean == own:
        return values
    if mean < own:
        return values * (mean / own)
    # The maximum guards against rounding only.
    return np.maximum(1 - (1 - values) * ((1 - mean) / (1 - own)), values)

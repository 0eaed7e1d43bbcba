"""`Dynamics` in the forms that the kernels read: plain arrays, in three precisions."""

from typing import Any, NamedTuple

import numpy as np

from ..._arrays import Array, Floats, Indices
from ..dynamics import Dynamics
from .lanes import LANES

UNIT = 2.0**-24  # the relative error of one float32 operation
AHEAD = 12  # how many edges ahead of a sum the states that it needs are fetched into the cache
FAR_AHEAD = 64  # the same in a lone run, where an edge takes much less time


class KernelDynamics(NamedTuple):
    """The edges into row r are numbered from ``starts[r]`` up to ``starts[r + 1]``."""

    starts: Array
    sources: Array  # for each edge, the node that it comes from
    weights: Array
    limit: Array  # for each node, what its gate compares with: see `Dynamics.limit`
    adaptation: Array  # α
    memory: Array  # 1 − α
    steepness: float  # of the smooth gate, or 0 for the hard gate


def for_batches(dynamics: Dynamics, dtype: Any) -> KernelDynamics:
    """Return the dynamics with a row for each node, rounded to the nearest ``dtype``."""
    numbers = dynamics.influence.data, dynamics.limit, dynamics.adaptation, 1 - dynamics.adaptation
    return _by_node(dynamics, [values.astype(dtype, copy=False) for values in numbers])


def rounded_up(dynamics: Dynamics) -> KernelDynamics:
    """Return the dynamics in float32, raised by the most that rounding can take from a step."""
    degree = np.diff(dynamics.influence.indptr)
    numbers = [
        dynamics.influence.data * np.repeat((1 - UNIT) ** -(degree + 8.0), degree),
        dynamics.limit,
        dynamics.adaptation * (1 + 4 * UNIT),
        (1 - dynamics.adaptation) * (1 + 2 * UNIT),
    ]
    return _by_node(dynamics, [_float32_above(values) for values in numbers])


def for_one_run(dynamics: Dynamics) -> tuple[KernelDynamics, Array]:
    """Return the dynamics with rows for listening nodes only, and the node of each row.

    Rows are sorted by their number of edges, so that the CPU can predict where each one ends.
    """
    nodes = np.flatnonzero(dynamics.listening)
    degree = np.diff(dynamics.influence.indptr)[nodes]
    nodes = nodes[np.argsort(np.minimum(degree, 255).astype(np.uint8), kind="stable")]
    edges = dynamics.influence[nodes]
    arranged = KernelDynamics(
        unsigned(edges.indptr),
        _with_spare_room(edges.indices),
        edges.data,
        limit=padded(dynamics.limit),
        adaptation=padded(dynamics.adaptation),
        memory=padded(1 - dynamics.adaptation),
        steepness=float(dynamics.steepness or 0),
    )
    return arranged, unsigned(nodes)


def with_edges_from(dynamics: KernelDynamics, nodes: Array) -> KernelDynamics:
    """Return the dynamics with only the edges that leave the given nodes, in the same order."""
    given = np.zeros(len(dynamics.limit), dtype=bool)
    given[nodes] = True
    kept = np.flatnonzero(given.take(dynamics.sources[: len(dynamics.weights)]))
    return dynamics._replace(
        starts=kept.searchsorted(dynamics.starts).astype(np.uint32),
        sources=_with_spare_room(dynamics.sources[kept]),
        weights=dynamics.weights[kept],
    )


def unsigned(indices: Indices) -> Array:
    """Return indices in a type that spares Numba its check for negative ones."""
    return indices.astype(np.uint32)


def padded(values: Floats) -> Floats:
    """Return a copy with zeros added, so that it fills a whole number of float64 lanes."""
    return np.concatenate([values, np.zeros(-len(values) % (LANES // 2))])


def _by_node(dynamics: Dynamics, numbers: list[Array]) -> KernelDynamics:
    edges, (weights, limit, adaptation, memory) = dynamics.influence, numbers
    sources, steepness = _with_spare_room(edges.indices), float(dynamics.steepness or 0)
    return KernelDynamics(
        unsigned(edges.indptr), sources, weights, limit, adaptation, memory, steepness
    )


def _with_spare_room(sources: Array) -> Array:
    """Add zeros, so that a kernel that fetches ahead never reads past the end."""
    return np.concatenate([unsigned(sources), np.zeros(max(2 * AHEAD, FAR_AHEAD), dtype=np.uint32)])


def _float32_above(values: Floats) -> Array:
    """Round to float32, never downwards."""
    rounded = values.astype(np.float32)
    return np.where(rounded < values, np.nextafter(rounded, np.float32(np.inf)), rounded)

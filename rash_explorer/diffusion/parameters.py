"""Per-node parameters: the forms they may take, and the paper's estimators."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .._arrays import Floats, frozen
from .._checks import Rng, choice, describe_range, generator, number
from ..errors import InputError
from ..networks.network import SignedNetwork

PerNode = ArrayLike | Mapping[Any, float] | None
Estimators = Mapping[str, Callable[[], Floats]]


def hostile_share(network: SignedNetwork) -> Floats:
    """Estimate λ: the hostile share of a node's incoming edges, and 0 where it has none."""
    return network.hostile_in_degree / np.maximum(network.in_degree, 1)


def relative_degree(network: SignedNetwork) -> Floats:
    """Estimate α: a node's in-degree over the largest in-degree."""
    return network.in_degree / network.in_degree.max(initial=1)


def degree_over_size(network: SignedNetwork) -> Floats:
    """Estimate α: a node's in-degree over n − 1, capped because a self-loop can exceed it."""
    return np.minimum(network.in_degree / max(network.n_nodes - 1, 1), 1.0)


def uniform_threshold(network: SignedNetwork, rng: Rng) -> Floats:
    """Draw θ from U(0.1, 0.4), in node order."""
    return generator(rng).uniform(0.1, 0.4, network.n_nodes)


def incoming(network: SignedNetwork, values: Floats) -> sparse.csr_array:
    """Return the matrix whose row i holds the values, one per edge, of the edges into i."""
    matrix = sparse.csr_array(
        (values, (network.targets, network.sources)), shape=(network.n_nodes,) * 2
    )
    matrix.eliminate_zeros()
    return matrix


def per_node(
    network: SignedNetwork,
    name: str,
    value: PerNode,
    estimators: Estimators,
    *,
    attribute: str | None = None,
    high: float = 1.0,
) -> Floats:
    """Resolve a parameter to one read-only value per node, in [0, high].

    ``value`` is a number, an array in node order, a mapping by label, or the name of an
    estimator. Nodes that it leaves out take the network's own attribute where there is one,
    and otherwise the first estimator.
    """
    if isinstance(value, str):
        return frozen(estimators[choice(f"{name} estimator", value, estimators)]())
    if value is None or hasattr(value, "items"):
        values = next(iter(estimators.values()))().copy()
        own = network.attributes.get(attribute or name, {})
        for given in (own, {} if value is None else value):
            for label, entry in given.items():
                node = network.index(label, role=f"{name}: node")
                values[node] = number(f"{name} of node {label!r}", entry, 0, high)
        return frozen(values)
    if np.isscalar(value):
        return frozen(np.full(network.n_nodes, number(name, value, 0, high)))
    return frozen(_in_node_order(network, name, value, high))


def _in_node_order(network: SignedNetwork, name: str, value: Any, high: float) -> Floats:
    try:
        values = np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a number, one number per node, or a mapping from label to number."
        ) from None
    if values.ndim == 0:
        values = np.full(network.n_nodes, values)
    if values.shape != (network.n_nodes,):
        got = f"{len(values)} values" if values.ndim == 1 else f"shape {values.shape}"
        raise InputError(
            f"{name} has {got}, but the network has {network.n_nodes} nodes. "
            "Give one value per node, in the order of net.nodes, or a mapping by label."
        )
    wrong = np.flatnonzero(~((values >= 0) & (values <= high) & (values < math.inf)))
    if wrong.size:
        raise InputError(
            f"{name} of node {network.nodes[wrong[0]]!r} must be a finite number, "
            f"{describe_range(0, high)}; got {values[wrong[0]]}."
        )
    return values

"""Turn the nodes that a user names into positions in node order, and positions into labels."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._arrays import Indices
from .labels import Label
from .network import SignedNetwork


def node_positions(network: SignedNetwork, labels: Any, role: str = "Node") -> Indices:
    """Return the positions of distinct labels, in the order given.

    A lone label, such as a string, stands for itself. ``role`` names the argument in an error.
    """
    if labels is None:
        labels = ()
    elif isinstance(labels, np.ndarray):
        labels = np.atleast_1d(labels).tolist()
    elif isinstance(labels, str | bytes) or not isinstance(labels, Iterable) or labels in network:
        labels = [labels]
    distinct = dict.fromkeys(network.index(label, role=role) for label in labels)
    return np.fromiter(distinct, dtype=np.intp, count=len(distinct))


def node_labels(network: SignedNetwork, positions: Iterable[Any]) -> list[Label]:
    """Return the labels at the given positions."""
    return [network.nodes[i] for i in positions]

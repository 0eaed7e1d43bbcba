"""Turn the nodes that a user names into positions in node order, and positions into labels."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from .._arrays import Indices
from ..errors import InputError, warn
from .labels import Label, listing
from .network import SignedNetwork


def node_positions(network: SignedNetwork, labels: Any, role: str = "Node") -> Indices:
    """Return the positions of distinct labels, in the order given.

    A lone label, such as a string, stands for itself, and a mapping for its keys. ``role`` names
    the argument in a message. A True/False mask is refused, by `SignedNetwork.index`.
    """
    is_series = hasattr(labels, "iloc")
    if labels is None:
        labels = ()
    elif hasattr(labels, "columns"):
        raise InputError(f"{role}s are given as labels, not as a data frame. Pass one column.")
    elif isinstance(labels, np.ndarray):
        labels = np.atleast_1d(labels).tolist()
    elif isinstance(labels, str | bytes) or not isinstance(labels, Iterable) or labels in network:
        labels = [labels]
    given = list(labels)
    way_out = (
        "List the labels that you mean: those that start at +1 in seeds, and at −1 in "
        "negative_seeds."
        if "seed" in role.lower()
        else "List the labels that you mean."
    )
    # Repeats tell a vector such as [0, 0, 1] from the labels 0 and 1.
    is_vector = (
        (is_series or len(given) == network.n_nodes)
        and _are_states(given)
        and len(set(given)) < len(given)
        and not isinstance(given[0], bool | np.bool_)
    )
    problem = f"{role}s are given as labels, but these look like one value for each node"
    if is_vector and not all(label in network for label in given):
        raise InputError(f"{problem}. {way_out}")
    distinct = dict.fromkeys(network.index(label, role=role) for label in given)
    if is_vector:
        warn(
            f"{problem}. They were read as the labels {listing(node_labels(network, distinct))}. "
            f"{way_out}"
        )
    elif isinstance(labels, Mapping) and _are_states(list(labels.values())):
        warn(
            f"Every key of the mapping is taken as a {role.lower()}, and its values are ignored. "
            f"{way_out}"
        )
    return np.fromiter(distinct, dtype=np.intp, count=len(distinct))


def _are_states(values: list[Any]) -> bool:
    return bool(values) and all(
        isinstance(v, Real | np.bool_) and abs(float(v)) <= 1 for v in values
    )


def node_labels(network: SignedNetwork, positions: Iterable[Any]) -> list[Label]:
    """Return the labels at the given positions."""
    return [network.nodes[i] for i in positions]

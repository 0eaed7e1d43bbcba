"""The longest horizon that a network can be run for, set by the work and memory that it takes."""

from .._checks import whole_number
from ..errors import InputError
from ..networks.network import SignedNetwork

MOST_STEPS = 10**7  # even the smallest network takes about a minute to go this far
MOST_STATES = 10**9  # a run keeps one state for each node and step, so this is 8 GB
MOST_VISITS = 10**12  # a step visits every node and every edge once


def longest_horizon(network: SignedNetwork) -> int:
    """Return the most steps that a model on this network may take."""
    nodes = max(network.n_nodes, 1)
    return min(MOST_STEPS, MOST_STATES // nodes - 1, MOST_VISITS // (nodes + network.n_edges))


def checked_horizon(network: SignedNetwork, horizon: object) -> int:
    """Return ``horizon`` as a whole number of steps that this network can be run for."""
    steps = whole_number("horizon", horizon)
    if steps > (limit := longest_horizon(network)):
        raise InputError(
            f"A horizon of {steps:,} steps is too long: on {network.n_nodes:,} nodes and "
            f"{network.n_edges:,} edges, the limit on a run's time and memory allows {limit:,}. "
            "Use a shorter horizon; the paper's is 60."
        )
    return steps

"""Synthetic signed networks."""

import numpy as np

from ..._checks import Rng, generator, number, whole_number
from ...errors import InputError
from ..network import SignedNetwork

_TIES_PER_NODE = 3
MOST_NODES = 1_000_000


def barabasi_albert(*, p_supportive: float = 0.5, n: int = 500, rng: Rng = 0) -> SignedNetwork:
    """Grow the paper's synthetic network, with λ ~ U(0, 1) and α ~ U(0.2, 0.8) as attributes.

    Each tie becomes two edges, signed independently. One ``rng`` gives the same ties, λ and α
    for every ``p_supportive``, so that a comparison across it changes the signs alone.
    """
    import networkx as nx

    p_supportive = number("p_supportive", p_supportive, 0, 1)
    n = whole_number("n", n, _TIES_PER_NODE + 1)
    if n > MOST_NODES:
        raise InputError(f"The 'ba' network can have at most {MOST_NODES:,} nodes; got {n:,}.")
    # A model draws θ from the same rng. A stream of our own keeps the network independent of θ.
    random = generator(int(generator(rng).integers(2**63)))
    graph = nx.barabasi_albert_graph(n, _TIES_PER_NODE, seed=int(random.integers(2**32)))
    ties = np.array(graph.edges)
    sources, targets = np.concatenate([ties, ties[:, ::-1]]).T
    weights = np.where(random.random(len(sources)) < p_supportive, 1.0, -1.0)
    attributes = {
        "susceptibility": dict(enumerate(random.uniform(0, 1, n).tolist())),
        "adaptation": dict(enumerate(random.uniform(0.2, 0.8, n).tolist())),
    }
    name = f"Barabási–Albert, p⁺ = {p_supportive:g}"
    return SignedNetwork(tuple(range(n)), sources, targets, weights, None, attributes, name)

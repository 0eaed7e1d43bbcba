"""Small networks for the tests in this folder."""

import numpy as np

import rash_explorer as rx

from_edges = rx.SignedNetwork.from_edges


def random_network(rng, n=14, density=0.2):
    """Return a signed, weighted network that may have self-loops and isolated nodes."""
    random = np.random.default_rng(rng)
    pairs = np.argwhere(random.random((n, n)) < density).tolist()
    edges = [(u, v, random.uniform(0.2, 1) * random.choice([1, 1, -1])) for u, v in pairs]
    return from_edges(edges, nodes=range(n))


def supportive(neighbours):
    """Return the network with a supportive edge from each key to each of its values."""
    return from_edges([(u, v, 1) for u, targets in neighbours.items() for v in targets])

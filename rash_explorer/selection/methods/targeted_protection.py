"""Targeted protection: cover the vulnerable along short supportive paths."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ..._arrays import Floats
from ...diffusion.baselines.base import edge_shares
from ..problem import Problem
from ..scoring.losses import TIE
from .ranking import best_or_hub, outgoing, seeded


def targeted_protection(problem: Problem) -> Iterator[int]:
    """Yield the node that most raises the expected number of vulnerable nodes protected."""
    network = problem.model.network
    shares = outgoing(network, edge_shares(network) * (network.weights > 0))
    exposed = (problem.loss.weights > 0).astype(float)
    for node in np.flatnonzero(seeded(problem)).tolist():
        exposed *= 1 - protection_by(shares, node)
    # All two-hop paths would not fit in memory on a large network, so gains are only bounded
    # until they could win. Gains never grow, and the sum over paths bounds the best path.
    bounds = np.full(network.n_nodes, np.inf)
    while True:
        one_hop = shares @ exposed
        bounds = np.minimum(bounds, exposed + one_hop + shares @ one_hop)
        nodes, gains, best = problem.remaining(), np.zeros(network.n_nodes), 0.0
        for done, node in enumerate(nodes[np.argsort(-bounds[nodes], kind="stable")]):
            if bounds[node] <= best * (1 - 2 * TIE):
                break
            problem.report(done / len(nodes))
            gains[node] = bounds[node] = np.sum(protection_by(shares, node) * exposed)
            best = max(best, gains[node])
        pick = best_or_hub(problem, gains)
        exposed *= 1 - protection_by(shares, pick)
        yield pick


def protection_by(shares: sparse.csr_array, node: int) -> Floats:
    """Return the largest product of shares on a path of at most two hops to each node."""
    row = slice(shares.indptr[node], shares.indptr[node + 1])
    friends, first = shares.indices[row], shares.data[row]
    second = shares[friends]
    protection = np.zeros(shares.shape[0])
    protection[friends] = first
    products = np.repeat(first, np.diff(second.indptr)) * second.data
    np.maximum.at(protection, second.indices, products)
    protection[node] = 1
    return protection

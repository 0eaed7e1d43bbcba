"""Turn a heuristic's merits into picks."""

import numpy as np
from scipy import sparse

from ..._arrays import Floats, Indices, Mask
from ...diffusion.parameters import incoming
from ...networks.network import SignedNetwork
from ..problem import Problem
from ..scoring.losses import TIE


def outgoing(network: SignedNetwork, values: Floats | Mask) -> sparse.csr_array:
    """Return the matrix whose row v holds the values, one per edge, of the edges out of v."""
    return incoming(network, values.astype(float)).T.tocsr()


def seeded(problem: Problem) -> Mask:
    """Return the picks so far, and the fixed seeds that are on their side."""
    return problem.start_with(problem.picks) == problem.sign


def first_best(nodes: Indices, merits: Floats) -> int:
    """Return the first of ``nodes`` whose merit ties with the largest."""
    best = merits[nodes].max()
    return int(nodes[np.argmax(merits[nodes] >= best - TIE * abs(best))])


def best_or_hub(problem: Problem, merits: Floats) -> int:
    """Return the free candidate of largest merit or, once merits run out, of largest out-degree."""
    nodes = problem.remaining()
    if merits[nodes].max() <= 0:
        merits = problem.model.network.out_degree.astype(float)
    return first_best(nodes, merits)

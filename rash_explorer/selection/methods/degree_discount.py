"""Degree discount (Chen, Wang and Yang, 2009), on the dynamic degree where edges have times."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..._arrays import Floats
from ...networks.network import SignedNetwork
from ..problem import Problem
from .ranking import best_or_hub, first_best, outgoing, seeded

_CHANCE = 0.01  # q, the activation probability that the discount assumes
_WINDOWS = 10


def degree_discount(problem: Problem) -> Iterator[int]:
    """Yield the node of largest degree, discounted for the seeds that already point at it."""
    network = problem.model.network
    edges = outgoing(network, network.weights != 0)
    degree = dynamic_degree(_windows(network), network.n_nodes)
    dynamic = degree.any()
    if not dynamic:
        degree = network.out_degree.astype(float)
    while True:
        seeds = seeded(problem) @ edges
        merits = degree - 2 * seeds - (degree - seeds) * seeds * _CHANCE
        # Most nodes have no dynamic degree, so those merits do run out.
        yield best_or_hub(problem, merits) if dynamic else first_best(problem.remaining(), merits)


def dynamic_degree(windows: Sequence[sparse.csr_array], size: int) -> Floats:
    """Sum each node's degree per window, weighted by the share of neighbours it has just lost."""
    degree = np.zeros(size)
    for before, now in pairwise(windows):
        earlier, current = before.sum(axis=1), now.sum(axis=1)
        lost = earlier - before.multiply(now).sum(axis=1)
        degree += current * lost / np.maximum(current + lost, 1)
    return degree


def _windows(network: SignedNetwork) -> list[sparse.csr_array]:
    """Cut the timed edges into equal spans of time, each a 0/1 matrix."""
    if network.times is None or not (timed := np.isfinite(network.times)).any():
        return []
    cuts = np.linspace(network.times[timed].min(), network.times[timed].max(), _WINDOWS + 1)
    window = np.digitize(network.times, cuts[1:-1])
    ends, shape = np.stack([network.sources, network.targets]), (network.n_nodes,) * 2
    parts = (ends[:, timed & (window == index)] for index in range(_WINDOWS))
    return [sparse.csr_array((np.ones(part.shape[1]), tuple(part)), shape) for part in parts]

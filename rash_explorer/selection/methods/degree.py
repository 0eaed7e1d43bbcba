"""Heuristics that count neighbours: coverage, degree discount and the reaction to a rumour."""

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


def high_degree(problem: Problem) -> Iterator[int]:
    """Yield the node that covers most of the vulnerable nodes left: itself and its friends."""
    network = problem.model.network
    covers = outgoing(network, network.weights > 0).maximum(sparse.eye_array(network.n_nodes))
    while True:
        uncovered = (problem.loss.weights > 0) & (seeded(problem) @ covers == 0)
        yield best_or_hub(problem, covers @ uncovered)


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
    return [outgoing(network, timed & (window == index)) for index in range(_WINDOWS)]


def reactive(problem: Problem) -> Iterator[int]:
    """Yield the nodes that the other side reaches most strongly and that have most friends to tell.

    With no seeds on the other side, the k nodes with most hostile out-edges stand in for them.
    The ranking then depends on k.
    """
    network = problem.model.network
    sources = problem.start == -problem.objective.sign
    hostile = np.bincount(network.sources[network.weights < 0], minlength=network.n_nodes)
    if not sources.any():
        sources[np.argsort(-hostile, kind="stable")[: problem.k]] = True
        sources &= hostile > 0
    exposure = sources @ outgoing(network, abs(network.weights))
    merits = np.where(sources, 0, exposure * (1 + network.out_degree - hostile))
    # Stand-in sources are hubs, so filling the budget by plain out-degree would seed them.
    filler = np.where(sources, -1.0, network.out_degree)
    while True:
        nodes = problem.remaining()
        yield first_best(nodes, merits if merits[nodes].max() > 0 else filler)

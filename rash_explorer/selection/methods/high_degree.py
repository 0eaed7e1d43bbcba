"""High degree: cover as many vulnerable nodes as possible with each seed's friends."""

from collections.abc import Iterator

from scipy import sparse

from ..problem import Problem
from .ranking import best_or_hub, outgoing, seeded


def high_degree(problem: Problem) -> Iterator[int]:
    """Yield the node that covers most of the vulnerable nodes left: itself and its friends."""
    network = problem.model.network
    covers = outgoing(network, network.weights > 0).maximum(sparse.eye_array(network.n_nodes))
    while True:
        uncovered = (problem.loss.weights > 0) & (seeded(problem) @ covers == 0)
        yield best_or_hub(problem, covers @ uncovered)

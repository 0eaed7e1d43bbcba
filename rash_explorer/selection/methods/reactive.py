"""Reactive: answer a rumour where it arrives."""

from collections.abc import Iterator

import numpy as np

from ..problem import Problem
from .ranking import first_best, outgoing


def reactive(problem: Problem) -> Iterator[int]:
    """Yield the nodes that the other side reaches most strongly and that have most friends to tell.

    With no seeds on the other side, the k nodes with most hostile out-edges stand in for them.
    The ranking then depends on k.
    """
    network = problem.model.network
    sources = problem.start == -problem.sign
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

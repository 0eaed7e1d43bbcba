"""Betweenness centrality: exact on small networks, from sampled sources on large ones."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from ..._arrays import Floats, Indices
from ...networks.network import SignedNetwork
from ..problem import Problem
from .ranking import best_or_hub, outgoing

_EXACT_WORK = 3e8  # nodes × edges: a few seconds of exact counting
_SOURCES = 128


def betweenness(problem: Problem) -> Iterator[int]:
    """Yield the nodes that lie on most shortest directed paths, signs and strengths ignored."""
    network = problem.model.network
    if is_sampled(network):
        talkers = np.flatnonzero(network.out_degree)
        sources = problem.rng.choice(talkers, min(_SOURCES, len(talkers)), replace=False)
        merits = centrality_from(network, sources, problem.report)
    else:
        merits = exact_centrality(network, problem.report)
    while True:
        yield best_or_hub(problem, merits)


def is_sampled(network: SignedNetwork) -> bool:
    """Tell whether a network is too large to count the paths from every node."""
    return network.n_nodes * network.n_edges > _EXACT_WORK


def exact_centrality(
    network: SignedNetwork, report: Callable[[float], None] = lambda share: None
) -> Floats:
    """Return every node's betweenness, not normalised."""
    try:
        import rustworkx
    except ImportError:  # it has no wheel for Windows on ARM
        return centrality_from(network, np.flatnonzero(network.out_degree), report)

    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from(range(network.n_nodes))
    graph.extend_from_edge_list(
        list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    )
    counts = rustworkx.digraph_betweenness_centrality(graph, normalized=False)
    return np.array([counts[node] for node in range(network.n_nodes)])


def centrality_from(
    network: SignedNetwork, sources: Indices, report: Callable[[float], None]
) -> Floats:
    """Return the betweenness that is due to paths from the given sources.

    rustworkx cannot restrict the sources. In breadth-first order the edges on shortest paths form
    a triangular matrix, so Brandes's two sweeps are two of SciPy's triangular solves.
    """
    from scipy.sparse import csgraph
    from scipy.sparse.linalg import spsolve_triangular

    edges = outgoing(network, network.weights != 0)
    centrality = np.zeros(network.n_nodes)
    for done, source in enumerate(sources):
        report(done / len(sources))
        hops = csgraph.dijkstra(edges, indices=source, unweighted=True)
        reached = np.argsort(hops, kind="stable")[: np.isfinite(hops).sum()]
        if hops[reached[-1]] < 2:
            continue
        rank = np.empty(network.n_nodes, dtype=np.int32)
        rank[reached] = np.arange(len(reached))
        hops[np.isinf(hops)] = np.nan
        onward = np.flatnonzero(np.repeat(hops + 1, network.out_degree) == hops[network.targets])
        ends = rank[network.sources[onward]], rank[network.targets[onward]]
        steps = sparse.csr_array((np.ones(len(onward)), ends), shape=(len(reached),) * 2)
        sweep = sparse.eye_array(len(reached), format="csr") - steps
        forward = sweep.T.tocsr()
        paths = spsolve_triangular(forward, reached == source, lower=True, unit_diagonal=True)
        beyond = spsolve_triangular(sweep, 1 / paths, lower=False, unit_diagonal=True)
        through = paths * (steps @ beyond)
        centrality[reached[1:]] += through[1:]
    return centrality

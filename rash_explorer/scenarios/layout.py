"""Positions for the nodes of a small network, inside a box of `WIDTH` by `HEIGHT`."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from .._arrays import Floats, frozen
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork

WIDTH, HEIGHT = 1.6, 1.0
DRAWABLE = 150  # with more nodes than this, a drawing is a hairball

Point = tuple[float, float]
_BOX = np.array([WIDTH, HEIGHT])


def place(network: SignedNetwork, layout: Mapping[Label, Point] | None = None) -> Floats:
    """Return an (n, 2) array of positions in node order.

    A ``layout`` that spills out of the box is scaled to fit, and nodes that it leaves out get
    free spots. Without one, linked nodes are put near each other, whatever the sign.
    """
    layout = layout or {}
    if network.n_nodes - len(layout) > DRAWABLE:
        raise InputError(
            f"A network of {network.n_nodes:,} nodes is too large to draw (the limit is "
            f"{DRAWABLE}). Use plot_neighbourhood or plot_distribution, or give your own layout."
        )
    if not layout:
        return frozen(_automatic(network))
    points = np.array(list(layout.values()))
    if ((points < 0) | (points > _BOX)).any():
        points = _fitted(points)
    placed = dict(zip(layout, points, strict=True))
    for node in network.nodes:
        if node not in placed:
            placed[node] = free_spot(np.array(list(placed.values())))
    return frozen(np.array([placed[node] for node in network.nodes]))


def free_spot(taken: Floats) -> Floats:
    """Return the point of a grid over the box that is farthest from all those taken."""
    grid = np.mgrid[0:1:33j, 0:1:21j].reshape(2, -1).T * _BOX
    room = np.linalg.norm(grid[:, None] - taken.reshape(-1, 2), axis=2).min(axis=1, initial=WIDTH)
    off_centre = np.linalg.norm(grid - _BOX / 2, axis=1)
    return grid[np.argmax(room - 0.1 * off_centre)].round(3)


def _automatic(network: SignedNetwork) -> Floats:
    n = network.n_nodes
    links = sparse.csr_array((np.ones(network.n_edges), (network.sources, network.targets)), (n, n))
    hops = shortest_path(links, directed=False, unweighted=True)
    linked = np.isfinite(hops).sum(axis=1) > 1
    points = np.empty((n, 2))
    points[linked] = _by_distance(hops[np.ix_(linked, linked)])
    # Nodes with no neighbours would push the rest into a corner, so they take what room is left.
    placed = linked.copy()
    for node in np.flatnonzero(~linked):
        points[node], placed[node] = free_spot(points[placed]), True
    return _spread(points).round(3)


def _by_distance(hops: Floats) -> Floats:
    """Place nodes so that their distances resemble the number of edges between them."""
    import networkx as nx

    n = len(hops)
    if n < 3:
        return np.column_stack([np.linspace(0, WIDTH, n + 2)[1:-1], np.full(n, HEIGHT / 2)])
    # Separate components sit just beyond each other's reach, instead of infinitely far away.
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    distances = {node: dict(enumerate(row)) for node, row in enumerate(hops)}
    points = np.array(list(nx.kamada_kawai_layout(nx.empty_graph(n), dist=distances).values()))
    points -= points.mean(axis=0)
    longest_first = np.linalg.svd(points, full_matrices=False).Vh
    return _fitted(points @ longest_first.T, stretch=1.6)


def _fitted(points: Floats, stretch: float = 1.0) -> Floats:
    """Centre points in the box, scaling one axis at most ``stretch`` times more than the other."""
    low, high = points.min(axis=0) / 2, points.max(axis=0) / 2  # halved, so that no sum overflows
    scale = _BOX / 2 / np.maximum(high - low, 1e-9)
    fitted = (points - (low + high)) * np.minimum(scale, stretch * scale.min()) + _BOX / 2
    return np.clip(fitted, 0, _BOX)


def _spread(points: Floats) -> Floats:
    """Push apart nodes that would overlap."""
    room = min(0.75 / np.sqrt(max(len(points), 1)), 0.25)
    # The nudge separates nodes that lie exactly on top of each other.
    points = points + np.random.default_rng(0).normal(0, 1e-4, points.shape)
    for _ in range(60):
        apart = points[:, None] - points
        distance = np.maximum(np.linalg.norm(apart, axis=2, keepdims=True), 1e-9)
        push = apart / distance * np.maximum(room - distance, 0)
        points = np.clip(points + 0.3 * push.sum(axis=1), 0, _BOX)
    return points

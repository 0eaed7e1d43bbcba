"""Position by ties: where each node is drawn, inside a box of `WIDTH` by `HEIGHT`.

Tied nodes lie near each other, and friends nearer than foes. Direction and strength play no part.
The same network always gets the same positions.
"""

from collections.abc import Callable, Iterator, Mapping

import numpy as np
import scipy  # its subpackages load on first use, and a toy with a layout of its own needs none
from scipy import sparse

from .._arrays import Floats, Indices, Mask, frozen
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from . import layout_cache
from .forces import by_distance, by_forces

WIDTH, HEIGHT = 1.6, 1.0
DRAWABLE = 150  # up to this many nodes, a layout takes no time to speak of

Point = tuple[float, float]
_BOX = np.array([WIDTH, HEIGHT])
_HOSTILE_LENGTH = 2.0  # of a tie between foes, where one between friends has length 1
_MOST_COMPONENTS_LAID_OUT = 100  # smaller ones are too small on the page to show their shape


def place(
    network: SignedNetwork,
    layout: Mapping[Label, Point] | None = None,
    *,
    check: Callable[[], None] = lambda: None,
) -> Floats:
    """Return an (n, 2) array of positions in node order. Safe to call from any thread.

    Parameters
    ----------
    network
        A network of any size.
    layout
        Positions to keep, by label. They are scaled to fit if they spill out of the box.
    check
        Called many times a second during long work. Raise from it to cancel.
    """
    layout = layout or {}
    if _mostly_given(network, layout):
        points = np.full((network.n_nodes, 2), np.nan)
    else:
        points = layout_cache.remembered(network, lambda: _automatic(network, check), check)
        if not layout:
            return points
        points = points.copy()
    given = np.array(list(layout.values()))
    spills = ((given < 0) | (given > _BOX)).any()
    points[[network.index(node) for node in layout]] = _fitted(given, _BOX) if spills else given
    return frozen(_with_free_spots(points))


def is_placed(network: SignedNetwork, layout: Mapping[Label, Point] | None = None) -> bool:
    """Return whether `place` would return at once for this network and layout."""
    return (
        network.n_nodes <= DRAWABLE
        or _mostly_given(network, layout or {})
        or layout_cache.recall(network) is not None
    )


def spacing(n_nodes: int) -> float:
    """Return the distance that an automatic layout tries to leave between any two nodes."""
    # A larger network gets less than its even share of the box, so that its clusters show.
    share = np.interp(np.log10(max(n_nodes, 1)), [1.5, 3.5], [0.75, 0.55])
    return float(min(share / np.sqrt(max(n_nodes, 1)), 0.25))


def sunflower(count: int) -> Floats:
    """Return points that fill a disc of radius 1 evenly, from the centre outwards."""
    order = np.arange(count)
    turns = order * np.pi * (3 - np.sqrt(5))
    radii = np.sqrt((order + 0.5) / count) if count > 1 else np.zeros(count)
    return radii[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])


def _mostly_given(network: SignedNetwork, layout: Mapping[Label, Point]) -> bool:
    return bool(layout) and network.n_nodes - len(layout) <= DRAWABLE


def _with_free_spots(points: Floats) -> Floats:
    """Move each point that is NaN to the spot of a grid that is farthest from all the others."""
    missing = np.isnan(points[:, 0])
    if not missing.any():
        return points
    grid = np.mgrid[0:1:33j, 0:1:21j].reshape(2, -1).T * _BOX
    room = np.minimum(scipy.spatial.KDTree(points[~missing]).query(grid)[0], WIDTH)
    off_centre = np.linalg.norm(grid - _BOX / 2, axis=1)
    for node in np.flatnonzero(missing):
        points[node] = grid[np.argmax(room - 0.1 * off_centre)].round(3)
        room = np.minimum(room, np.linalg.norm(grid - points[node], axis=1))
    return points


def _automatic(network: SignedNetwork, check: Callable[[], None]) -> Floats:
    ties = _ties(network)
    if network.n_nodes > DRAWABLE:
        return _spread(_side_by_side(ties, check), check).round(5)
    # Nodes with no neighbours would push the rest into a corner, so they take what room is left.
    linked: Mask = np.diff(ties.indptr) > 0
    points = np.full((network.n_nodes, 2), np.nan)
    if linked.sum() == 2:
        points[linked] = _BOX * [[1 / 3, 1 / 2], [2 / 3, 1 / 2]]
    elif linked.any():
        points[linked] = _filling(by_distance(ties[linked][:, linked]), _BOX)
    return _spread(_with_free_spots(points), check).round(3)


def _ties(network: SignedNetwork) -> sparse.csr_array:
    """Return the ideal length of each tie, both ways round. Hostility on either side counts."""
    between = network.sources != network.targets
    lengths = np.where(network.weights[between] < 0, _HOSTILE_LENGTH, 1.0)
    ends = network.sources[between].astype(np.int32), network.targets[between].astype(np.int32)
    one_way = sparse.csr_array(
        (lengths / lengths.min(initial=np.inf), ends), (network.n_nodes,) * 2
    )
    return one_way.maximum(one_way.T).tocsr()


def _side_by_side(ties: sparse.csr_array, check: Callable[[], None]) -> Floats:
    """Lay out each connected component in a part of the box of its own, the largest on the left."""
    component = sparse.csgraph.connected_components(ties, directed=False)[1]
    sizes = np.bincount(component)
    members = np.split(np.argsort(component, kind="stable"), sizes.cumsum()[:-1])
    largest_first = np.argsort(-sizes, kind="stable")
    points = np.empty((len(component), 2))
    for rank, (corner, box) in enumerate(_tiles(sizes[largest_first], np.zeros(2), _BOX)):
        check()
        nodes = members[largest_first[rank]]
        # A gap round each component, of about the room that one of its nodes has.
        gap = np.minimum(np.sqrt(box.prod() / len(nodes)), 0.7 * box) * (len(sizes) > 1)
        if len(nodes) < 4 or rank >= _MOST_COMPONENTS_LAID_OUT:
            reach = min((box - gap).min() / 2, spacing(len(points)) * np.sqrt(len(nodes)) / 2)
            points[nodes] = corner + box / 2 + reach * sunflower(len(nodes))
        else:
            own = ties[nodes][:, nodes]
            shape = (
                by_distance(own) if len(nodes) <= DRAWABLE else _reined_in(by_forces(own, check))
            )
            points[nodes] = corner + gap / 2 + _filling(shape, box - gap)
    return points


def _tiles(sizes: Indices, corner: Floats, box: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Cut a rectangle into one tile for each size, and yield their corners and extents in order."""
    if len(sizes) == 1:
        yield corner, box
        return
    so_far = sizes.cumsum() / sizes.sum()
    first = min(int(np.searchsorted(so_far, 0.5)) + 1, len(sizes) - 1)
    along = np.eye(2)[box.argmax()] * box
    # The last few nodes get more than their share, which would be a sliver.
    share = min(so_far[first - 1], 0.97)
    yield from _tiles(sizes[:first], corner, box - (1 - share) * along)
    yield from _tiles(sizes[first:], corner + share * along, box - share * along)


def _reined_in(points: Floats) -> Floats:
    """Draw the outermost nodes in, so that a few stragglers do not set the scale."""
    points = points - np.median(points, axis=0)
    distance = np.maximum(np.hypot(*points.T), 1e-9)
    rim = np.quantile(distance, 0.95)
    beyond = np.maximum(distance - rim, 0)
    return (
        points
        * ((distance - beyond + 0.2 * rim * np.tanh(beyond / (0.2 * rim))) / distance)[:, None]
    )


def _filling(points: Floats, box: Floats) -> Floats:
    """Turn points so that their long axis is the box's, and stretch them a little to fill it."""
    x, y = (points - points.mean(axis=0)).T
    turn = np.arctan2(2 * x @ y, x @ x - y @ y) / 2 + (np.pi / 2 if box[1] > box[0] else 0)
    turned = (x + 1j * y) * np.exp(-1j * turn)
    return _fitted(np.column_stack([turned.real, turned.imag]), box, stretch=1.6)


def _fitted(points: Floats, box: Floats, stretch: float = 1.0) -> Floats:
    """Centre points in a box, scaling one axis at most ``stretch`` times more than the other."""
    low, high = points.min(axis=0) / 2, points.max(axis=0) / 2  # halved, so that no sum overflows
    scale = box / 2 / np.maximum(high - low, 1e-9)
    fitted = (points - (low + high)) * np.minimum(scale, stretch * scale.min()) + box / 2
    return np.clip(fitted, 0, box)


def _spread(points: Floats, check: Callable[[], None]) -> Floats:
    """Push apart nodes that would overlap."""
    n, room = len(points), spacing(len(points))
    if n < 2:
        return points
    # The nudge separates nodes that lie exactly on top of each other.
    points = points + np.random.default_rng(0).normal(0, room / 1000, points.shape)
    # Overlaps are plainest, and cheapest to mend, among few nodes.
    for _ in range(int(np.clip(100_000 / n, 6, 80))):
        check()
        distance, nearest = scipy.spatial.KDTree(points, balanced_tree=False).query(
            points, range(2, min(n, 7) + 1)
        )
        overlap = np.maximum(room - distance, 0) / np.maximum(distance, 1e-12)
        push = np.einsum("ij,ijk->ik", overlap, points[:, None] - points[nearest])
        points = np.clip(points + 0.45 * push, 0, _BOX)
    return points

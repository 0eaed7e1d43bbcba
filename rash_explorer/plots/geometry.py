"""Where the arrows and labels of a drawn network go in a figure.

Lengths are in the units of the layout, so the two axes must share one scale. Inside this module a
point is a complex number, which makes a turn a multiplication.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Mask
from ..networks.network import SignedNetwork
from ..scenarios.layout import HEIGHT, WIDTH
from .picture import dot_radii

__all__ = [
    "HEIGHT",
    "MARGIN",
    "WIDTH",
    "Arrows",
    "arrows",
    "edge_midpoints",
    "label_offsets",
    "node_radius",
]

MARGIN = 0.17  # room round the layout for labels and self-loops

Points = NDArray[np.complex128]

# In node radii.
_CLEARANCE = 1.3
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 0.8, 0.32
_SIDESTEP = 0.38
_LOOP_CENTRE, _LOOP_RADIUS = 1.7, 0.95


class Arrows(NamedTuple):
    """Lines to stroke and triangles to fill, each a (2, m) array with NaN between pieces."""

    shafts: Floats
    heads: Floats


def node_radius(n_nodes: int) -> float:
    """Return a radius at which ``n_nodes`` nodes leave room for their edges."""
    return float(dot_radii(n_nodes, 0))


def arrows(
    network: SignedNetwork,
    positions: Floats,
    *,
    radius: float | None = None,
    only: Mask | None = None,
) -> dict[str, Arrows]:
    """Return the ``"supportive"`` and the ``"hostile"`` arrows, of ``only`` some edges if given."""
    radius = radius or node_radius(network.n_nodes)
    paths = _paths(network, positions, radius)
    shown = np.ones(network.n_edges, dtype=bool) if only is None else only
    result = {}
    for kind, mask in (("supportive", network.weights > 0), ("hostile", network.weights < 0)):
        chosen = [paths[edge] for edge in np.flatnonzero(mask & shown)]
        heads = [_head(path[-2], path[-1], radius) for path in chosen]
        result[kind] = Arrows(_joined([path[:-1] for path in chosen]), _joined(heads))
    return result


def edge_midpoints(network: SignedNetwork, positions: Floats) -> Floats:
    """Return a point about halfway along each drawn edge, with shape (edges, 2).

    Opposite edges lie close together, so theirs are each nearer to its own source.
    """
    paths = _paths(network, positions, node_radius(network.n_nodes))
    shares = np.where(_two_way(network), 0.28, 0.5)
    middles = [
        path[0] + share * (path[-1] - path[0]) if len(path) == 3 else path[len(path) // 2]
        for path, share in zip(paths, shares, strict=True)
    ]
    return _pairs(np.array(middles, dtype=complex))


def label_offsets(network: SignedNetwork, positions: Floats) -> Floats:
    """Return for each node the unit vector along which its label is clear of edges and nodes."""
    points = _points(positions)
    taken = _bearings(network, points)
    for node, bearing in _loop_bearings(network, taken).items():
        taken[node] += [bearing * np.exp(0.5j), bearing / np.exp(0.5j)]
    for bearings, steps in zip(taken, points - points[:, None], strict=True):
        near = steps[(abs(steps) > 0) & (abs(steps) < 5.5 * node_radius(network.n_nodes))]
        bearings += (near / abs(near)).tolist()
    return _pairs(np.array([_clearest(bearings) for bearings in taken], dtype=complex))


def _paths(network: SignedNetwork, positions: Floats, radius: float) -> list[Points]:
    """Return each edge as the points of its shaft, followed by the tip of its head."""
    points = _points(positions)
    edges = zip(network.sources.tolist(), network.targets.tolist(), _two_way(network), strict=True)
    loops = _loop_bearings(network, _bearings(network, points))
    return [
        points[source] + radius * loops[source] * _LOOP
        if source == target
        else _straight(points[source], points[target], radius, two_way)
        for source, target, two_way in edges
    ]


def _two_way(network: SignedNetwork) -> list[bool]:
    pairs = list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    present = set(pairs)
    return [(target, source) in present for source, target in pairs]


def _straight(source: complex, target: complex, radius: float, two_way: bool) -> Points:
    length = abs(target - source)
    along = (target - source) / length if length else 1
    # Between close nodes the arrow shrinks, so that it never points backwards.
    gap = min(_CLEARANCE * radius, 0.4 * length)
    head = min(_HEAD_LENGTH * radius, length - 2 * gap)
    aside = -1j * _SIDESTEP * radius * two_way
    return source + along * (np.array([gap, length - gap - head, length - gap]) + aside)


def _loop() -> Points:
    """Return a self-loop on a node of radius 1 at the origin, pointing right."""
    turns = np.append(np.linspace(-2.3, 1.45, 20), 2.3)
    return _LOOP_CENTRE + _LOOP_RADIUS * np.exp(1j * turns)


_LOOP = _loop()


def _head(base: complex, tip: complex, radius: float) -> Points:
    side = 1j * (tip - base) / (abs(tip - base) or 1) * _HEAD_HALF_WIDTH * radius
    return np.array([tip, base + side, base - side, tip])


def _bearings(network: SignedNetwork, points: Points) -> list[list[complex]]:
    """Return the directions in which edges leave or reach each node."""
    taken: list[list[complex]] = [[] for _ in points]
    for source, target in zip(network.sources.tolist(), network.targets.tolist(), strict=True):
        if step := complex(points[target] - points[source]):
            taken[source].append(step / abs(step))
            taken[target].append(-step / abs(step))
    return taken


def _loop_bearings(network: SignedNetwork, taken: list[list[complex]]) -> dict[int, complex]:
    looped = network.sources[network.sources == network.targets]
    return {node: _clearest(taken[node]) for node in looped.tolist()}


# Labels read best below or above a node, so those come first and win ties.
_COMPASS = np.exp(1j * np.radians([-90, 90, -45, -135, 45, 135, 0, 180]))


def _clearest(taken: list[complex]) -> complex:
    """Return the first compass direction that is well clear of all taken, or else the clearest."""
    room = abs(np.angle(_COMPASS[:, None] / np.array(taken))).min(axis=1, initial=np.pi)
    return complex(_COMPASS[np.minimum(room, 1.0).round(6).argmax()])


def _points(positions: Floats) -> Points:
    return positions[:, 0] + 1j * positions[:, 1]


def _pairs(points: Points) -> Floats:
    return np.column_stack([points.real, points.imag])


def _joined(pieces: list[Points]) -> Floats:
    gap = [complex(np.nan, np.nan)]
    parts = [part for piece in pieces for part in (gap, piece)]
    return _pairs(np.concatenate([np.empty(0, dtype=complex), *parts])[1:]).T.copy()

"""The part of a large network that lies round one node."""

from typing import NamedTuple

import numpy as np

from .._arrays import Floats, Indices
from .._checks import whole_number
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels
from .layout import HEIGHT, WIDTH


class Neighbourhood(NamedTuple):
    """A node, its closest neighbours, and its own edges to them."""

    network: SignedNetwork
    indices: Indices  # where these nodes are in the whole network's node order
    positions: Floats
    hidden: int  # neighbours that were left out


def neighbourhood(network: SignedNetwork, node: Label, most: int = 24) -> Neighbourhood:
    """Return a node at the centre of a ring of at most ``most`` neighbours.

    Those who influence it come before those it only influences, and strong ties before weak.
    Friends and foes are each kept in proportion, so that the picture does not mislead. Edges
    between neighbours are left out.
    """
    centre, most = network.index(node), whole_number("most", most, 1)
    edges = np.flatnonzero((network.sources == centre) | (network.targets == centre))
    sources, targets, weights = (
        a[edges] for a in (network.sources, network.targets, network.weights)
    )
    others = np.where(sources == centre, targets, sources)
    ranked = np.lexsort((-abs(weights), targets != centre))
    ranked = ranked[others[ranked] != centre]
    leading = ranked[np.sort(np.unique(others[ranked], return_index=True)[1])]  # one edge for each
    friends, foes = leading[weights[leading] > 0], leading[weights[leading] < 0]
    room = min(most, len(leading))
    for_foes = -(-room * len(foes) // max(len(leading), 1))
    ring = others[np.concatenate([friends[: room - for_foes], foes[:for_foes]])]

    shown = np.isin(others, [centre, *ring])
    ends = node_labels(network, sources[shown]), node_labels(network, targets[shown])
    part = SignedNetwork.from_edges(
        zip(*ends, weights[shown].tolist(), strict=True), nodes=[node], name=network.name
    )
    turns = _even_turns(room)
    offsets = np.vstack([[0, 0], np.column_stack([np.cos(turns), np.sin(turns)])])
    indices = np.array([centre, *ring], dtype=np.intp)
    order = np.argsort(indices)
    positions = (1 + offsets[order]) / 2 * [WIDTH, HEIGHT]
    return Neighbourhood(part, indices[order], positions, len(leading) - room)


def _even_turns(count: int) -> Floats:
    """Return angles, clockwise from the left, that space points evenly round the box's ellipse."""
    turns = np.linspace(np.pi, -np.pi, 361)
    along = np.hypot(WIDTH * np.sin(turns), HEIGHT * np.cos(turns)).cumsum()
    return np.interp(np.linspace(along[0], along[-1], count, endpoint=False), along, turns)

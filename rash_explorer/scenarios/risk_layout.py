"""Position by risk: in-degree across and susceptibility λ up, so hubs lie far from the vulnerable.

Most nodes of a real network share their in-degree and λ with hundreds of others. So both axes are
cut into bands, crowded bands are made wider, and the nodes of each cell are packed side by side.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._arrays import Floats, Indices, frozen
from ..networks.network import SignedNetwork
from .layout import HEIGHT, WIDTH, spacing

_ROW_HEIGHT = np.sqrt(3) / 2  # between rows of touching discs of diameter 1
_FILL = 0.9  # the share of a cell's width and height that its nodes may take
_MOST_COLUMNS = 9
_STEPS_OF_SUSCEPTIBILITY = 5


class Axis(NamedTuple):
    """A row of bands. Band i lies between ``edges[i]`` and ``edges[i + 1]``."""

    title: str
    edges: tuple[float, ...]
    labels: tuple[str, ...]


class RiskLayout(NamedTuple):
    """Positions in the layout's box, with the axes that give them meaning."""

    positions: Floats
    room: Floats  # for each node, the diameter at which it would touch its neighbours
    x: Axis
    y: Axis


def by_risk(network: SignedNetwork, susceptibility: Floats) -> RiskLayout:
    """Place every node in the cell for its in-degree and its λ.

    Parameters
    ----------
    network
        A network of any size.
    susceptibility
        Each node's λ, in node order.
    """
    column, column_labels = _degree_bands(network.in_degree)
    row, row_labels = _susceptibility_bands(susceptibility)
    counts = np.zeros((len(column_labels), len(row_labels)), dtype=int)
    np.add.at(counts, (column, row), 1)
    across = _edges(counts.max(axis=1), WIDTH)
    up = _edges(counts.max(axis=0), HEIGHT)

    positions, room = np.empty((network.n_nodes, 2)), np.empty(network.n_nodes)
    # Within a cell, too, λ grows upwards.
    order = np.lexsort((network.in_degree, susceptibility, row, column))
    cells = np.split(order, counts.cumsum()[:-1])
    for (i, j), nodes in zip(np.ndindex(counts.shape), cells, strict=True):
        if len(nodes):
            low, high = np.array([across[i], up[j]]), np.array([across[i + 1], up[j + 1]])
            pile, room[nodes] = _pile(
                len(nodes), _FILL * (high - low), 2 * spacing(network.n_nodes)
            )
            positions[nodes] = (low + high) / 2 + pile
    return RiskLayout(
        frozen(positions),
        frozen(room),
        Axis("In-degree: how many nodes influence it", across, column_labels),
        Axis("Susceptibility λ: how much it heeds foes", up, row_labels),
    )


def _degree_bands(degree: Indices) -> tuple[Indices, tuple[str, ...]]:
    """Return each node's band and the bands' labels. Bands grow in steps, as on a log scale."""
    least, most = (int(degree.min()), int(degree.max())) if len(degree) else (0, 0)
    starts = list(range(least, most + 1))
    for steps in (range(1, 10), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,)):
        if len(starts) > _MOST_COLUMNS:
            round_numbers = (step * 10**power for power in range(10) for step in steps)
            starts = [least, *(start for start in round_numbers if least < start <= most)]
            # The few largest hubs share the last band, if that saves a coarser scale.
            if len(starts) == _MOST_COLUMNS + 1:
                starts.pop()
    labels = (
        *(f"{low}" if high - low == 1 else f"{low}–{high - 1}" for low, high in pairwise(starts)),
        f"{starts[-1]}" if starts[-1] == most else f"{starts[-1]}+",
    )
    return np.searchsorted(starts, degree, side="right") - 1, labels


def _susceptibility_bands(susceptibility: Floats) -> tuple[Indices, tuple[str, ...]]:
    """Return each node's band and the bands' labels. Exactly 0 and exactly 1 have their own."""
    steps = _STEPS_OF_SUSCEPTIBILITY
    between = (f"{step / steps:g}–{(step + 1) / steps:g}" for step in range(steps))
    band = np.clip(np.floor(susceptibility * steps + 1e-9).astype(int), 0, steps - 1) + 1
    return band - (susceptibility <= 0) + (susceptibility >= 1), ("0", *between, "1")


def _edges(fullest_cell: Indices, length: float) -> tuple[float, ...]:
    """Share a length among bands: mostly evenly, to leave room for labels, and the rest by need."""
    need = np.sqrt(fullest_cell)
    widths = need + (1.5 * need.mean() or 1)
    return (0.0, *(length * widths.cumsum() / widths.sum()).tolist())


def _pile(count: int, cell: Floats, widest: float) -> tuple[Floats, float]:
    """Pack discs round the origin, as wide as fits the cell. Return their centres and diameter."""
    diameter = min(widest, *cell, np.sqrt(cell.prod() / count / _ROW_HEIGHT))
    width, height = cell.tolist()
    while _capacity(width, height, diameter) < count:
        diameter *= 0.98
    if count == 1:
        return np.zeros((1, 2)), diameter
    spots = _honeycomb(cell, diameter)
    spots = spots[np.argsort(((spots / cell) ** 4).sum(axis=1), kind="stable")[:count]]
    spots = spots[np.lexsort(spots.T)]
    return spots - (spots.min(axis=0) + spots.max(axis=0)) / 2, diameter


def _capacity(width: float, height: float, diameter: float) -> int:
    """Return how many discs `_honeycomb` would give, without placing them."""
    across, up = width / diameter - 1 + 1e-9, height / diameter - 1 + 1e-9
    rows = int(up / _ROW_HEIGHT) + 1
    return (rows + 1) // 2 * (int(across) + 1) + rows // 2 * int(across + 0.5)


def _honeycomb(cell: Floats, diameter: float) -> Floats:
    """Return the centres of as many touching discs as fit in a cell centred on the origin."""
    across, up = cell / diameter - 1 + 1e-9
    row, column = np.mgrid[: int(up / _ROW_HEIGHT) + 1, : int(across) + 1].reshape(2, -1)
    spots = np.column_stack([column + row % 2 / 2, row * _ROW_HEIGHT])
    spots = spots[spots[:, 0] <= across]
    return (spots - spots.max(axis=0) / 2) * diameter

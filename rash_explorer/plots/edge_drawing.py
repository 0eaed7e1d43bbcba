"""A network's edges in a figure: as arrows while they are few, and as plain lines beyond that."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from .._arrays import Floats
from ..networks.network import SignedNetwork
from . import palette
from .figure import SOFT_INK
from .geometry import arrows, edge_midpoints

_MOST_STRENGTHS, _MOST_ARROWS, _MOST_DASHED, _MOST_LINES = 20, 100, 1_000, 25_000
_DASHES = (0, (3, 2))
_COLOURS = {"supportive": palette.SUPPORTIVE, "hostile": palette.HOSTILE}
_NAMES = {"supportive": "friend", "hostile": "foe"}  # as in the map's legend


def draw_edges(ax: Axes, network: SignedNetwork, positions: Floats) -> list[Line2D]:
    """Draw the edges, and return their entries for the legend."""
    dashed = network.n_edges <= _MOST_DASHED
    styles: dict[str, dict[str, Any]] = {
        kind: {"color": colour, "linestyle": _DASHES if dashed and kind == "hostile" else "-"}
        for kind, colour in _COLOURS.items()
    }
    stride = 1
    if network.n_edges <= _MOST_ARROWS:
        _arrows(ax, network, positions, styles)
    else:
        stride = _lines(ax, network, positions, styles)
    sample = f" (1 in {stride} drawn)" if stride > 1 else ""
    return [
        Line2D([], [], label=_NAMES[kind] + sample, **style)
        for kind, style in styles.items()
        if kind == "supportive" or network.n_hostile
    ]


def _arrows(ax: Axes, network: SignedNetwork, positions: Floats, styles: dict[str, Any]) -> None:
    for kind, (shafts, heads) in arrows(network, positions).items():
        ax.plot(*shafts, linewidth=1.4, zorder=1, gid=kind, **styles[kind])
        ax.fill(*heads, color=_COLOURS[kind], linewidth=0, zorder=1)
    if network.n_edges <= _MOST_STRENGTHS and (abs(network.weights) != 1).any():
        style: dict[str, Any] = {"ha": "center", "va": "center", "size": 7.5, "color": SOFT_INK}
        patch = {"boxstyle": "round,pad=0.1", "fc": palette.PAPER, "lw": 0}
        for (x, y), weight in zip(edge_midpoints(network, positions), network.weights, strict=True):
            ax.text(x, y, f"{abs(weight):.2g}", bbox=patch, **style)


def _lines(ax: Axes, network: SignedNetwork, positions: Floats, styles: dict[str, Any]) -> int:
    """Draw a mutual tie as one line. Of very many, draw every n-th, and return that n."""
    ends = np.sort([network.sources, network.targets], axis=0).astype(np.int64)
    codes = np.unique((ends[0] * network.n_nodes + ends[1]) * 2 + (network.weights < 0))
    stride = -(-len(codes) // _MOST_LINES)
    pairs, hostile = np.divmod(codes[::stride], 2)
    segments = positions[np.column_stack(np.divmod(pairs, network.n_nodes))]
    # The more lines there are, the fainter each is, so that the nodes stay in front.
    faintness = {
        "alpha": min(9 / np.sqrt(len(pairs)), 0.8),
        "linewidth": float(np.clip(18 / np.sqrt(len(pairs)), 0.25, 1.1)),
        "rasterized": len(pairs) > _MOST_DASHED,
    }
    for is_hostile, (kind, style) in enumerate(styles.items()):
        lines = list(segments[hostile == is_hostile])
        ax.add_collection(LineCollection(lines, zorder=1, gid=kind, **style, **faintness))
    return stride

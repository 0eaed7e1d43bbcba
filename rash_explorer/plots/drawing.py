"""Draw a `Picture` with Matplotlib, in the colours and positions that the map gives it."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import EllipseCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import RegularPolygon
from matplotlib.patheffects import withStroke
from matplotlib.transforms import ScaledTranslation

from .._arrays import Floats
from .._checks import whole_number
from ..networks.network import SignedNetwork
from ..scenarios import Neighbourhood
from ..scenarios.layout import HEIGHT, WIDTH, sunflower
from ..scenarios.risk_layout import RiskLayout
from . import palette
from .edge_drawing import draw_edges
from .figure import GRID, SOFT_INK, heading, legend, literal, tidy
from .geometry import MARGIN, label_offsets
from .picture import CROWD, Picture, dot_radii

_MOST_LABELS = 70
_SHADES = 2049  # enough for neighbouring shades to be one and the same 8-bit colour
_SMALLEST_SEED = 0.011  # radius; a seed must stand out in a crowd
_BADGE = 0.056  # the diameter of a pick's number


class Drawing:
    """A network drawn once, and recoloured for each step of its run.

    Parameters
    ----------
    color
        What the colours show, or None for a network that has no run.
    part
        A neighbourhood to draw in place of the whole network.
    """

    def __init__(
        self,
        ax: Axes,
        picture: Picture,
        *,
        color: str | None = "awareness",
        position: str = "ties",
        part: Neighbourhood | None = None,
    ) -> None:
        network = part.network if part else picture.network
        self._ax, self._picture, self._color = ax, picture, color or "awareness"
        self._scale = picture.scale(self._color)
        self._shades = LinearSegmentedColormap.from_list("scale", self._scale.stops, _SHADES)
        self._nodes = part.indices if part else np.arange(network.n_nodes)
        self._positions = part.positions if part else picture.positions(position)
        by_risk = position == "risk"
        self._room = picture.risk.room if by_risk else np.full(network.n_nodes, np.inf)
        self._crowded = network.n_nodes > CROWD
        radii = dot_radii(network.n_nodes, 0, self._room)

        if by_risk:
            _risk_axes(ax, picture.risk)
            keys = []
        else:
            margin = MARGIN if network.n_nodes <= _MOST_LABELS else 0.04
            ax.set(xlim=(-margin, WIDTH + margin), ylim=(-margin, HEIGHT + margin), aspect="equal")
            ax.set_axis_off()
            keys = draw_edges(ax, network, self._positions)
        outline = 0 if self._crowded else min(6 / np.sqrt(max(network.n_nodes, 1)), 1)
        self._dots = self._discs(gid="nodes", ec=palette.OUTLINE, lw=outline, zorder=2)
        self._rings = self._discs(gid="reversed", ec=palette.REVERSED, lw=2 * outline, zorder=3)
        self._rings.set_facecolor("none")
        self._seeds = self._seed_marks(network, np.maximum(radii, _SMALLEST_SEED))
        if network.n_nodes <= _MOST_LABELS:
            _label(ax, network, self._positions, radii, on_nodes=by_risk)
        self._number_picks(network, radii)
        self._explain(keys, below=41 if by_risk else 0, coloured=color is not None)
        self._title = heading(ax, "")
        self._paint(0)

    def foreground(self) -> list[Artist]:
        """Return what a step changes and all that lies on top of it, from the bottom up."""
        ax = self._ax
        drawn = [*ax.collections, *ax.patches, *ax.lines, *ax.texts, self._title]
        above = [artist for artist in drawn if artist.zorder >= self._dots.zorder]
        return sorted(above, key=lambda artist: artist.zorder)

    def show(self, step: int | None = None, title: str = "") -> None:
        """Colour the nodes as at a step, by default the last, and say what that comes to."""
        model = self._picture.run.model
        step = model.horizon if step is None else whole_number("step", step, 0, model.horizon)
        self._paint(step)
        text = f"{title}{literal(model.description)}, step {step} of {model.horizon}"
        whole = len(self._nodes) == model.network.n_nodes
        if whole and (self._color != "awareness" or len(self._nodes) > _MOST_LABELS):
            text += f"\n{literal(self._picture.tally(self._color, step))}"
        self._title.set_text(text)

    def _paint(self, step: int) -> None:
        values = self._picture.values(self._color, step)[self._nodes]
        emphasis = self._scale.emphasis(values)
        diameters = 2 * dot_radii(len(values), emphasis, self._room)
        colours = self._shades(self._scale.places(values))
        for node, mark in self._seeds.items():
            mark.set_facecolor(colours[node])
        # Half of a large network ends near 0, and would bury the rest if it were drawn last.
        order = np.argsort(emphasis, kind="stable")
        order = order[~np.isin(order, list(self._seeds))]
        _move(self._dots, self._positions[order], diameters[order])
        self._dots.set(facecolor=colours[order])
        reversed_at = self._picture.run.reversal_steps[self._nodes]
        ringed = (reversed_at > 0) & (reversed_at <= step) & (not self._crowded)
        _move(self._rings, self._positions[ringed], 1.35 * diameters[ringed])

    def _discs(self, **style: Any) -> EllipseCollection:
        discs = EllipseCollection(
            [], [], 0, units="xy", offsets=np.empty((0, 2)), offset_transform=self._ax.transData
        )
        discs.set(rasterized=len(self._nodes) > 10 * CROWD, clip_on=False, **style)
        discs.set_in_layout(False)
        self._ax.add_collection(discs, autolim=False)
        return discs

    def _seed_marks(self, network: SignedNetwork, radii: Floats) -> dict[int, RegularPolygon]:
        """Draw seeds as squares and rumour sources as diamonds, and return them by node."""
        run, marks = self._picture.run, {}
        edge = palette.OUTLINE if network.n_nodes <= _MOST_LABELS else palette.INK
        for labels, turn in ((run.seeds, np.pi / 4), (run.negative_seeds, 0)):
            for node in (network.index(label) for label in labels if label in network):
                centre, radius = tuple(self._positions[node]), 1.27 * radii[node]
                marks[node] = RegularPolygon(centre, 4, radius=radius, orientation=turn)
                self._ax.add_patch(marks[node]).set(edgecolor=edge, zorder=2.5, gid="seed")
        return marks

    def _number_picks(self, network: SignedNetwork, radii: Floats) -> None:
        """Write each pick's number at the nearest spot that covers no pick and no other number."""
        picks = self._picture.picks
        shown = {rank: network.index(pick) for rank, pick in enumerate(picks, 1) if pick in network}
        taken = list(self._positions[list(shown.values())])
        offsets = sunflower(600) * 6 * _BADGE
        for rank, node in shown.items():
            spots = self._positions[node] + offsets[np.hypot(*offsets.T) > radii[node] + 0.012]
            room = np.linalg.norm(spots[:, None] - taken, axis=2).min(axis=1)
            inside = ((spots > -0.02) & (spots < [WIDTH + 0.02, HEIGHT])).all(axis=1)
            taken.append(spot := spots[np.argmax(np.minimum(room, _BADGE) * inside)])
            self._ax.plot(*np.transpose([self._positions[node], spot]), c=palette.INK, lw=0.6)
            badge = {"boxstyle": "circle,pad=0.18", "fc": palette.INK, "lw": 0}
            style: dict[str, Any] = {"ha": "center", "va": "center", "size": 7, "weight": "bold"}
            x, y = spot
            self._ax.text(
                x, y, str(rank), c=palette.PAPER, bbox=badge, zorder=5, gid="pick", **style
            )

    def _explain(self, keys: list[Line2D], *, below: float, coloured: bool) -> None:
        """Add the legend and the colour bar, which start ``below`` points under the axes."""
        ax, run = self._ax, self._picture.run
        marks = (
            ("seed", "s", palette.OUTLINE, run.seeds),
            ("rumour source", "D", palette.OUTLINE, run.negative_seeds),
            ("reversed", "o", palette.REVERSED, run.reversals[-1] and not self._crowded),
        )
        keys = keys + [
            Line2D([], [], ls="", marker=marker, mfc="none", mec=colour, mew=1.5, ms=8, label=name)
            for name, marker, colour, present in marks
            if present
        ]
        if keys:
            place = {"bbox_to_anchor": (0.5, 0), "bbox_transform": _lowered(ax, below - 6)}
            spacing = {"ncols": 5, "columnspacing": 1.2, "handletextpad": 0.5}
            legend(ax, handles=keys, loc="upper center", **place, **spacing)
        if coloured:
            top = _lowered(ax, below + 22 * bool(keys) + 26)
            strip = ax.inset_axes((0.2, 0, 0.6, 0.025), transform=top)
            shades = ScalarMappable(Normalize(0, 1), self._shades)
            bar = ax.figure.colorbar(shades, cax=strip, orientation="horizontal")
            places, words = zip(*self._scale.ticks, strict=True)
            bar.set_ticks(places, labels=words)
            strip.set_title(literal(self._scale.title), size=9, color=palette.INK, pad=3)
            strip.spines["outline"].set_visible(False)
            strip.tick_params(length=0, labelsize=9, labelcolor=SOFT_INK)


def _lowered(ax: Axes, points: float) -> Any:
    """Return the coordinates of the axes, moved down by a length that does not grow with them."""
    figure = ax.figure.figure  # the whole figure, even from a subfigure
    assert isinstance(figure, Figure)
    return ax.transAxes + ScaledTranslation(0, -points / 72, figure.dpi_scale_trans)


def _move(discs: EllipseCollection, centres: Floats, diameters: Floats) -> None:
    discs.set_offsets(centres)
    discs.set_widths(diameters)
    discs.set_heights(diameters)


def _risk_axes(ax: Axes, risk: RiskLayout) -> None:
    tidy(ax, x=risk.x.title, y=risk.y.title)
    ax.set(xlim=(0, WIDTH), ylim=(0, HEIGHT), aspect="equal")
    ax.grid(False)
    for axis, bands in ((ax.xaxis, risk.x), (ax.yaxis, risk.y)):
        edges = np.array(bands.edges)
        # The bands of the hubs are the narrowest, and have the longest labels.
        labels = [
            text.replace("–", "–\n") if axis is ax.xaxis and len(text) > 5 else text
            for text in bands.labels
        ]
        axis.set_ticks((edges[1:] + edges[:-1]) / 2, labels)
        axis.set_ticks(edges, minor=True)
        axis.grid(which="minor", color=GRID)
        axis.label.set_fontsize(9)
    ax.tick_params(which="both", length=0, labelsize=7.5)


def _label(
    ax: Axes, network: SignedNetwork, positions: Floats, radii: Floats, *, on_nodes: bool
) -> None:
    """Name each node where its edges leave room, or on top of it where nodes are packed."""
    halo = [withStroke(linewidth=2.5, foreground=palette.PAPER)]
    offsets = np.zeros_like(positions) if on_nodes else label_offsets(network, positions)
    size = 10 if network.n_nodes <= 20 else 8 if network.n_nodes <= 40 else 6
    for node, centre, offset, radius in zip(network.nodes, positions, offsets, radii, strict=True):
        across, up = np.sign(offset.round(3)).astype(int)
        x, y = centre + offset * (1.3 * radius + 0.008)
        ax.text(
            x,
            y,
            literal(node, max(round(130 * radius), 3) if on_nodes else 14),
            ha=("center", "left", "right")[across],
            va=("center", "bottom", "top")[up],
            fontsize=min(size, 7) if on_nodes else size,
            color=palette.INK,
            path_effects=halo,
            zorder=4,
        )

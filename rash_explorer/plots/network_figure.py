"""Drawings of a small network, or of one node's neighbourhood in a large one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, RegularPolygon
from matplotlib.patheffects import withStroke

from .._arrays import Floats, Indices
from .._checks import whole_number
from ..diffusion.run import Run
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..scenarios import Scenario, neighbourhood
from ..scenarios.gallery import toy_layout
from ..scenarios.layout import Point
from ..selection.result import Selection
from . import palette
from .figure import SOFT_INK, STATES, as_run, figure_and_axes, heading, legend, literal
from .geometry import HEIGHT, MARGIN, WIDTH, arrows, edge_midpoints, label_offsets, node_radius

_MOST_LABELS, _MOST_STRENGTHS = 60, 20
_EDGES: dict[str, Any] = {
    "supportive": (palette.SUPPORTIVE, "-"),
    "hostile": (palette.HOSTILE, (0, (3, 2))),
}


def plot_network(
    subject: SignedNetwork | Run | Scenario | Selection,
    *,
    step: int | None = None,
    layout: Mapping[Any, Point] | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw a network of up to 150 nodes, coloured by their states if ``subject`` has any.

    Parameters
    ----------
    subject
        A network, a run, a scenario, or a selection, whose picks are run.
    step
        The step to show. By default, the last.
    layout
        Positions (x, y) by label, in place of the scenario's or the automatic ones.
    ax
        Axes to draw on, in place of a new figure.
    """
    run = None if isinstance(subject, SignedNetwork) else as_run(subject)
    network = subject if isinstance(subject, SignedNetwork) else as_run(run).model.network
    positions = positions_of(subject, network, layout)
    figure, ax = figure_and_axes(ax, 7.2, 5.4)
    drawing = Drawing(ax, network, positions, run)
    if run is None:
        size = f"{network.n_nodes:,} nodes, {network.n_edges:,} edges"
        heading(ax, f"{literal(network.name, 40)}: {size}" if network.name else size)
    else:
        drawing.show(step)
    return figure


def plot_neighbourhood(
    subject: Run | Scenario | Selection,
    node: Label,
    *,
    step: int | None = None,
    most: int = 24,
    ax: Axes | None = None,
) -> Figure:
    """Draw one node of a network of any size, with at most ``most`` of its neighbours.

    The other arguments are those of `plot_network`.
    """
    run = as_run(subject)
    near = neighbourhood(run.model.network, node, most)
    figure, ax = figure_and_axes(ax, 7.2, 5.4)
    shown = near.network.n_nodes - 1
    count = f"{shown} of its {shown + near.hidden:,}" if near.hidden else f"its {shown}"
    title = f"Node {literal(node, 20)} and {count} neighbour{'s' * (shown + near.hidden != 1)}\n"
    Drawing(ax, near.network, near.positions, run, near.indices).show(step, title)
    return figure


def positions_of(subject: Any, network: SignedNetwork, layout: Any = None) -> Floats:
    """Return the given layout's positions, or else the scenario's, the toy's or automatic ones."""
    if layout is None and isinstance(subject, Scenario):
        return subject.positions()
    return Scenario(network, layout=toy_layout(network) if layout is None else layout).positions()


class Drawing:
    """A network drawn once, and recoloured for each step of a run."""

    def __init__(
        self,
        ax: Axes,
        network: SignedNetwork,
        positions: Floats,
        run: Run | None,
        indices: Indices | None = None,
    ) -> None:
        self._ax, self._run = ax, run
        self._indices = np.arange(network.n_nodes) if indices is None else indices
        radius = node_radius(network.n_nodes)
        ax.set(xlim=(-MARGIN, WIDTH + MARGIN), ylim=(-MARGIN, HEIGHT + MARGIN), aspect="equal")
        ax.set_axis_off()
        width = 1.4 if network.n_edges <= 80 else 0.7
        for kind, (shafts, heads) in arrows(network, positions).items():
            colour, dashes = _EDGES[kind]
            ax.plot(*shafts, color=colour, linestyle=dashes, linewidth=width, zorder=1, gid=kind)
            ax.fill(*heads, color=colour, linewidth=0, zorder=1)
        seeds, rumours = (set(run.seeds), set(run.negative_seeds)) if run else (set(), set())
        self._nodes, self._rings = [], []
        for node, (x, y) in zip(network.nodes, positions, strict=True):
            self._nodes.append(ax.add_patch(_body((x, y), radius, node in seeds, node in rumours)))
            ring = Circle((x, y), 1.35 * radius, fill=False, color=palette.REVERSED, linewidth=2)
            ring.set(visible=False, zorder=3, gid="reversed")
            self._rings.append(ax.add_patch(ring))
        if network.n_nodes <= _MOST_LABELS:
            _label(ax, network, positions, radius)
        if network.n_edges <= _MOST_STRENGTHS and (abs(network.weights) != 1).any():
            _strengths(ax, network, positions)
        _explain_marks(ax, network, run)

    def show(self, step: int | None = None, title: str = "") -> None:
        """Colour the nodes by their states at a step, and ring those that have reversed."""
        run = self._run
        assert run is not None
        step = (
            run.model.horizon if step is None else whole_number("step", step, 0, run.model.horizon)
        )
        colours = palette.state_colours(run.states[step, self._indices])
        reversed_at = run.reversal_steps[self._indices]
        for body, ring, colour, at in zip(
            self._nodes, self._rings, colours, reversed_at, strict=True
        ):
            body.set_facecolor(colour)
            ring.set_visible(0 < at <= step)
        heading(self._ax, f"{title}{run.model.description}, step {step} of {run.model.horizon}")


def _body(centre: Point, radius: float, seed: bool, rumour: bool) -> Patch:
    style: dict[str, Any] = {"fc": palette.DIVERGING[2], "ec": palette.OUTLINE, "zorder": 2}
    if seed or rumour:
        return RegularPolygon(
            centre, 4, radius=1.27 * radius, orientation=seed * np.pi / 4, **style
        )
    return Circle(centre, radius, **style)


def _label(ax: Axes, network: SignedNetwork, positions: Floats, radius: float) -> None:
    halo = [withStroke(linewidth=2.5, foreground=palette.PAPER)]
    offsets = label_offsets(network, positions)
    for node, centre, offset in zip(network.nodes, positions, offsets, strict=True):
        across, up = np.sign(offset.round(3)).astype(int)
        x, y = centre + offset * (1.5 * radius + 0.008)
        ax.text(
            x,
            y,
            literal(node, 14),
            ha=("center", "left", "right")[across],
            va=("center", "bottom", "top")[up],
            fontsize=10 if network.n_nodes <= 20 else 8,
            color=palette.INK,
            path_effects=halo,
            zorder=4,
        )


def _strengths(ax: Axes, network: SignedNetwork, positions: Floats) -> None:
    style: dict[str, Any] = {"ha": "center", "va": "center", "size": 7.5, "color": SOFT_INK}
    patch = {"boxstyle": "round,pad=0.1", "fc": palette.PAPER, "lw": 0}
    for (x, y), weight in zip(edge_midpoints(network, positions), network.weights, strict=True):
        ax.text(x, y, f"{abs(weight):.2g}", bbox=patch, **style)


def _explain_marks(ax: Axes, network: SignedNetwork, run: Run | None) -> None:
    handles = [
        Line2D([], [], color=colour, linestyle=dashes, label=kind)
        for kind, (colour, dashes) in _EDGES.items()
        if kind == "supportive" or network.n_hostile
    ]
    if run is not None:
        marks = (
            ("seed", "s", palette.OUTLINE, run.seeds),
            ("rumour source", "D", palette.OUTLINE, run.negative_seeds),
            ("reversed", "o", palette.REVERSED, run.reversals[-1]),
        )
        handles += [
            Line2D([], [], ls="", marker=marker, mfc="none", mec=colour, mew=1.5, ms=8, label=name)
            for name, marker, colour, present in marks
            if present
        ]
        strip = ax.inset_axes((0.3, -0.085, 0.4, 0.025))
        scale = ax.figure.colorbar(
            ScalarMappable(Normalize(-1, 1), STATES), cax=strip, orientation="horizontal"
        )
        scale.set_ticks([-1, 0, 1], labels=["−1 misled", "0 unaware", "+1 informed"])
        strip.spines["outline"].set_visible(False)
        strip.tick_params(length=0, labelsize=9, labelcolor=SOFT_INK)
    place = {"loc": "center", "bbox_to_anchor": (0.5, -0.02), "ncols": 5}
    legend(ax, handles=handles, columnspacing=1.2, handletextpad=0.5, **place)

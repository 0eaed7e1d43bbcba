"""A clickable drawing of a network at one step. It knows nothing of the explorer's state."""

from collections.abc import Callable
from typing import Any

import bqplot
import ipywidgets as widgets
import numpy as np

from ..._arrays import Floats, Indices, Mask
from ...networks.labels import Label
from ...networks.nodes import node_labels
from ...plots import geometry, palette
from ...plots.geometry import HEIGHT, MARGIN, WIDTH
from ...scenarios import Neighbourhood, Scenario, neighbourhood
from ..state.observable import is_small
from .parts import styled
from .text import clipped

# bqplot sizes a dot in pixels, but arrows are in the layout's units. Dots are sized for a figure
# 600 pixels wide, and the style sheet scales them with the real width.
_PIXELS_PER_UNIT = 600 / (WIDTH + 2 * MARGIN)
NEIGHBOURS = 16  # the most that are drawn round a node of a large network
_NAMED = 40  # with more nodes than this, only the selected one has a label
_WEIGHED = 30  # with no more edges than this, a strength other than 1 is written on its edge
_CROWD = 100  # beyond this many edges they fade, so that the nodes stand out
_LETTER = 0.027  # the width of a letter, in the layout's units
_SHAPES = ("circle", "square", "diamond")  # for other nodes, seeds and rumour sources


def legend() -> str:
    """Return the key to the canvas, as markup."""
    keys = ("friend", "foe", "seed", "rumour", "reversed")
    marks = "".join(f'<span><i class="rx-key-{key}"></i>{key}</span>' for key in keys)
    scale = '<span class="rx-scale">−1<i class="rx-key-states"></i>+1</span>'
    return f'<div class="rx-legend">{scale}{marks}</div>'


class NetworkCanvas(widgets.Box):
    """Nodes coloured by state, and signed arrows. A large network shows one neighbourhood.

    Parameters
    ----------
    on_node, on_edge, on_move
        Called with a clicked node, the two ends of a clicked edge, and a dragged node with its
        new position. `allow` turns on the last two.
    neighbours
        How many to draw round the selected node of a large network.
    """

    def __init__(
        self,
        on_node: Callable[[Label], object],
        *,
        on_edge: Callable[[Label, Label], object] | None = None,
        on_move: Callable[[Label, tuple[float, float]], object] | None = None,
        neighbours: int = NEIGHBOURS,
    ) -> None:
        self._neighbours = neighbours
        self._on_node, self._on_edge, self._on_move = on_node, on_edge, on_move
        self._scales = {
            axis: bqplot.LinearScale(min=-MARGIN, max=size + MARGIN, allow_padding=False)
            for axis, size in (("x", WIDTH), ("y", HEIGHT))
        }
        self._glow = self._lines(palette.SELECTED, stroke_width=8, opacities=[0.16])
        self._edges, self._inputs = self._arrow_marks(), self._arrow_marks()
        self._halo = self._dots(colors=[palette.SELECTED], opacities=[0.28], stroke_width=0)
        self._rings = self._dots(fill=False, stroke=palette.REVERSED, stroke_width=3)
        self._nodes = [self._dots(marker=shape, stroke=palette.OUTLINE) for shape in _SHAPES]
        self._labels, self._strengths = (
            bqplot.Label(scales=self._scales, align="middle", apply_clip=False, font_weight=weight)
            for weight in ("bold", "normal")  # by which the style sheet tells them apart
        )
        self._handles = self._dots(colors=[palette.PAPER], stroke=palette.INK, default_size=130)
        self._handles.on_element_click(self._edge_clicked)
        for dots in self._nodes:
            dots.on_element_click(self._node_clicked)
            dots.on_drag_end(self._node_dragged)
        edges = [*self._edges, *self._inputs]
        behind = [self._glow, self._halo, *edges, self._strengths, self._rings, self._labels]
        figure = bqplot.Figure(
            marks=[*behind, *self._nodes, self._handles],
            fig_margin=dict.fromkeys(("top", "bottom", "left", "right"), 0),
            padding_y=0,
            display_toolbar=False,
        )
        super().__init__([figure])
        styled(self, "rx-canvas")
        self.hidden_neighbours = 0
        self._drawn: tuple[Any, ...] = (None, None, None)
        self._groups: list[Indices] = []
        self._clickable_edges = False

    def _lines(self, colour: str, **options: Any) -> bqplot.Lines:
        return bqplot.Lines(scales=self._scales, colors=[colour], apply_clip=False, **options)

    def _arrow_marks(self) -> list[bqplot.Lines]:
        """Return the shafts and the heads of friends, and then those of foes."""
        return [
            mark
            for colour, style in ((palette.SUPPORTIVE, "solid"), (palette.HOSTILE, "dashed"))
            for mark in (
                self._lines(colour, stroke_width=1.8, line_style=style),
                self._lines(colour, stroke_width=1, fill="inside", fill_colors=[colour]),
            )
        ]

    def _draw_arrows(self, marks: list[bqplot.Lines], only: Mask | None = None) -> None:
        arrows = geometry.arrows(self._network, self._positions, only=only)
        for lines, points in zip(marks, (*arrows["supportive"], *arrows["hostile"]), strict=True):
            _put(lines, points)

    def _dots(self, **options: Any) -> bqplot.Scatter:
        return bqplot.Scatter(
            scales=self._scales,
            names_unique=False,
            display_names=False,
            apply_clip=False,
            **options,
        )

    def show(self, scenario: Scenario, step: int, selected: Label | None = None) -> None:
        """Draw a scenario's run at a step. Only what differs from the last call is sent."""
        small = is_small(scenario)
        if selected is None and not small:
            selected = scenario.network.nodes[int(scenario.network.in_degree.argmax())]
        frame = (id(scenario.network), scenario.layout if small else selected)
        look = (frame, selected, (scenario.seeds, scenario.negative_seeds))
        moved, reselected, recast = (new != old for new, old in zip(look, self._drawn, strict=True))
        self._drawn, self._whole = look, scenario.network  # held, so that its id stays its own
        if moved:
            self._lay_out(scenario, None if small else selected)
        if moved or recast:
            self._place_nodes(scenario)
        run = scenario.run()
        colours = np.array(palette.state_colours(run.states[step, self._indices]))
        for dots, group in zip(self._nodes, self._groups, strict=True):
            if group.size:
                dots.colors = colours[group].tolist()
        reversed_at = run.reversal_steps[self._indices]
        _put(self._rings, self._positions[(reversed_at > 0) & (reversed_at <= step)].T)
        if moved or reselected:
            self._select(selected, whole=small)

    def allow(self, *, dragging: bool, edge_clicks: bool) -> None:
        """Let nodes be dragged, which loses clicks that slip, and give edges a handle to click."""
        for dots in self._nodes:
            dots.enable_move = dragging
        if edge_clicks != self._clickable_edges:
            self._clickable_edges = edge_clicks
            self._strengths.visible = not edge_clicks  # the handles take their places
            self._place_handles()

    def _lay_out(self, scenario: Scenario, centre: Label | None) -> None:
        network = scenario.network
        if centre is None:
            drawn = Neighbourhood(network, np.arange(network.n_nodes), scenario.positions(), 0)
        else:
            drawn = neighbourhood(network, centre, self._neighbours)
        self._network, self._indices, self._positions, self.hidden_neighbours = drawn
        self._draw_arrows(self._edges)
        for lines in self._edges:
            lines.opacities = [_CROWD / max(self._network.n_edges, _CROWD)]
        area = np.pi * (geometry.node_radius(self._network.n_nodes) * _PIXELS_PER_UNIT) ** 2
        scales = (1, 0.9, 0.8, 1.55, 2.6)
        for dots, scale in zip([*self._nodes, self._rings, self._halo], scales, strict=True):
            dots.default_size = round(area * scale)
        strengths = abs(self._network.weights)
        noted = np.flatnonzero((strengths != 1) & (len(strengths) <= _WEIGHED) & (centre is None))
        middles = geometry.edge_midpoints(self._network, self._positions)[noted]
        _put(self._strengths, middles.T, text=[f"{value:.2g}" for value in strengths[noted]])
        self._place_handles()

    def _place_nodes(self, scenario: Scenario) -> None:
        role = dict.fromkeys(scenario.seeds, 1) | dict.fromkeys(scenario.negative_seeds, 2)
        roles = np.array([role.get(node, 0) for node in self._network.nodes])
        self._groups = [np.flatnonzero(roles == shape) for shape in range(len(_SHAPES))]
        for dots, group in zip(self._nodes, self._groups, strict=True):
            names = [str(node) for node in node_labels(self._network, group)]
            _put(dots, self._positions[group].T, names=names)

    def _place_handles(self) -> None:
        points, names = np.empty((0, 2)), []
        if self._clickable_edges:
            points = geometry.edge_midpoints(self._network, self._positions)
            names = [f"{source} → {target}" for source, target, _ in self._network.edges()]
        _put(self._handles, points.T, names=names)

    def _select(self, selected: Label | None, *, whole: bool) -> None:
        network, positions = self._network, self._positions
        chosen = [network.index(selected)] if selected in network else []
        _put(self._halo, positions[chosen].T)
        incoming = np.isin(network.targets, chosen) & whole
        # In a crowd, the edges into the selected node stay solid. Elsewhere they glow.
        crowded = network.n_edges > _CROWD
        self._draw_arrows(self._inputs, incoming & crowded)
        arrows = geometry.arrows(network, positions, only=incoming & (not crowded))
        friends, foes = (kind.shafts for kind in arrows.values())
        gap = np.full((2, int(friends.size > 0 and foes.size > 0)), np.nan)
        _put(self._glow, np.hstack([friends, gap, foes]))

        named = list(range(network.n_nodes)) if network.n_nodes <= _NAMED else chosen
        names = [clipped(node, 14) for node in node_labels(network, named)]
        half_size = np.array([(_LETTER * len(name) / 2, _LETTER) for name in names]).reshape(-1, 2)
        away = geometry.label_offsets(network, positions)[named]
        clearance = 1.5 * geometry.node_radius(network.n_nodes)
        points = positions[named] + away * clearance + away.round() * half_size
        left, right = half_size[:, 0] - MARGIN, WIDTH + MARGIN - half_size[:, 0]
        _put(self._labels, np.array([points[:, 0].clip(left, right), points[:, 1]]), text=names)

    def _node(self, dots: bqplot.Scatter, index: int) -> Label:
        return self._network.nodes[self._groups[self._nodes.index(dots)][index]]

    def _node_clicked(self, dots: bqplot.Scatter, event: dict[str, Any]) -> None:
        self._on_node(self._node(dots, event["data"]["index"]))

    def _node_dragged(self, dots: bqplot.Scatter, event: dict[str, Any]) -> None:
        if self._on_move is not None:
            # The page has moved the dot itself, so it must be put back even if nothing changes.
            self._drawn = (None, None, None)
            point = event["point"]
            self._on_move(self._node(dots, event["index"]), (point["x"], point["y"]))

    def _edge_clicked(self, _: bqplot.Scatter, event: dict[str, Any]) -> None:
        if self._on_edge is not None:
            self._on_edge(*list(self._network.edges())[event["data"]["index"]][:2])


def _put(mark: bqplot.Mark, points: Floats, **others: list[str]) -> None:
    """Move a mark in one message, so that the page never sees arrays of different lengths."""
    with mark.hold_sync():
        mark.x, mark.y = np.ascontiguousarray(points)
        for name, values in others.items():
            setattr(mark, name, np.array(values, dtype=str))

"""The network, with the tools that inspect, seed and edit it."""

import contextlib
from typing import ClassVar

import ipywidgets as widgets

from ....errors import InputError
from ....networks.labels import Label
from ....scenarios import Scenario
from ...components.canvas import NetworkCanvas, legend
from ...components.parts import box, button, field, html, offer, reveal, segments, styled
from ...components.text import clipped, safe, typed_label
from ...components.view import View
from ...state.observable import State, is_small

_TOOLS = {"Inspect": "inspect", "Seed": "seed", "Rumour": "rumour", "Edit": "edit"}
_EDITS = {"Move": "move", "+ Friend": "friend", "+ Foe": "foe", "Flip": "flip", "Remove": "remove"}
_HINTS = {
    "inspect": "Click a node to see why it changes.",
    "seed": "Click a node to start it at +1, or to undo that.",
    "rumour": "Click a node to start it at −1, or to undo that.",
    "move": "Drag a node.",
    "friend": "Click the node that influences, then its friend.",
    "foe": "Click the node that influences, then its foe.",
    "flip": "Click the dot on an edge to flip its sign.",
    "remove": "Click a node, or the dot on an edge.",
}
_EDITED = ("network", "layout", "overrides", "seeds", "negative_seeds", "focus")


class NetworkView(View):
    """The canvas at the current step. A click on it does what the chosen tool says."""

    watches: ClassVar[set[str]] = {"scenario", "step", "node", "opened"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-network")
        self.canvas = NetworkCanvas(
            lambda node: self.act(self._node_clicked, node),
            on_edge=lambda source, target: self.act(self._edge_clicked, source, target),
            on_move=lambda node, point: self.act(self._node_moved, node, point),
        )
        self._source: list[Label] = []  # the first end of an edge that is being added
        self._history: list[Scenario] = []
        self._tool = self.on_change(segments(_TOOLS, "rx-tools"), self._switch_tool)
        self._edit = self.on_change(segments(_EDITS, "rx-edits"), self._switch_tool)
        self._hint = html(classes="rx-note rx-hint")
        self._name = styled(widgets.Text(placeholder="New node"), "rx-new-node")
        self._strength = widgets.BoundedFloatText(1.0, min=0.01, max=100, step=0.1)
        self._strength_field = field("strength", self._strength, "rx-strength")
        self._undo = self.on_click(button("Undo"), self._take_back)
        add = self.on_click(button("Add"), self._add_node)
        self._editor = box(
            self._edit,
            self._strength_field,
            box(self._name, add, self._undo, classes="rx-row"),
            classes="rx-row rx-wrap",
        )
        self.mount(
            box(self._tool, self._hint, classes="rx-row"),
            self._editor,
            box(self.canvas, html(legend()), classes="rx-stage"),
        )

    @property
    def _action(self) -> str:
        return self._edit.value if self._tool.value == "edit" else self._tool.value

    def draw(self, changed: set[str]) -> None:
        state = self.state
        self.canvas.show(state.scenario, state.step, state.node)
        if changed == {"step"}:
            return
        small = is_small(state.scenario)
        if "opened" in changed or (self._tool.value == "edit" and not small):
            self._source, self._history = [], []
            self._tool.value = "inspect"
        tools = [tool for tool in _TOOLS.items() if small or tool[1] != "edit"]
        offer(self._tool, tools, self._tool.value)
        action = self._action
        self.canvas.allow(dragging=action == "move", edge_clicks=action in ("flip", "remove"))
        reveal(self._editor, self._tool.value == "edit")
        reveal(self._strength_field, action in ("friend", "foe"))
        self._undo.disabled = not self._history
        hint = _HINTS[action]
        if self._source:
            hint = f"Now click the {action} that {safe(self._source[0])} influences."
        elif action == "inspect" and not small:
            hint = neighbourhood_caption(state.node, self.canvas)
        self._hint.value = hint

    def _switch_tool(self, _: str) -> None:
        self._source = []
        self.redraw()

    def _node_clicked(self, node: Label) -> None:
        scenario, action = self.state.scenario, self._action
        if action in ("seed", "rumour"):
            holders = scenario.seeds if action == "seed" else scenario.negative_seeds
            self._apply(scenario.with_role(node, None if node in holders else action))
        elif action == "remove":
            self._apply(scenario.without_node(node))
        elif action in ("friend", "foe") and self._source:
            weight = self._strength.value * (1 if action == "friend" else -1)
            self._apply(scenario.with_edge(self._source.pop(), node, weight), node=node)
        else:
            self._source = [node] if action in ("friend", "foe") else []
            self.state.update(node=node)

    def _edge_clicked(self, source: Label, target: Label) -> None:
        scenario = self.state.scenario
        edit = scenario.with_flipped_edge if self._action == "flip" else scenario.without_edge
        self._apply(edit(source, target))

    def _node_moved(self, node: Label, point: tuple[float, float]) -> None:
        self._apply(self.state.scenario.with_position(node, point))

    def _add_node(self) -> None:
        scenario = self.state.scenario
        name: Label = self._name.value.strip()
        if all(isinstance(node, int) for node in scenario.network.nodes):
            with contextlib.suppress(ValueError):
                name = int(self._name.value)
        self._apply(scenario.with_node(name), node=name)
        self._name.value = ""

    def _apply(self, scenario: Scenario, **others: Label) -> None:
        # Only the editor can undo, and on a large network each kept run would cost much memory.
        if is_small(scenario):
            self._history.append(self.state.scenario)
        self.state.change(scenario, **others)

    def _take_back(self) -> None:
        if not self._history:
            raise InputError("There is no edit to undo.")
        before = self._history.pop()
        self._source = []
        self.state.edit(**{name: getattr(before, name) for name in _EDITED})


def neighbourhood_caption(node: Label, canvas: NetworkCanvas) -> str:
    """Say which part of a large network the canvas shows."""
    hidden = canvas.hidden_neighbours
    more = f" ({hidden:,} more not drawn)" if hidden else ""
    return f"Node {safe(clipped(node, 20))} and its neighbours{more}"


class NodeChooser(View):
    """The selected node: a menu on a small network, and a box to type in on a large one."""

    watches: ClassVar[set[str]] = {"scenario", "node"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-chooser")
        self._menu = self.on_change(
            widgets.Dropdown(tooltip="The selected node"),
            lambda position: state.update(node=state.scenario.network.nodes[position]),
        )
        self._text = self.on_change(
            widgets.Text(continuous_update=False, tooltip="Type a node's label, then Enter"),
            lambda text: state.update(node=typed_label(state.scenario.network, text), message=""),
        )
        self.mount(self._menu, self._text)

    def draw(self, changed: set[str]) -> None:
        network, small = self.state.scenario.network, is_small(self.state.scenario)
        reveal(self._menu, small)
        reveal(self._text, not small)
        if small:
            options = [(str(node), position) for position, node in enumerate(network.nodes)]
            offer(self._menu, options, network.index(self.state.node))
        else:
            self._text.value = str(self.state.node)

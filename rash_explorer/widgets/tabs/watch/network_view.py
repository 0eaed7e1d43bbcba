"""The map of the explorer's scenario, with the tools that inspect, seed and edit it."""

import contextlib
from typing import Any, ClassVar

from ....networks.labels import Label
from ....plots.picture import Picture
from ....scenarios import Scenario
from ...components.network_map import NetworkMap
from ...components.parts import box, button, html, mark, reveal
from ...components.text import counted
from ...components.view import View
from ...state.answers import budget
from ...state.observable import State, is_small
from ...state.searches import start_search

_MIRRORED = ("step", "color", "position")  # named alike in the state and in the map
_NOTHING_YET = "These are at risk, and nothing spreads yet. To seed by hand, choose Seed."


class NetworkView(View):
    """Keeps the map and the state in step, and carries out what the map's tools ask for."""

    watches: ClassVar[set[str]] = {"scenario", "node", "opened", "tab", *_MIRRORED}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-network")
        self.map = NetworkMap(
            lambda node: self.act(lambda: state.update(node=node, asked=True)),
            on_edit=lambda *edit: self.act(self._edit, *edit),
        )
        self.map.observe(lambda _: self.act(self._chosen), [*_MIRRORED, "playing"])
        self._protect = button("", "rx-primary rx-place")
        self.on_click(self._protect, self._pick_seeds)
        self._invitation = box(self._protect, html(_NOTHING_YET), classes="rx-row rx-wrap")
        self._harm_stands_in = False  # for awareness, while that is 0 everywhere
        self.mount(self.map, self._invitation)

    def draw(self, changed: set[str]) -> None:
        state, scenario, shown = self.state, self.state.scenario, self.map
        picture = shown.picture
        traits: dict[str, Any] = {"player": shown.player}
        if "opened" in changed:
            traits |= {"tool": "inspect", "playing": False}
        if picture is None or "scenario" in changed:
            picture, small = Picture.of(scenario), is_small(scenario)
            traits["tools"] = ["inspect", "seed", "rumour", *(["edit"] if small else [])]
            traits["player"] = small or bool(picture.run.states.any())
            self._suit_colours(spreading=traits["player"], opened="opened" in changed)
        # Another tab has rewound the run and come here, as "Watch these seeds" does.
        if {"tab", "step"} <= changed and "opened" not in changed and state.step == 0:
            traits["playing"] = traits["player"] and state.tab == "watch"
        traits |= {"color": state.color, "position": state.position}
        shown.show(picture, state.step, state.node, **traits)
        mark(self, "rx-large", not is_small(scenario))
        reveal(self._invitation, not shown.player)
        if not shown.player:
            seeds = counted(budget(scenario, "harm"), "seed")
            self._protect.description = f"Protect them with {seeds}"

    def leave(self) -> None:
        self.map.pause()

    def _suit_colours(self, *, spreading: bool, opened: bool) -> None:
        """Show who is at risk while nothing spreads, and awareness once something does."""
        state = self.state
        if not spreading and state.color == "awareness" and (opened or not self._harm_stands_in):
            self._harm_stands_in = True
            state.update(color="harm")
        elif spreading and self._harm_stands_in:
            self._harm_stands_in = False
            if state.color == "harm":
                state.update(color="awareness")

    def _pick_seeds(self) -> None:
        self.state.update(tab="protect")
        if not self.state.search.busy:
            start_search(self.state)

    def _chosen(self) -> None:
        state = self.state
        # All at once, because one message from the browser can change several.
        chosen = {name: getattr(self.map, name) for name in _MIRRORED}
        chosen["step"] = min(chosen["step"], state.scenario.horizon)
        chosen["played"] = state.played or self.map.playing
        state.update(**{name: new for name, new in chosen.items() if new != getattr(state, name)})

    def _edit(self, action: str, nodes: list[Label], value: Any) -> None:
        state, scenario = self.state, self.state.scenario
        match action, nodes:
            case "seed" | "rumour", [node]:
                holders = scenario.seeds if action == "seed" else scenario.negative_seeds
                state.change(scenario.with_role(node, None if node in holders else action))
            case "move", [node]:
                state.change(scenario.with_position(node, tuple(value)))
            case "remove", [node]:
                state.change(scenario.without_node(node))
            case "link", [source, target]:
                state.change(scenario.with_edge(source, target, value), node=target)
            case "flip", [source, target]:
                state.change(scenario.with_flipped_edge(source, target))
            case "unlink", [source, target]:
                state.change(scenario.without_edge(source, target))
            case "add", []:
                node = _new_label(scenario, value)
                state.change(scenario.with_node(node), node=node)


def _new_label(scenario: Scenario, text: str) -> Label:
    """Return a typed name, as a number if all the other labels are numbers."""
    if all(isinstance(node, int) for node in scenario.network.nodes):
        with contextlib.suppress(ValueError):
            return int(text)
    return text.strip()

"""The control that names the selected node, and selects another."""

from typing import ClassVar

from ...components.parts import menu, offer, reveal, text_box
from ...components.text import typed_label
from ...components.view import View
from ...state.observable import State, is_small


class NodeChooser(View):
    """The selected node: a menu on a small network, and a box to type in on a large one."""

    watches: ClassVar[set[str]] = {"scenario", "node"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-chooser")
        self._menu = self.on_change(
            menu("The selected node"),
            lambda position: state.update(node=state.scenario.network.nodes[position]),
        )
        self._text = self.on_change(
            text_box("The selected node: type a label, then Enter"),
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

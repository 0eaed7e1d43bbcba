"""The words above the map: a question first, and its answer once the user asks for it."""

from typing import ClassVar

from ...networks.datasets import DATASETS
from ...scenarios import TOY_SCENARIOS
from ..state.answers import inputs
from ..state.observable import State, is_small
from .parts import html, mark, reveal, toggle
from .text import counted, safe
from .view import View


class Caption(View):
    """The scenario's question or story, or else the size of its network."""

    watches: ClassVar[set[str]] = {"scenario", "opened", "step", "guide", "played"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-story rx-prompt")
        self._text = html(classes="rx-grow")
        self._answer = self.on_change(toggle("Show the answer"), self._tell)
        self.mount(self._text, self._answer)

    def _tell(self, telling: bool) -> None:
        scenario = self.state.scenario
        self.state.announce(scenario.story if telling else scenario.question)
        self.redraw()

    def draw(self, changed: set[str]) -> None:
        state, scenario, network = self.state, self.state.scenario, self.state.scenario.network
        if "opened" in changed:
            self._answer.value = False
        reveal(self._answer, scenario.question and scenario.story)
        asking = scenario.question and not self._answer.value
        unchanged = inputs(scenario) == inputs(state.opened)
        new_here = state.guide and not state.played and state.step <= 1
        mark(self, "rx-asking", asking and unchanged and new_here)
        size = f"{counted(network.n_nodes, 'node')} and {counted(network.n_edges, 'edge')}"
        told = safe(scenario.question if asking else scenario.story)
        text = told or f"{size}, of which {network.n_hostile:,} hostile."
        if is_small(scenario) and not (scenario.seeds or scenario.negative_seeds):
            text += " <b>Nothing spreads until there is a seed:</b> choose Seed and click a node."
        elif told and not unchanged:
            text += _aside("Written before your changes.")
        elif told and scenario.dataset in TOY_SCENARIOS:
            text += _aside("A made-up story.")
        if real := DATASETS.get(scenario.dataset or ""):
            text += f' <span class="rx-note">Data: {real.credit}.</span>'
        self._text.value = text


def _aside(words: str) -> str:
    return f' <span class="rx-note rx-aside">{words}</span>'

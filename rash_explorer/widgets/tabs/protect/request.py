"""The Protect tab: the question, and beneath it the answer."""

from functools import partial
from typing import ClassVar

import numpy as np

from ....diffusion.rash import follows_rash
from ....errors import InputError
from ....networks.labels import Label
from ....networks.nodes import node_labels
from ....selection.methods import METHODS
from ...components.parts import box, button, field, html, mark, menu, reveal, text_box, toggle
from ...components.text import counted, safe, typed_labels, written_labels
from ...components.view import RunBar, View
from ...state.answers import budget, method_title
from ...state.observable import State, is_small
from ...state.searches import (
    RESULT_INPUTS,
    RUN_THE_MODEL,
    cancel_search,
    choose_methods,
    chosen_methods,
    is_live,
    request,
    shown_results,
    start_search,
    unanswered,
)
from .end_states import EndStates
from .headline import Headline
from .node_lists import NodeLists
from .protect_map import ProtectMap
from .reduction_chart import Curves

_GOALS = {
    "Least harm (HM)": "harm",
    "Widest reach (IM)": "influence",
    "Blocking (Inf-Min)": "blocking",
}
_ABOUT_GOALS = {
    "influence": "Influence Maximization ignores foes: λ, β and p only judge its picks.",
    "blocking": "Influence Minimization starts its picks at −1, against the {seeds} in place.",
}
_ABOUT_METHODS = {
    "greedy": "Each round takes the best of all nodes: the paper's algorithm",
    "thorough": "Never worse than greedy, and finds seeds that only work together",
    "screened": "Approximate: greedy among the most promising nodes",
    "celf": "Approximate: greedy that trusts earlier gains",
    "random": "Any nodes, drawn at random",
    "high-degree": "Those with the most vulnerable friends",
    "degree-discount": "Hubs that are not next to earlier picks",
    "betweenness": "Those on the most shortest paths",
    "targeted-protection": "Those with strong friendly paths to the vulnerable",
    "reactive": "Well-connected neighbours of the rumour sources",
}
_SLOW_NODES = 10_000  # beyond this, exact search without bounds takes many minutes
_SLOW_BASELINE_NODES = 1_000
_SLOW_SECONDS = 60


class Question(View):
    """The rumour sources, the goal and the methods. It starts a search when they need one."""

    watches: ClassVar[set[str]] = RESULT_INPUTS | {"opened"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-question")
        self._k, self._written = state.scenario.k, ""
        self._goal = self.on_change(menu("Goal", _GOALS), lambda goal: state.update(objective=goal))
        self._rumours = self.on_change(
            text_box("Rumour sources", "none: type labels, with commas"),
            lambda text: self._set_rumours(typed_labels(state.scenario.network, text)),
        )
        hub = button("+ Hub", tooltip="Add the free node with the most outgoing edges")
        self._chips = {
            method: self.on_change(
                toggle(method_title(method), _ABOUT_METHODS[method]), partial(self._choose, method)
            )
            for method in METHODS
        }
        goal = field("Goal", self._goal, "rx-goal")
        choices = box(goal, *self._chips.values(), classes="rx-row rx-wrap rx-chips rx-hidden")
        unfold = toggle("Methods and goal", classes="rx-fold-title")
        unfold.observe(lambda change: reveal(choices, change.new), "value")
        self._run = RunBar(self, lambda: start_search(state), lambda: cancel_search(state))
        self._warning = html(classes="rx-grow")
        self._shortcut = self.on_click(button("Use screened"), self._use_screened)
        self._advice = box(self._warning, self._shortcut, classes="rx-row rx-advice")
        rumours = field("Rumour sources", self._rumours, "rx-rumours rx-grow")
        self.mount(
            box(self._run, rumours, self.on_click(hub, self._add_hub), unfold, classes="rx-row"),
            choices,
            self._advice,
        )

    def draw(self, changed: set[str]) -> None:
        state, scenario = self.state, self.state.scenario
        missing = unanswered(state)
        if (
            self._follows()
            and state.search.request != request(state)
            and (missing or state.searching)
        ):
            start_search(state)
        self._k = scenario.k
        self._goal.value = state.objective
        # What is being typed, or was mistyped, stays until the sources really change.
        written = written_labels(scenario.negative_seeds)
        if written != self._written or "opened" in changed:
            self._rumours.value = self._written = written
        for method, chip in self._chips.items():
            chip.value = method in state.methods
        idle = "Follows the sliders" if is_live(state) else "Done"
        self._run.show(state.searching, self._invitation(missing), idle)
        self._advise(missing)

    def _begun(self) -> bool:
        return any(result.answers(self.state) for result in self.state.results.values())

    def _follows(self) -> bool:
        """Tell whether to search without being asked to."""
        state, scenario = self.state, self.state.scenario
        # A real network opens on who is at risk, and waits for the user's first move.
        touched = state.results or state.search.request or scenario != state.opened
        if is_live(state) and (touched or is_small(scenario)):
            return True
        # However large the network, k extends a search or cuts it short.
        return self._begun() and (
            scenario.k > self._k or (scenario.k < self._k and state.search.busy)
        )

    def _invitation(self, missing: list[str]) -> str:
        """Return the text of the button that starts a search, or none if there is no need to."""
        state = self.state
        if not missing or (state.search.busy and state.search.request == request(state)):
            return ""
        if self._begun() and set(missing) <= set(state.results):
            return "Continue"
        return f"Pick {counted(budget(state.scenario, state.objective), 'seed')}"

    def _advise(self, missing: list[str]) -> None:
        state, scenario = self.state, self.state.scenario
        size, rash = scenario.network.n_nodes, follows_rash(scenario.model())
        unbounded = size > _SLOW_NODES and scenario.hostile == "oppose"
        slow = unbounded if rash else size > _SLOW_BASELINE_NODES
        if activity := state.searching:
            slow = slow or activity.slow or (activity.seconds_left or 0) > _SLOW_SECONDS
        shortcut = slow and "greedy" in missing
        if shortcut:
            advice = "Greedy is slow here. Screened search is quicker, but approximate."
        elif not rash and size > _SLOW_BASELINE_NODES and RUN_THE_MODEL.intersection(missing):
            advice = (
                f"Each pick runs {scenario.model().name} many times, which is slow. "
                "Under Methods and goal, a rule of thumb such as High degree is quick."
            )
        elif not chosen_methods(state):
            advice = "Choose at least one method."
        else:
            seeds = counted(len(scenario.seeds), "seed")
            advice = _ABOUT_GOALS.get(state.objective, "").format(seeds=seeds)
        self._warning.value = safe(advice)
        reveal(self._advice, advice)
        reveal(self._shortcut, shortcut)

    def _choose(self, method: str, on: bool) -> None:
        chosen = set(self.state.methods)
        choose_methods(self.state, chosen | {method} if on else chosen - {method})

    def _use_screened(self) -> None:
        methods = {*self.state.methods, "screened"} - {"greedy"}
        choose_methods(self.state, methods, detailed="screened")
        start_search(self.state)

    def _set_rumours(self, nodes: list[Label]) -> None:
        seeds = [seed for seed in self.state.scenario.seeds if seed not in nodes]
        self.state.edit(seeds=seeds, negative_seeds=nodes)

    def _add_hub(self) -> None:
        scenario = self.state.scenario
        taken, network = {*scenario.seeds, *scenario.negative_seeds}, scenario.network
        hubs = node_labels(
            network, np.argsort(-network.out_degree, kind="stable")[: len(taken) + 1]
        )
        if not (free := [hub for hub in hubs if hub not in taken]):
            raise InputError("Every node is already a seed or a rumour source.")
        self._set_rumours([*scenario.negative_seeds, free[0]])


class Protect(View):
    """The question, and beneath it the answer, which is dimmed while it is stale."""

    watches: ClassVar[set[str]] = RESULT_INPUTS

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-column rx-protect")
        question, ends = Question(state), EndStates(state)
        # The map comes first, so that new picks are the first thing sent to the page.
        picture = ProtectMap(state, ends)
        beside = box(Curves(state), NodeLists(state, ends), classes="rx-column rx-beside")
        answer = box(picture, beside, classes="rx-answer rx-grow")
        self.mount(question, Headline(state, ends), answer)

    def draw(self, changed: set[str]) -> None:
        results = shown_results(self.state)
        mark(self, "rx-stale", results and not results[0].answers(self.state))

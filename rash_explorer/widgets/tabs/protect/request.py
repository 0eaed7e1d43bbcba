"""Protect a network: ask for seeds, and see what they achieve."""

from functools import partial
from typing import ClassVar

import ipywidgets as widgets
import numpy as np

from ....errors import InputError
from ....networks.labels import Label
from ....networks.nodes import node_labels
from ....selection.methods import METHODS
from ...components.parts import box, button, field, html, mark, reveal
from ...components.text import counted, typed_labels, written_labels
from ...components.view import RunBar, View
from ...state.observable import State, is_small
from ...state.searches import (
    can_run,
    chosen_methods,
    method_title,
    request,
    shown_results,
    start_search,
    unanswered,
)
from .picks import RESULT_INPUTS, Curves, Headline, Picks
from .who_is_harmed import Aftermath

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
    "greedy": "Exact: each round takes the best of all nodes",
    "screened": "Approximate: greedy among the most promising nodes. RASH only",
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
    """The goal, the rumour sources and the methods, with Run. A small network runs unasked."""

    watches: ClassVar[set[str]] = RESULT_INPUTS | {"opened"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-question")
        self._k, self._written = state.scenario.k, ""
        goals = widgets.Dropdown(options=_GOALS, tooltip="What the seeds are picked for")
        self._goal = self.on_change(goals, lambda goal: state.update(objective=goal))
        self._rumours = self.on_change(
            widgets.Text(placeholder="none: type labels, with commas", continuous_update=False),
            lambda text: self._set_rumours(typed_labels(state.scenario.network, text)),
        )
        hub = button("+ Hub", tooltip="Add the free node with the most outgoing edges")
        self._chips = {
            method: self.on_change(
                widgets.ToggleButton(
                    description=method_title(method), tooltip=_ABOUT_METHODS.get(method)
                ),
                partial(self._choose, method),
            )
            for method in METHODS
        }
        self._run = RunBar(self, lambda: start_search(state), self._cancel)
        self._warning = html(classes="rx-grow")
        self._shortcut = self.on_click(button("Use screened"), self._use_screened)
        self._advice = box(self._warning, self._shortcut, classes="rx-row rx-advice")
        self.mount(
            box(
                field("Goal", goals, "rx-goal"),
                field("Rumour sources", self._rumours, "rx-rumours rx-grow"),
                self.on_click(hub, self._add_hub),
                self._run,
                classes="rx-row",
            ),
            box(*self._chips.values(), classes="rx-row rx-wrap rx-chips"),
            self._advice,
        )

    def draw(self, changed: set[str]) -> None:
        state, scenario = self.state, self.state.scenario
        raised, lowered, self._k = scenario.k > self._k, scenario.k < self._k, scenario.k
        begun = any(result.answers(state) for result in state.results.values())
        follows = is_small(scenario) or (begun and (raised or (lowered and state.searching)))
        missing, asked = unanswered(state), state.search.request == request(state)
        if follows and not asked and (missing or state.searching):
            start_search(state)
            asked = True
        self._goal.value = state.objective
        # What is being typed, or was mistyped, stays until the sources really change.
        if (
            written := written_labels(scenario.negative_seeds)
        ) != self._written or "opened" in changed:
            self._rumours.value = self._written = written
        for method, chip in self._chips.items():
            chip.value, chip.disabled = method in state.methods, not can_run(method, scenario)
        underway = asked and state.search.busy
        resumes = begun and set(missing) <= set(state.results)
        invitation = "" if underway or not missing else "Continue" if resumes else "Run"
        self._run.show(state.searching, invitation, "Live" if is_small(scenario) else "Done")
        self._advise(missing)

    def _advise(self, missing: list[str]) -> None:
        state, scenario = self.state, self.state.scenario
        size, rash = scenario.network.n_nodes, scenario.diffusion == "rash"
        left = (state.searching and state.searching.seconds_left) or 0
        slow = (size > _SLOW_NODES and scenario.hostile == "oppose") or left > _SLOW_SECONDS
        shortcut = rash and slow and "greedy" in missing
        if shortcut:
            advice = "Exact search is slow here. Screened search is quicker, but approximate."
        elif not rash and size > _SLOW_BASELINE_NODES and {"greedy", "celf"} & set(missing):
            advice = f"Greedy runs {scenario.model().name} once for every node: try a heuristic."
        elif not chosen_methods(state):
            advice = "Choose at least one method." + " Screened needs RASH." * (not rash)
        else:
            seeds = counted(len(scenario.seeds), "seed")
            advice = _ABOUT_GOALS.get(state.objective, "").format(seeds=seeds)
        self._warning.value = advice
        reveal(self._advice, advice)
        reveal(self._shortcut, shortcut)

    def _choose(self, method: str, on: bool) -> None:
        chosen = {*self.state.methods, method} if on else set(self.state.methods) - {method}
        self.state.update(methods=tuple(name for name in METHODS if name in chosen))

    def _use_screened(self) -> None:
        self._choose("screened", True)
        self._choose("greedy", False)
        self.state.update(detailed="screened")
        start_search(self.state)

    def _cancel(self) -> None:
        self.state.search.cancel()
        self.state.update(searching=None)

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
        question = Question(state)
        self._answer = box(
            Curves(state), Picks(state), Aftermath(state), classes="rx-answer rx-grow"
        )
        self.mount(question, Headline(state), self._answer)

    def draw(self, changed: set[str]) -> None:
        results = shown_results(self.state)
        mark(self._answer, "rx-stale", results and not results[0].answers(self.state))
        mark(self._answer, "rx-large", not is_small(self.state.scenario))
        mark(self._answer, "rx-searching", self.state.searching)

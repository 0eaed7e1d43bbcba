"""Seed selections made for the explorer: what they answer, and the search that extends them."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ...networks.labels import Label
from ...scenarios import Scenario
from ...scenarios.settings import HARM_SETTINGS, model_settings
from ...selection.progress import Progress
from ...selection.result import Selection
from .observable import State, is_small
from .worker import Activity, Task


def inputs(scenario: Scenario, without: Collection[str] = ()) -> dict[str, Any]:
    """Return the settings that a result can depend on, to tell later whether it is stale."""
    names = ["network", "diffusion", *model_settings(scenario), "overrides", *HARM_SETTINGS]
    names += ["seeds", "negative_seeds"]
    return {name: getattr(scenario, name) for name in names if name not in without}


def kept_seeds(scenario: Scenario, objective: str) -> list[Label]:
    """Return the seeds that stay while others are picked: the message that blocking contains."""
    return list(scenario.seeds) if objective == "blocking" else []


def budget(scenario: Scenario, objective: str) -> int:
    """Return k, or the number of free nodes if that is smaller."""
    return min(scenario.k, scenario.free - len(kept_seeds(scenario, objective)))


def question(scenario: Scenario, objective: str, method: str) -> dict[str, Any]:
    """Return all that a method's order of picks depends on."""
    asked = inputs(scenario) | {"objective": objective, "seeds": kept_seeds(scenario, objective)}
    if method == "reactive" and not scenario.negative_seeds:
        asked["k"] = budget(scenario, objective)  # it guesses at k sources of its own
    return asked


def method_title(method: str) -> str:
    """Return a method's name as the page writes it."""
    return "CELF" if method == "celf" else method.replace("-", " ").capitalize()


@dataclass(frozen=True, eq=False)
class Result:
    """A selection, the scenario that it was made for, and the harm left after each pick."""

    scenario: Scenario
    selection: Selection
    harm_scores: tuple[float, ...]
    reductions: tuple[float, ...]
    harmless: bool  # whether nobody was short of safety to begin with

    @property
    def question(self) -> dict[str, Any]:
        """What was asked."""
        return question(self.scenario, self.selection.objective.name, self.selection.method)

    def answers(self, state: State) -> bool:
        """Tell whether the controls still ask what this result was made for."""
        return self.question == question(state.scenario, state.objective, self.selection.method)

    def head(self, k: int) -> "Result":
        """Return the result of at most the first ``k`` picks."""
        k = min(k, len(self.selection.seeds))
        curves = self.harm_scores[: k + 1], self.reductions[: k + 1]
        return Result(self.scenario, self.selection.head(k), *curves, self.harmless)

    def placed(self) -> Scenario:
        """Return the scenario with the picks in place, at the sign that they were picked for."""
        picks = self.selection
        positive, negative = list(picks.fixed_seeds), list(picks.negative_seeds)
        (positive if picks.objective.sign > 0 else negative).extend(picks.seeds)
        return self.scenario.replace(seeds=positive, negative_seeds=negative)


def can_run(method: str, scenario: Scenario) -> bool:
    """Tell whether a method works with the scenario's model."""
    return method != "screened" or scenario.diffusion == "rash"


def chosen_methods(state: State) -> list[str]:
    """Return the methods that are switched on and can run."""
    return [method for method in state.methods if can_run(method, state.scenario)]


def shown_results(state: State) -> list[Result]:
    """Return the chosen methods' results up to k picks, with the one that is detailed first."""
    methods = sorted(chosen_methods(state), key=lambda method: method != state.detailed)
    return [state.results[m].head(state.scenario.k) for m in methods if m in state.results]


def unanswered(state: State) -> list[str]:
    """Return the chosen methods whose result is missing, stale, or short of k picks."""
    k = budget(state.scenario, state.objective)
    fresh = _fresh(state)
    return [m for m in chosen_methods(state) if m not in fresh or len(fresh[m].selection.seeds) < k]


def request(state: State) -> object:
    """Return what Run would ask for now."""
    asked = [
        (method, question(state.scenario, state.objective, method)) for method in state.methods
    ]
    return asked, budget(state.scenario, state.objective)


def start_search(state: State) -> None:
    """Compute what is missing, in the background, going on from any picks that still stand."""
    scenario, objective = state.scenario, state.objective
    methods, fresh = unanswered(state), _fresh(state)
    if not methods:
        state.search.forget()
        state.update(searching=None)
        return

    def work(task: Task) -> None:
        for method in methods:
            _Search(state, task, scenario, fresh.get(method)).run(objective, method)

    state.search.start(work, lambda: state.update(searching=None), request(state))
    # A small network is usually done before a progress bar would be seen.
    state.update(searching=None if is_small(scenario) else Activity("Starting"))


def _fresh(state: State) -> dict[str, Result]:
    return {method: result for method, result in state.results.items() if result.answers(state)}


class _Search:
    """One method's search, which publishes its picks as they come."""

    def __init__(self, state: State, task: Task, scenario: Scenario, earlier: Result | None):
        self._state, self._task = state, task
        self._earlier = earlier and earlier.selection
        # A search can only resume on the very model that it began with.
        self._scenario = earlier.scenario.replace(k=scenario.k) if earlier else scenario
        self._scores = list(earlier.harm_scores) if earlier else []
        self._loss = scenario.objective()._loss(scenario.model())

    def run(self, objective: str, method: str) -> None:
        selection = self._scenario.select(
            objective,
            method=method,
            k=budget(self._scenario, objective),
            seeds=kept_seeds(self._scenario, objective),
            # Screened search learns as it goes, so only a fresh start gives the picks that the
            # page's code gives. The earlier picks stay on show until it has passed them.
            resume=None if method == "screened" else self._earlier,
            progress=self._report,
        )
        self._publish(selection)

    def _report(self, progress: Progress) -> None:
        picks = progress.selection
        grown = len(picks.seeds) >= len(self._scores)
        if self._task.due():
            text = f"{method_title(picks.method)}: {len(picks.seeds)} of {picks.k} seeds"
            activity = Activity(text, progress.fraction, progress.seconds_left)
            if grown:
                self._publish(picks, searching=activity)
            else:
                self._task.publish(searching=activity)

    def _publish(self, picks: Selection, **others: Activity) -> None:
        if picks.reductions is not None:
            self._scores = list(picks._scores)
        # Picks made for another objective are judged by their harm on the full model too.
        for count in range(len(self._scores), len(picks.seeds) + 1):
            self._task.due()
            self._scores.append(self._loss.score(picks.head(count).simulate().states[-1]))
        reductions = tuple(self._loss.reduction(self._scores[0], s) for s in self._scores)
        harmless = self._scores[0] == self._loss.nothing
        result = Result(self._scenario, picks, tuple(self._scores), reductions, harmless)
        with self._task.current():
            results = {**self._state.results, picks.method: result}
            self._task.publish(results=results, **others)

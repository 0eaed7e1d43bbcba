"""Which results the explorer shows and lacks, and the background search that supplies them."""

import time
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from ...diffusion.rash import follows_rash
from ...networks.labels import Label
from ...selection.evaluate import judged
from ...selection.methods import METHODS
from ...selection.methods.screened import in_haste
from ...selection.progress import Progress
from ...selection.result import Selection
from .answers import Result, budget, kept_seeds, method_title, question
from .observable import State, is_small
from .worker import Activity, Task

# The state's attributes on which the results on show depend.
RESULT_INPUTS = {"scenario", "objective", "methods", "detailed", "results", "searching"}
RUN_THE_MODEL = {"greedy", "screened", "celf", "thorough"}  # the other methods are rules of thumb

_LIVE_NODES, _LIVE_EDGES = 6_000, 40_000  # a little above Bitcoin OTC
# For this many seconds, old picks stay on show rather than give way to the first few new ones.
_KEEP_OLD_PICKS = 1.0
# After drawing unfinished picks, a search works this many times as long before it draws more.
_WORK_PER_DRAWING = 10
_SLOW_PICK = 0.015  # seconds for an exact pick, beyond which screened picks are worth showing first
# Seconds for the browser to draw provisional picks, before exact search takes every CPU again.
_TIME_TO_DRAW = 0.2


def chosen_methods(state: State) -> list[str]:
    """Return the methods that are switched on, with the one that is detailed first."""
    return sorted(state.methods, key=lambda method: method != state.detailed)


def choose_methods(state: State, methods: Collection[str], **others: object) -> None:
    """Switch on exactly these methods."""
    state.update(methods=tuple(name for name in METHODS if name in methods), **others)


def shown_results(state: State) -> list[Result]:
    """Return the chosen methods' results up to k picks, with the one that is detailed first."""
    methods = [method for method in chosen_methods(state) if method in state.results]
    return [state.results[method].head(state.scenario.k) for method in methods]


def unanswered(state: State) -> list[str]:
    """Return the chosen methods whose result is missing, stale, provisional or short of k picks."""
    k = budget(state.scenario, state.objective)
    done = [
        m for m, result in _fresh(state).items() if result.reaches(k) and not result.provisional
    ]
    return [method for method in chosen_methods(state) if method not in done]


def request(state: State) -> object:
    """Return what a search that began now would be asked."""
    asked = {method: question(state.scenario, state.objective, method) for method in state.methods}
    return asked, budget(state.scenario, state.objective)


def is_live(state: State) -> bool:
    """Tell whether searches are quick enough to run again, unasked, whenever a setting changes."""
    scenario, network = state.scenario, state.scenario.network
    quick = follows_rash(scenario.model()) or not RUN_THE_MODEL.intersection(chosen_methods(state))
    moderate = network.n_nodes <= _LIVE_NODES and network.n_edges <= _LIVE_EDGES
    return is_small(scenario) or (quick and moderate)


def start_search(state: State) -> None:
    """Compute what is missing, in the background, going on from any picks that still stand."""
    searches = [_Search(state, method) for method in unanswered(state)]
    if not searches:
        _abandon(state)
        return

    def work(task: Task) -> None:
        for search in searches:
            search.preview(task)
        # Where provisional picks are on show, the other methods need not wait for the exact ones.
        for search in sorted(searches, key=lambda search: search.provisional):
            search.run(task)

    # A small network is usually done before a progress bar would be seen.
    _start(state, work, None if is_small(state.scenario) else Activity("Starting"))


def start_certifying(state: State) -> None:
    """Prove, in the background, how close the picks on show are to the best possible."""
    shown, doing = shown_results(state)[0], "Proving a ceiling"

    def work(task: Task) -> None:
        def report(progress: Progress) -> None:
            if task.due():
                task.publish(searching=Activity(doing, progress.fraction, progress.seconds_left))

        proved = {len(shown.selection.seeds): shown.by_harm.certificate(progress=report)}
        with task.current():
            whole = state.results[shown.method]
            whole = replace(whole, certificates={**whole.certificates, **proved})
            task.publish(results={**state.results, shown.method: whole})

    # It takes the place of a search, so Cancel or a new question stops it in the same way.
    _start(state, work, Activity(doing))


def cancel_search(state: State) -> None:
    """Stop, keep the picks so far, and do not start again until the question changes."""
    state.search.cancel()
    state.update(searching=None)


def _start(state: State, work: Callable[[Task], None], activity: Activity | None) -> None:
    with state.lock:  # or quick work could end before its activity is shown
        state.search.start(work, lambda: state.update(searching=None), request(state))
        state.update(searching=activity)


def _abandon(state: State) -> None:
    state.search.forget()
    state.update(searching=None)


def _fresh(state: State) -> dict[str, Result]:
    return {method: result for method, result in state.results.items() if result.answers(state)}


class _Search:
    """One method's search, which publishes its picks as they come."""

    def __init__(self, state: State, method: str) -> None:
        self._state, self._method, self._objective = state, method, state.objective
        self._k = budget(state.scenario, state.objective)
        self._question = question(state.scenario, state.objective, method)
        self._previous = state.results.get(method)  # on show when the search began, maybe stale
        self._latest = _fresh(state).get(method)  # on show, and an answer to this question
        self._greedy = _fresh(state).get("greedy")  # what thorough search has to beat
        # No unfinished picks are drawn before this time.
        replaces = self._previous is not None and self._latest is None
        self._quiet_until = time.monotonic() + _KEEP_OLD_PICKS * replaces
        self._drawn = False  # whether any unfinished picks have been drawn
        # A search can only resume on the very model that it began with.
        self._scenario = (self._latest or state).scenario.replace(k=state.scenario.k)

    @property
    def provisional(self) -> bool:
        """Whether screened picks stand in for this search's own."""
        return self._latest is not None and self._latest.provisional

    def preview(self, task: Task) -> None:
        """Show screened picks, where exact ones would keep the user waiting."""
        if self._worth_previewing():
            # The previous winners are not passed on: they lengthen its lists, and gain it nothing.
            with in_haste():
                self._search(task, "screened")

    def run(self, task: Task) -> None:
        """Search by the method that was asked for."""
        if self.provisional:
            task.rest(_TIME_TO_DRAW)
        if self._method == "greedy":
            self._search(task, "greedy", resume=self._own(), try_first=self._previous_winners())
        else:
            # No hint here: approximate picks would depend on it, and the page's code has none.
            self._search(task, self._method, resume=self._own())

    def _own(self) -> Selection | None:
        """Return the picks that the method itself has made so far."""
        return self._latest.own_picks if self._latest else None

    def _worth_previewing(self) -> bool:
        scenario, previous, own = self._scenario, self._previous, self._own()
        if self._method != "greedy" or is_small(scenario) or not follows_rash(scenario.model()):
            return False
        if self._latest and self._latest.reaches(self._k):
            return False
        # Screened search starts from the first pick, so it loses to an exact one near its end.
        if own and 2 * len(own.seeds) >= self._k:
            return False
        if scenario.hostile == "oppose" and scenario.network.n_hostile:
            return True  # no bound spares exact search any candidates
        # How long a search took while foes opposed says nothing about one in which they relay.
        if previous is None or previous.scenario.hostile != scenario.hostile:
            return False
        return is_live(self._state) and _slow(previous)

    def _previous_winners(self) -> list[Label]:
        shown = self._latest or self._previous
        seeds = shown.selection.seeds if shown else []
        return [seed for seed in seeds if seed in self._scenario.network]

    def _search(self, task: Task, method: str, **options: object) -> None:
        picks = self._scenario.select(
            self._objective,
            method=method,
            k=self._k,
            seeds=kept_seeds(self._scenario, self._objective),
            progress=partial(self._report, task),
            **options,
        )
        self._publish(task, picks, finished=True)

    def _report(self, task: Task, progress: Progress) -> None:
        if not task.due():
            return
        state, picks = self._state, progress.selection
        with task.current():
            # On another tab no view is awake to replace this search, yet it would slow that tab.
            asked = question(state.scenario, state.objective, self._method)
            if is_live(state) and asked != self._question:
                _abandon(state)
        slow = progress.notice is not None
        activity = Activity(self._doing(picks), progress.fraction, progress.seconds_left, slow)
        if (began := time.monotonic()) >= self._quiet_until and self._is_news(picks):
            self._publish(task, picks, finished=False, searching=activity)
            # The first drawing is no guide to the next: it also works out the ceiling.
            if self._drawn:
                now = time.monotonic()
                self._quiet_until = now + _WORK_PER_DRAWING * (now - began)
            self._drawn = True
        else:
            task.publish(searching=activity)

    def _doing(self, picks: Selection) -> str:
        if picks.method == "thorough":
            return "Thorough search"
        title = "Quick picks" if picks.method != self._method else method_title(picks.method)
        return f"{title}: {len(picks.seeds)} of {picks.k} seeds"

    def _is_news(self, picks: Selection) -> bool:
        """Tell whether unfinished picks should replace what is on show."""
        if picks.method == "thorough" and not self._beats_greedy(picks):
            return False
        if self._latest is None:
            return bool(picks.seeds)
        if picks.method == "thorough":
            return bool(picks.seeds) and picks.seeds != self._latest.selection.seeds
        before = self._own() if picks.method == self._method else self._latest.selection
        return len(picks.seeds) > (len(before.seeds) if before else 0)

    def _beats_greedy(self, picks: Selection) -> bool:
        """Tell whether picks remove more harm than greedy's, if those are on show."""
        to_beat = self._greedy.head(self._k).selection.reduction if self._greedy else None
        return to_beat is None or picks.reduction is None or picks.reduction > to_beat

    def _publish(self, task: Task, picks: Selection, finished: bool, **others: Activity) -> None:
        task.due()  # a cancelled search returns its picks so far, which nobody wants
        latest, own = self._latest, picks.method == self._method
        if latest and latest.provisional and own and not finished:
            result = replace(latest, confirmed=picks)
        else:
            by_harm = (
                picks if self._objective == "harm" else judged(picks, self._scenario.objective())
            )
            confirmed = None if own else self._own()
            result = Result(self._scenario, self._method, picks, by_harm, finished, confirmed)
        self._latest = result
        with task.current():
            task.publish(results={**self._state.results, self._method: result}, **others)


def _slow(result: Result) -> bool:
    """Tell whether exact search was slow when it made this result, or has yet to finish it."""
    picks = result.selection
    return result.provisional or picks.seconds > _SLOW_PICK * max(len(picks.seeds), 1)

"""Where the picks on show leave every node. The headline, the map and the lists all show this."""

from dataclasses import replace
from typing import NamedTuple

from ....plots.picture import Picture
from ....selection.evaluate import HarmChange, harm_change
from ...state.answers import Result, inputs
from ...state.observable import State
from ...state.searches import shown_results


class EndState(NamedTuple):
    """The run of a result's picks, or of no seeds while there is no result."""

    result: Result | None
    picture: Picture
    change: HarmChange  # against no seeds


class EndStates:
    """Runs the picks once for all the views, and again only when they change."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._key: tuple[object, object] = (None, None)
        self._latest: EndState

    def current(self) -> EndState:
        """Return the end state of the picks on show."""
        scenario = self._state.scenario
        result = next(iter(shown_results(self._state)), None)
        if result is not None and result.scenario.network is not scenario.network:
            result = None
        key: tuple[object, object]
        if result is None:
            key = inputs(scenario, without=["seeds"]), (None, scenario.layout)
        else:
            key = result.question, (result.selection.seeds, scenario.layout)
        if key != self._key:
            picture = self._picture(result, same_question=key[0] == self._key[0])
            change = harm_change(picture.reference, picture.run, picture.harm)
            self._key, self._latest = key, EndState(result, picture, change)
        return self._latest._replace(result=result)

    def _picture(self, result: Result | None, *, same_question: bool) -> Picture:
        scenario = self._state.scenario
        if result is None:
            return Picture.of(scenario.replace(seeds=()))
        picture = Picture.of(result.by_harm, layout=scenario.layout)
        unseeded = self._latest.picture.reference if same_question else None
        return replace(picture, against=unseeded, title=scenario.title or picture.title)

"""The user's work on one scenario: how it opened, how it is now, and the steps between."""

from collections import deque

from ...scenarios import Scenario
from ...scenarios.core import without_results

_MOST_STEPS = 200  # that Undo can take back


class Draft:
    """A scenario under edit. It holds no model or run, so that many drafts take little memory.

    Attributes
    ----------
    name
        That of a ready scenario, such as ``"relapse"``, or a made-up one for the user's own.
    """

    def __init__(self, name: str, opened: Scenario) -> None:
        self.name = name
        self.opened = self.scenario = without_results(opened)
        self.earlier: deque[Scenario] = deque(maxlen=_MOST_STEPS)
        self.later: list[Scenario] = []
        self._gesture: object = None

    @property
    def edited(self) -> bool:
        """Whether the scenario differs from the one that was opened."""
        return self.scenario != self.opened

    def move_to(self, scenario: Scenario, gesture: object = None) -> None:
        """Record a change. Changes with the same ``gesture``, as in one drag, count as one."""
        if scenario == self.scenario:
            return
        if gesture is None or gesture != self._gesture:
            self.earlier.append(self.scenario)
        self.scenario, self._gesture = without_results(scenario), gesture
        self.later.clear()
        if self.earlier[-1] == scenario:  # a drag that came back to where it began
            self.earlier.pop()
            self._gesture = None

    def undo(self) -> None:
        """Take back the last change, if there is one."""
        if self.earlier:
            self.later.append(self.scenario)
            self.scenario, self._gesture = self.earlier.pop(), None

    def redo(self) -> None:
        """Make the change that was last taken back, if there is one."""
        if self.later:
            self.earlier.append(self.scenario)
            self.scenario = self.later.pop()

"""The one observable state that all the views of an explorer share."""

import copy
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ...networks.labels import Label
from ...scenarios import DRAWABLE, Scenario, Sweep
from ...scenarios.subjects import ready_name
from .drafts import Draft
from .store import Store
from .worker import Activity, Worker

if TYPE_CHECKING:
    from .answers import Result

OWN = "own-"  # begins the name of a draft that is not a ready scenario
_MOST_UNEDITED = 5  # of the user's own scenarios that stay in the menu; edited ones all stay
_DRAWABLE_EDGES = 1_000


def is_small(scenario: Scenario) -> bool:
    """Tell whether a network is drawn whole, and its results follow the sliders unasked."""
    return scenario.network.n_nodes <= DRAWABLE and scenario.network.n_edges <= _DRAWABLE_EDGES


class State(Store):
    """A scenario, the place in it that the user is looking at, and the results computed for it."""

    opened: Scenario  # what Reset returns to
    scenario: Scenario
    step: int
    node: Label
    color = "awareness"  # what the colours of the nodes show
    position = "ties"  # what their places show
    draft: Draft  # the scenario's history

    guide = True  # whether the guide is on show
    played = slid = asked = protected = False  # which of its steps the user has taken
    puzzle_level = 1
    puzzle_stars: Mapping[int, int] = MappingProxyType({})

    objective: str
    methods: tuple[str, ...]
    detailed: str  # the method whose picks are listed
    results: Mapping[str, "Result"]  # by method
    pinned: tuple["Result", ...] = ()
    searching: Activity | None

    axes: tuple[str, str]
    measure: str
    grid: Sweep | None
    sweeping: Activity | None

    exporting: Activity | None = None
    loading = ""  # the name of the network that is on its way
    tab = "watch"

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self.search, self.sweep, self.export, self.load = (Worker(self) for _ in range(4))
        self.drafts: dict[str, Draft] = {}
        # Edits from before a reload, by draft. Each turns the opened scenario into the edited one.
        self.kept_edits: dict[str, Callable[[Scenario], Scenario]] = {}
        self.open(scenario)

    def open(self, scenario: Scenario) -> None:
        """Go to a scenario just as it is. Undo leads back to any earlier edits of it."""
        if not scenario.network.n_nodes:
            raise InputError("This network has no nodes, so there is nothing to explore.")
        scenario.run()
        with self.lock:
            draft = self._draft(ready_name(scenario) or self._new_name(), scenario)
            draft.move_to(scenario)
            self._show(draft, scenario)

    def resume(self, name: str, opened: Scenario) -> None:
        """Go to a draft as the user left it. If there is none yet, it starts from ``opened``."""
        with self.lock:
            draft = self._draft(name, opened)
            self._show(draft, copy.copy(draft.scenario if draft.edited else opened))

    def _draft(self, name: str, opened: Scenario) -> Draft:
        draft = self.drafts.setdefault(name, Draft(name, opened))
        if edit := self.kept_edits.pop(name, None):
            draft.move_to(edit(draft.opened))
        return draft

    def _new_name(self) -> str:
        """Name a new draft of the user's own, and make room for it."""
        own = sorted(name for name in self.drafts if name.startswith(OWN))
        unedited = [n for n in own[1:] if not (self.drafts[n].edited or n in self.kept_edits)]
        for name in unedited[: 1 - _MOST_UNEDITED]:
            del self.drafts[name]
        return f"{OWN}{int(own[-1].removeprefix(OWN)) + 1 if own else 1:06}"

    def _show(self, draft: Draft, scenario: Scenario) -> None:
        """Start afresh on a draft, keeping only the pinned results."""
        network = scenario.network
        scenario.run()
        hub = network.nodes[int(network.in_degree.argmax())]
        with self.lock:
            for worker in (self.search, self.sweep, self.load):
                worker.forget()
            self.update(
                draft=draft,
                opened=draft.opened,
                scenario=scenario,
                # At step 0 nothing has happened yet, and no slider would change a node.
                step=min(1, scenario.horizon),
                node=hub if scenario.focus is None else scenario.focus,
                color="awareness",
                position="ties",
                message="",
                loading="",
                objective="harm",
                methods=("greedy",),
                detailed="greedy",
                results={},
                searching=None,
                axes=("susceptibility", "threshold"),
                measure="reversals",
                grid=None,
                sweeping=None,
                tab=self._first_tab(scenario),
            )

    def _first_tab(self, scenario: Scenario) -> str:
        if not (scenario.seeds or scenario.negative_seeds or is_small(scenario)):
            return "protect"  # nothing spreads yet, and seeds are hard to find by hand
        return "watch" if self.tab == "open" else self.tab

    def change(self, scenario: Scenario, *, gesture: object = None, **others: Any) -> None:
        """Move to a variant of the current scenario. One that cannot run changes nothing.

        Undo takes back changes with the same ``gesture`` together.
        """
        scenario.run()
        with self.lock:
            self.draft.move_to(scenario, gesture)
            changes: dict[str, Any] = {"scenario": scenario}
            if self.step > scenario.horizon:
                changes["step"] = scenario.horizon
            if self.node not in scenario.network:
                changes["node"] = scenario.network.nodes[0]
            if self.message:
                changes["message"] = ""
            self.update(**changes | others)

    def edit(self, **settings: Any) -> None:
        """Change some settings of the scenario."""
        self.change(self.scenario.replace(**settings))

    def undo(self) -> None:
        """Take back the last change to the scenario."""
        with self.lock:
            self.draft.undo()
            self.change(copy.copy(self.draft.scenario))

    def redo(self) -> None:
        """Make the change that was last taken back."""
        with self.lock:
            self.draft.redo()
            self.change(copy.copy(self.draft.scenario))

    def reset(self) -> None:
        """Return to the scenario as it was opened, and clear the pins. Undo brings edits back."""
        with self.lock:
            tab = self.tab
            self.draft.move_to(self.opened)
            self.resume(self.draft.name, self.opened)
            self.update(pinned=(), tab=tab)

    def close(self) -> None:
        """Stop the workers, and let go of the listeners."""
        with self.lock:
            self.listeners = []
        for worker in (self.search, self.sweep, self.export, self.load):
            worker.close()

"""The one observable state that all the views of an explorer share."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ...networks.labels import Label
from ...scenarios import DRAWABLE, Scenario, Sweep
from .store import Store
from .worker import Activity, Worker

if TYPE_CHECKING:
    from .answers import Result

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
    played = False  # whether the user has pressed Play
    asked = False  # whether the user has asked why a node changed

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
        self.open(scenario)

    def open(self, scenario: Scenario) -> None:
        """Start afresh on a scenario, keeping only the pinned results."""
        network = scenario.network
        if not network.n_nodes:
            raise InputError("This network has no nodes, so there is nothing to explore.")
        scenario.run()
        hub = network.nodes[int(network.in_degree.argmax())]
        with self.lock:
            for worker in (self.search, self.sweep, self.load):
                worker.forget()
            self.update(
                opened=scenario,
                scenario=scenario,
                # At step 0 nothing has happened yet, and no slider would change a node.
                step=min(1, scenario.horizon),
                node=hub if scenario.focus is None else scenario.focus,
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
        if not (scenario.seeds or is_small(scenario)):
            return "protect"  # nothing spreads yet, and seeds are hard to find by hand
        return "watch" if self.tab == "open" else self.tab

    def change(self, scenario: Scenario, **others: Any) -> None:
        """Move to a variant of the current scenario. One that cannot run changes nothing."""
        scenario.run()
        with self.lock:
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

    def close(self) -> None:
        """Stop the workers, and let go of the listeners."""
        with self.lock:
            self.listeners = []
        for worker in (self.search, self.sweep, self.export, self.load):
            worker.close()

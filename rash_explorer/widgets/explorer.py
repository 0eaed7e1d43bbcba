"""The explorer, and the function that opens it."""

from .._checks import whole_number
from ..diffusion.model import Model
from ..diffusion.run import Run
from ..errors import InputError
from ..networks.labels import Label
from ..scenarios import Scenario, Sweep, as_scenario
from ..scenarios.subjects import Subject
from ..selection.result import Selection
from .components.tab_storage import TabStorage
from .page import Panel, Tabs
from .sheet import Sheet, in_voila
from .state.observable import State
from .state.searches import shown_results


class Explorer(Sheet):
    """The whole page, as a widget. `explore` makes it.

    Its attributes follow the page, and setting `scenario`, `step` or `node` moves the page.

    Parameters
    ----------
    subject
        As for `explore`.
    """

    def __init__(self, subject: Subject = None) -> None:
        state = State(as_scenario(subject))
        page = Tabs(state)
        # In a notebook the kernel itself outlives a reload, and running a cell means a new start.
        storage = [TabStorage(state)] if in_voila() else []
        super().__init__(state, page, "rx-explorer", *storage)
        self._panels: list[Panel] = []

    @property
    def scenario(self) -> Scenario:
        """The network, with the layout, settings and seeds on the page."""
        return self._state.scenario

    @scenario.setter
    def scenario(self, subject: Subject) -> None:
        scenario = as_scenario(subject)
        same_network = scenario.network is self.scenario.network
        (self._state.change if same_network else self._state.open)(scenario)

    @property
    def step(self) -> int:
        """The step that the page shows."""
        return self._state.step

    @step.setter
    def step(self, step: int) -> None:
        self._state.update(step=whole_number("step", step, 0, self.scenario.horizon))

    @property
    def node(self) -> Label:
        """The selected node."""
        return self._state.node

    @node.setter
    def node(self, node: Label) -> None:
        network = self.scenario.network
        self._state.update(node=network.nodes[network.index(node)])

    @property
    def model(self) -> Model:
        """The model at the current settings."""
        return self.scenario.model()

    @property
    def run(self) -> Run:
        """The run from the current seeds and rumour sources."""
        return self.scenario.run()

    @property
    def selection(self) -> Selection | None:
        """The picks listed under Protect, or None while there are none or they are stale."""
        with self._state.lock:
            results = shown_results(self._state)
            return results[0].selection if results and results[0].answers(self._state) else None

    @property
    def sweep(self) -> Sweep | None:
        """The heat map's numbers, or None while there are none or they are stale."""
        from .tabs.sweep import fresh_grid

        return fresh_grid(self._state)

    def code(self) -> str:
        """Return Python that repeats what the page shows, without any widget."""
        from .tabs.files.downloads import code

        with self._state.lock:
            return code(self._state)

    def view(self, *names: str) -> Panel:
        """Return a widget with only some views, which stay in step with all the others.

        Parameters
        ----------
        names
            Views: ``"watch"``, ``"network"``, ``"chart"``, ``"why"``, ``"protect"``, ``"sweep"``,
            ``"share"`` and ``"controls"``. Single controls: ``"diffusion"``, ``"hostile"``,
            ``"susceptibility"``, ``"threshold"``, ``"adaptation"``, ``"beta"``, ``"p"``, ``"k"``.
        """
        if not names:
            raise InputError("Name at least one view, as in view('network', 'why').")
        self._panels.append(panel := Panel(self._state, names))
        return panel

    def close(self) -> None:
        """Stop any background work, and free the widgets, those of `view` included."""
        if hasattr(self, "_panels"):
            self._state.close()
            while self._panels:
                self._panels.pop().close()
        super().close()


def explore(subject: Subject = None) -> Explorer:
    """Open the explorer. Put the call on the last line of a notebook cell.

    Parameters
    ----------
    subject
        The name of a toy or a dataset, a `SignedNetwork`, a `Scenario`, a model (your own
        included), or the path of a saved scenario (``.json``) or of a network file. By default, a
        toy that shows a reversal.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> explorer = rx.explore("friend-and-foe")
    >>> explorer.scenario = explorer.scenario.replace(susceptibility=0.9)
    >>> print(explorer.run.trajectory("Cy")[-1] < 0)
    True
    >>> explorer.close()
    """
    return Explorer(subject)

"""Put another scenario on the page, in the background if it may take a while."""

from collections.abc import Callable

from ...networks.datasets import DATASETS
from ...scenarios import TOY_SCENARIOS, Scenario
from ...scenarios.gallery import dataset_of, titles
from .observable import State
from .worker import Task


def load(
    state: State,
    name: str,
    source: Callable[[], Scenario],
    show: Callable[[Scenario], object] | None = None,
) -> None:
    """Get a scenario in the background, and open it or else pass it to ``show``."""

    def work(task: Task) -> None:
        scenario = source()
        scenario.run()
        with task.current():
            (show or state.open)(scenario)

    with state.lock:
        state.load.start(work, lambda: state.update(loading=""))
        state.update(loading=name, message="")


def switch_to(state: State, name: str, then: Callable[[], object] = lambda: None) -> None:
    """Go to a draft, or to a ready scenario with any edits that were kept for it."""

    def show(opened: Scenario) -> None:
        state.resume(name, opened)
        then()

    if name in state.drafts:
        show(state.drafts[name].opened)
    elif name in TOY_SCENARIOS:
        show(TOY_SCENARIOS[name]())
    else:
        title, real = titles()[name], DATASETS.get(dataset_of(name))
        if real is not None and not real.is_available():
            title += f", a download of {real.megabytes:g} MB"
        load(state, title, lambda: _fetched(name), show)


def _fetched(name: str) -> Scenario:
    if real := DATASETS.get(dataset_of(name)):
        real.fetch(progress=False)  # from a thread, its bar would land in some other cell
    return Scenario.from_dataset(name)

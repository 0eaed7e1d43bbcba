"""Ways to put another network on the page: the menu, a scenario file, or a network file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import ipywidgets as widgets

from ....networks.datasets import DATASETS, dataset_names
from ....networks.network import SignedNetwork
from ....scenarios import TOY_SCENARIOS, Scenario, as_scenario
from ....scenarios.storage import from_json
from ...components.parts import box, html, offer
from ...components.text import clipped, counted, safe
from ...components.view import View
from ...state.observable import State
from ...state.searches import inputs
from ...state.worker import Task

_OWN = ""  # the menu's value for a network that came from elsewhere
_SAMPLES = (
    (
        "A row for each edge",
        "source,target,weight\nAna,Bo,1\nBo,Cy,-0.5\nCy,Ana,2",
        "The source influences the target. A negative weight makes it a foe.",
    ),
    (
        "Signs as words",
        "from;to;sign\nAna;Bo;friend\nBo;Cy;foe\nCy;Ana;friend",
        "Separators, encodings and column names are recognised, and you can correct them.",
    ),
    (
        "A matrix",
        "   ,Ana,Bo,Cy\nAna,  0, 1, 0\nBo ,  0, 0,-1\nCy ,  1, 0, 0",
        "Each row's node influences the nodes of the columns.",
    ),
)


def scenario_of(subject: Any) -> Scenario:
    """Return the scenario for anything that `explore` takes."""
    named = isinstance(subject, str) and subject in dataset_names()
    if isinstance(subject, str | Path) and not named:
        path = Path(subject).expanduser()
        if path.suffix.lower() != ".json" and (path.suffix or path.exists()):
            from ....networks.io.reading import read_network

            subject = read_network(path)
    return as_scenario(subject)


def load(state: State, name: str, source: Callable[[], Scenario]) -> None:
    """Open a scenario in the background, since it may need a download."""

    def work(task: Task) -> None:
        scenario = source()
        scenario.run()
        with task.current():
            state.open(scenario)

    state.load.start(work, lambda: state.update(loading=""))
    state.update(loading=name, message="")


class NetworkMenu(View):
    """The toys and the datasets, and the user's own network once there is one."""

    watches: ClassVar[set[str]] = {"opened", "loading"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-networks")
        self._titles = {name: build().title for name, build in TOY_SCENARIOS.items()}
        self._titles["ba"] = "Barabási–Albert (500 nodes)"
        for name, real in DATASETS.items():
            self._titles[name] = f"{real.title} ({real.n_nodes:,} nodes)"
        self._own: Scenario | None = None
        self._menu = self.on_change(widgets.Dropdown(tooltip="The network"), self._choose)
        self.mount(self._menu)

    def draw(self, changed: set[str]) -> None:
        if self.state.loading:
            return
        opened = self.state.opened
        name = opened.dataset if opened.dataset in self._titles else _OWN
        if name == _OWN or (name in TOY_SCENARIOS and opened != TOY_SCENARIOS[name]()):
            self._own, name = opened, _OWN
        options = [(title, name) for name, title in self._titles.items()]
        if self._own is not None:
            title = self._own.title or self._own.network.name
            options.insert(0, (f"Yours: {clipped(title, 24)}" if title else "Your network", _OWN))
        offer(self._menu, options, name)

    def _choose(self, name: str) -> None:
        if name == _OWN and self._own is not None:
            self.state.open(self._own)
        elif name in TOY_SCENARIOS:
            self.state.open(TOY_SCENARIOS[name]())
        else:
            title, real = self._titles[name], DATASETS.get(name)
            if real is not None and not real.is_available():
                title += f", a download of {real.megabytes:g} MB"
            load(self.state, title, lambda: _fetched(name))


def _fetched(name: str) -> Scenario:
    if name in DATASETS:
        DATASETS[name].fetch(progress=False)  # from a thread, its bar would land in some other cell
    return Scenario.from_dataset(name)


class Story(View):
    """What the scenario shows, or else the size of its network."""

    watches: ClassVar[set[str]] = {"scenario", "opened"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-story")
        self._text = html()
        self.mount(self._text)

    def draw(self, changed: set[str]) -> None:
        scenario, network = self.state.scenario, self.state.scenario.network
        size = f"{counted(network.n_nodes, 'node')} and {counted(network.n_edges, 'edge')}"
        story = safe(scenario.story) or f"{size}, of which {network.n_hostile:,} hostile."
        if real := DATASETS.get(scenario.dataset or ""):
            story += f" Data: {real.credit}."
        if not (scenario.seeds or scenario.negative_seeds):
            story += " <b>Nothing spreads until there is a seed:</b> choose Seed and click a node."
        elif scenario.story and inputs(scenario) != inputs(self.state.opened):
            story += ' <span class="rx-note rx-aside">Before your changes.</span>'
        elif scenario.story and scenario.dataset in TOY_SCENARIOS:
            story += ' <span class="rx-note rx-aside">A made-up story.</span>'
        self._text.value = story


class OpenFile(View):
    """Uploads of a network and of a saved scenario."""

    watches: ClassVar[set[str]] = set()

    def __init__(self, state: State) -> None:
        # Imported here because its readers load pandas, which the first page does without.
        from .upload import MAX_UPLOAD_BYTES, NetworkUpload

        super().__init__(state, "rx-column rx-open")
        self._upload = widgets.FileUpload(accept=".json", description="Choose a scenario")
        self.on_change(self._upload, self._open_scenario)
        about = (
            '<div class="rx-title">A saved scenario</div><div class="rx-note">The .json file that '
            f"the explorer saves. Up to {MAX_UPLOAD_BYTES // 2**20} MB, or 10 MB in a Jupyter "
            "that you started yourself.</div>"
        )
        network = NetworkUpload(lambda network: self.act(self._open_network, network))
        samples = "".join(
            f'<div><b>{title}</b><pre>{text}</pre><p class="rx-note">{note}</p></div>'
            for title, text, note in _SAMPLES
        )
        self.mount(
            box(
                html("Your own network", "rx-title"),
                network,
                html(f'<div class="rx-samples">{samples}</div>'),
                classes="rx-card rx-column rx-scroll",
            ),
            box(html(about, "rx-grow"), self._upload, classes="rx-card rx-row rx-scenario-file"),
        )

    def _open_network(self, network: SignedNetwork) -> None:
        self.state.open(as_scenario(network))

    def _open_scenario(self, files: tuple[Any, ...]) -> None:
        if files:
            name, content = files[0]["name"], bytes(files[0]["content"])
            self._upload.value = ()  # so that choosing the same file again is a change
            load(self.state, name, lambda: from_json(Scenario, content, name))

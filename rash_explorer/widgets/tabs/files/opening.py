"""The tab that opens a network file or a saved scenario."""

from typing import ClassVar

import ipywidgets as widgets

from ....networks.network import SignedNetwork
from ....scenarios import Scenario, as_scenario
from ....scenarios.storage import from_json
from ...components.parts import box, html, uploaded
from ...components.view import View
from ...state.loading import load
from ...state.observable import State
from .upload import MAX_UPLOAD_BYTES, NetworkUpload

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


class OpenFile(View):
    """Uploads of a network and of a saved scenario."""

    watches: ClassVar[set[str]] = set()

    def __init__(self, state: State) -> None:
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

    def _open_scenario(self, _: object) -> None:
        if file := uploaded(self._upload):
            name, content = file
            load(self.state, name, lambda: from_json(Scenario, content, name))

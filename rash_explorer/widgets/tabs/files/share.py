"""Take it with you: the code, and the downloads."""

from functools import partial
from typing import ClassVar

from ....errors import InputError
from ...components.download_link import Download
from ...components.parts import box, button, html
from ...components.text import safe
from ...components.view import View
from ...state.observable import State
from ...state.searches import RESULT_INPUTS
from .downloads import EXPORTS, code

_ABOUT = {
    "run": "Every node's states, the network at this step, or a page that plays.",
    "explanation": "The five stages of the selected update.",
    "selection": "The curves, and each pick's gain.",
    "outcome": "Final states against safety levels, and the map of harm.",
    "sweep": "Reversals and harm in every cell.",
    "scenario": "Network, layout, settings and seeds. Others load it with Open a file.",
}
_COPY = (
    "const code = this.parentNode.querySelector('pre'); getSelection().selectAllChildren(code);"
    "navigator.clipboard?.writeText(code.textContent).then(() => this.textContent = 'Copied')"
)


class Share(View):
    """Python that repeats what the page shows, and a button for each file."""

    watches: ClassVar[set[str]] = (RESULT_INPUTS - {"searching"}) | {
        *("step", "node", "color", "position", "axes", "grid", "measure", "pinned")
    }

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-share")
        self._code, self._file = html(classes="rx-code rx-grow"), Download(state)
        self._notes = {name: html(classes="rx-grow") for name in EXPORTS}
        self._buttons = {
            name: [
                self.on_click(
                    button(kind.upper(), tooltip=f"{export.title}, as {kind.upper()}"),
                    partial(self._download, name, kind),
                )
                for kind in export.kinds
            ]
            for name, export in EXPORTS.items()
        }
        rows = [
            box(self._notes[name], *buttons, classes=f"rx-row rx-export rx-export-{name}")
            for name, buttons in self._buttons.items()
        ]
        title = html("The same in Python", "rx-title")
        self.mount(
            box(title, self._code, classes="rx-card rx-column"),
            box(
                html("Download", "rx-title"),
                *rows,
                self._file,
                classes="rx-card rx-column rx-scroll",
            ),
        )

    def draw(self, changed: set[str]) -> None:
        self._file.clear()
        try:
            self._code.value = (
                f'<button class="jupyter-button" onclick="{_COPY}">Copy</button>'
                f'<pre tabindex="0">{safe(code(self.state))}</pre>'
            )
        except InputError as why:
            self._code.value = f'<p class="rx-empty">{safe(why)}</p>'
        for name, export in EXPORTS.items():
            files = export.prepare(self.state)
            note = files if isinstance(files, str) else _ABOUT[name]
            about = f'<b>{export.title}</b><div class="rx-note">{safe(note)}</div>'
            self._notes[name].value = about
            for control in self._buttons[name]:
                control.disabled = isinstance(files, str)

    def _download(self, name: str, kind: str) -> None:
        files = EXPORTS[name].prepare(self.state)
        if isinstance(files, str):
            self.state.update(message=files)
        else:
            self._file.start(f"{name}.{kind}", files[kind])

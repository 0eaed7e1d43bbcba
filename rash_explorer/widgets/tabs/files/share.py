"""Take it with you: the code, and the downloads."""

import base64
import mimetypes
import secrets
from functools import partial
from typing import ClassVar

from ...components.parts import box, button, html
from ...components.text import safe
from ...components.view import RunBar, View
from ...state.observable import State
from ...state.worker import Activity, Task
from ..protect.picks import RESULT_INPUTS
from .downloads import EXPORTS, code

_ABOUT = {
    "run": "The network at this step, and every node's states.",
    "explanation": "The five stages of the selected update.",
    "selection": "The curves, and each pick's gain.",
    "outcome": "Final states against safety levels.",
    "sweep": "Reversals and harm in every cell.",
    "scenario": "Network, layout, settings and seeds. Others load it with Open a file.",
}
_COPY = (
    "const code = this.parentNode.querySelector('pre'); getSelection().selectAllChildren(code);"
    "navigator.clipboard?.writeText(code.textContent).then(() => this.textContent = 'Copied')"
)


class Share(View):
    """Python that repeats what the page shows, and a button for each file."""

    watches: ClassVar[set[str]] = RESULT_INPUTS | {
        *("step", "node", "axes", "grid", "measure", "pinned", "exporting")
    }

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-share")
        self._code, self._link = html(classes="rx-code rx-grow"), html(classes="rx-link")
        self._run = RunBar(self, lambda: None, self._cancel)
        self._notes = {name: html(classes="rx-grow") for name in EXPORTS}
        self._buttons = {
            name: [
                self.on_click(button(kind.upper()), partial(self._download, name, kind))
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
                self._run,
                self._link,
                classes="rx-card rx-column rx-scroll",
            ),
        )

    def draw(self, changed: set[str]) -> None:
        self._run.show(self.state.exporting, "")
        if changed <= {"exporting", "searching"}:
            return
        self._link.value = ""
        self._code.value = (
            f'<button class="jupyter-button" onclick="{_COPY}">Copy</button>'
            f"<pre>{safe(code(self.state))}</pre>"
        )
        for name, export in EXPORTS.items():
            files = export.prepare(self.state)
            note = files if isinstance(files, str) else _ABOUT[name]
            self._notes[name].value = f'<b>{export.title}</b><div class="rx-note">{note}</div>'
            for control in self._buttons[name]:
                control.disabled = isinstance(files, str)

    def _download(self, name: str, kind: str) -> None:
        state, file = self.state, f"{name}.{kind}"
        files, doing = EXPORTS[name].prepare(state), f"Making {file}"
        if isinstance(files, str):
            state.update(message=files)
            return

        def work(task: Task) -> None:
            def report(fraction: float) -> None:
                if task.due():
                    task.publish(exporting=task.activity(doing, fraction))

            link = _link(file, files[kind](report))
            with task.current():
                self._link.value = link

        state.export.start(work, lambda: state.update(exporting=None))
        state.update(exporting=Activity(doing))

    def _cancel(self) -> None:
        self.state.export.cancel()
        self.state.update(exporting=None)


def _link(file: str, content: bytes) -> str:
    """Return a download link that clicks itself once, and not again when the page is redrawn."""
    kind = mimetypes.guess_type(file)[0] or "application/octet-stream"
    seen = f"sessionStorage.rx{secrets.token_hex(8)}"
    # Markup cannot carry a script, but an image that fails to load runs its handler.
    once = f"if (!{seen}) {{ {seen} = 1; this.previousSibling.click() }}"
    address = f"data:{kind};base64,{base64.b64encode(content).decode()}"
    return (
        f'Made <span><a download="{file}" href="{address}">'
        f'{file}</a><img hidden alt="" src="data:," onerror="{once}"></span> '
        f"({max(len(content) // 1000, 1):,} kB). If your browser did not save it, click its name."
    )

"""Make a file in the background, and hand it to the browser."""

import base64
import mimetypes
import secrets
from collections.abc import Callable
from typing import ClassVar

from ..state.observable import State
from ..state.worker import Activity, Task
from .parts import html, reveal
from .view import RunBar, View

Maker = Callable[[Callable[[float], object]], bytes]  # it reports the share that it has finished


class Download(View):
    """The progress of the file that is being made, and then its link."""

    watches: ClassVar[set[str]] = {"exporting"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-column rx-download")
        self._run, self._link = RunBar(self, lambda: None, self._cancel), html(classes="rx-link")
        self._made = ""
        self.mount(self._run, self._link)

    def draw(self, changed: set[str]) -> None:
        self._run.show(self.state.exporting, "")
        self._link.value = self._made
        reveal(self, self.state.exporting or self._made)

    def start(self, file: str, make: Maker) -> None:
        """Make a file, and have the browser save it under this name."""
        state, doing = self.state, f"Making {file}"

        def work(task: Task) -> None:
            def report(fraction: float) -> None:
                if task.due():
                    task.publish(exporting=task.activity(doing, fraction))

            link = _link(file, make(report))
            with task.current():
                self._made = link
                state.announce(f"Made {file}.")

        with state.lock:
            self._made = ""
            state.export.start(work, lambda: state.update(exporting=None))
            state.update(exporting=Activity(doing))

    def clear(self) -> None:
        """Take away the link to a file that no longer shows what the page does."""
        if self._made:
            self._made = ""
            self.redraw()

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

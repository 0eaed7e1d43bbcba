"""Widgets whose work is done in the browser, by a module of ``static/scripts``."""

from importlib.resources import files

import anywidget
import traitlets

from .late_start import with_late_start


def script(name: str) -> str:
    """Return the source of one of our JavaScript modules."""
    path = files("rash_explorer.widgets") / "static" / "scripts" / f"{name}.js"
    return with_late_start(path.read_text(encoding="utf-8"))


class Accessibility(anywidget.AnyWidget):
    """Speaks results, and gives the plain widgets around it the ARIA states that they lack."""

    _esm = script("accessibility")
    announcement = traitlets.Unicode().tag(sync=True)


class Connection(anywidget.AnyWidget):
    """Says so when Python is gone, which Python itself no longer can."""

    _esm = script("connection")

    def __init__(self) -> None:
        super().__init__(_dom_classes=["rx-contents"])
        self.on_msg(lambda *_: self.send("here"))

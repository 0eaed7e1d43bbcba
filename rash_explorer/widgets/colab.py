"""Make widgets work in Google Colab. Anywhere else, nothing here changes what they do.

Colab shows a widget's updates only while the kernel is answering the page, so those that a
background thread sends are lost. There, a thread leaves its updates in a queue, and for as long
as it runs the page asks the kernel to apply them. Cancel and the sliders stay responsive.

This has been tried against a stand-in for Colab, and not in Colab itself.
"""

import sys
import threading
import weakref
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from .components.late_start import with_late_start

_SCRIPT = Path(__file__).parent / "static" / "scripts" / "poller.js"

_lock = threading.Lock()  # guards the two collections below
_threads: list[threading.Thread] = []
_queued: dict[Callable[[], object], None] = {}  # an ordered set
_pollers: "weakref.WeakSet[Poller]" = weakref.WeakSet()


def in_colab() -> bool:
    """Tell whether this kernel is Colab's."""
    return "google.colab" in sys.modules


def colab_support() -> list["Poller"]:
    """Let Colab show third-party widgets, and return the invisible ones that a page needs there."""
    if not in_colab():
        return []
    import_module("google.colab.output").enable_custom_widget_manager()
    return [Poller()]


def start_thread(work: Callable[[], object]) -> threading.Thread:
    """Run ``work`` in the background. It must change widgets only through `update_page`."""
    thread = threading.Thread(target=work, name="rash-explorer", daemon=True)
    with _lock:
        _threads[:] = [*(other for other in _threads if other.is_alive()), thread]
        thread.start()
    if _updates_show():
        _ask_pages_to_poll()
    return thread


def update_page(change: Callable[[], object]) -> None:
    """Call a function that changes widgets: now, or as soon as its changes can show."""
    if _updates_show():
        change()
    else:
        with _lock:
            _queued[change] = None


def _updates_show() -> bool:
    return not in_colab() or threading.current_thread() is threading.main_thread()


def _ask_pages_to_poll() -> None:
    for poller in list(_pollers):
        poller.request += 1


class Poller(anywidget.AnyWidget):
    """Sends the kernel one message, after a short pause, each time that ``request`` changes."""

    _esm = with_late_start(_SCRIPT.read_text(encoding="utf-8"))
    request = traitlets.Int(0).tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self.layout.display = "none"
        self.on_msg(self._answer)
        _pollers.add(self)

    def _answer(self, _: object, message: dict[str, Any], __: object) -> None:
        if message["request"] != self.request:  # another copy of the page has answered already
            return
        with _lock:
            running = any(thread.is_alive() for thread in _threads)
            changes = list(_queued)
            _queued.clear()
        if running:
            self.request += 1
        for change in changes:
            change()

    def close(self) -> None:
        """Stop polling, and free the widget."""
        _pollers.discard(self)
        super().close()

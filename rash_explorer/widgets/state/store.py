"""Attributes that tell their listeners when they change, from any thread."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import InputError
from ..colab import update_page


class Store:
    """Attributes change only through `update`, which then tells every listener their names.

    The lock makes that safe from the interface and from workers alike.
    """

    message = ""  # an error to show
    announcement = ""  # the latest result, in words for a screen reader

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.listeners: list[Callable[[set[str]], None]] = []
        self.drawing = False  # while true, a control that changes is following, not being used
        self._untold: set[str] = set()

    def update(self, **changes: Any) -> None:
        """Set attributes, and tell the listeners, even of no change at all.

        What a listener sets is told in the next round.
        """
        with self.lock:
            vars(self).update(changes)
            self._untold.update(changes or ["nothing"])
            update_page(self._tell_listeners)

    def _tell_listeners(self) -> None:
        with self.lock:
            while self._untold and not self.drawing:
                changed, self._untold = self._untold, set()
                self.drawing = True
                try:
                    for listener in self.listeners:
                        listener(changed)
                finally:
                    self.drawing = False

    def announce(self, text: str) -> None:
        """Have a screen reader speak a result, unless it was the last thing spoken."""
        if text != self.announcement:
            self.update(announcement=text)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show any error in the page. From a callback or a thread it would show nowhere."""
        try:
            yield
        except (InputError, OSError) as error:
            self.update(message=str(error))
        except Exception as error:
            self.update(message=f"Something went wrong. {type(error).__name__}: {error}")

"""Progress of a selection, for a bar or a callback."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .result import Selection

_INTERVAL = 0.05  # seconds between reports within a round
_PATIENCE = 1.0  # seconds before a bar that nobody asked for appears


@dataclass(frozen=True)
class Progress:
    """What a ``progress=`` callback is told, after each pick and during a round.

    The callback may raise `KeyboardInterrupt` to stop the search and keep the picks so far.

    Attributes
    ----------
    selection
        The picks made so far, with their values.
    fraction
        The finished share of the whole job, from 0 to 1.
    seconds
        The time since the start.
    seconds_left
        An estimate, or None while it is too early to tell.
    """

    selection: Selection
    fraction: float
    seconds: float
    seconds_left: float | None


class Reporter:
    """Passes a search's progress on, not too often and never backwards."""

    def __init__(self, progress: Any, selection: Selection) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be None, True, False or a function; got {progress!r}.")
        self._selection = selection
        self._began = self._last = time.perf_counter()
        self._first = self._fraction = len(selection.seeds) / max(selection.k, 1)
        self._bar: Any = None
        self._callback: Callable[[Progress], object] | None = None
        if callable(progress):
            self._callback = progress
        elif progress or (progress is None and _watched()):
            self._callback = self._draw
        self._delay = 0.0 if progress else _PATIENCE

    def picked(self, selection: Selection) -> None:
        """Report a finished round."""
        self._selection = selection
        self._send(0.0)

    def within_round(self, share: float) -> None:
        """Report the finished share of the current round."""
        if time.perf_counter() - self._last >= _INTERVAL:
            self._send(min(share, 0.99))

    def close(self) -> None:
        """Take the bar down."""
        if self._bar is not None:
            self._bar.close()

    def _send(self, share: float) -> None:
        self._last = time.perf_counter()
        if self._callback is None:
            return
        rounds = (len(self._selection.seeds) + share) / max(self._selection.k, 1)
        self._fraction = max(self._fraction, rounds)
        seconds, done = self._last - self._began, self._fraction - self._first
        left = seconds * (1 - self._fraction) / done if done > 0 else None
        self._callback(Progress(self._selection, self._fraction, seconds, left))

    def _draw(self, progress: Progress) -> None:
        if progress.seconds < self._delay:
            return
        if self._bar is None:
            from tqdm.auto import tqdm

            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
            self._bar = tqdm(total=1.0, initial=progress.fraction, leave=False, bar_format=layout)
        picks = progress.selection
        self._bar.set_description_str(f"{len(picks.seeds)} of {picks.k} seeds", refresh=False)
        self._bar.update(progress.fraction - self._bar.n)


def _watched() -> bool:
    """Tell whether a person is likely to see a bar."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())

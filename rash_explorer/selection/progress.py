"""Progress of a selection, for a bar or a callback."""

import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Self

from ..backends.interrupts import checking
from ..errors import InputError, warn

# A `Selection`, which cannot be imported here because it reports progress itself.
Selection = Any

_INTERVAL = 0.05  # seconds between reports within a round
_BAR_DELAY = 1.0  # seconds before a bar that nobody asked for appears
_STEADY = 2.0  # the pace counts as steady while it changes by less than this factor


@dataclass(frozen=True)
class Progress:
    """What a ``progress=`` callback is told, after each pick and during a round.

    The callback may raise `KeyboardInterrupt` to stop the search and keep the picks so far.

    Attributes
    ----------
    selection
        The picks made so far, with their values.
    fraction
        The finished share of the job, from 0 to 1. It counts rounds, which differ in length.
    seconds
        The time since the start.
    seconds_left
        An estimate, or None unless the latest rounds have gone at a steady pace.
    notice
        None, until the search finds that it will be slow. Then it says why, and what is quicker.
    """

    selection: Selection
    fraction: float
    seconds: float
    seconds_left: float | None
    notice: str | None = None


def time_left(rounds: Sequence[float], running: float, to_go: int) -> float | None:
    """Estimate the seconds that ``to_go`` rounds will take, or return None if nothing can be said.

    ``rounds`` holds the seconds that each finished round took. The first of the rounds to go has
    been ``running`` for some seconds already.
    """
    if to_go == 0:
        return 0.0
    # The first round is no guide: it sets everything up, and often runs far more candidates.
    half = (len(rounds) - 1) // 2
    if half < 2:
        return None
    earlier, later = sum(rounds[-2 * half : -half]) / half, sum(rounds[-half:]) / half
    overdue = running > _STEADY * max(rounds[-half:])
    if overdue or max(earlier, later) > _STEADY * min(earlier, later):
        return None
    return later * to_go - min(running, later)


class Reporter:
    """Passes a search's progress on, not too often and never backwards.

    Inside ``with reporter:`` it also reports during each long run, so that the callback can stop
    the search there too. A search that goes pick by pick calls `picked` and `within_round`. Any
    other passes ``by_picks=False`` and calls `overall`, and no time left is estimated for it.
    """

    def __init__(self, progress: Any, selection: Selection, *, by_picks: bool = True) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be None, True, False or a function; got {progress!r}.")
        self._selection, self._by_picks = selection, by_picks
        self._began = self._round_began = self._last_sent = time.perf_counter()
        self._rounds: list[float] = []  # the seconds that each finished round took
        self._fraction = 0.0
        self._notice: str | None = None
        self._callback: Callable[[Progress], object] | None = None
        if callable(progress):
            self._callback = progress
        elif progress or (progress is None and watched()):
            self._callback = self._draw
        self._bar: Any = None
        self._bar_delay = 0.0 if progress else _BAR_DELAY
        self._on_close = ExitStack()

    def __enter__(self) -> Self:
        self._on_close.enter_context(checking(lambda: self.within_round(0.0)))
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def picked(self, selection: Selection) -> None:
        """Report a finished round."""
        now = time.perf_counter()
        self._rounds.append(now - self._round_began)
        self._selection, self._round_began = selection, now
        self._send(0.0)

    def within_round(self, share: float) -> None:
        """Report the finished share of the current round."""
        if time.perf_counter() - self._last_sent >= _INTERVAL:
            self._send(min(share, 0.99))

    def overall(self, fraction: float, selection: Selection | None = None) -> None:
        """Report the finished share of the whole job, and a better selection if there is one."""
        self._fraction = max(self._fraction, fraction)
        if selection is None and fraction < 1:
            self.within_round(0.0)
        else:
            self._selection = self._selection if selection is None else selection
            self._send(0.0)

    def notify(self, notice: str) -> None:
        """Say, once, that the search will be slow: to the user's callback, or else in a warning."""
        if self._notice is not None:
            return
        self._notice = notice
        if self._callback in (None, self._draw):
            warn(notice)
        self._send(0.0)

    def close(self) -> None:
        """Stop reporting, and take the bar down."""
        self._on_close.close()

    def _send(self, share: float) -> None:
        if self._callback is None:
            return
        now, made, k = time.perf_counter(), len(self._selection.seeds), self._selection.k
        left = None
        if self._by_picks:
            self._fraction = max(self._fraction, (made + share) / max(k, 1))
            left = time_left(self._rounds, now - self._round_began, k - made)
        progress = Progress(self._selection, self._fraction, now - self._began, left, self._notice)
        with checking(None):  # a callback that runs a model itself must not be called from there
            self._callback(progress)
        self._last_sent = time.perf_counter()

    def _draw(self, progress: Progress) -> None:
        if progress.seconds < self._bar_delay:
            return
        if self._bar is None:
            layout = "{percentage:3.0f}%|{bar}| {desc}{postfix}"
            self._bar = new_bar(total=1.0, miniters=0, leave=False, bar_format=layout)
            self._on_close.callback(self._bar.close)
        picks, left = progress.selection, progress.seconds_left
        times = f"{self._bar.format_interval(progress.seconds)} so far"
        times += "" if left is None else f", about {self._bar.format_interval(left)} left"
        self._bar.set_description_str(f"{len(picks.seeds)} of {picks.k} seeds", refresh=False)
        self._bar.set_postfix_str(times, refresh=False)
        self._bar.update(progress.fraction - self._bar.n)


def new_bar(**options: Any) -> Any:
    """Return a tqdm bar: a widget in a notebook, and text elsewhere.

    `tqdm.auto` would choose too, but importing it issues a warning that it hides unreliably: the
    user sees it if an explorer is compiling in another thread.
    """
    shell = sys.modules["IPython"].get_ipython() if "ipykernel.zmqshell" in sys.modules else None
    widgets = hasattr(shell, "kernel") and "spyder_kernels" not in sys.modules
    return import_module("tqdm.notebook" if widgets else "tqdm").tqdm(**options)


def watched() -> bool:
    """Tell whether a person is likely to see a bar."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())

"""Work that runs off the interface's thread, where only the latest request counts."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol

from ..colab import start_thread

_SETTLE = 0.02  # seconds; a slider that is being dragged replaces a request sooner than this
_INTERVAL = 0.25  # seconds between reports of progress
# The time left is estimated once the pace has been watched over this much work and time.
_TELLING_SHARE, _TELLING_SECONDS = 0.1, 1.0
_FAREWELL = 10  # seconds that closing waits for work that cannot be interrupted


class Shared(Protocol):
    """What background work needs of the state that it reports to."""

    @property
    def lock(self) -> contextlib.AbstractContextManager[Any]:
        """A re-entrant lock that is held during every change."""

    def update(self, **changes: Any) -> None:
        """Set attributes, and tell the views."""

    def reporting(self) -> contextlib.AbstractContextManager[None]:
        """Show in the page any error that is raised within."""


class Activity(NamedTuple):
    """How far a piece of background work has come."""

    text: str
    fraction: float = 0.0
    seconds_left: float | None = None
    slow: bool = False  # whether the work has found that it will take long


class Task:
    """One request. Once it is cancelled or done, each of its methods raises `KeyboardInterrupt`."""

    def __init__(self, state: Shared, request: object) -> None:
        self.request = request
        self.over = threading.Event()
        self._state = state
        self._reported = time.monotonic()
        self._first: tuple[float, float] | None = None  # the time and share of the first progress

    @contextlib.contextmanager
    def current(self) -> Iterator[None]:
        """Hold the state still, so that nothing newer can come between a check and a change."""
        with self._state.lock:
            if self.over.is_set():
                raise KeyboardInterrupt
            yield

    def publish(self, **changes: Any) -> None:
        """Update the state."""
        with self.current():
            self._state.update(**changes)
        self._reported = time.monotonic()

    def activity(self, text: str, fraction: float) -> Activity:
        """Describe progress, with the time left once the pace is known.

        The pace is measured from the first progress, since what comes before it is mostly set-up.
        """
        now = time.monotonic()
        if self._first is None and fraction > 0:
            self._first = now, fraction
        then, before = self._first or (now, fraction)
        seconds, share = now - then, fraction - before
        telling = share >= _TELLING_SHARE and seconds >= _TELLING_SECONDS
        return Activity(text, fraction, seconds * (1 - fraction) / share if telling else None)

    def rest(self, seconds: float) -> None:
        """Leave the CPU to others for a while."""
        if self.over.wait(seconds):
            raise KeyboardInterrupt

    def due(self) -> bool:
        """Tell whether it is time to report progress again."""
        with self.current():
            return time.monotonic() - self._reported >= _INTERVAL


class Worker:
    """Runs one kind of task. Starting a task cancels the one before."""

    def __init__(self, state: Shared) -> None:
        self._state = state
        self._threads: list[threading.Thread] = []
        self._task: Task | None = None

    @property
    def request(self) -> object:
        """What the latest task was asked for, whether it finished, failed or was cancelled."""
        return None if self._task is None else self._task.request

    @property
    def busy(self) -> bool:
        """Whether a task has yet to finish."""
        return self._task is not None and not self._task.over.is_set()

    def start(
        self, work: Callable[[Task], object], finish: Callable[[], object], request: object = None
    ) -> None:
        """Run ``work``, and then ``finish`` even after an error, unless it was cancelled."""
        self.cancel()
        self._task = task = Task(self._state, request)
        thread = start_thread(lambda: self._run(task, work, finish))
        self._threads = [*(t for t in self._threads if t.is_alive()), thread]

    def _run(
        self, task: Task, work: Callable[[Task], object], finish: Callable[[], object]
    ) -> None:
        if task.over.wait(_SETTLE):
            return
        with contextlib.suppress(KeyboardInterrupt), self._state.reporting():
            try:
                work(task)
            finally:
                with task.current():
                    task.over.set()
                    finish()

    def cancel(self) -> None:
        """Make sure that the current task changes nothing more. Its thread ends soon after."""
        with self._state.lock:
            if self._task is not None:
                self._task.over.set()

    def forget(self) -> None:
        """Cancel, and count the latest request as never made."""
        self.cancel()
        self._task = None

    def wait(self, seconds: float) -> None:
        """Wait for the threads to end, up to a limit for each."""
        for thread in self._threads:
            if thread is not threading.current_thread():
                thread.join(seconds)

    def close(self) -> None:
        """Cancel, and wait for the threads."""
        self.forget()
        self.wait(_FAREWELL)

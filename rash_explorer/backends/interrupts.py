"""Let a long run be stopped part of the way through.

Python notices Ctrl-C only between calls of compiled code, and only on the main thread. So a run
advances a few steps at a time, and calls `checkpoint` in between. That calls the function which
this thread installed with `checking`, and the function stops the run by raising.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_VISITS_PER_SLICE = 5_000_000  # of nodes and edges, which a batch makes in well under 0.1 s

_this_thread = threading.local()


@contextmanager
def checking(check: Callable[[], object] | None) -> Iterator[None]:
    """Within this block, have every `checkpoint` on this thread call ``check``, if there is one."""
    outer = getattr(_this_thread, "check", None)
    _this_thread.check = check
    try:
        yield
    finally:
        _this_thread.check = outer


def checkpoint() -> None:
    """Give whoever started this work a chance to stop it."""
    if (check := getattr(_this_thread, "check", None)) is not None:
        check()


def time_slices(horizon: int, work_per_step: int) -> Iterator[range]:
    """Cut the steps up to ``horizon`` into short ranges, with a `checkpoint` before each.

    ``work_per_step`` is the number of nodes and edges that one step visits.
    """
    length = max(_VISITS_PER_SLICE // max(work_per_step, 1), 1)
    for first in range(0, horizon, length):
        checkpoint()
        yield range(first, min(first + length, horizon))

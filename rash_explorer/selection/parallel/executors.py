"""Run tasks on a Dask cluster or any `concurrent.futures` executor, whatever becomes of it."""

import pickle
import sys
import tempfile
import threading
import time
import traceback
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import cycle, pairwise
from pathlib import Path
from typing import Any

import cloudpickle

from ...backends.interrupts import checking, checkpoint
from ...backends.threads import usable_threads
from ...errors import InputError, warn

Work = Callable[[Sequence[Any]], Iterable[Any]]  # from some items to a result for each
SetUp = Callable[[], Work]  # sent to each worker once, and called there

_POLL = 0.1  # seconds between checkpoints while waiting for a task
_FETCH = 10.0  # seconds that a finished task's result may take to arrive
_ROLL_CALL = 1.0  # seconds between asking a Dask scheduler which workers it has
_RETRIES = 2  # after a running Dask cluster has dropped our tasks, as it does when restarted

# On a worker: what was set up for the two latest searches.
_set_up: dict[str, Work] = {}


def open_remote(executor: Any, set_up: SetUp) -> "Remote":
    """Prepare to use the caller's executor, which is never shut down."""
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        return _DaskCluster(executor, set_up)
    if isinstance(executor, ThreadPoolExecutor):
        return _ThreadPool(executor, set_up)
    return _ProcessPool(executor, set_up)


def packed(thing: object) -> bytes:
    """Pickle something for the workers, even a lambda or a class that a notebook defined."""
    try:
        return cloudpickle.dumps(thing)
    except Exception as error:
        raise InputError(
            f"The model or the objective cannot be sent to the executor's workers ({error}). "
            "Take out what cannot be pickled, or leave out executor."
        ) from error


def _run_task(key: str, source: bytes | Path, items: Sequence[Any]) -> list[Any] | Exception | None:
    """Run on a worker. ``source`` holds the pickled set-up. None says that its file is missing.

    An error is returned, so that whatever a future raises is a failure of the executor itself.
    """
    try:
        if (work := _set_up.get(key)) is None:
            if isinstance(source, Path):
                if not source.exists():
                    return None
                source = source.read_bytes()
            for old in list(_set_up)[:-1]:
                _set_up.pop(old, None)
            work = _set_up[key] = pickle.loads(source)()
        return list(work(items))
    except Exception as error:
        error.add_note(f"On a worker:\n{traceback.format_exc()}")
        return error


class _ExecutorFailed(Exception):
    """The executor failed, and not the work that it was given."""


@contextmanager
def _using_executor() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise _ExecutorFailed(f"{type(error).__name__}: {error}") from error


class Remote(ABC):
    """Shares items out evenly, waits in a way that can be interrupted, and outlives the workers."""

    def __init__(self, executor: Any) -> None:
        self._executor = executor
        self._key = uuid.uuid4().hex
        self._futures: list[Any] = []
        self._lost = False

    @property
    def count(self) -> int:
        """How many tasks run at once."""
        return getattr(self._executor, "_max_workers", None) or usable_threads()

    def map(self, items: Sequence[Any], most_per_task: int, here: Work) -> Iterator[Any]:
        """Yield each item's result, in order. If the workers are lost, ``here`` does the rest."""
        done = 0
        while done < len(items) and not self._lost:
            try:
                for result in self._attempt(items[done:], most_per_task):
                    done += 1
                    yield result
            except _ExecutorFailed as failure:
                self._drop_tasks()
                if not self._can_retry():
                    self._lost = True
                    warn(f"The workers were lost ({failure}), so the search goes on without them.")
        if done < len(items):
            yield from here(items[done:])

    def close(self) -> None:
        """Drop unfinished work, and what was sent for it."""
        self._drop_tasks()
        _set_up.pop(self._key, None)

    def _attempt(self, items: Sequence[Any], most_per_task: int) -> Iterator[Any]:
        self._check_workers()
        # A multiple of the number of workers, so that none is idle while the last tasks run.
        count = min(self.count * -(-len(items) // (self.count * most_per_task)), len(items))
        cuts = [len(items) * i // count for i in range(count + 1)]
        tasks = [items[first:last] for first, last in pairwise(cuts)]
        self._futures = []
        with _using_executor():
            self._futures.extend(map(self._submit, tasks))
        for task, future in zip(tasks, self._futures, strict=True):
            outcome = self._outcome(future, task)
            if isinstance(outcome, Exception):
                raise outcome
            yield from outcome

    def _outcome(self, future: Any, task: Sequence[Any]) -> Any:
        while True:
            with _using_executor():
                try:
                    return future.result(timeout=_FETCH if future.done() else _POLL)
                except TimeoutError:
                    if future.done() and (error := future.exception()) is not None:
                        raise error from None
            checkpoint()
            self._check_workers()

    @abstractmethod
    def _submit(self, task: Sequence[Any]) -> Any:
        """Start a task, and return its future."""

    def _check_workers(self) -> None:  # noqa: B027 (only a Dask cluster can change)
        """Notice workers that have come or gone."""

    def _can_retry(self) -> bool:
        """Prepare to try again after a failure, and say whether that is worth it."""
        return False

    def _drop_tasks(self) -> None:
        while self._futures:
            self._futures.pop().cancel()


class _ThreadPool(Remote):
    """Threads of this process need nothing sent, and can be stopped in the middle of a task."""

    def __init__(self, executor: Any, set_up: SetUp) -> None:
        super().__init__(executor)
        self._work = set_up()
        self._closed = threading.Event()

    def _submit(self, task: Sequence[Any]) -> Any:
        return self._executor.submit(self._run, task)

    def _run(self, task: Sequence[Any]) -> list[Any] | Exception:
        try:
            with checking(self._stop_if_closed):
                return list(self._work(task))
        except Exception as error:
            return error

    def _stop_if_closed(self) -> None:
        if self._closed.is_set():
            raise CancelledError

    def close(self) -> None:
        self._closed.set()
        super().close()


class _ProcessPool(Remote):
    """An executor cannot address its workers, so each reads the set-up once from a file.

    A worker on another machine finds no file, and gets the set-up with a repeat of the task.
    """

    def __init__(self, executor: Any, set_up: SetUp) -> None:
        super().__init__(executor)
        self._packed = packed(set_up)
        self._folder = tempfile.TemporaryDirectory(prefix="rash-explorer-")
        self._file = Path(self._folder.name, "set-up.pickle")
        self._file.write_bytes(self._packed)

    def _submit(self, task: Sequence[Any]) -> Any:
        return self._executor.submit(_run_task, self._key, self._file, task)

    def _outcome(self, future: Any, task: Sequence[Any]) -> Any:
        if (outcome := super()._outcome(future, task)) is not None:
            return outcome
        with _using_executor():
            repeat = self._executor.submit(_run_task, self._key, self._packed, task)
        return super()._outcome(repeat, task)

    def close(self) -> None:
        super().close()
        self._folder.cleanup()


class _DaskCluster(Remote):
    """Workers may come and go, and there may be none: an adaptive cluster grows to meet tasks.

    The set-up is the result of a task, not scattered data. So it needs no worker to be there
    already, and the scheduler can make it again after the last copy is lost.
    """

    def __init__(self, client: Any, set_up: SetUp) -> None:
        super().__init__(client)
        self._packed = packed(set_up)
        self._sent: Any = None
        self._retries = _RETRIES
        self._slots: list[str] = []  # a worker's address, once for each of its threads
        self._next_slot: Iterator[str] = iter(())
        self._counted = -_ROLL_CALL
        self._empty_roll_calls = 0
        with suppress(_ExecutorFailed):  # the first task will meet the same failure, and report it
            self._check_workers()

    @property
    def count(self) -> int:
        return max(len(self._slots), 1)

    def _check_workers(self) -> None:
        if time.monotonic() - self._counted < _ROLL_CALL:
            return
        with _using_executor():
            threads = self._executor.nthreads()
        self._counted = time.monotonic()
        most = max(threads.values(), default=0)
        slots = [name for i in range(most) for name in sorted(threads) if i < threads[name]]
        if slots != self._slots:
            self._slots, self._next_slot = slots, cycle(slots)
        self._empty_roll_calls = 0 if slots else self._empty_roll_calls + 1
        if self._empty_roll_calls == 2:
            warn(
                "The Dask cluster has no workers, so the search is waiting for some. "
                "Start one, or interrupt (Ctrl+C) to stop with the picks made so far."
            )

    def _submit(self, task: Sequence[Any]) -> Any:
        import dask

        if self._sent is None:
            # Dask's advice against large tasks is to scatter, which needs workers.
            with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
                self._sent = self._executor.submit(bytes, self._packed, pure=False)
        # Left to itself, Dask queues short tasks on the few workers that hold the set-up.
        slot = next(self._next_slot, None)
        preference = {"workers": [slot], "allow_other_workers": True} if slot else {}
        return self._executor.submit(
            _run_task, self._key, self._sent, task, pure=False, **preference
        )

    def _can_retry(self) -> bool:
        self._sent, self._retries = None, self._retries - 1
        return self._retries >= 0 and self._executor.status == "running"

    def _drop_tasks(self) -> None:
        while self._futures:
            self._futures.pop().release()  # unlike cancelling, this awaits no reply

    def close(self) -> None:
        super().close()
        self._sent = None

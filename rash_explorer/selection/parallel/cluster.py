"""Score batches on a Dask cluster or any `concurrent.futures` executor."""

import pickle
import sys
import tempfile
import uuid
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ...backends.threads import usable_threads
from ...errors import InputError, warn
from ..scoring.subnetwork import Batch, Scorer, Scores, Subnetwork
from .workers import Threads, Workers

_TASK_WORK = 4e9  # node and edge visits in one task: enough to hide its overhead
_RESENDS = 2  # of the network, to a cluster that has lost every copy

# On a worker: the scorers of the latest searches, each built once from its subnetwork.
_scorers: dict[str, Scorer] = {}


def connect(executor: Any, subnetwork: Subnetwork, scorer: Scorer) -> Workers:
    """Return workers that use the caller's executor. They never shut it down."""
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        return _DaskWorkers(executor, subnetwork, scorer)
    return _FutureWorkers(executor, subnetwork, scorer)


def _score(
    key: str, backend: str, subnetwork: Any, batches: Sequence[Batch]
) -> list[Scores] | None:
    """Run on a worker. ``subnetwork`` may be a file that holds it. None asks for it to be sent."""
    if (scorer := _scorers.get(key)) is None:
        if isinstance(subnetwork, Path):
            if not subnetwork.exists():
                return None
            subnetwork = pickle.loads(subnetwork.read_bytes())
        for old in list(_scorers)[:-1]:
            _scorers.pop(old, None)
        scorer = _scorers[key] = Scorer(subnetwork, backend)
    return [scorer(batch) for batch in batches]


class _Remote(ABC):
    """Submits batches in tasks of a sensible size, and finishes here if the workers are lost."""

    _failures: tuple[type[BaseException], ...]  # the errors that mean lost workers

    def __init__(self, executor: Any, subnetwork: Subnetwork, scorer: Scorer, count: int) -> None:
        self.count = count
        self._executor, self._subnetwork, self._backend = executor, subnetwork, scorer.engine.name
        self._key = uuid.uuid4().hex
        self._futures: list[Any] = []
        self._here, self._lost = Threads(scorer), False

    def map(self, batches: Sequence[Batch]) -> Iterator[Scores]:
        """Yield each batch's scores, in order."""
        done = 0
        while done < len(batches) and not self._lost:
            tasks = self._tasks(batches[done:])
            try:
                self._futures = [self._submit(task) for task in tasks]
                for task, future in zip(tasks, self._futures, strict=True):
                    yield from self._result(future, task)
                    done += len(task)
            except self._failures as error:
                self._cancel()
                if not self._recover():
                    self._lost = True
                    warn(f"The workers were lost ({error!r}), so the search goes on without them.")
        yield from self._here.map(batches[done:])

    def _tasks(self, batches: Sequence[Batch]) -> list[Sequence[Batch]]:
        work = max(self._subnetwork.dynamics.work, 1) * (int(batches[0].trials[-1]) + 1)
        size = max(min(int(_TASK_WORK / work), len(batches) // self.count), 1)
        return [batches[first : first + size] for first in range(0, len(batches), size)]

    @abstractmethod
    def _submit(self, task: Sequence[Batch]) -> Any:
        """Start a task, and return its future."""

    def _result(self, future: Any, task: Sequence[Batch]) -> list[Scores]:
        return future.result()

    def _recover(self) -> bool:
        """Prepare to try again after a failure, and say whether that is worth it."""
        return False

    def _cancel(self) -> None:
        for future in self._futures:
            if not future.done():
                future.cancel()
        self._futures = []

    def close(self) -> None:
        """Drop unfinished work, and the copies of the network that were made for it."""
        self._cancel()
        self._here.close()
        _scorers.pop(self._key, None)


class _DaskWorkers(_Remote):
    """Scatters the subnetwork once. Dask copies it to new workers, and reruns lost tasks."""

    def __init__(self, client: Any, subnetwork: Subnetwork, scorer: Scorer) -> None:
        from distributed import KilledWorker

        if not (threads := sum(client.nthreads().values())):
            raise InputError("The Dask cluster has no workers. Start some, or leave it out.")
        super().__init__(client, subnetwork, scorer, threads)
        self._failures = (CancelledError, KilledWorker, OSError)
        self._sent: Any = None
        self._resends = _RESENDS

    def _submit(self, task: Sequence[Batch]) -> Any:
        if self._sent is None:
            self._sent = self._executor.scatter(self._subnetwork, broadcast=True, hash=False)
        return self._executor.submit(_score, self._key, self._backend, self._sent, task, pure=False)

    def _recover(self) -> bool:
        self._sent, self._resends = None, self._resends - 1
        return self._resends >= 0 and self._executor.status == "running"

    def close(self) -> None:
        super().close()
        self._sent = None


class _FutureWorkers(_Remote):
    """An executor cannot address its workers, so each reads the subnetwork once from a file.

    A worker on another machine finds no file, and gets the subnetwork with its next task instead.
    """

    _failures = (BrokenExecutor,)

    def __init__(self, executor: Any, subnetwork: Subnetwork, scorer: Scorer) -> None:
        count = getattr(executor, "_max_workers", None) or usable_threads()
        super().__init__(executor, subnetwork, scorer, count)
        self._folder = tempfile.TemporaryDirectory(prefix="rash-explorer-")
        self._source: Subnetwork | Path = subnetwork
        if not isinstance(executor, ThreadPoolExecutor):
            self._source = Path(self._folder.name, "subnetwork.pickle")
            self._source.write_bytes(pickle.dumps(subnetwork))

    def _submit(self, task: Sequence[Batch]) -> Any:
        return self._executor.submit(_score, self._key, self._backend, self._source, task)

    def _result(self, future: Any, task: Sequence[Batch]) -> list[Scores]:
        if (scores := future.result()) is not None:
            return scores
        return self._executor.submit(
            _score, self._key, self._backend, self._subnetwork, task
        ).result()

    def close(self) -> None:
        super().close()
        self._folder.cleanup()

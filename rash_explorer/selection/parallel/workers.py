"""Where batches are scored: on this process's threads, unless an executor is given."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import Protocol

from ...backends.interrupts import checking, checkpoint
from ..scoring.subnetwork import Batch, Scorer, Scores

_POLL = 0.05  # seconds between checkpoints while waiting for a batch


class Workers(Protocol):
    """Scores batches of one subnetwork."""

    @property
    def count(self) -> int:
        """How many batches run at once."""

    def map(self, batches: Sequence[Batch]) -> Iterator[Scores]:
        """Yield each batch's scores, in order."""

    def close(self) -> None:
        """Drop unfinished work, and free what was held."""


class Threads:
    """Scores batches here. Kernels release the GIL, so widgets stay alive meanwhile."""

    def __init__(self, scorer: Scorer) -> None:
        self.count = scorer.engine.threads
        self._scorer = scorer
        self._pool = ThreadPoolExecutor(self.count, thread_name_prefix="rash-explorer")
        self._closed = threading.Event()

    def map(self, batches: Sequence[Batch]) -> Iterator[Scores]:
        """Yield each batch's scores, in order."""
        if self.count == 1 or len(batches) == 1:
            yield from map(self._scorer, batches)
            return
        for future in [self._pool.submit(self._score, batch) for batch in batches]:
            while not wait([future], _POLL).done:
                checkpoint()
            yield future.result()

    def close(self) -> None:
        """Drop unfinished work, and end the threads."""
        self._closed.set()
        self._pool.shutdown(cancel_futures=True)

    def _score(self, batch: Batch) -> Scores:
        with checking(self._stop_if_closed):
            return self._scorer(batch)

    def _stop_if_closed(self) -> None:
        if self._closed.is_set():
            raise CancelledError

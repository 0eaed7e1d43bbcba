"""Where batches are scored: on this process's threads, unless an executor is given."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from ..scoring.subnetwork import Batch, Scorer, Scores


class Workers(Protocol):
    """Scores batches of one subnetwork."""

    count: int  # how many batches run at once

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

    def map(self, batches: Sequence[Batch]) -> Iterator[Scores]:
        """Yield each batch's scores, in order."""
        if self.count == 1 or len(batches) == 1:
            return map(self._scorer, batches)
        return self._pool.map(self._scorer, batches)

    def close(self) -> None:
        """Drop unfinished work, and end the threads."""
        self._pool.shutdown(cancel_futures=True)

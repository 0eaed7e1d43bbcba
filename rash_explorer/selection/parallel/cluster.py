"""Score batches on an executor's workers."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...backends.engine import trial_count
from ..scoring.subnetwork import Batch, Scorer, Scores, Subnetwork
from .executors import Work, open_remote
from .gpu_workers import GpuWorkers
from .workers import Threads

_TASK_WORK = 4e9  # node and edge visits in one task: enough to hide its overhead
_GPU_TASK_WORK = 1e11


class ClusterWorkers:
    """Sends the subnetwork to each worker once, and then only batches."""

    def __init__(
        self, executor: object, subnetwork: Subnetwork, scorer: Scorer, *, gpu: bool
    ) -> None:
        self._remote = open_remote(executor, partial(_set_up, subnetwork, scorer.engine.name, gpu))
        self._here = Threads(scorer)
        task_work = _GPU_TASK_WORK if gpu else _TASK_WORK
        self._trials_per_task = task_work / max(subnetwork.dynamics.work, 1)

    @property
    def count(self) -> int:
        """How many batches run at once. On a Dask cluster this follows the workers."""
        return self._remote.count

    def map(self, batches: Sequence[Batch]) -> Iterator[Scores]:
        """Yield each batch's scores, in order."""
        most_per_task = max(int(self._trials_per_task / trial_count(batches[0].trials)), 1)
        return self._remote.map(batches, most_per_task, self._here.map)

    def close(self) -> None:
        """Drop unfinished work, and free what was held."""
        self._remote.close()
        self._here.close()


def _set_up(subnetwork: Subnetwork, backend: str, gpu: bool) -> Work:
    """Run on a worker, and return what scores its tasks."""
    scorer = Scorer(subnetwork, backend)
    return GpuWorkers(subnetwork, Threads(scorer)).map if gpu else partial(map, scorer)

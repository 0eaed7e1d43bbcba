"""Score wide batches on a GPU, and everything else on the CPU, which takes over if it fails."""

import traceback
from collections.abc import Iterator, Sequence

import numpy as np

from ...backends.cupy_engine.gpu import require_gpu
from ...backends.engine import trial_count
from ...backends.interrupts import checkpoint
from ...errors import warn
from ..scoring.subnetwork import Answer, Batch, Scorer, Scores, Subnetwork
from .workers import Workers

_FEW_TRIALS = 64  # up to this many leave most of a GPU idle


class GpuWorkers:
    """Joins the CPU's narrow batches into wide ones, so that a search need not know of the GPU.

    A few trials, such as the float64 rescoring that decides a pick, stay on the CPU. So do the
    answers that need a kernel which only the CPU has.
    """

    def __init__(self, subnetwork: Subnetwork, cpu: Workers) -> None:
        require_gpu()
        self._subnetwork, self._cpu = subnetwork, cpu
        self._scorer: Scorer | None = None
        self._failed = False

    @property
    def count(self) -> int:
        """How many batches the CPU runs at once."""
        return self._cpu.count

    def map(self, batches: Sequence[Batch]) -> Iterator[Scores]:
        """Yield each batch's scores, in order. The batches share their start, mode and answer."""
        done, trials = 0, sum(trial_count(batch.trials) for batch in batches)
        suited = trials > _FEW_TRIALS and batches[0].answer in (Answer.SCORES, Answer.BOUNDS)
        while suited and not self._failed and done < len(batches):
            try:
                scores = self._score_some(batches[done:])
            except Exception as error:  # CuPy fails with many unrelated types
                if _raised_by_checkpoint(error):
                    raise
                self._failed, self._scorer = True, None
                reason = " ".join(f"{type(error).__name__}: {error}".split())[:200]
                warn(f"The GPU failed ({reason}). The search goes on with the CPU.")
            else:
                done += len(scores)
                yield from scores
        if done < len(batches):
            yield from self._cpu.map(batches[done:])

    def close(self) -> None:
        """Drop unfinished work, and let go of the GPU's memory."""
        self._scorer = None
        self._cpu.close()

    def _score_some(self, batches: Sequence[Batch]) -> list[Scores]:
        """Score as many of the first batches as fit on the GPU together."""
        scorer = self._scorer = self._scorer or Scorer(self._subnetwork, "cupy")
        ends = np.cumsum([trial_count(batch.trials) for batch in batches])
        fitting = int(np.searchsorted(ends, scorer.engine.width(batches[0].mode), side="right"))
        if not fitting:
            raise MemoryError("too little of its memory is free for one batch")
        batches, firsts = batches[:fitting], [0, *ends[: fitting - 1]]
        joined = batches[0]._replace(
            nodes=np.concatenate([batch.nodes for batch in batches]),
            trials=np.concatenate(
                [batch.trials + first for batch, first in zip(batches, firsts, strict=True)]
            ),
        )
        of_trials, of_nodes = scorer(joined)
        node_cuts = np.searchsorted(joined.trials, firsts[1:])
        return list(
            zip(np.split(of_trials, firsts[1:]), np.split(of_nodes, node_cuts), strict=True)
        )


def _raised_by_checkpoint(error: Exception) -> bool:
    """Tell whether an error comes from the user's progress callback, and so not from the GPU."""
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_code is checkpoint.__code__ for frame, _ in frames)

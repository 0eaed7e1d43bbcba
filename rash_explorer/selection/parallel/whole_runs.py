"""Score sets of picks by running the model once for each. This works for any rule and objective."""

import pickle
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Floats
from ...diffusion.model import Model
from ...diffusion.rash import follows_rash
from ...networks.labels import Label
from ...networks.nodes import node_labels
from ..objectives import Objective, score_of
from ..scoring.losses import Loss
from .executors import Work, open_remote, packed

_TASKS_PER_WORKER = 8  # enough to even out the load, and to report progress
_MOST_RUNS_PER_TASK = 32  # a task that has begun cannot be stopped


@dataclass(frozen=True, eq=False)
class RunScorer:
    """Scores one set of picks, given as positions, through the model's own ``simulate``."""

    model: Model
    objective: Objective
    loss: Loss
    seeds: list[Label]
    negative_seeds: list[Label]
    sign: int  # the state at which the picks start
    backend: str

    def __call__(self, picks: Sequence[int]) -> float:
        """Return the score. Lower is better."""
        positive, negative = list(self.seeds), list(self.negative_seeds)
        (positive if self.sign > 0 else negative).extend(node_labels(self.model.network, picks))
        # A user's own ``simulate`` need not take a back end.
        options = {"backend": self.backend} if follows_rash(self.model) else {}
        run = self.model.simulate(positive, negative_seeds=negative, **options)
        return score_of(self.objective, self.loss, run)


def score_by_runs(
    scorer: RunScorer, sets: Sequence[Any], executor: Any, report: Callable[[float], None]
) -> Floats:
    """Score each set of picks, here or on an executor."""
    here = partial(map, scorer)
    if executor is None or len(sets) < 2:
        return _gathered(here(sets), len(sets), report)
    with closing(open_remote(executor, partial(_set_up, packed(scorer)))) as remote:
        per_task = min(-(-len(sets) // (_TASKS_PER_WORKER * remote.count)), _MOST_RUNS_PER_TASK)
        return _gathered(remote.map(sets, per_task, here), len(sets), report)


def _gathered(scores: Iterable[float], count: int, report: Callable[[float], None]) -> Floats:
    gathered = np.empty(count)
    for done, score in enumerate(scores):
        gathered[done] = score
        report((done + 1) / count)
    return gathered


def _set_up(packed_scorer: bytes) -> Work:
    """Run on a worker. Each task gets its own copy, as a user's model may not be thread-safe."""
    return lambda sets: map(pickle.loads(packed_scorer), sets)

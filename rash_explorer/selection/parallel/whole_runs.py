"""Score sets of picks by running the model once for each. This works for any rule and objective."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import cloudpickle
import numpy as np

from ..._arrays import Floats
from ...backends.threads import usable_threads
from ...diffusion.model import Model
from ...diffusion.rash import follows_rash
from ...errors import InputError
from ...networks.labels import Label
from ...networks.nodes import node_labels
from ..objectives import Objective, score_of
from ..scoring.losses import Loss

_TASKS_PER_WORKER = 8  # enough to even out the load, and to report progress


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
    scores: list[float] = []
    if executor is None or len(sets) < 2:
        for picks in sets:
            report(len(scores) / len(sets))
            scores.append(scorer(picks))
        return np.array(scores)
    try:
        # Unlike pickle, this can send a lambda, or a class that was defined in a notebook.
        packed = cloudpickle.dumps(scorer)
    except Exception as error:
        raise InputError(
            f"The model or the objective cannot be sent to the executor's workers ({error}). "
            "Take out what cannot be pickled, or leave out executor."
        ) from error
    workers = getattr(executor, "_max_workers", None) or usable_threads()
    size = -(-len(sets) // (_TASKS_PER_WORKER * workers))
    futures = [
        executor.submit(_score_task, packed, sets[first : first + size])
        for first in range(0, len(sets), size)
    ]
    try:
        for future in futures:
            scores += future.result()
            report(len(scores) / len(sets))
    finally:
        for future in futures:
            if not future.done():
                future.cancel()
    return np.array(scores)


def _score_task(packed: bytes, sets: Sequence[Any]) -> list[float]:
    scorer = cloudpickle.loads(packed)
    return [scorer(picks) for picks in sets]

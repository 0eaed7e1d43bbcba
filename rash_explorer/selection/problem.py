"""A seed-selection problem as every method sees it: arrays, and no labels."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from ..diffusion.model import Model
from ..diffusion.rash import Rash
from .objectives import Objective
from .scoring.evaluator import Evaluator
from .scoring.losses import Loss


@dataclass(eq=False)
class Problem:
    """What to choose from, and how choices are scored.

    ``model`` is the user's, and ``regime`` the one on which the objective chooses. ``start``
    holds the fixed seeds. ``picks`` grows as a method's picks are accepted.
    """

    model: Model
    regime: Model
    objective: Objective
    loss: Loss
    start: Floats
    candidates: Indices  # free nodes that may be picked, in node order
    k: int
    rng: np.random.Generator
    backend: str = "auto"
    executor: Any = None
    picks: list[int] = field(default_factory=list)
    # Methods call this often, with the finished share of the round. It may raise to interrupt.
    report: Callable[[float], None] = lambda share: None

    def remaining(self) -> Indices:
        """Return the candidates that have not been picked."""
        return self.candidates[~np.isin(self.candidates, self.picks)]

    def start_with(self, picks: Any) -> Floats:
        """Return the starting states with the given nodes seeded too."""
        start = self.start.copy()
        start[np.asarray(picks, dtype=np.intp)] = self.objective.sign
        return start

    @cached_property
    def evaluator(self) -> Evaluator | None:
        """Batched scoring, if the model is RASH."""
        if not isinstance(self.regime, Rash):
            return None
        # RASH is odd in its states, so picks at −1 are picks at +1 in the mirrored problem.
        start = self.objective.sign * self.start
        return Evaluator(self.regime._dynamics, self.loss, start, self.backend, self.executor)

    def close(self) -> None:
        """Stop the threads, and free what workers hold."""
        if evaluator := vars(self).get("evaluator"):  # without making one just to close it
            evaluator.workers.close()

    def score(self, picks: Any) -> float:
        """Return the float64 score of one set of picks. Lower is better."""
        if self.evaluator is not None:
            return self.evaluator.round(picks).score
        final = self.regime._trajectory(self.start_with(picks), self.backend)[-1]
        return self.loss.score(self.objective.sign * final)

    def scores(self, nodes: Indices) -> Floats:
        """Return the float64 score of the picks so far plus each one of ``nodes``."""
        if self.evaluator is not None:
            return self.evaluator.round(self.picks).scores(np.asarray(nodes), self.report)
        scores = np.empty(len(nodes))
        for i, node in enumerate(nodes):
            self.report(i / len(nodes))
            scores[i] = self.score([*self.picks, node])
        return scores


# A method yields one free candidate at a time, and finds it in ``problem.picks`` when it resumes.
Method = Callable[[Problem], Iterator[int]]

"""A seed-selection problem as every method sees it: arrays, and no labels."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from .._checks import choice
from ..backends import BACKENDS, choose_backend
from ..backends.engine import Mode
from ..backends.trial import gpu_is_quicker
from ..diffusion.model import Model, require_numpy
from ..diffusion.rash import dynamics_of, follows_rash
from ..errors import InputError
from ..networks.nodes import node_labels
from .objectives import Harm, Objective, is_built_in
from .parallel.whole_runs import RunScorer, score_by_runs
from .scoring.evaluator import Evaluator
from .scoring.losses import Loss


@dataclass(eq=False)
class Problem:
    """What to choose from, and how choices are scored.

    ``model`` is the user's, and ``regime`` the one on which the objective chooses. ``start``
    holds the fixed seeds. ``picks`` grows as a method's picks are accepted.

    There are two routes to a score. The fast one, `evaluator`, has RASH's rule and our objectives
    built into it. The general one runs the model and calls the objective, whatever they are.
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
    sign: int = 1  # the state at which picks start
    picks: list[int] = field(default_factory=list)
    # Nodes that are likely to be picked. Trying them first can save time.
    try_first: Indices = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    # Methods call this often, with the finished share of the round. It may raise to interrupt.
    report: Callable[[float], None] = lambda share: None
    # Methods call this on finding that they will be slow.
    notify: Callable[[str], None] = lambda notice: None

    @contextmanager
    def stage(self, begin: float, end: float) -> Iterator[None]:
        """Within this block, let reports from 0 to 1 stand for the part from begin to end."""
        whole = self.report
        self.report = lambda share: whole(begin + share * (end - begin))
        try:
            self.report(0.0)
            yield
        finally:
            self.report = whole

    def remaining(self) -> Indices:
        """Return the candidates that have not been picked."""
        return self.candidates[~np.isin(self.candidates, self.picks)]

    def start_with(self, picks: Any) -> Floats:
        """Return the starting states with the given nodes seeded too."""
        start = self.start.copy()
        start[np.asarray(picks, dtype=np.intp)] = self.sign
        return start

    @property
    def fast(self) -> bool:
        """Whether the fast route, and with it every bound that assumes RASH, holds."""
        known = follows_rash(self.regime) and is_built_in(self.objective)
        return known and self.sign == self.objective.sign

    @property
    def cpu_backend(self) -> str:
        """The back end for runs outside `evaluator`, which alone can recover if a GPU fails."""
        return "numba" if self.backend == "cupy" else self.backend

    @cached_property
    def evaluator(self) -> Evaluator | None:
        """Batched scoring, or None where the fast route does not hold."""
        if not self.fast:
            return None
        # RASH is odd in its states, so picks at −1 are picks at +1 in the mirrored problem.
        start = self.sign * self.start
        return Evaluator(dynamics_of(self.regime), self.loss, start, self.backend, self.executor)

    @cached_property
    def _run_scorer(self) -> RunScorer:
        positive, negative = (
            node_labels(self.model.network, np.flatnonzero(self.start == s)) for s in (1, -1)
        )
        return RunScorer(
            self.regime, self.objective, self.loss, positive, negative, self.sign, self.backend
        )

    def close(self) -> None:
        """Stop the threads, and free what workers hold."""
        if evaluator := vars(self).get("evaluator"):  # without making one just to close it
            evaluator.workers.close()

    def score(self, picks: Any) -> float:
        """Return the float64 score of one set of picks. Lower is better."""
        if self.evaluator is not None:
            return self.evaluator.round(picks).score
        return self._run_scorer(picks)

    def scores(self, nodes: Indices) -> Floats:
        """Return the float64 score of the picks so far plus each one of ``nodes``."""
        if self.evaluator is not None:
            return self.evaluator.round(self.picks).scores(np.asarray(nodes), self.report)
        return self.score_sets([[*self.picks, node] for node in nodes])

    def score_sets(self, sets: Sequence[Any]) -> Floats:
        """Return the float64 score of each set of free nodes, whatever has been picked so far."""
        if self.evaluator is None:
            return score_by_runs(self._run_scorer, sets, self.executor, self.report)
        unseeded = self.evaluator.round([])
        scores = np.full(len(sets), unseeded.score)
        nodes = np.array([node for picks in sets for node in picks], dtype=np.intp)
        owners = np.repeat(np.arange(len(sets)), [len(picks) for picks in sets])
        matter = self.evaluator.position[nodes] >= 0  # the others can reach no weighted node
        if matter.any():
            run, trials = np.unique(owners[matter], return_inverse=True)
            scores[run] = unseeded.trials(nodes[matter], trials, Mode.EXACT, self.report)[0]
        return scores


def backend_for(
    backend: str, model: Model, rollouts: int, executor: Any = None, *, batched: bool = True
) -> str:
    """Return the name of the back end that will run about ``rollouts`` runs of a model.

    A GPU is only considered if the runs are ``batched``, as they are for our own objectives.
    """
    choice("backend", backend, BACKENDS)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(
            f"executor must be a Dask Client or a concurrent.futures executor; got {executor!r}."
        )
    if not follows_rash(model):
        require_numpy(model, backend)
        return "numpy"
    if executor is not None and backend == "auto":
        return "numba"  # a GPU here says nothing about the workers
    dynamics = dynamics_of(model)
    if backend == "auto" and batched and gpu_is_quicker(dynamics, rollouts):
        return "cupy"
    return choose_backend(backend, dynamics, max(rollouts, 1))


def is_no_harm(objective: Objective, loss: Loss, score: float) -> bool:
    """Tell whether a score means that no harm is left, so that nothing can improve on it."""
    return isinstance(objective, Harm) and is_built_in(objective) and bool(score == loss.nothing)


# A method yields one free candidate at a time, and finds it in ``problem.picks`` when it resumes.
Method = Callable[[Problem], Iterator[int]]

"""The tightest ceiling that can be proved for a result, and which argument proves it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ..problem import Problem
from ..scoring.losses import PowerShortfall, WorstShortfall
from ..set_search.exhaustive import best_of_all_sets, can_try_every_set
from .relaxation import Relaxation, frank_wolfe

_MOST_STEPS = 60  # of Frank–Wolfe, each about as dear as three runs
_CLOSE_ENOUGH = 0.002  # stop once more steps could lower the ceiling by less than this share of it


@dataclass(frozen=True)
class Certificate:
    """How close some seeds are proved to be to the best possible. `Selection.certificate` makes it.

    Attributes
    ----------
    ceiling
        The percentage of harm that no set of this many seeds can beat, or None if none is known.
    reduction
        The percentage that these seeds remove.
    size
        The number of seeds.
    reason
        The argument that gave the ceiling, or why no tighter one applies, in a sentence.
    tightened
        False if this is only the result's own ``ceiling``, and the seeds are not proved optimal.
    interrupted
        Whether the work was stopped early. The ceiling still holds.
    """

    ceiling: float | None
    reduction: float | None
    size: int
    reason: str
    tightened: bool = True
    interrupted: bool = False

    @property
    def share(self) -> float | None:
        """The least percentage of the best possible reduction that these seeds reach."""
        if self.ceiling is None or self.reduction is None:
            return None
        if self.reduction >= self.ceiling:
            return 100.0
        return 100 * self.reduction / self.ceiling if self.reduction > 0 else 0.0

    @property
    def summary(self) -> str:
        """The result in a sentence. Figures are rounded so that it stays true."""
        if self.ceiling is None or self.share is None or self.size == 0:
            return self.reason
        seeds = "single seed removes" if self.size == 1 else f"{self.size} seeds remove"
        if self.share == 100:
            return f"This is the best possible: no {seeds} more of the harm."
        limit = f"no {seeds} more than {math.ceil(10 * self.ceiling) / 10:.1f}% of the harm."
        if self.share == 0:
            return f"These seeds remove no harm, and {limit}"
        return f"These seeds remove at least {int(self.share)}% of the best possible: {limit}"


def tightened(problem: Problem, seeds: list[int], known: Certificate) -> Certificate:
    """Return a certificate that is at least as tight as the one known. An interrupt keeps it valid.

    The problem's objective is a `Harm`, its candidates are all free nodes, and its k is the number
    of ``seeds``.
    """
    best, too_many = known, "No tighter ceiling can be proved: there are too many sets to try, and"
    try:
        if can_try_every_set(problem):
            floors, reason = iter([best_of_all_sets(problem, problem.k)[1]]), "Every set was tried."
        elif not problem.fast:
            needs = "RASH's own rule, Harm as it is, and seeds that start at +1"
            return replace(known, reason=f"{too_many} the other proofs need {needs}.")
        elif isinstance(problem.loss, WorstShortfall):
            return replace(known, reason=f"{too_many} the convex relaxation needs a finite p.")
        else:
            floors = relaxed_floors(problem, seeds)
            reason = "A convex relaxation of the model bounds every set of seeds."
        unseeded, own = problem.score([]), problem.score(seeds)
        for floor in floors:
            reached = problem.loss.winner(np.array([own, floor])) == 0
            ceiling = known.reduction if reached else problem.loss.reduction(unseeded, floor)
            if best.ceiling is None or (ceiling is not None and ceiling < best.ceiling):
                best = replace(known, ceiling=ceiling, reason=reason, tightened=True)
    except KeyboardInterrupt:
        stopped = "Stopped early: the ceiling holds, but a tighter one may be provable."
        return replace(best, reason=stopped, interrupted=True)
    if best is known:
        return replace(known, reason=f"{reason} That gives no tighter ceiling here.")
    return best


def relaxed_floors(problem: Problem, seeds: list[int]) -> Iterator[float]:
    """Yield scores that no k seeds get below, by Frank–Wolfe steps that begin at ``seeds``."""
    assert problem.evaluator is not None
    subnetwork, unseeded = problem.evaluator.subnetwork, problem.score([])
    loss = subnetwork.loss
    # Harm is measured as a share of the harm without picks. At p > 1, scores are its logarithm.
    if isinstance(loss, PowerShortfall):
        p, weights = loss.p, np.exp((np.log(loss.weights) - unseeded) / loss.p)
    else:
        p, weights = 1.0, loss.weights / unseeded
    with np.errstate(over="ignore", invalid="ignore"):
        relaxation = Relaxation(
            subnetwork.dynamics, problem.evaluator.start, weights, loss.safety, p
        )
    steps = frank_wolfe(relaxation, np.isin(subnetwork.nodes, seeds).astype(float), problem.k)
    lowest_relaxed = math.inf
    for step, (bound, relaxed) in enumerate(islice(steps, _MOST_STEPS), 1):
        if bound > 0:
            yield unseeded + math.log(bound) if p > 1 else unseeded * bound
        problem.report(step / _MOST_STEPS)
        lowest_relaxed = min(lowest_relaxed, relaxed)
        floor = max(bound, 0)
        if lowest_relaxed - floor <= _CLOSE_ENOUGH * (1 - floor):
            return

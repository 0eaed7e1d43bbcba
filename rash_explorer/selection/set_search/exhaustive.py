"""Find the best seeds by trying every set, where that fits a fixed budget of work."""

import math
from itertools import chain, combinations, islice

import numpy as np

from ..._arrays import Floats, Indices
from ..._checks import generator
from ...diffusion.model import Model
from ..objectives import Objective, chosen_on, loss_for
from ..problem import Problem, backend_for

# Work is counted in node and edge visits, never by the clock, so that a result does not depend on
# the machine. The budget is about a second of the compiled kernel on one thread.
WORK_BUDGET = 2e9
_WORK_PER_SET = 5e3  # to list a set and to score its run
# A model that is stepped in Python pays for each call, and is slower at each visit.
_PYTHON_WORK_PER_STEP, _PYTHON_WORK_PER_VISIT = 4e4, 5
MOST_SETS = int(WORK_BUDGET / _WORK_PER_SET)  # that fit the budget, on the smallest of networks
_SETS_AT_ONCE = 2**14


def among_all_nodes(
    model: Model, objective: Objective, start: Floats, k: int, sign: int
) -> Problem:
    """Return the problem of choosing k seeds, to start at ``sign``, among all the free nodes."""
    regime, loss = chosen_on(objective, model), loss_for(objective, model)
    free = np.flatnonzero(start == 0)
    runs = min(count_sets(len(free), k, MOST_SETS), MOST_SETS)
    backend = backend_for("auto", regime, runs, batched=False)  # never enough work for a GPU
    return Problem(model, regime, objective, loss, start, free, k, generator(0), backend, sign=sign)


def affordable_runs(problem: Problem) -> int:
    """Return how many runs fit the budget."""
    if problem.evaluator is not None:
        return int(WORK_BUDGET / (problem.evaluator.subnetwork.dynamics.work + _WORK_PER_SET))
    network = problem.model.network
    step = _PYTHON_WORK_PER_STEP + _PYTHON_WORK_PER_VISIT * (network.n_nodes + network.n_edges)
    return int(WORK_BUDGET / ((problem.model.horizon + 1) * step))


def count_sets(nodes: int, k: int, most: float) -> int:
    """Count the sets of at most k of so many nodes, but stop counting once past ``most``."""
    total = 0
    for size in range(min(k, nodes) + 1):
        total += math.comb(nodes, size)
        if total > most:
            break
    return total


def affordable_size(problem: Problem) -> int:
    """Return the largest size, up to k, at which all sets of at most that size fit the budget."""
    nodes, left = len(_relevant(problem)), affordable_runs(problem) - 1
    for size in range(min(problem.k, nodes)):
        if (left := left - math.comb(nodes, size + 1)) < 0:
            return size
    return problem.k


def can_try_every_set(problem: Problem) -> bool:
    """Tell whether all sets of at most k candidates fit the budget."""
    return affordable_size(problem) == problem.k


def best_of_all_sets(problem: Problem, most: int) -> tuple[list[int], float]:
    """Return the best set of at most so many candidates, and its score.

    Among equals it is the smallest set, and then the first in node order.
    """
    nodes = _relevant(problem).tolist()

    def every_set() -> chain[tuple[int, ...]]:
        return chain.from_iterable(combinations(nodes, size) for size in range(most + 1))

    scores, sets = np.empty(count_sets(len(nodes), most, math.inf)), every_set()
    for first in range(0, len(scores), _SETS_AT_ONCE):
        batch = list(islice(sets, _SETS_AT_ONCE))
        with problem.stage(first / len(scores), (first + len(batch)) / len(scores)):
            scores[first : first + len(batch)] = problem.score_sets(batch)
    best = problem.loss.winner(scores)
    return list(next(islice(every_set(), best, None))), float(scores[best])


def _relevant(problem: Problem) -> Indices:
    """Return the candidates, without those that are known to reach no node that counts."""
    if problem.evaluator is None:
        return problem.candidates
    return problem.candidates[problem.evaluator.position[problem.candidates] >= 0]

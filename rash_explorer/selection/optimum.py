"""The best possible seeds of a small network, found by trying every set."""

import math
from itertools import accumulate, chain, combinations
from typing import NamedTuple

import numpy as np

from .._checks import whole_number
from ..diffusion.model import Model, Nodes, starting_states
from ..errors import InputError
from ..networks.labels import Label
from ..networks.nodes import node_labels
from .objectives import Harm, Objective

MOST_SETS = 200_000


class Optimum(NamedTuple):
    """The best seeds, their value, their harm reduction in percent, and how many sets were run."""

    seeds: list[Label]
    value: float
    reduction: float | None
    tried: int


def optimum(
    model: Model,
    k: int,
    *,
    objective: Objective | None = None,
    seeds: Nodes = (),
    negative_seeds: Nodes = (),
) -> Optimum:
    """Return the best set of at most ``k`` seeds. Among equals, the smallest and then the first.

    The arguments are those of `select_seeds`.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> optimum(rx.Rash(rx.load_dataset("greedy-trap")), 2).seeds
    ['Ana', 'Bo']
    """
    goal = Harm() if objective is None else objective
    start = starting_states(model, seeds, negative_seeds)[2]
    free = np.flatnonzero(start == 0).tolist()
    sizes = range(min(whole_number("k", k), len(free)) + 1)
    if any(total > MOST_SETS for total in accumulate(math.comb(len(free), n) for n in sizes)):
        raise InputError(
            f"There are more than {MOST_SETS:,} ways to pick up to {k} of {len(free):,} nodes, "
            "too many to try. Lower k, or use select_seeds."
        )
    regime, loss = goal._regime(model), goal._loss(model)

    def score(picks: tuple[int, ...]) -> float:
        trial = start.copy()
        trial[list(picks)] = goal.sign
        return loss.score(goal.sign * regime._trajectory(trial, "numpy")[-1])

    sets = list(chain.from_iterable(combinations(free, size) for size in sizes))
    scores = np.array([score(picks) for picks in sets])
    best = loss.winner(scores)
    first, least = float(scores[0]), float(scores[best])
    reduction = loss.reduction(first, least) if isinstance(goal, Harm) else None
    return Optimum(
        node_labels(model.network, sets[best]), goal._value(loss, least), reduction, len(sets)
    )

"""The best possible seeds of a small network, found by trying every set."""

from contextlib import closing
from typing import NamedTuple

import numpy as np

from .._checks import whole_number
from ..diffusion.model import Model, Nodes, starting_states
from ..errors import InputError
from ..networks.labels import Label
from ..networks.nodes import node_labels
from .objectives import Harm, ObjectiveLike, as_objective
from .set_search.exhaustive import MOST_SETS, among_all_nodes, best_of_all_sets, count_sets


class Optimum(NamedTuple):
    """The best seeds, their value, their harm reduction in percent, and how many sets there are."""

    seeds: list[Label]
    value: float
    reduction: float | None
    tried: int


def optimum(
    model: Model,
    k: int,
    *,
    objective: ObjectiveLike = None,
    seeds: Nodes = (),
    negative_seeds: Nodes = (),
) -> Optimum:
    """Return the best set of at most ``k`` seeds. Among equals, the smallest and then the first.

    The arguments are those of `select_seeds`. This is the search that ``method="thorough"`` makes
    on a small network, but it neither spends spare seeds nor falls back on another search.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> optimum(rx.Rash(rx.load_dataset("greedy-trap")), 2).seeds
    ['Ana', 'Bo']
    """
    goal, start = as_objective(objective), starting_states(model, seeds, negative_seeds)[2]
    free = int(np.count_nonzero(start == 0))
    most = min(whole_number("k", k), free)
    if (sets := count_sets(free, most, MOST_SETS)) > MOST_SETS:
        raise InputError(
            f"There are more than {MOST_SETS:,} ways to pick up to {k} of {free:,} nodes, too many "
            'to try. Lower k, or use select_seeds with method="thorough".'
        )
    with closing(among_all_nodes(model, goal, start, most, goal.sign)) as problem:
        best, score = best_of_all_sets(problem, most)
        loss, unseeded = problem.loss, problem.score([])
    reduction = loss.reduction(unseeded, score) if isinstance(goal, Harm) else None
    return Optimum(node_labels(model.network, best), goal._value(loss, score), reduction, sets)

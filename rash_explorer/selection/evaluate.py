"""Judge seeds that are already chosen: your own, or those of another objective."""

import time
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._checks import generator
from ..diffusion.explanation import EPSILON
from ..diffusion.model import Model, Nodes, starting_states
from ..diffusion.run import Run
from ..errors import InputError
from ..networks.labels import listing
from ..networks.nodes import node_labels, node_positions
from .objectives import Harm, Objective, ObjectiveLike, as_objective, chosen_on, loss_for, score_of
from .problem import Problem
from .result import GIVEN, Selection
from .select import backend_for, no_picks, require_model


def evaluate(
    model: Model,
    seeds: Nodes,
    *,
    objective: ObjectiveLike = None,
    negative_seeds: Nodes = (),
    fixed_seeds: Nodes = (),
    backend: str = "auto",
) -> Selection:
    """Score seeds of your own. The result has the summary and the plots of any `Selection`.

    Parameters
    ----------
    model
        The diffusion model, such as ``Rash(network)``.
    seeds
        The labels to judge. The result has a value after each, in the order given.
    objective
        As for `select_seeds`: `Harm` by default. Under `Blocking` the seeds start at −1.
    negative_seeds, fixed_seeds
        Nodes that are at −1 and at +1 both with and without your seeds.
    backend
        ``"auto"``, ``"numpy"``, ``"numba"`` or ``"cupy"``.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0), ("cy", "dee", -1.0)])
    >>> rx.evaluate(rx.Rash(net), ["cy"]).reduction
    50.0
    """
    require_model("evaluate", model)
    goal = as_objective(objective)
    return _scored(model, seeds, goal, goal.sign, fixed_seeds, negative_seeds, backend)


def judged(selection: Selection, harm: Harm, model: Model | None = None) -> Selection:
    """Return a selection with the values that its picks have by ``harm``, on the full model.

    Each pick keeps the sign that it was placed at. ``model`` replaces the selection's own.
    """
    model = selection.model if model is None else model
    if model is selection.model and harm is selection.objective:
        return selection
    fixed = selection.fixed_seeds, selection.negative_seeds
    scored = _scored(model, selection.seeds, harm, selection.sign, *fixed, "auto")
    how = {name: getattr(selection, name) for name in ("method", "k", "exact", "_seconds", "_pool")}
    return replace(scored, **how)


def _scored(
    model: Model,
    seeds: Nodes,
    objective: Objective,
    sign: int,
    fixed_seeds: Nodes,
    negative_seeds: Nodes,
    backend: str,
) -> Selection:
    began = time.perf_counter()
    positive, negative, start = starting_states(model, fixed_seeds, negative_seeds)
    picks = node_positions(model.network, seeds, "Seed")
    if taken := node_labels(model.network, picks[start[picks] != 0]):
        raise InputError(
            f"{listing(taken)} cannot be among the seeds to judge and also in negative_seeds or "
            "fixed_seeds. Remove it from one."
        )
    regime, loss, k = chosen_on(objective, model), loss_for(objective, model), len(picks)
    backend, free = backend_for(backend, regime, k + 1), np.flatnonzero(start == 0)
    problem = Problem(
        model, regime, objective, loss, start, free, k, generator(0), backend, sign=sign
    )
    with closing(problem):
        empty = no_picks(problem, GIVEN, positive, negative)
        scores = problem.score_sets([picks[:count] for count in range(1, k + 1)])
    return replace(
        empty,
        seeds=node_labels(model.network, picks),
        _scores=(*empty._scores, *scores.tolist()),
        _seconds=(0.0, *[time.perf_counter() - began] * k),
    )


class HarmChange(NamedTuple):
    """How one run's harm differs from another's."""

    reduction: float  # in percent of the harm before
    fell: int  # nodes whose own harm is lower
    rose: int  # nodes whose own harm is higher
    negative: int  # nodes of any weight that end below 0
    negative_before: int


def harm_change(before: Run, after: Run, harm: Harm) -> HarmChange:
    """Compare two runs, such as one without the picks and one with them."""
    loss = loss_for(harm, after.model)
    old, new = (np.maximum(loss.safety - run.states[-1], 0) for run in (before, after))
    change = (new - old)[loss.weights > 0]
    return HarmChange(
        reduction=loss.reduction(score_of(harm, loss, before), score_of(harm, loss, after)),
        fell=int(np.count_nonzero(change < -EPSILON)),
        rose=int(np.count_nonzero(change > EPSILON)),
        negative=int(np.count_nonzero(after.states[-1] < -EPSILON)),
        negative_before=int(np.count_nonzero(before.states[-1] < -EPSILON)),
    )

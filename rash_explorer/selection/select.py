"""Choose k seeds: check the request, run a method, and record its picks."""

import math
import time
from contextlib import closing
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from .._checks import Rng, choice, generator, whole_number
from ..diffusion.model import Model, Nodes, starting_states
from ..diffusion.rash import follows_rash
from ..errors import InputError, warn
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from .ceiling import Ceiling
from .methods import METHODS
from .notes import ONE_AT_A_TIME
from .objectives import Harm, ObjectiveLike, as_objective, chosen_on, is_built_in, loss_for
from .problem import Problem
from .problem import backend_for as backend_for
from .progress import Reporter
from .result import Selection, ShowProgress
from .scored_seeds import Search
from .set_search.exhaustive import MOST_SETS, count_sets

# Screened learns as it goes, and the picks of the other two depend on k.
_NOT_RESUMABLE = ("screened", "thorough", "reactive")


def select_seeds(
    model: Model,
    k: int,
    *,
    objective: ObjectiveLike = None,
    method: str = "greedy",
    candidates: Nodes | None = None,
    seeds: Nodes = (),
    negative_seeds: Nodes = (),
    backend: str = "auto",
    executor: Any = None,
    progress: ShowProgress = None,
    rng: Rng = 0,
    resume: Selection | None = None,
    try_first: Nodes = (),
) -> Selection:
    """Pick ``k`` seeds.

    An interrupt (Ctrl+C, or Jupyter's stop button) returns the best picks so far.

    Parameters
    ----------
    model
        The diffusion model, such as ``Rash(network)`` or your own `Model`.
    k
        How many seeds to pick.
    objective
        `Harm` (the default), `Influence` or `Blocking`, or one of their names in lower case.
        Or any function of a run, of which lower values are better.
    method
        ``"greedy"`` is the paper's algorithm, and ``"screened"`` and ``"celf"`` approximate it.
        ``"thorough"`` is never worse, and finds seeds that only work together, as against a
        rumour. It returns fewer than ``k`` if one more would do harm. The heuristics are
        ``"random"``, ``"high-degree"``, ``"degree-discount"``, ``"betweenness"``,
        ``"targeted-protection"`` and ``"reactive"``.
    candidates
        The labels to pick from, or a number m for the m free nodes of highest out-degree.
        By default, every node that is not yet a seed.
    seeds, negative_seeds
        Nodes that are at +1 and at −1 before the first pick.
    backend
        ``"auto"``, ``"numpy"``, ``"numba"`` or ``"cupy"``.
    executor
        A Dask ``Client`` or a `concurrent.futures.Executor` to share the candidate batches.
    progress
        True or False shows or hides the bar. None shows it in a terminal or a notebook, after
        a second. A function is called with a `Progress`.
    rng
        The source of randomness for the methods that need one.
    resume
        An earlier result of the same request, to continue up to the new ``k``. The result
        is that of a fresh run, so ``"thorough"``, ``"screened"`` and ``"reactive"`` start over.
    try_first
        Nodes that are likely to be picked, such as the picks made before a parameter changed.
        They are tried first, which can save time. Exact picks do not depend on them.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0), ("ana", "cy", -1.0)])
    >>> pick = rx.select_seeds(rx.Rash(net), 1)
    >>> pick.seeds, pick.reduction, pick.exact
    (['ana'], 100.0, True)
    """
    began = time.perf_counter()
    require_model("select_seeds", model)
    k = whole_number("k", k)
    goal = as_objective(objective)
    choice("method", method, METHODS)
    positive, negative, start = starting_states(model, seeds, negative_seeds)
    pool = _pool(model.network, candidates, start, k)
    regime = chosen_on(goal, model)
    runs = _runs_needed(method, len(pool), k)
    backend = backend_for(backend, regime, runs, executor, batched=is_built_in(goal))
    loss = loss_for(goal, model)
    problem = Problem(
        model, regime, goal, loss, start, pool, k, generator(rng), backend, executor, goal.sign
    )
    problem.try_first = node_positions(model.network, try_first, "Node to try first")
    with closing(problem):
        exact = method == "greedy" and len(pool) == int(np.count_nonzero(start == 0))
        result = no_picks(problem, method, positive, negative)
        result = replace(result, exact=exact, _search=Search())
        if resume is not None:
            result = _resumed(result, resume)
            problem.picks.extend(model.network.index(seed) for seed in result.seeds)
        by_picks = method != "thorough"
        with Reporter(progress, result, by_picks=by_picks) as reporter:
            search = _pick_by_pick if by_picks else _by_whole_sets
            result = search(problem, result, reporter, began - result.seconds)
        if not (problem.fast or result.interrupted or _repeats(problem, result)):
            warn(
                "The same seeds scored differently when run again, so these picks owe something to "
                "chance. Draw any random numbers once, when the model is built."
            )
            result = replace(result, _search=None)  # nothing is proved of such picks
        return result


def _runs_needed(method: str, candidates: int, k: int) -> int:
    """Return about how many runs a method makes, so that a back end can be chosen."""
    if method == "thorough":
        return max(3 * k * candidates, min(count_sets(candidates, k, MOST_SETS), MOST_SETS))
    return k * candidates if method in ONE_AT_A_TIME else k


def require_model(caller: str, model: Any) -> None:
    """Refuse anything but a model, such as the network itself."""
    if not isinstance(model, Model):
        what = (
            f"the class {model.__name__}"
            if isinstance(model, type)
            else f"a {type(model).__name__}"
        )
        raise InputError(f"{caller} needs a model, not {what}. Pass rx.Rash(network).")


def no_picks(problem: Problem, method: str, positive: Indices, negative: Indices) -> Selection:
    """Return the result before the first pick, given the positions of the fixed seeds."""
    model, goal, ceiling = problem.model, problem.objective, None
    if follows_rash(model) and problem.fast and isinstance(goal, Harm):
        ceiling = Ceiling(model, problem.loss, problem.start, problem.cpu_backend)
    return Selection(
        model=model,
        objective=goal,
        method=method,
        k=problem.k,
        seeds=[],
        fixed_seeds=node_labels(model.network, positive),
        negative_seeds=node_labels(model.network, negative),
        exact=False,
        backend=problem.backend,
        sign=problem.sign,
        _loss=problem.loss,
        _scores=(problem.score([]),),
        _seconds=(0.0,),
        _pool=problem.candidates,
        _ceiling=ceiling,
    )


def _pick_by_pick(
    problem: Problem, result: Selection, reporter: Reporter, began: float
) -> Selection:
    problem.report, problem.notify = reporter.within_round, reporter.notify
    picks = METHODS[result.method](problem)
    try:
        while len(problem.picks) < problem.k:
            problem.picks.append(next(picks))
            result = replace(
                result,
                seeds=node_labels(problem.model.network, problem.picks),
                _scores=(*result._scores, problem.score(problem.picks)),
                _seconds=(*result._seconds, time.perf_counter() - began),
            )
            reporter.picked(result)
    except KeyboardInterrupt:
        pass
    return result


def _by_whole_sets(
    problem: Problem, result: Selection, reporter: Reporter, began: float
) -> Selection:
    problem.report, problem.notify = reporter.overall, reporter.notify
    result, ending = replace(result, _search=Search(stopped=True)), Search()
    try:
        for found in METHODS[result.method](problem):
            ending = Search(found.unbeatable)
            result = replace(
                result,
                seeds=node_labels(problem.model.network, found.seeds),
                _scores=tuple(found.scores.tolist()),
            )
            result = _timed(result, began)
            reporter.overall(0.0, result)
        result = replace(result, _search=ending)
        reporter.overall(1.0, _timed(result, began))
    except KeyboardInterrupt:
        pass
    return _timed(result, began)


def _timed(result: Selection, began: float) -> Selection:
    """Give the time so far to every pick, since they were chosen together."""
    return replace(result, _seconds=(time.perf_counter() - began,) * len(result._scores))


def _repeats(problem: Problem, result: Selection) -> bool:
    """Tell whether the picks score as they did. A user's rule or objective may be random."""
    picks = node_positions(problem.model.network, result.seeds, "Seed")
    return math.isclose(problem.score(picks), result._scores[-1], rel_tol=1e-9)


def _pool(network: SignedNetwork, candidates: Any, start: Floats, k: int) -> Indices:
    """Return the free candidates in node order, once sure that there are ``k`` of them."""
    pool: Indices = np.flatnonzero(start == 0)
    if k > len(pool):
        raise InputError(
            f"k is {k}, but only {len(pool):,} of the {network.n_nodes:,} nodes are free to be "
            f"seeded. Lower k to {len(pool):,} or less."
        )
    if isinstance(candidates, Integral):
        size = whole_number("candidates", candidates, 1)
        pool = np.sort(pool[np.argsort(-network.out_degree[pool], kind="stable")[:size]])
    elif candidates is not None:
        pool = np.intersect1d(pool, node_positions(network, candidates, "Candidate"))
    if k > len(pool):
        raise InputError(
            f"k is {k}, but only {len(pool):,} candidates are free to be seeded. "
            "Lower k or give more candidates."
        )
    return pool


def _same_objective(first: Selection, second: Selection) -> bool:
    one, other = first.objective, second.objective
    if is_built_in(one):
        return type(one) is type(other) and first._loss.same_as(second._loss)
    # Nothing is known of a user's code, so it must be the very same.
    return getattr(one, "function", one) is getattr(other, "function", other)


def _resumed(fresh: Selection, earlier: Any) -> Selection:
    """Put the picks of an earlier result in front, if it answered the same request."""
    if not isinstance(earlier, Selection):
        raise InputError(f"resume must be a result of select_seeds; got {earlier!r}.")
    same = {
        "model": earlier.model is fresh.model,
        "objective": _same_objective(earlier, fresh),
        "method": earlier.method == fresh.method,
        "seeds": set(earlier.fixed_seeds) == set(fresh.fixed_seeds),
        "negative_seeds": set(earlier.negative_seeds) == set(fresh.negative_seeds),
        "candidates": np.array_equal(earlier._pool, fresh._pool),
    }
    if changed := [name for name, equal in same.items() if not equal]:
        raise InputError(
            f"resume is the result of another request, which differs in {', '.join(changed)}. "
            "Pass the same arguments, or leave resume out."
        )
    if fresh.method in _NOT_RESUMABLE:
        return fresh
    kept = earlier.head(min(fresh.k, len(earlier.seeds)))
    return replace(fresh, seeds=kept.seeds, _scores=kept._scores, _seconds=kept._seconds)

"""Choose k seeds: check the request, run a method, and record its picks."""

import math
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from .._checks import Rng, choice, generator, whole_number
from ..backends import BACKENDS, choose_backend
from ..diffusion.model import Model, Nodes
from ..diffusion.rash import Rash
from ..errors import InputError
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from .ceiling import Ceiling
from .methods import METHODS
from .objectives import OBJECTIVES, Harm, Objective
from .problem import Problem
from .progress import Progress, Reporter
from .result import Selection

_SEARCHES = ("greedy", "screened", "celf")  # the methods that run the model to choose
_NOT_RESUMABLE = ("screened", "reactive")  # one learns as it goes, and the other looks at k


def select_seeds(
    model: Model,
    k: int,
    *,
    objective: Objective | str | None = None,
    method: str = "greedy",
    candidates: Nodes | None = None,
    seeds: Nodes = (),
    negative_seeds: Nodes = (),
    backend: str = "auto",
    executor: Any = None,
    progress: bool | Callable[[Progress], object] | None = None,
    rng: Rng = 0,
    resume: Selection | None = None,
) -> Selection:
    """Pick ``k`` seeds, one at a time.

    An interrupt (Ctrl+C, or Jupyter's stop button) returns the picks made so far.

    Parameters
    ----------
    model
        The diffusion model, such as ``Rash(network)``.
    k
        How many seeds to pick.
    objective
        `Harm` (the default), `Influence` or `Blocking`, or one of their names in lower case.
    method
        ``"greedy"`` is exact. ``"screened"`` and ``"celf"`` approximate it. The heuristics are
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
        is that of a fresh run, so ``"screened"`` and ``"reactive"`` start over.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0), ("ana", "cy", -1.0)])
    >>> pick = rx.select_seeds(rx.Rash(net), 1)
    >>> pick.seeds, pick.reduction, pick.exact
    (['ana'], 100.0, True)
    """
    began = time.perf_counter()
    if not isinstance(model, Model):
        raise InputError(
            f"select_seeds needs a model, not a {type(model).__name__}. Pass rx.Rash(network)."
        )
    k = whole_number("k", k)
    goal = _objective(objective)
    choice("method", method, METHODS)
    choice("backend", backend, BACKENDS)
    positive, negative, start = model._start(seeds, negative_seeds)
    pool = _pool(model.network, candidates, start, k)
    loss = goal._loss(model)
    regime = goal._regime(model)
    backend = _backend(backend, regime, k * (len(pool) if method in _SEARCHES else 1), executor)
    problem = Problem(model, regime, goal, loss, start, pool, k, generator(rng), backend, executor)
    ceiling = None
    if isinstance(model, Rash) and isinstance(goal, Harm) and goal.p < math.inf:
        ceiling = Ceiling(model, loss, start, backend)
    with closing(problem):
        result = Selection(
            model=model,
            objective=goal,
            method=method,
            k=k,
            seeds=[],
            fixed_seeds=node_labels(model.network, positive),
            negative_seeds=node_labels(model.network, negative),
            exact=method == "greedy" and len(pool) == int(np.count_nonzero(start == 0)),
            backend=backend,
            _loss=loss,
            _scores=(problem.score([]),),
            _seconds=(0.0,),
            _pool=pool,
            _ceiling=ceiling,
        )
        if resume is not None:
            result = _resumed(result, resume)
            problem.picks.extend(model.network.index(seed) for seed in result.seeds)
        return _search(problem, result, Reporter(progress, result), began - result.seconds)


def _search(problem: Problem, result: Selection, reporter: Reporter, began: float) -> Selection:
    problem.report = reporter.within_round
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
    finally:
        reporter.close()
    return result


def _backend(backend: str, model: Model, rollouts: int, executor: Any) -> str:
    """Return the name of the back end that will run."""
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(
            f"executor must be a Dask Client or a concurrent.futures executor; got {executor!r}."
        )
    if not isinstance(model, Rash):
        if executor is not None or backend not in ("auto", "numpy"):
            raise InputError(
                f"{model.name} runs on NumPy in this process. Leave out backend and executor."
            )
        return "numpy"
    if executor is not None and backend == "auto":
        return "numba"  # a GPU here says nothing about the workers
    return choose_backend(backend, model._dynamics, max(rollouts, 1))


def _objective(objective: Any) -> Objective:
    if objective is None:
        return Harm()
    if isinstance(objective, str):
        return OBJECTIVES[choice("objective", objective, OBJECTIVES)]()
    if not isinstance(objective, Objective):
        raise InputError(
            f"objective must be rx.Harm(), rx.Influence() or rx.Blocking(); got {objective!r}."
        )
    return objective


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


def _resumed(fresh: Selection, earlier: Any) -> Selection:
    """Put the picks of an earlier result in front, if it answered the same request."""
    if not isinstance(earlier, Selection):
        raise InputError(f"resume must be a result of select_seeds; got {earlier!r}.")
    same = {
        "model": earlier.model is fresh.model,
        "objective": type(earlier.objective) is type(fresh.objective)
        and earlier._loss.same_as(fresh._loss),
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

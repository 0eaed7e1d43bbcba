"""Gradient bounds may only rule out candidates that cannot win."""

import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rash_explorer as rx
from rash_explorer.backends.engine import Mode
from rash_explorer.backends.numba_engine import rollouts, sensitivities, upper_bounds
from rash_explorer.backends.numba_engine.warm_up import compile_kernels
from rash_explorer.selection.methods import greedy
from rash_explorer.selection.pruning import estimates, gradient_bounds, group_bounds
from rash_explorer.selection.scoring.evaluator import Evaluator
from rash_explorer.selection.scoring.subnetwork import Answer
from tests.oracle import larger_cases, on_thresholds, random_case
from tests.selection.counting import counted_trials

CASES = larger_cases("relay", gates=st.none())
OBJECTIVES = st.sampled_from(
    [*(rx.Harm(p=p) for p in (1, 1, 2, 7, 3000)), rx.Harm(safety=1), rx.Influence()]
)


def bounds_and_scores(model, objective, start, size):
    """Bound every influential node, in groups of ``size``, and run each for its true score."""
    evaluator = Evaluator(model._dynamics, objective._loss(model), start, "numba")
    with closing(evaluator.workers):
        now = evaluator.round([])
        nodes = np.flatnonzero(evaluator.influential & (start == 0))
        if not nodes.size:
            return np.empty(0), np.empty(0)
        groups = np.arange(len(nodes)) // size
        shared, own = now.trials(nodes, groups, Mode.BOUND, bool, Answer.GAINS)
        bounds = now.subnetwork.loss.lowered(
            now.direct_scores[nodes], now.score, own + shared[groups]
        )
        return bounds, now.scores(nodes, bool)


def always_use_gradient_bounds(patch):
    patch.setattr(greedy, "_BOUND_FROM", 0)
    for name, value in {
        "_FEWEST_BATCHES": 1e-9,
        "_MOST_GROUPS": math.inf,
        "_MOST_FILLED": 2,
    }.items():
        patch.setattr(gradient_bounds, name, value)


@settings(max_examples=200)
@given(
    case=CASES,
    objective=OBJECTIVES,
    rumours=st.booleans(),
    round_numbers=st.booleans(),
    size=st.sampled_from([1, 3, 40]),
)
def test_no_node_beats_its_bound(case, objective, rumours, round_numbers, size):
    model = (on_thresholds(case) if round_numbers else case).model()
    start = np.zeros(model.network.n_nodes)
    start[:20], start[20:30] = 1, -1 * rumours
    bounds, scores = bounds_and_scores(model, objective, start, size)
    assert np.isclose(np.minimum(bounds, scores), bounds, rtol=1e-14, atol=1e-14).all()


@pytest.mark.parametrize("weight", [1e-60, 1e60])
def test_bounds_hold_for_weights_beyond_float32(weight):
    model = random_case(1, 300).model()
    start = 1.0 * (np.arange(300) < 20)
    bounds, scores = bounds_and_scores(model, rx.Harm(weights=weight), start, 3)
    assert len(bounds) > 50
    assert (bounds <= scores).all()


@settings(max_examples=80)
@given(case=CASES, objective=OBJECTIVES, rumours=st.booleans(), round_numbers=st.booleans())
def test_the_picks_are_plain_greedys(case, objective, rumours, round_numbers):
    model = (on_thresholds(case) if round_numbers else case).model()
    request = {"objective": objective, "seeds": range(3, 20), "negative_seeds": range(3 * rumours)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RASH_EXPLORER_THREADS", "1")
        always_use_gradient_bounds(patch)
        bounded = rx.select_seeds(model, 5, backend="numba", **request)
        patch.setattr(greedy, "_shortcut", lambda problem: None)
        assert bounded.seeds == rx.select_seeds(model, 5, backend="numba", **request).seeds


def test_they_find_the_leader_that_estimates_underrate(monkeypatch):
    model, leaders = random_case(4, 900).model(), []
    estimate, bound_groups = estimates._gains_by_edge, group_bounds._Candidates._bound_groups

    def note_the_leader(candidates, *arguments):
        leaders.append(candidates.nodes[candidates._leader()])
        bound_groups(candidates, *arguments)

    always_use_gradient_bounds(monkeypatch)
    monkeypatch.setattr(estimates, "_gains_by_edge", lambda now: 1e-6 / (1 + abs(estimate(now))))
    monkeypatch.setattr(group_bounds._Candidates, "_bound_groups", note_the_leader)
    pick = rx.select_seeds(model, 1, objective="influence", seeds=range(40), backend="numba")
    assert leaders[0] == model.network.index(pick.seeds[0])


def test_other_processes_can_find_them(monkeypatch):
    model, request = random_case(4, 900).model(), {"k": 3, "seeds": range(40)}
    plain = rx.select_seeds(model, backend="numpy", **request)
    always_use_gradient_bounds(monkeypatch)
    spawn = multiprocessing.get_context("spawn")
    with counted_trials() as counts, ProcessPoolExecutor(1, mp_context=spawn) as pool:
        assert rx.select_seeds(model, executor=pool, **request).seeds == plain.seeds
    assert counts[Answer.GAINS] > 0


@pytest.mark.data
def test_they_halve_the_runs_of_a_round_on_slashdot(dataset, monkeypatch):
    model, seeds = rx.Rash(dataset("slashdot")), [1353, 16719, 13245, 8906, 12061]
    with counted_trials() as bounded:
        assert len(rx.select_seeds(model, 1, seeds=seeds).seeds) == 1

    def stop_at_twice_as_many(progress):
        if plain.total() > 2 * bounded.total():
            raise KeyboardInterrupt

    monkeypatch.setattr(gradient_bounds, "_FEWEST_BATCHES", math.inf)
    with counted_trials() as plain:
        rx.select_seeds(model, 1, seeds=seeds, progress=stop_at_twice_as_many)
    assert bounded.total() < plain.total() / 2


def test_warming_up_leaves_nothing_to_compile():
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as fresh:
        before, after = fresh.submit(_kernels_before_and_after_searching).result()
    assert before == after


def _kernels_before_and_after_searching():
    def compiled():
        every = [rollouts.advance_one, rollouts.advance_batch, upper_bounds.advance_excesses]
        return [len(kernel.signatures) for kernel in (*every, sensitivities.step_back)]

    compile_kernels()
    before = compiled()
    always_use_gradient_bounds(pytest.MonkeyPatch())
    for hostile, method in [("relay", "greedy"), ("oppose", "greedy"), ("oppose", "screened")]:
        model = random_case(4, 900, hostile=hostile).model()
        rx.select_seeds(model, 2, seeds=range(40), method=method, backend="numba")
    return before, compiled()

"""The sieve may only rule out candidates that cannot win."""

import math
import multiprocessing
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rash_explorer as rx
from rash_explorer.backends.engine import Mode
from rash_explorer.backends.numba_engine import rollouts, sensitivities, upper_bounds
from rash_explorer.backends.numba_engine.warm_up import compile_kernels
from rash_explorer.selection.methods import greedy
from rash_explorer.selection.pruning import sieve
from rash_explorer.selection.scoring.evaluator import Evaluator, Round
from rash_explorer.selection.scoring.subnetwork import Answer
from tests.oracle import larger_cases, on_thresholds, random_case

CASES = larger_cases("relay", gates=st.none())
OBJECTIVES = st.sampled_from(
    [*(rx.Harm(p=p) for p in (1, 1, 2, 7, 3000)), rx.Harm(safety=1), rx.Influence()]
)


def floors_and_scores(model, objective, start, size):
    """Charge every influential node, in groups of ``size``, and run each for its true score."""
    evaluator = Evaluator(model._dynamics, objective._loss(model), start, "numba")
    with closing(evaluator.workers):
        now = evaluator.round([])
        nodes = np.flatnonzero(evaluator.influential & (start == 0))
        if not nodes.size:
            return np.empty(0), np.empty(0)
        groups = np.arange(len(nodes)) // size
        shared, own = now.trials(nodes, groups, Mode.BOUND, bool, Answer.GAINS)
        floors = now.subnetwork.loss.lowered(now.alone[nodes], now.score, own + shared[groups])
        return floors, now.scores(nodes, bool)


@contextmanager
def counted_trials():
    counts, trials = Counter(), Round.trials

    def counting(now, nodes, numbers, mode, report, answer=Answer.SCORES):
        counts[answer] += int(numbers[-1]) + 1
        return trials(now, nodes, numbers, mode, report, answer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RASH_EXPLORER_THREADS", "1")
        patch.setattr(Round, "trials", counting)
        yield counts


def sift_always(patch):
    patch.setattr(greedy, "_BOUND_FROM", 0)
    for name, value in {"_FEWEST_WAVES": 1e-9, "_SAVING": math.inf, "_HEAVY": 2}.items():
        patch.setattr(sieve, name, value)


@settings(max_examples=200)
@given(
    case=CASES,
    objective=OBJECTIVES,
    rumours=st.booleans(),
    round_numbers=st.booleans(),
    size=st.sampled_from([1, 3, 40]),
)
def test_no_node_beats_its_floor(case, objective, rumours, round_numbers, size):
    model = (on_thresholds(case) if round_numbers else case).model()
    start = np.zeros(model.network.n_nodes)
    start[:20], start[20:30] = 1, -1 * rumours
    floors, scores = floors_and_scores(model, objective, start, size)
    assert np.isclose(np.minimum(floors, scores), floors, rtol=1e-14, atol=1e-14).all()


@pytest.mark.parametrize("weight", [1e-60, 1e60])
def test_floors_hold_for_weights_beyond_float32(weight):
    model = random_case(1, 300).model()
    start = 1.0 * (np.arange(300) < 20)
    floors, scores = floors_and_scores(model, rx.Harm(weights=weight), start, 3)
    assert len(floors) > 50
    assert (floors <= scores).all()


@settings(max_examples=80)
@given(case=CASES, objective=OBJECTIVES, rumours=st.booleans(), round_numbers=st.booleans())
def test_the_picks_are_plain_greedys(case, objective, rumours, round_numbers):
    model = (on_thresholds(case) if round_numbers else case).model()
    request = {"objective": objective, "seeds": range(3, 20), "negative_seeds": range(3 * rumours)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RASH_EXPLORER_THREADS", "1")
        sift_always(patch)
        sifted = rx.select_seeds(model, 5, backend="numba", **request)
        patch.setattr(greedy, "_shortcut", lambda problem: None)
        assert sifted.seeds == rx.select_seeds(model, 5, backend="numba", **request).seeds


def test_other_processes_can_sift(monkeypatch):
    model, request = random_case(4, 900).model(), {"k": 3, "seeds": range(40)}
    plain = rx.select_seeds(model, backend="numpy", **request)
    sift_always(monkeypatch)
    spawn = multiprocessing.get_context("spawn")
    with counted_trials() as counts, ProcessPoolExecutor(1, mp_context=spawn) as pool:
        assert rx.select_seeds(model, executor=pool, **request).seeds == plain.seeds
    assert counts[Answer.GAINS] > 0


@pytest.mark.data
def test_the_sieve_halves_the_runs_of_a_round_on_slashdot(dataset, monkeypatch):
    model, seeds = rx.Rash(dataset("slashdot")), [1353, 16719, 13245, 8906, 12061]
    with counted_trials() as sifted:
        pick = rx.select_seeds(model, 1, seeds=seeds)
    monkeypatch.setattr(sieve, "_FEWEST_WAVES", math.inf)
    with counted_trials() as plain:
        assert rx.select_seeds(model, 1, seeds=seeds).seeds == pick.seeds
    assert sifted.total() < plain.total() / 2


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
    sift_always(pytest.MonkeyPatch())
    for hostile, method in [("relay", "greedy"), ("oppose", "greedy"), ("oppose", "screened")]:
        model = random_case(4, 900, hostile=hostile).model()
        rx.select_seeds(model, 2, seeds=range(40), method=method, backend="numba")
    return before, compiled()

"""Certified ceilings, held against brute force."""

import math
from dataclasses import replace
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import rash_explorer as rx
from rash_explorer.backends.dynamics import Dynamics
from rash_explorer.diffusion.rash import dynamics_of
from rash_explorer.selection.certificates.certificate import Certificate
from rash_explorer.selection.certificates.concave_envelope import Envelope, gated_tanh
from rash_explorer.selection.certificates.relaxation import Relaxation
from rash_explorer.selection.set_search import exhaustive
from tests import oracle

BA = rx.Rash(rx.load_dataset("ba", n=120), horizon=10)
SLOW_TO_ADAPT = BA.replace(adaptation=BA.adaptation / 8)  # so that some harm is always left
STARTS = st.sampled_from([([], []), ([], [0]), ([1], [0]), ([], [0, 1])])  # at +1, and at −1


def without_trying_every_set():
    """Make a small network need the relaxation, as a large one does."""
    return mock.patch.object(exhaustive, "WORK_BUDGET", 0)


def own_levels(case):
    """Return w and b for each node, some of them at the ends of their range."""
    rng, n = np.random.default_rng(len(case.edges)), len(case.nodes)
    return rng.uniform(-1, 5, n).clip(0), rng.uniform(-0.2, 1.2, n).clip(0, 1)


def assert_certificates_hold(case, harm, k, fixed, rumour):
    weights, safety = harm.levels(case.model())

    def cost(seeds):
        shortfall = np.maximum(safety - oracle.rash(case, [*fixed, *seeds], rumour)[-1], 0)
        if harm.p == math.inf:
            return shortfall[weights > 0].max(initial=0)
        return weights @ shortfall**harm.p

    if (unseeded := cost([])) < 1e-200:
        return
    free = [node for node in case.nodes if node not in fixed + rumour]
    best = 100 * (1 - oracle.optimum(free, k, cost) / unseeded)
    request = {"objective": harm, "fixed_seeds": fixed, "negative_seeds": rumour}
    # Poor seeds, so that no proof can lean on their being good.
    pick, again = (rx.evaluate(case.model(), free[:k], **request) for _ in range(2))
    with without_trying_every_set():
        relaxed = pick.certificate().ceiling
    assert best - 1e-9 <= relaxed <= (100 if pick.ceiling is None else pick.ceiling) + 1e-9
    assert again.certificate().ceiling == pytest.approx(best, abs=1e-7)


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
@pytest.mark.parametrize("steepness", [None, 12.0], ids=["hard", "smooth"])
@settings(max_examples=20)
@given(
    case=oracle.cases(5, 8),
    p=st.sampled_from([1, 1, 1.5, 2, 8, 60, math.inf]),
    own=st.booleans(),
    k=st.integers(1, 3),
    start=STARTS,
)
def test_no_set_of_seeds_beats_the_certificate(hostile, steepness, case, p, own, k, start):
    case = replace(case, hostile=hostile, steepness=steepness)
    weights, safety = own_levels(case) if own else (None, None)
    assert_certificates_hold(case, rx.Harm(p=p, weights=weights, safety=safety), k, *start)


@settings(max_examples=60)
@given(oracle.cases(4, 7), st.booleans(), st.sampled_from([1, 2.5]), STARTS)
def test_the_relaxed_harm_is_convex_and_below_the_harm_of_every_set(case, on_gates, p, start):
    """These two facts are the proof. The test above sees a slip only if it affects the best set."""
    model = (oracle.on_thresholds(case) if on_gates else case).model()
    (weights, safety), (fixed, rumour) = own_levels(case), start
    states = model.simulate(fixed, negative_seeds=rumour).states[0]
    relaxation = Relaxation(dynamics_of(model), states, weights, safety, p)
    fractions = np.random.default_rng(0).random(len(states)) ** 2 * (states == 0)
    height, gradient = relaxation.harm_and_gradient(fractions)
    for size in range(3):
        for seeds in combinations(np.flatnonzero(states == 0).tolist(), size):
            final = model.simulate([*fixed, *seeds], negative_seeds=rumour).states[-1]
            whole = np.isin(case.nodes, seeds).astype(float)
            relaxed = relaxation.harm_and_gradient(whole)[0]
            assert relaxed <= np.sum((weights * np.maximum(safety - final, 0)) ** p)
            assert height + gradient @ (whole - fractions) <= relaxed + 1e-10


@pytest.mark.parametrize("steepness", [None, 0.5, 12.0, 1e4])
def test_the_envelope_is_concave_rising_and_above_the_gated_tanh(steepness):
    rng, n = np.random.default_rng(0), 2000
    threshold = rng.uniform(-0.1, 1.1, n).clip(0, 1)
    dynamics = Dynamics(sparse.csr_array((n, n)), threshold, np.ones(n), 1, steepness)
    low, high = np.sort(rng.normal(size=(2, n)) * rng.choice([0, 0.1, 1, 30], (2, n)), axis=0)
    envelope, inputs = Envelope.over(dynamics, low, high), np.linspace(low, high, 60)
    if steepness is None:  # the gate's own limits are where a slip would be
        limits = [dynamics.opening, np.nextafter(-dynamics.opening, 0)]
        inputs = np.sort(np.vstack([inputs, np.clip(limits, low, high)]), axis=0)
    values, slopes = envelope.at(inputs)
    assert (values >= gated_tanh(dynamics, inputs) - 1e-14).all()
    assert (slopes >= 0).all()
    for row in range(0, 60, 7):
        assert (values[row] + slopes[row] * (inputs - inputs[row]) >= values - 1e-12).all()


@pytest.mark.parametrize("p", [1, 2])
@pytest.mark.parametrize("rumour", [[], [0, 1, 2]])
def test_it_is_tighter_than_the_ceiling_which_stays_as_it_was(p, rumour):
    pick = rx.select_seeds(SLOW_TO_ADAPT, 5, objective=rx.Harm(p=p), negative_seeds=rumour)
    ceiling = pick.ceiling
    assert pick.reduction <= pick.certify() < ceiling - 0.5
    assert pick.ceiling == ceiling
    assert "convex relaxation" in pick.certificate().reason


def test_it_bounds_all_nodes_and_not_just_the_candidates():
    model = rx.Rash(rx.load_dataset("greedy-trap"))
    others = [node for node in model.network.nodes if node != "Ana"]
    pick = rx.select_seeds(model, 2, method="thorough", candidates=others)
    assert pick.certify() == pytest.approx(rx.evaluate(model, ["Ana", "Bo"]).reduction)


class Leaky(rx.Rash):
    def step(self, state, t):
        return 0.9 * super().step(state, t)


@pytest.mark.parametrize(
    ("model", "objective", "why"),
    [
        (BA, rx.Influence(), "it is a share of harm"),
        (BA, lambda run: -run.states[-1].sum(), "it is a share of harm"),
        (Leaky(BA.network, horizon=3), rx.Harm(), "need RASH's own rule"),
        (rx.PID(BA.network), rx.Harm(), "need RASH's own rule"),
        (BA.replace(hostile="oppose"), rx.Harm(), "no tighter ceiling here"),
    ],
)
def test_where_nothing_tighter_applies_it_returns_the_ceiling_and_says_why(model, objective, why):
    pick = rx.evaluate(model, [3, 4, 5, 6, 7], objective=objective)
    with pytest.warns(rx.InputWarning, match=why):
        assert pick.certify() == pick.ceiling


def test_an_interrupt_keeps_a_true_ceiling_and_a_second_call_finishes(monkeypatch):
    monkeypatch.setattr("rash_explorer.selection.progress._INTERVAL", 0)
    pick = rx.select_seeds(SLOW_TO_ADAPT, 5)

    def stop(progress):
        if progress.fraction > 0.03:
            raise KeyboardInterrupt

    early = pick.certificate(progress=stop)
    assert early.interrupted
    assert early.reason.startswith("Stopped early")
    assert pick.certify() < early.ceiling <= pick.ceiling
    assert pick.certificate() is pick.certificate()


@pytest.mark.parametrize(
    ("ceiling", "reduction", "size", "summary"),
    [
        (50.01, 49.0, 20, "at least 97% of the best possible: no 20 seeds remove more than 50.1%"),
        (50.0, 49.999, 1, "at least 99% of the best possible: no single seed removes more than"),
        (50.0, 50.0, 2, "This is the best possible"),
        (50.0, -3.0, 2, "These seeds remove no harm"),
    ],
)
def test_the_summary_rounds_so_that_it_stays_true(ceiling, reduction, size, summary):
    assert summary in Certificate(ceiling, reduction, size, "").summary


def test_no_seeds_are_not_praised_as_the_best_possible():
    certificate = rx.evaluate(BA, []).certificate()
    assert (certificate.ceiling, certificate.summary) == (0, "There are no seeds to certify.")


@pytest.mark.data
def test_greedy_is_close_to_the_best_on_bitcoin_alpha(dataset):
    pick = rx.select_seeds(rx.Rash(dataset("bitcoin-alpha")), 20)
    assert pick.certify() == pytest.approx(50.4, abs=0.3)
    assert "at least 97% of the best possible" in pick.certificate().summary

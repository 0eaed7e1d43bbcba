"""One suite that every back end must pass."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import rash_explorer as rx
from rash_explorer._arrays import to_host
from rash_explorer.backends import open_engine
from rash_explorer.backends.engine import Mode
from tests import oracle

SIX = json.loads((Path(__file__).parents[1] / "expected" / "six_nodes.json").read_text())


@pytest.mark.parametrize("case", SIX["cases"])
def test_independent_values_on_six_nodes(backend, case):
    model = rx.Rash(
        rx.SignedNetwork.from_edges(SIX["edges"]),
        **{name: SIX[name] for name in ("susceptibility", "threshold", "adaptation", "horizon")},
        hostile=case["hostile"],
        steepness=case.get("steepness"),
    )
    run = model.simulate(case["seeds"], negative_seeds=case["negative_seeds"], backend=backend)
    assert_allclose(run.states, case["states"], rtol=0, atol=1e-9)
    assert run.reversals[-1] == case["reversed"]
    assert run.suppressions[-1] == case["suppressions"]
    assert run.activated == case["activated"]
    for p, harm in case["harm"].items():
        assert rx.Harm(p=float(p))(run) == pytest.approx(harm, rel=1e-9)


def test_example_1_gains_grow(backend):
    net = rx.SignedNetwork.from_edges([("v1", "i", 0.4), ("v2", "i", 0.4)])
    model = rx.Rash(net, threshold=0.5, adaptation=1, horizon=1)
    assert model.simulate(["v1"], backend=backend).trajectory("i")[1] == 0
    both = model.simulate(["v1", "v2"], backend=backend)
    assert both.trajectory("i")[1] == pytest.approx(math.tanh(0.8), abs=1e-15)


@pytest.mark.parametrize(("p", "seed", "harm"), [(1, "a", 1.0), (2, "both", 0.72)])
def test_footnote_p_changes_the_best_seed(backend, p, seed, harm):
    """Seeding "both" leaves shortfalls of (0.6, 0.6), and seeding "a" leaves (0, 1)."""
    strength = math.atanh(0.4)
    net = rx.SignedNetwork.from_edges(
        [("both", "a", strength), ("both", "b", strength), ("a", "a", 40.0)]
    )
    model = rx.Rash(net, threshold=0.1, adaptation=1, horizon=1)
    objective = rx.Harm(p=p, weights={"a": 1, "b": 1}, safety=1)
    pick = rx.select_seeds(model, 1, objective=objective, backend=backend)
    assert pick.seeds == [seed]
    assert pick.values[1] == pytest.approx(harm)


@settings(max_examples=40)
@given(case=oracle.cases())
def test_trajectories_follow_algorithm_1(backend, case):
    run = case.model().simulate([0, 1], negative_seeds=[2], backend=backend)
    assert_allclose(run.states, oracle.rash(case, [0, 1], [2]), rtol=0, atol=1e-12)
    assert (abs(run.states) <= 1).all()


@settings(max_examples=25)
@given(case=oracle.cases(8, 14), mode=st.sampled_from([Mode.EXACT, Mode.ROUGH]))
def test_batches_follow_algorithm_1(backend, case, mode):
    start = np.zeros(len(case.nodes))
    start[:2] = 1, -1
    groups = [[v] for v in case.nodes[2:]] + [[2, 3, 5]]
    trials = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    engine = open_engine(backend, case.model()._dynamics)
    final = to_host(engine.advance(start, np.concatenate(groups), trials, mode))
    expected = [oracle.rash(case, [0, *group], [1])[-1] for group in groups]
    assert_allclose(final.T, expected, rtol=0, atol=1e-12 if mode is Mode.EXACT else 1e-4)


@settings(max_examples=30)
@given(case=oracle.cases(), p=st.sampled_from([1, 2, 3.5, math.inf]), rumour=st.booleans())
def test_harm_selection_follows_algorithm_2(backend, case, p, rumour):
    sources = [0] if rumour else []
    free = case.nodes[len(sources) :]
    picks, values = oracle.greedy(
        free, 3, lambda seeds: oracle.harm(case, oracle.rash(case, seeds, sources)[-1], p)
    )
    pick = rx.select_seeds(
        case.model(), 3, objective=rx.Harm(p=p), negative_seeds=sources, backend=backend
    )
    assert pick.seeds == picks
    assert_allclose(pick.values, values, rtol=1e-10, atol=1e-15)
    assert (pick.exact, pick.backend) == (True, backend)


@settings(max_examples=15)
@given(case=oracle.cases())
def test_influence_and_blocking_follow_algorithm_2(backend, case):
    model, free = case.model(), case.nodes[1:]
    case.susceptibility = [0] * len(case.nodes)
    picks, costs = oracle.greedy(free, 3, lambda s: -sum(oracle.rash(case, [0, *s])[-1]))
    pick = rx.select_seeds(model, 3, objective=rx.Influence(), seeds=[0], backend=backend)
    assert pick.seeds == picks
    assert_allclose(pick.values, np.negative(costs), atol=1e-12)

    case.susceptibility = [1] * len(case.nodes)
    picks, costs = oracle.greedy(free, 3, lambda s: sum(oracle.rash(case, [0], s)[-1]))
    pick = rx.select_seeds(model, 3, objective=rx.Blocking(), seeds=[0], backend=backend)
    assert pick.seeds == picks
    assert_allclose(pick.values, costs, atol=1e-12)
    assert pick.simulate().negative_seeds == picks


@pytest.mark.parametrize("strength", [0.1, 0.3, 0.4, 0.7, 1.0, 2.5])
@pytest.mark.parametrize("above", [False, True])
def test_an_input_on_the_threshold_opens_the_gate(backend, strength, above):
    threshold = np.nextafter(np.tanh(strength), 1) if above else np.tanh(strength)
    edges = [("z", "target", strength), *((name, "target", 0.01) for name in "abcdefgh")]
    model = rx.Rash(
        rx.SignedNetwork.from_edges(edges), threshold=threshold, adaptation=1, horizon=1
    )
    objective = rx.Harm(weights={"target": 1}, safety=1)
    assert rx.select_seeds(model, 1, objective=objective, backend=backend).seeds == [
        "a" if above else "z"
    ]
    assert (model.simulate(["z"], backend=backend).trajectory("target")[1] == 0) == above


@pytest.mark.parametrize("method", ["greedy", "screened"])
@pytest.mark.parametrize("edges", [[], [("a", "b", 1.0)]], ids=["no edges", "no hostile edge"])
def test_no_harm_to_reduce_is_said(backend, edges, method):
    model = rx.Rash(rx.SignedNetwork.from_edges(edges, nodes=["a", "b", "c"]))
    pick = rx.select_seeds(model, 2, method=method, backend=backend)
    assert (pick.seeds, list(pick.values)) == (["a", "b"], [0, 0, 0])
    assert (pick.reduction, pick.ceiling) == (0, 0)
    assert "no harm to reduce" in repr(pick)
    assert pick.best_prefix.seeds == []


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
@pytest.mark.parametrize("method", ["greedy", "screened"])
def test_a_network_large_enough_for_every_shortcut(backend, hostile, method):
    model = oracle.random_case(1, 400, hostile=hostile).model()
    harm = rx.Harm()
    picks, _ = oracle.greedy(range(400), 2, lambda seeds: harm(model.simulate(seeds)))
    assert rx.select_seeds(model, 2, method=method, backend=backend).seeds == picks

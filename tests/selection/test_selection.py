"""Objectives, the ceiling, results, progress, and bad requests."""

import functools
import math
import pickle
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import rash_explorer as rx
from rash_explorer.selection import progress
from tests import oracle


@pytest.fixture(scope="module")
def model():
    return oracle.random_case(3, 300, hostile="oppose").model()


@given(case=oracle.cases(4, 7), p=st.sampled_from([1, 2, 30]), rumour=st.booleans())
def test_the_ceiling_is_never_below_the_optimum(case, p, rumour):
    sources = [0] if rumour else []

    @functools.cache
    def cost(seeds=()):
        return oracle.harm(case, oracle.rash(case, seeds, sources)[-1], p)

    pick = rx.select_seeds(case.model(), 3, objective=rx.Harm(p=p), negative_seeds=sources)
    for k in range(4):
        best = oracle.optimum(case.nodes[len(sources) :], k, cost)
        assert cost() * (1 - pick.ceilings[k] / 100) <= best + 1e-12 * cost()
    assert pick.ceiling <= 100


def test_a_huge_p_still_tells_candidates_apart():
    net = rx.SignedNetwork.from_edges([("a", "x", 0.2), ("b", "x", 0.3), ("c", "x", 0.25)])
    model = rx.Rash(net, threshold=0.1, adaptation=1, horizon=1)
    pick = rx.select_seeds(model, 1, objective=rx.Harm(p=5000, weights={"x": 1}, safety=0.5))
    assert pick.seeds == ["b"]
    assert pick.reduction == 100
    assert "too small to print" in pick.notes[0]


def test_own_weights_and_safety_levels():
    net = rx.SignedNetwork.from_edges([("a", "b", -1)], attributes={"vulnerability": {"a": 3}})
    run = rx.Rash(net).simulate([])
    assert rx.Harm(safety={"a": 0.9})(run) == pytest.approx(3 * 0.9 + 0.3)
    assert rx.Harm(weights=[0, 2], safety=0.5, p=2)(run) == pytest.approx(0.5)
    assert_allclose(rx.Harm().breakdown(run).loc["a"], [0, 0.3, 0.3, 3])


def test_the_best_prefix_stops_before_picks_that_hurt():
    net = rx.SignedNetwork.from_edges([("foe", "ana", -1.0), ("friend", "ana", 1.0)])
    model = rx.Rash(net, hostile="oppose")
    pick = rx.select_seeds(model, 2, candidates=["foe", "friend"])
    assert (pick.seeds, pick.best_prefix.seeds) == (["friend", "foe"], ["friend"])
    assert pick.gains[1] < 0
    assert "the first 1" in pick.notes[-1]
    assert not pick.exact


def test_a_numeric_pool_is_the_free_nodes_of_highest_out_degree(model):
    ranked = np.argsort(-model.network.out_degree, kind="stable").tolist()
    pick = rx.select_seeds(model, 4, candidates=np.int64(4), seeds=[ranked[0]])
    assert sorted(pick.seeds) == sorted(ranked[1:5])
    assert rx.select_seeds(model, 1, candidates=10**6).exact


def test_results_agree_with_a_fresh_run_and_survive_pickling(model):
    pick = pickle.loads(pickle.dumps(rx.select_seeds(model, 3, negative_seeds=[5])))
    assert pick.values[-1] == pytest.approx(rx.Harm()(pick.simulate()), rel=1e-12)
    assert list(pick.to_frame()["seed"]) == pick.seeds
    assert pick.to_frame()["reduction"].iloc[-1] == pick.reduction
    assert rx.select_seeds(model, 0).to_frame().empty


def test_progress_moves_within_a_round_and_an_interrupt_keeps_the_picks(model, monkeypatch):
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    whole, seen = rx.select_seeds(model, 5), []

    def stop_in_round_three(now):
        seen.append(now.fraction)
        if now.fraction > 2 / 5:
            raise KeyboardInterrupt

    threads = threading.active_count()
    part = rx.select_seeds(model, 5, progress=stop_in_round_three)
    assert (part.seeds, part.interrupted) == (whole.seeds[:2], True)
    assert seen == sorted(seen)
    assert any(0 < fraction < 1 / 5 for fraction in seen)
    assert threading.active_count() <= threads

    resumed = rx.select_seeds(model, 5, resume=part)
    assert (resumed.seeds, resumed.interrupted) == (whole.seeds, False)
    assert_array_equal(resumed.values, whole.values)
    with pytest.raises(rx.InputError, match="differs in objective"):
        rx.select_seeds(model, 5, resume=part, objective=rx.Harm(beta=0.1))


@pytest.mark.parametrize("shown", [True, False])
def test_the_bar_can_be_switched_on_and_off(model, capsys, shown):
    rx.select_seeds(model, 2, progress=shown)
    assert ("%|" in capsys.readouterr().err) == shown


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 300, "seeds": [1]}, "only 299 of the 300 nodes are free"),
        ({"k": 3, "candidates": [1, 2, 2]}, "only 2 candidates"),
        ({"k": -1}, "k must be a whole number"),
        ({"k": 2.0}, "k must be a whole number"),
        ({"k": 1, "candidates": ["1"]}, "Candidate '1'.*did you mean 1"),
        ({"k": 1, "method": "gredy"}, "Did you mean 'greedy'"),
        ({"k": 1, "objective": rx.Harm}, r"must be rx.Harm\(\)"),
        ({"k": 1, "executor": 4}, "Dask Client"),
        ({"k": 1, "progress": "yes"}, "progress must be"),
        ({"k": 1, "objective": rx.Harm(weights=-1)}, "weights must be"),
    ],
)
def test_bad_requests(model, options, message):
    with pytest.raises(rx.InputError, match=message):
        rx.select_seeds(model, **options)


@pytest.mark.parametrize("options", [{"p": 0.5}, {"p": math.nan}, {"beta": 2}, {"b_min": 0.6}])
def test_bad_harm_parameters(options):
    with pytest.raises(rx.InputError, match=f"^{next(iter(options))} "):
        rx.Harm(**options)

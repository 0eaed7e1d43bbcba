"""RASH: its properties, parameters, counts, explanations and errors."""

import math
import pickle
import random
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import rash_explorer as rx
from tests import oracle

NET = rx.SignedNetwork.from_edges(
    [("ana", "bo", 1.0), ("cy", "bo", -0.5), ("bo", "cy", 0.8)], nodes=["dee"]
)


@given(case=oracle.cases(), order=st.randoms(use_true_random=False))
def test_row_order_changes_nothing(case, order):
    rows = order.sample(case.edges, len(case.edges))
    first, second = (
        rx.Rash(rx.SignedNetwork.from_edges(e, nodes=case.nodes)) for e in (case.edges, rows)
    )
    assert_array_equal(first.simulate([0]).states, second.simulate([0]).states)
    assert rx.select_seeds(first, 2).seeds == rx.select_seeds(second, 2).seeds


@given(case=oracle.cases(hostile=st.just("relay")))
def test_under_relay_a_seed_lowers_no_state(case):
    before, after = (case.model().simulate(s, negative_seeds=[3]).states for s in ([0], [0, 1]))
    assert (after >= before - 1e-15).all()


@given(case=oracle.cases().filter(lambda case: case.horizon), data=st.data())
def test_an_explanation_adds_up_to_the_run(case, data):
    node, step = data.draw(st.sampled_from(case.nodes)), data.draw(st.integers(0, case.horizon - 1))
    run = case.model().simulate([0, 1], negative_seeds=[2])
    why, sign = run.explain(node, step=step), 1 if case.hostile == "relay" else -1
    mixed = (1 - why.susceptibility) * why.supportive_input
    mixed += sign * why.susceptibility * why.hostile_input
    assert_allclose([mixed, sum(n.push for n in why.neighbours)], why.mixed_input, atol=1e-12)
    after = (1 - why.adaptation) * why.before + why.adaptation * why.gate * math.tanh(mixed)
    assert_allclose([after, why.after], run.states[step + 1, node], atol=1e-12)
    assert why.summary.startswith(f"{node} ")
    assert len(why.to_frame()) == sum(target == node for _, target, _ in case.edges)


def test_default_parameters():
    model = rx.Rash(NET)
    assert_array_equal(model.susceptibility, [0, 0.5, 0, 0])
    assert_array_equal(model.adaptation, [0, 1, 0.5, 0])
    assert_array_equal(model.threshold, np.random.default_rng(0).uniform(0.1, 0.4, 4))
    assert_allclose(rx.Rash(NET, adaptation="network-size").adaptation, [0, 2 / 3, 1 / 3, 0])


@pytest.mark.parametrize("value", [{"cy": 0.9}, pd.Series({"cy": 0.9}), [0, 0.5, 0.9, 0]])
def test_a_parameter_by_label_or_in_node_order(value):
    assert_array_equal(rx.Rash(NET, susceptibility=value).susceptibility, [0, 0.5, 0.9, 0])


def test_models_are_immutable_and_leave_the_users_array_alone():
    mine = np.full(4, 0.2)
    model = rx.Rash(NET, threshold=mine)
    mine[:] = 1
    assert_array_equal(model.threshold, 0.2)
    with pytest.raises(AttributeError, match="immutable"):
        model.horizon = 3
    changed = model.replace(hostile="oppose")
    assert (changed.hostile, model.hostile) == ("oppose", "relay")
    assert_array_equal(changed.threshold, 0.2)
    assert_array_equal(model.replace(rng=5).threshold, rx.Rash(NET, rng=5).threshold)


def test_counts_tell_fading_from_pressure():
    net = rx.SignedNetwork.from_edges([("troll", "ana", -1.0)], nodes=["bo"])
    model = rx.Rash(net, adaptation={"ana": 0.4, "bo": 0.5}, horizon=3)
    run = model.simulate(["ana", "bo"], negative_seeds="troll")
    assert list(run.reversals) == [0, 0, 1, 1]
    assert list(run.suppressions) == [0, 2, 4, 5]
    assert list(run.open_gate_suppressions) == [0, 1, 2, 2]
    assert run.explain("ana", step=1).summary.startswith("ana reverses from 0.30 to −0.13")
    assert run.to_frame().loc[3, "bo"] == 0.125


def test_seeds_may_come_in_any_form():
    assert rx.Rash(NET).simulate("ana").seeds == ["ana"]
    assert rx.Rash(NET).simulate(["bo", "ana", "bo"]).seeds == ["bo", "ana"]
    numbered = rx.Rash(rx.SignedNetwork.from_edges([(7, 8, 1)]))
    for seeds in (np.array([7]), [np.int32(7)], np.int64(7), {7}, iter([7]), pd.Series([7])):
        assert [(type(s), s) for s in numbered.simulate(seeds).seeds] == [(int, 7)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"threshold": 1.5}, "threshold must be a number, between 0 and 1; got 1.5"),
        ({"adaptation": math.nan}, "adaptation must be a number.*nan"),
        ({"adaptation": [0, 0, math.nan, 0]}, "adaptation of node 'cy'"),
        ({"susceptibility": [0.1, 0.2]}, "has 2 values, but the network has 4 nodes"),
        ({"susceptibility": {"anna": 0.2}}, "Did you mean 'ana'"),
        ({"susceptibility": {"ana": -1}}, "of node 'ana'"),
        ({"threshold": ["a"] * 4}, "one number per node"),
        ({"adaptation": "degree"}, "Choose from: max-degree, network-size"),
        ({"horizon": -1}, "horizon must be a whole number"),
        ({"horizon": 2.5}, "horizon must be a whole number"),
        ({"hostile": "opose"}, "Did you mean 'oppose'"),
        ({"steepness": 0}, "above 0"),
        ({"rng": "x"}, "rng must be"),
    ],
)
def test_bad_parameters(options, message):
    with pytest.raises(rx.InputError, match=message):
        rx.Rash(NET, **options)


def test_bad_runs():
    numbered = rx.Rash(rx.SignedNetwork.from_edges([(7, 8, 1)]))
    with pytest.raises(ValueError, match=r"Seed '7' is not in the network.*did you mean 7\?"):
        numbered.simulate(["7"])
    with pytest.raises(ValueError, match="7 is in both"):
        numbered.simulate([7], negative_seeds=[7])
    with pytest.raises(ValueError, match="Unknown backend 'gpu'"):
        numbered.simulate([7], backend="gpu")
    with pytest.raises(ValueError, match="between 0 and 59"):
        numbered.simulate([7]).explain(8, step=60)
    with pytest.raises(ValueError, match="needs a SignedNetwork"):
        rx.Rash([(7, 8, 1)])


def test_labels_stay_text_in_notebooks():
    label = "<b>x</b>"
    model = rx.Rash(rx.SignedNetwork.from_edges([(label, "y", -1)]))
    run = model.simulate([label])
    for result in (run, run.explain("y"), rx.select_seeds(model, 1)):
        assert label not in result._repr_html_()
        assert "&lt;b&gt;x&lt;/b&gt;" in result._repr_html_()


def test_the_global_random_state_is_untouched():
    def state():
        return pickle.dumps((random.getstate(), np.random.get_state()))  # noqa: NPY002

    before = state()
    for method in ("greedy", "screened", "random", "betweenness"):
        rx.select_seeds(rx.Rash(rx.load_dataset("ba", n=60), rng=None), 2, method=method)
    assert state() == before


def test_heavy_libraries_load_only_when_used():
    code = (
        "import sys, rash_explorer as rx;"
        "rx.Rash(rx.SignedNetwork.from_edges([(1, 2, 1)])).simulate([1]); rx.select_seeds;"
        "print(*{'numba', 'cupy', 'matplotlib', 'ipywidgets', 'bqplot'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []

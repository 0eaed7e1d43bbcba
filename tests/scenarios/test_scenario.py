import dataclasses
import math
import pickle

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import as_scenario
from tests.scenarios.examples import awkward


@pytest.fixture
def mill():
    return as_scenario()


def weights(scenario):
    return {(u, v): weight for u, v, weight in scenario.network.edges()}


def by_node(scenario, values):
    return dict(zip(scenario.network.nodes, values.tolist(), strict=True))


def test_it_is_immutable_and_keeps_its_own_copies(mill):
    own, seeds = {"Bo": 0.9}, ["Bo"]
    scenario = mill.replace(overrides={"threshold": own}, seeds=seeds)
    own["Bo"], seeds[0] = 0.1, "Cy"
    assert (scenario.overrides["threshold"]["Bo"], scenario.seeds) == (0.9, ("Bo",))
    with pytest.raises(dataclasses.FrozenInstanceError):
        scenario.k = 1
    with pytest.raises(TypeError):
        scenario.layout["Bo"] = (0, 0)


def test_it_can_be_pickled_after_a_run():
    scenario = awkward()
    scenario.run()
    assert pickle.loads(pickle.dumps(scenario)).harm() == scenario.harm()


def test_an_override_wins_over_one_value_and_over_per_node_values(mill):
    papers = by_node(mill, rx.Rash(mill.network).threshold)
    own = mill.with_value("threshold", "Dee", 0.9)
    assert by_node(own, own.model().threshold) == papers | {"Dee": 0.9}
    common = own.replace(threshold=0.2)
    assert by_node(own, common.model().threshold) == dict.fromkeys(papers, 0.2) | {"Dee": 0.9}
    assert own.with_value("threshold", "Dee", None) == mill


def test_results_are_kept_until_their_inputs_change(mill):
    run = mill.run()
    assert mill.replace(p=2, k=1).run() is run
    reseeded = mill.replace(seeds=["Kit"])
    assert reseeded.model() is run.model
    assert reseeded.run().seeds == ["Kit"]
    for change in ({"hostile": "oppose"}, {"rng": 1}, {"diffusion": "slt"}, {"steepness": 4}):
        assert not np.array_equal(mill.replace(**change).run().states, run.states)


def test_a_tuple_of_seeds_is_not_mistaken_for_a_label():
    network = rx.SignedNetwork.from_edges([(1, 2, 1), (2, (1, 2), 1)])
    assert rx.Scenario(network, seeds=[1, 2]).replace(k=1).run().seeds == [1, 2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"treshold": 0.1}, "Did you mean 'threshold'"),
        ({"threshold": math.nan}, "between 0 and 1"),
        ({"threshold": {"Ana": 0.1}}, "overrides="),
        ({"overrides": {"lambda": {}}}, "Unknown parameter"),
        ({"overrides": {"threshold": {"Nobody": 0.1}}}, "'Nobody' is not in the network"),
        ({"b_min": 0.9}, "above b_max"),
        ({"diffusion": "sir"}, "Choose from: rash"),
        ({"steepness": 0}, "above 0"),
        ({"rng": np.random.default_rng(0)}, "whole number"),
        ({"layout": [(0, 0)]}, "must be a mapping"),
        ({"layout": {"Ana": (0, math.inf)}}, "two finite numbers"),
        ({"network": "ba"}, "needs a SignedNetwork"),
        ({"title": 3}, "must be text"),
    ],
)
def test_bad_settings_are_named(mill, change, message):
    with pytest.raises(rx.InputError, match=message):
        mill.replace(**change)


def test_a_node_has_one_role(mill):
    turned = mill.with_role("Ana", "rumour").with_role("Rex", "seed")
    assert (turned.seeds, turned.negative_seeds) == (("Rex",), ("Ana",))
    assert turned.with_role("Rex", None).seeds == ()


def test_edges_are_added_flipped_and_removed(mill):
    assert weights(mill.with_edge("Kit", "Kit", -2)) == weights(mill) | {("Kit", "Kit"): -2}
    assert weights(mill.with_flipped_edge("Gus", "Dee")) == weights(mill) | {("Gus", "Dee"): 2}
    assert weights(mill).keys() - weights(mill.without_edge("Bo", "Eli")) == {("Bo", "Eli")}


def test_edits_keep_times_and_attributes():
    old = awkward()
    new = old.with_flipped_edge("7", 2.5).with_flipped_edge("7", 2.5)
    assert new.network == old.network
    assert np.nanmax(old.with_edge("alone", 7).network.times) == np.nanmax(old.network.times)


def test_an_unconnected_node_disturbs_nobody(mill):
    plain = rx.Scenario(mill.network, seeds=["Ana"], negative_seeds=["Rex"])
    more = plain.with_node("Aaron")
    np.testing.assert_array_equal(more.run().states[:, 1:], plain.run().states)
    np.testing.assert_array_equal(more.positions()[1:], plain.positions())
    assert np.linalg.norm(plain.positions() - more.positions()[0], axis=1).min() > 0.2
    np.testing.assert_array_equal(more.without_node("Aaron").run().states, plain.run().states)


def test_a_removed_node_leaves_no_trace(mill):
    marked = mill.with_role("Dee", "seed").with_value("adaptation", "Dee", 1)
    assert "Dee" not in marked.without_node("Dee").replace(story="").to_json()


@pytest.mark.parametrize("name", ["rumour-mill", "tipping-point"])
def test_a_redraw_always_changes_the_thresholds(name):
    scenario = as_scenario(name).replace(threshold=0.7)
    drawn = scenario.with_new_thresholds().model().threshold
    np.testing.assert_array_equal(drawn, np.random.default_rng(1).uniform(0.1, 0.4, len(drawn)))


def test_a_dragged_node_stays_in_view_and_moves_no_other(mill):
    moved = mill.with_position("Ana", (-3, 0.25))
    assert dict(moved.layout) == dict(mill.layout) | {"Ana": (0, 0.25)}


@pytest.mark.parametrize(
    ("edit", "arguments", "message"),
    [
        ("with_edge", ("Ana", "Bo", 0), "needs a weight"),
        ("with_edge", ("Ana", "Bob"), "Did you mean 'Bo'"),
        ("without_edge", ("Bo", "Ana"), "no edge from 'Bo' to 'Ana'"),
        ("with_node", ("Ana",), "already a node"),
        ("with_node", (" ",), "needs a name"),
        ("with_role", ("Ana", "king"), "Unknown role"),
    ],
)
def test_bad_edits_are_named(mill, edit, arguments, message):
    with pytest.raises(rx.InputError, match=message):
        getattr(mill, edit)(*arguments)


def test_the_card_keeps_text_as_text():
    card = awkward()._repr_html_()
    assert "&lt;i&gt;Title" in card
    assert "foes oppose" in card

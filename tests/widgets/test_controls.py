import math

import ipywidgets as widgets
import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.plots.palette import state_colours
from rash_explorer.widgets.components.range_input import RangeInput
from tests.scenarios.examples import Echo, Leaky

NODE_SLIDERS = pytest.mark.parametrize("name", ["susceptibility", "threshold", "adaptation"])


@NODE_SLIDERS
def test_raising_a_mean_lowers_nobody_and_the_notch_restores_the_start(visit, name):
    user = visit()
    explorer, slider = user.explorer, user.slider(name)
    opened, own = explorer.scenario, getattr(explorer.model, name)
    assert slider.value == slider.notch == own.mean()
    assert slider.notch in slider.stops
    assert (slider.stops[0], slider.stops[-1], len(slider.stops)) == (0, 1, 101)
    at = slider.stops.index(slider.notch)
    before = np.zeros_like(own)
    for stop in (0.0, *slider.stops[at - 1 : at + 2], 1.0):
        user.slide(**{name: stop})
        values = getattr(explorer.model, name)
        assert values.mean() == pytest.approx(stop)
        assert (values >= before).all()
        before = values
    user.slide(**{name: slider.notch})
    assert explorer.scenario == opened


def test_a_nudge_keeps_the_reversals_and_acts_at_once_on_the_drawing(visit):
    user = visit()
    before = user.colours()
    user.slide(susceptibility=0.25)
    assert set(user.explorer.run.reversed_nodes) == {"Dee", "Eli"}
    user.slide(susceptibility=0.8)
    run = rx.Scenario.from_dataset("rumour-mill").replace(mean_susceptibility=0.8).run()
    expected = dict(zip(run.model.network.nodes, state_colours(run.states[1]), strict=True))
    assert user.colours() == expected != before


@NODE_SLIDERS
def test_a_slider_can_set_one_node_or_one_value_for_all(visit, name):
    user = visit()
    explorer, scope = user.explorer, f"slider-{name}"
    opened, own = explorer.scenario, getattr(explorer.model, name)
    dee = explorer.scenario.network.index("Dee")

    user.choose("only Dee", scope)
    assert user.slider(name).value == user.slider(name).notch == own[dee]
    user.slide(**{name: 0.87})
    expected = np.where(np.arange(len(own)) == dee, 0.87, own)
    assert getattr(explorer.model, name).tolist() == expected.tolist()
    user.slide(**{name: own[dee]})
    assert explorer.scenario == opened

    user.slide(**{name: 0.87})
    user.choose("mean of all but 1", scope)
    user.slide(**{name: 0.0})
    assert getattr(explorer.model, name).sum() == 0.87
    user.choose("put back the 1 set apart", scope)
    assert not getattr(explorer.model, name).any()

    user.choose("one for all", scope)
    user.slide(**{name: 0.31})
    assert set(getattr(explorer.model, name)) == {0.31}
    assert user.slider(name).spread == "all 0.31"
    user.choose("mean", scope)
    assert explorer.scenario == opened.replace(**{f"mean_{name}": 0.31})


def test_the_spread_is_drawn_along_the_track(visit):
    network = rx.SignedNetwork.from_edges([("a", "b", -1.0), ("b", "c", 1.0), ("c", "d", 1.0)])
    slider = visit(network).slider("susceptibility")
    assert slider.spread == "0 to 1"
    assert slider.bars == [1, *[0] * 23, round(3**-0.5, 2)]


def test_tiny_values_get_fine_steps(visit):
    network = rx.load_dataset("friend-and-foe")
    own = dict(zip(network.nodes, (0.001, 0.002, 0.002, 0.004), strict=True))
    slider = visit(rx.Rash(network, adaptation=own)).slider("adaptation")
    stops = np.array(slider.stops)
    assert slider.value == slider.notch == pytest.approx(0.00225)
    assert (stops[0], stops[-1]) == (0, 1)
    around = stops[(stops >= 0.002) & (stops <= 0.03)]
    assert (around[1:] / around[:-1]).max() < 1.15
    assert (np.diff(stops) > 0).all()


def test_showing_a_value_between_the_sliders_steps_does_not_change_it(visit):
    scenario = rx.Scenario.from_dataset("relapse").replace(
        threshold=0.1234, p=12.34, k=40, b_min=0.123
    )
    user = visit(scenario)
    assert (user.slider("threshold").value, user.slider("p").value) == (0.1234, 12.34)
    assert user.slider("threshold").notch == 0.1234
    assert user.explorer.scenario == scenario


def test_a_typed_value_may_lie_beyond_the_track(visit):
    user = visit(rx.Scenario(rx.load_dataset("ba"), seeds=[0]))
    user.slide(k=120, horizon=150)
    assert (user.explorer.scenario.k, user.explorer.scenario.horizon) == (120, 150)
    assert user.slider("k").stops[-1] == 50


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        ("threshold", 1.5, "between 0 and 1"),
        ("k", 2.5, "whole number"),
        ("k", 12, "at most 11"),
        ("p", 0.5, "p must be"),
        ("horizon", 1e12, "at most 10,000"),
        ("horizon", 10_001, "at most 10,000"),
    ],
)
def test_a_typed_value_that_cannot_be_is_refused_and_taken_back(visit, name, value, complaint):
    user = visit()
    before = user.explorer.scenario, user.slider(name).value
    user.slide(**{name: value})
    assert complaint in user.text("notice")
    assert (user.explorer.scenario, user.slider(name).value) == before
    user.click("Dismiss")


def test_secondary_controls_stay_folded_until_wanted(visit):
    user = visit("friend-and-foe")
    main = ["Susceptibility", "Threshold", "Adaptation"]
    assert [slider.label for slider in user.find(RangeInput)] == main
    user.click("Protect")
    labels = [slider.label for slider in user.find(RangeInput, "controls")]
    assert labels == [*main, "Budget", "Risk balance", "Fairness"]


def test_the_rarer_settings(visit):
    user = visit()
    explorer = user.explorer
    user.slide(p=3.0)
    explorer.step = 15
    user.slide(horizon=7)
    assert (len(explorer.run.states), explorer.step) == (8, 7)

    assert user.slider("steepness").disabled
    user.click("Smooth")
    user.slide(steepness=25)
    assert explorer.model.steepness == 25

    thresholds = explorer.model.threshold
    user.click("Redraw every θ at random")
    assert (explorer.model.threshold != thresholds).all()

    user.slide(b_min=0.2, b_max=0.7)
    assert (explorer.scenario.b_min, explorer.scenario.b_max) == (0.2, 0.7)
    user.slide(b_min=0.8)
    assert (explorer.scenario.b_min, explorer.scenario.b_max) == (0.8, 0.8)

    worst = user.find(widgets.Checkbox)[0]
    worst.value = True
    assert explorer.scenario.p == math.inf
    assert user.slider("p").disabled
    worst.value = False
    assert explorer.scenario.p == 3


@pytest.mark.parametrize("name", ["PID", "SLT", "SNIC", "PLID"])
def test_a_baseline_runs_and_disables_what_it_lacks(visit, name):
    user = visit()
    user.choose(name, "diffusion")
    assert type(user.explorer.model) is getattr(rx, name)
    assert user.slider("adaptation").disabled
    assert user.slider("adaptation").note == f"{name} has no adaptation"
    assert user.slider("threshold").disabled == (name != "SLT")
    assert user.find(widgets.ToggleButtons, "foes")[0].disabled
    assert "Choose RASH" in user.text("why")
    for tab in ("Protect", "Sweep", "Show code & download"):
        user.click(tab)
        user.settle()
    assert f"rx.{name}(" in user.text("code")
    assert user.explorer.selection.model.name == name

    user.choose("RASH", "diffusion")
    assert user.explorer.scenario == rx.Scenario.from_dataset("rumour-mill")


def test_a_control_that_cannot_act_says_so(visit):
    friends = rx.SignedNetwork.from_edges([("a", "b", 1.0)])
    user = visit(rx.Scenario(friends, b_min=0.3, b_max=0.3))
    assert "no hostile edge" in user.text("foes")
    assert user.slider("beta").disabled
    assert "No effect" in user.slider("beta").note


def test_reset_undoes_everything(visit):
    user = visit("backfire")
    opened = user.explorer.scenario
    user.slide(threshold=0.9, k=3)
    user.click("Foes relay")
    user.click("Rumour")
    user.touch("Nan")
    user.click("Protect")
    user.settle()
    user.click("Pin")
    user.click("Reset")
    assert user.explorer.scenario == opened
    assert user.slider("k").value == opened.k
    assert user.state.pinned == ()


def test_a_users_model_runs_everywhere_and_what_cannot_apply_says_so(visit):
    model = Echo(rx.load_dataset("rumour-mill"), horizon=7)
    user = visit(model)
    assert user.explorer.model is model
    assert user.find(widgets.Dropdown, "diffusion")[0].label == "Your Echo"
    assert user.slider("threshold").note == "Echo has no threshold"
    assert "up to Echo" in user.text("foes")
    assert "five stages do not apply" in user.text("why")
    user.slide(horizon=3)
    assert (type(user.explorer.model), len(user.explorer.run.states)) == (Echo, 4)
    for tab, words in (
        ("Protect", "with 3 seeds"),
        ("Sweep", "which Echo lacks"),
        ("Show code & download", "in Python"),
    ):
        user.click(tab)
        user.settle()
        assert words in user.text("body")
    user.choose("RASH", "diffusion")
    assert type(user.explorer.model) is rx.Rash
    user.choose("Your Echo", "diffusion")
    assert type(user.explorer.model) is Echo


def test_the_sliders_move_a_subclass_of_rash(visit):
    user = visit(Leaky(rx.load_dataset("rumour-mill"), keep=0.5))
    user.slide(threshold=0.1)
    user.click("Foes oppose")
    model = user.explorer.model
    assert (type(model), model.keep, model.hostile) == (Leaky, 0.5, "oppose")
    assert model.threshold.mean() == pytest.approx(0.1)

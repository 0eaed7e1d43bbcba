import math

import ipywidgets as widgets
import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.plots.palette import state_colours


@pytest.mark.parametrize("name", ["susceptibility", "threshold", "adaptation"])
def test_a_node_slider_sets_all_nodes_one_node_or_gives_their_own_back(visit, name):
    user = visit()
    explorer, scope = user.explorer, f"slider-{name}"
    own = getattr(explorer.model, name)
    dee = explorer.scenario.network.index("Dee")
    assert user.slider(name).value == round(own.mean(), 2)

    user.choose("only Dee", scope)
    assert user.slider(name).value == round(own[dee], 2)
    user.slide(**{name: 0.87})
    expected = np.where(np.arange(len(own)) == dee, 0.87, own)
    assert getattr(explorer.model, name).tolist() == expected.tolist()

    user.choose("one for all", scope)
    user.slide(**{name: 0.31})
    assert set(getattr(explorer.model, name)) == {0.31}

    user.choose("per node", scope)
    assert getattr(explorer.model, name).tolist() == own.tolist()


def test_moving_a_per_node_slider_acts_at_once_on_the_drawing(visit):
    user = visit()
    before = user.colours()
    user.slide(susceptibility=0.8)
    run = rx.Rash(rx.load_dataset("rumour-mill"), susceptibility=0.8).simulate(
        "Ana", negative_seeds="Rex"
    )
    expected = dict(zip(run.model.network.nodes, state_colours(run.states[1]), strict=True))
    assert user.colours() == expected != before


def test_showing_a_value_between_the_sliders_steps_does_not_change_it(visit):
    scenario = rx.Scenario.from_dataset("relapse").replace(
        threshold=0.1234, p=12.34, k=40, b_min=0.123
    )
    user = visit(scenario)
    user.click("More settings")
    user.click("Back to the sliders")
    assert user.explorer.scenario == scenario
    assert (user.slider("threshold").value, user.slider("p").value) == (0.12, 12.3)


def test_the_rarer_settings(visit):
    user = visit()
    explorer = user.explorer
    user.slide(p=3.0)
    explorer.step = 15
    user.click("More settings")
    user.slide(horizon=7)
    assert (len(explorer.run.states), explorer.step) == (8, 7)

    assert user.slider("steepness").disabled
    user.click("Smooth")
    user.slide(steepness=25)
    assert explorer.model.steepness == 25

    thresholds = explorer.model.threshold
    user.click("Redraw every θ at random")
    assert (explorer.model.threshold != thresholds).all()

    user.find(widgets.FloatRangeSlider)[0].value = (0.2, 0.7)
    assert (explorer.scenario.b_min, explorer.scenario.b_max) == (0.2, 0.7)

    worst = user.find(widgets.Checkbox)[0]
    worst.value = True
    user.click("Back to the sliders")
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
    assert f"{name} has no adaptation" in user.text("controls")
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
    assert "No effect" in user.text("slider-beta")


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


@pytest.mark.parametrize(("value", "shown", "below"), [(0.003, 0.01, True), (0, 0, False)])
def test_a_tiny_value_is_not_shown_as_zero(visit, value, shown, below):
    user = visit()
    user.state.edit(adaptation=value)
    assert user.slider("adaptation").value == shown
    assert ("rx-below" in user.find(within="slider-adaptation")[0]._dom_classes) == below
    assert set(user.explorer.model.adaptation) == {value}

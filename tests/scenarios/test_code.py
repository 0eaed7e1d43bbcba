"""The code of a scenario is tested by running it."""

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import DIFFUSIONS, TOY_SCENARIOS, as_scenario
from tests.scenarios.examples import awkward


def executed(code):
    names = {}
    exec(code, names)
    return names


def assert_repeats(scenario):
    names = executed(scenario.to_code())
    np.testing.assert_array_equal(names["run"].states, scenario.run().states)
    assert names["network"].nodes == scenario.network.nodes
    assert names["harm"](names["run"]) == scenario.harm()


@pytest.mark.parametrize("name", [*TOY_SCENARIOS, "ba"])
def test_a_dataset_is_named_until_it_is_edited(name):
    scenario = as_scenario(name).replace(beta=0.123456789)
    assert f'rx.load_dataset("{name}")' in scenario.to_code()
    assert_repeats(scenario)
    if name != "ba":
        edited = scenario.with_node("Amy").with_edge("Amy", scenario.focus, -1 / 3)
        assert "load_dataset" not in edited.to_code()
        assert_repeats(edited.with_role("Amy", "seed"))


@pytest.mark.parametrize("diffusion", DIFFUSIONS)
def test_every_model_label_and_setting_is_repeated(diffusion):
    assert_repeats(awkward().replace(diffusion=diffusion))


def test_a_large_network_is_read_from_the_saved_scenario(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scenario = as_scenario(rx.load_dataset("ba", rng=3)).replace(seeds=[0], horizon=5)
    scenario.save("scenario.json")
    assert len(scenario.to_code()) < 600
    assert_repeats(scenario)


def test_results_are_repeated():
    scenario = awkward().replace(p=2)
    picks = [
        scenario.select(seeds=[7]),
        scenario.select("blocking", candidates=4),
        scenario.replace(beta=1, k=4).select(method="random"),
    ]
    grid = scenario.replace(horizon=4).sweep("adaptation", "threshold", steps=3)
    names = executed(scenario.to_code(selections=picks, explain=("7", 1), sweep=grid))
    for name, pick in zip(("selection", "selection_2", "selection_3"), picks, strict=True):
        assert names[name].seeds == pick.seeds
        np.testing.assert_array_equal(names[name].values, pick.values)
    assert names["explanation"] == scenario.run().explain("7", 1)
    np.testing.assert_array_equal(names["grid"].harm, grid.harm)


def test_a_selection_from_other_settings_is_refused():
    scenario = as_scenario()
    assert "select_seeds" in scenario.to_code(selections=[as_scenario().select()])
    with pytest.raises(rx.InputError, match="other settings"):
        scenario.replace(threshold=0.3).to_code(selections=[scenario.select()])


def test_seeds_of_your_own_are_repeated_and_an_objective_of_your_own_is_refused():
    scenario = as_scenario()
    mine = rx.evaluate(scenario.model(), ["Jo", "Bo"], negative_seeds=["Rex"])
    assert executed(scenario.to_code(selections=[mine]))["selection"].reduction == mine.reduction
    own = rx.select_seeds(scenario.model(), 1, objective=lambda run: run.states.sum())
    with pytest.raises(rx.InputError, match="objective of your own"):
        scenario.to_code(selections=[own])

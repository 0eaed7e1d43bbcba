import json

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import PARAMETERS, as_scenario
from rash_explorer.scenarios.means import with_mean
from tests.scenarios.test_code import assert_repeats, executed


@pytest.mark.parametrize("power", [0, 0.1, 1, 30])
def test_a_higher_mean_lowers_nobody_and_both_ends_are_reached(power):
    values = np.random.default_rng(0).random(40) ** power
    values[:3] *= power == 0
    own = values.mean()
    means = np.sort([*np.linspace(0, 1, 101), own, np.nextafter(own, 0), np.nextafter(own, 1)])
    moved = np.array([with_mean(values, mean) for mean in means])
    assert (np.diff(moved, axis=0) >= 0).all()
    np.testing.assert_allclose(moved.mean(axis=1), means, atol=1e-12)
    assert (set(moved[0]), set(moved[-1])) == ({0}, {1})
    assert with_mean(values, own).tolist() == values.tolist()


def test_values_that_are_all_zero_can_rise():
    assert with_mean(np.zeros(2), 0.25).tolist() == [0.25, 0.25]


def test_a_nudge_keeps_the_story_of_the_opening_toy():
    mill = as_scenario()
    nudged, dee = mill.replace(mean_susceptibility=0.25), mill.network.index("Dee")
    assert 0.5 == mill.model().susceptibility[dee] < nudged.model().susceptibility[dee] < 0.52
    assert set(nudged.run().reversed_nodes) == {"Dee", "Eli"}


@pytest.mark.parametrize("name", PARAMETERS)
def test_a_mean_is_saved_and_written_as_code_and_overrides_win(name):
    scenario = as_scenario().replace(**{f"mean_{name}": 0.7})
    assert getattr(scenario.model(), name).mean() == pytest.approx(0.7)
    scenario = scenario.with_value(name, "Ana", 0.01)
    assert getattr(scenario.model(), name)[0] == 0.01
    assert json.loads(scenario.to_json())["version"] == 2
    assert rx.Scenario.from_json(scenario.to_json()) == scenario
    assert f"mean_{name}=0.7" in scenario.to_code()
    for diffusion in ("rash", "slt", "pid"):
        assert_repeats(scenario.replace(diffusion=diffusion))


def test_a_mean_and_one_for_all_take_each_others_place():
    mill = as_scenario()
    moved = mill.replace(mean_threshold=0.6)
    assert moved.replace(threshold=0.15) == mill.replace(threshold=0.15)
    assert mill.replace(threshold=0.15).replace(mean_threshold=0.6) == moved
    assert moved.replace(threshold=None) == mill
    assert moved.with_new_thresholds() == mill.with_new_thresholds()
    with pytest.raises(rx.InputError, match="not both"):
        mill.replace(threshold=0.1, mean_threshold=0.2)
    with pytest.raises(rx.InputError, match="mean_threshold"):
        mill.replace(mean_threshold=1.5)


def test_a_sweep_of_means_keeps_one_for_all_where_that_is_set():
    scenario = as_scenario().replace(threshold=0.15, mean_susceptibility=0.9, horizon=6)
    grid = scenario.sweep(steps=3, means=True)
    cell = scenario.replace(mean_susceptibility=0.5, threshold=0)
    assert (grid.at(0, 1), grid.harm[0, 1]) == (cell, cell.harm())
    assert [grid.axis_title(axis) for axis in "xy"] == ["mean λ susceptibility", "θ threshold"]
    assert scenario.sweep(steps=3).at(0, 1) == scenario.replace(susceptibility=0.5, threshold=0)
    repeated = executed(scenario.to_code(sweep=grid))["grid"]
    np.testing.assert_array_equal(repeated.harm, grid.harm)

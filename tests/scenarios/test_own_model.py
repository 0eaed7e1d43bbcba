import numpy as np
import pytest

import rash_explorer as rx
from tests.scenarios.examples import Echo, Leaky
from tests.scenarios.test_code import assert_repeats

MILL = rx.load_dataset("rumour-mill")
RAMP = np.linspace(0.05, 0.6, MILL.n_nodes)


def assert_runs_as(scenario, model):
    expected = model.simulate(["Ana"], negative_seeds=["Rex"])
    np.testing.assert_array_equal(scenario.run().states, expected.states)


@pytest.mark.parametrize(
    "model",
    [
        rx.Rash(MILL),
        rx.Rash(MILL, threshold=0.15, hostile="oppose", steepness=7, horizon=9, rng=4),
        rx.Rash(MILL, susceptibility=RAMP, adaptation="network-size"),
        rx.Rash(MILL, rng=np.random.default_rng(5)),
        rx.SLT(MILL, threshold=RAMP, rng=3),
        rx.SNIC(MILL, rng=2),
    ],
)
def test_a_built_in_model_becomes_settings_that_can_be_saved(model):
    scenario = rx.Scenario.from_model(model)
    assert scenario.own_model is None
    assert_runs_as(rx.Scenario.from_json(scenario.to_json()), model)
    assert_repeats(scenario)
    assert (scenario.story, scenario.question) == ("", "")


def patched():
    model = rx.Rash(MILL)
    model.step = lambda state, t: state / 2
    return model


@pytest.mark.parametrize(
    "model",
    [
        Echo(MILL, horizon=7),
        Leaky(MILL, keep=0.5, hostile="oppose", rng=None),
        rx.PID(MILL, publish_positive=0.9),
        rx.SNIC(MILL, rng=np.random.default_rng(1)),
        patched(),
    ],
)
def test_any_other_model_is_run_itself_and_says_what_it_cannot_do(model, tmp_path):
    scenario = rx.Scenario.from_model(model)
    assert scenario.model() is scenario.own_model is model
    assert scenario.replace(beta=1, seeds=["Bo"]).select(k=1, progress=False).model is model
    with pytest.raises(rx.InputError, match=f"cannot be saved.*{model.name}"):
        scenario.save(tmp_path / "no.json")
    assert not (tmp_path / "no.json").exists()
    with pytest.raises(rx.InputError, match="cannot be written as code"):
        scenario.to_code()


def test_settings_and_edits_keep_the_rule_and_its_own_arguments():
    scenario = rx.Scenario.from_model(Leaky(MILL, keep=0.5, threshold=RAMP))
    moved = scenario.replace(mean_threshold=RAMP.mean() / 2, hostile="oppose", horizon=5)
    assert_runs_as(moved, Leaky(MILL, keep=0.5, threshold=RAMP / 2, hostile="oppose", horizon=5))
    edited = scenario.with_flipped_edge("Gus", "Dee")
    assert_runs_as(edited, Leaky(edited.network, keep=0.5, threshold=RAMP))
    assert type(scenario.sweep(steps=2).at(1, 1).model()) is Leaky


def test_what_a_rule_lacks_is_refused():
    class Fixed(Echo):
        def __init__(self):
            super().__init__(MILL)

    scenario = rx.Scenario.from_model(Fixed())
    with pytest.raises(rx.InputError, match="Fixed has no threshold"):
        scenario.sweep()
    with pytest.raises(rx.InputError, match="Fixed cannot be moved to an edited network"):
        scenario.without_edge("Gus", "Dee").run()
    with pytest.raises(rx.InputError, match="needs a model"):
        rx.Scenario.from_model(MILL)

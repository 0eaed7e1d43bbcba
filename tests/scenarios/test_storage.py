import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rash_explorer as rx
from rash_explorer.scenarios import TOY_SCENARIOS, as_scenario
from tests.scenarios.examples import awkward

FIXTURE = Path(__file__).with_name("version-1.json")


def test_a_version_1_file_opens():
    scenario = rx.Scenario.load(FIXTURE)
    assert scenario == awkward()
    assert (scenario.p, scenario.hostile, scenario.seeds) == (math.inf, "oppose", ((1, "a"), 7))


@pytest.mark.parametrize("build", [awkward, *TOY_SCENARIOS.values()])
def test_saving_loses_nothing(build, tmp_path):
    scenario, path = build(), tmp_path / "class.json"
    scenario.save(path)
    loaded = as_scenario(str(path))
    assert loaded == scenario
    assert repr(loaded.network.nodes) == repr(scenario.network.nodes)
    assert repr(loaded.network.attributes) == repr(scenario.network.attributes)
    assert loaded.network.name == scenario.network.name
    np.testing.assert_array_equal(loaded.network.times, scenario.network.times)
    np.testing.assert_array_equal(loaded.positions(), scenario.positions())
    np.testing.assert_array_equal(loaded.run().states, scenario.run().states)
    json.loads(path.read_bytes(), parse_constant=pytest.fail)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_survives_a_windows_editor(encoding):
    assert rx.Scenario.from_json(awkward().to_json().encode(encoding)) == awkward()


def test_a_label_that_cannot_be_saved_leaves_the_old_file(tmp_path):
    path = tmp_path / "class.json"
    path.write_text("earlier")
    with pytest.raises(rx.InputError, match="complex, which cannot be written"):
        rx.Scenario(rx.SignedNetwork.from_edges([(1j, 2, 1)])).save(path)
    assert path.read_text() == "earlier"


@pytest.mark.data
def test_a_real_network_is_saved_by_name(dataset):
    scenario = as_scenario(dataset("bitcoin-alpha")).replace(seeds=[1])
    assert json.loads(scenario.to_json())["network"] == {"dataset": "bitcoin-alpha"}
    assert rx.Scenario.from_json(scenario.to_json()) == scenario


def changed(path, value):
    document = json.loads(as_scenario().to_json())
    part = document
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return json.dumps(document)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 3, "newer rash-explorer.*Upgrade"),
        (["version"], "1", 'its "version" is'),
        (["format"], "other", "is not a scenario"),
        (["sedes"], [], 'unknown entry, "sedes"'),
        (["seeds"], ["Anna"], "Did you mean 'Ana'"),
        (["seeds"], "Ana", '"seeds" must be a list'),
        (["seeds"], ["Rex"], "both a seed and a rumour source"),
        (["parameters", "beta"], 2, "beta must be a number, between 0 and 1"),
        (["parameters", "beta"], math.nan, "NaN is not a JSON number"),
        (["parameters", "horizon"], 10**12, "horizon of .* is too long"),
        (["network"], None, '"network" must be a JSON object'),
        (["network"], {"dataset": "nowhere"}, "'nowhere', which is unknown"),
        (["network", "edges", 0], ["Ana", "Bo"], "not a list of 3 or 4 items"),
        (["network", "edges", 0], ["Ana", "Bo", 0], "needs a weight"),
        (["network", "edges", 0], ["Ana", "Cy", 1.5], "same pair of nodes twice"),
        (["network", "edges", 0], ["Ana", "Bob", 1], "ends at 'Bob'"),
        (["network", "attributes"], {"safety": [["Ana", 7]]}, "safety of node 'Ana'"),
        (["layout", 0], ["Bo", [1]], "two finite numbers"),
        (["layout", 0], ["Ana", [1, 1]], '"Ana" appears twice'),
    ],
)
def test_damage_is_named(path, value, message):
    with pytest.raises(rx.InputError, match=message):
        rx.Scenario.from_json(changed(path, value))


@pytest.mark.parametrize("text", [b"", b"\x89PNG\r\n", "[" * 100_000, '{"a": 1, "a": 2}', "[]"])
def test_other_files_are_refused(text):
    with pytest.raises(rx.InputError, match="is not a scenario"):
        rx.Scenario.from_json(text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(rx.InputError, match=r"Cannot open .*nowhere\.json"):
        rx.Scenario.load(tmp_path / "nowhere.json")


def places(part, path=()):
    if isinstance(part, dict | list):
        for key in part if isinstance(part, dict) else range(min(len(part), 4)):
            yield (*path, key)
            yield from places(part[key], (*path, key))


JUNK = st.sampled_from(
    [None, True, -1, 10**400, 1e308, 0.5, "", "x", [], [[]], [[1, 2]], {}, {"tuple": [[]]}]
)


@settings(max_examples=150)
@given(st.sampled_from(list(places(json.loads(as_scenario().to_json())))), JUNK)
@pytest.mark.filterwarnings("error")
def test_any_damage_raises_our_error_or_gives_a_scenario_that_runs(path, junk):
    try:
        scenario = rx.Scenario.from_json(changed(path, junk))
    except rx.InputError:
        return
    assert np.isfinite(scenario.run().states).all()
    assert np.isfinite(scenario.positions()).all()

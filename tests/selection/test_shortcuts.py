"""Group bounds and float32 screening must give plain greedy's picks, ties included."""

import math

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rash_explorer as rx
from rash_explorer.backends import open_engine
from rash_explorer.backends.engine import Mode
from rash_explorer.backends.numba_engine import lanes, pressure
from rash_explorer.selection.methods import greedy
from tests.oracle import larger_cases, on_thresholds
from tests.selection.counting import counted_trials

OBJECTIVES = st.sampled_from(
    [rx.Harm(p=p) for p in (1, 1, 2, 7, 3000, math.inf)]
    + [rx.Harm(b_min=0.001, b_max=0.002), rx.Influence(), rx.Blocking()]
)


def compare_with_plain_greedy(case, objective, rumours):
    fixed = {"seeds": [3], "negative_seeds": [0, 1, 2]} if rumours else {}
    model = case.model()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RASH_EXPLORER_THREADS", "2")  # more would leave these too small to bound
        patch.setattr(greedy, "_SCREEN_FROM", 0)
        patch.setattr(greedy, "_BOUND_FROM", 0)
        quick = rx.select_seeds(
            model, 5, objective=objective, backend="numba", try_first=[90, 3, 40], **fixed
        )
        patch.setattr(greedy, "_shortcut", lambda problem: None)
        plain = rx.select_seeds(model, 5, objective=objective, backend="numba", **fixed)
    assert quick.seeds == plain.seeds
    assert quick.exact


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
@pytest.mark.parametrize(
    "prepare", [lambda case: case, on_thresholds], ids=["random", "thresholds"]
)
@settings(max_examples=60)
@given(data=st.data(), objective=OBJECTIVES, rumours=st.booleans())
def test_shortcuts_give_plain_greedys_picks(hostile, prepare, data, objective, rumours):
    compare_with_plain_greedy(prepare(data.draw(larger_cases(hostile))), objective, rumours)


@settings(max_examples=80)
@given(case=larger_cases("relay"), rumours=st.booleans(), round_numbers=st.booleans())
def test_float32_bounds_are_never_below_the_true_states(case, rumours, round_numbers):
    dynamics = (on_thresholds(case) if round_numbers else case).model()._dynamics
    start = np.zeros(dynamics.size)
    start[:6], start[6:12] = 1, -1 * rumours
    nodes = np.arange(12, 140)
    trials = np.sort(nodes % 32)
    true = open_engine("numpy", dynamics).advance(start, nodes, trials)
    bound = open_engine("numba", dynamics).advance(start, nodes, trials, Mode.BOUND)
    assert (bound >= true - 1e-15).all()


def test_bounds_spare_most_runs():
    network = rx.load_dataset("ba", n=4000, p_supportive=0.8)
    model = rx.Rash(network, susceptibility="hostile-share", adaptation="max-degree")
    with counted_trials() as runs:
        rx.select_seeds(model, 5)
    assert 0 < runs.total() < 5 * 4000 / 3


@pytest.mark.parametrize("above", [False, True])
def test_float32_does_not_decide_a_gate(monkeypatch, above):
    """Float32 cannot tell these two thresholds apart, and only one lets "spark" win."""
    monkeypatch.setattr(greedy, "_SCREEN_FROM", 0)
    decoys = [(f"decoy {i}", "target", 0.3 + i / 1000) for i in range(100)]
    # A wrongly opened gate would hurt "other", and hide that "spark" helps "target" the most.
    edges = [*decoys, ("spark", "other", -0.8), ("spark", "target", 1.0)]
    limit = np.nextafter(np.tanh(0.4), 1) if above else np.tanh(0.4)
    model = rx.Rash(
        rx.SignedNetwork.from_edges(edges),
        susceptibility=0.5,
        threshold={"other": limit, "target": 0.01},
        adaptation=1,
        horizon=1,
        hostile="oppose",
    )
    objective = rx.Harm(weights={"target": 1, "other": 5}, safety=1)
    pick = rx.select_seeds(model, 1, objective=objective, backend="numba")
    assert pick.seeds == ["spark" if above else "decoy 99"]


@numba.njit
def _tanh(values):
    for row in range(len(values)):
        lanes.store(values, row, pressure.tanh(lanes.load(values, row)))
    return values


@pytest.mark.parametrize(("dtype", "error"), [("float32", pressure.TANH_ERROR), ("float64", 1e-15)])
def test_the_kernels_tanh_is_within_its_stated_error(dtype, error):
    sizes = np.concatenate([np.linspace(1e-3, 25, 2**21), np.geomspace(1e-15, 1e6, 2**21)])
    sizes = sizes.astype(dtype).reshape(-1, lanes.ROW_BYTES // np.dtype(dtype).itemsize)
    result = _tanh(sizes.copy())
    assert abs(result / np.tanh(sizes.astype(float)) - 1).max() < error
    assert result.max() == 1


def test_twins_share_a_run_only_if_alike_in_everything(monkeypatch):
    monkeypatch.setattr(greedy, "_SCREEN_FROM", 0)
    decoys = [(f"decoy {i:02}", "target", 0.6 + i / 1000) for i in range(40)]
    fans = [(f"fan {i:02}", "target", 1.0) for i in range(40)]
    net = rx.SignedNetwork.from_edges([*decoys, *fans, ("foe", "target", -1.0)])
    adaptation = dict.fromkeys(net.nodes, 0.5) | {"fan 30": 0.0, "fan 35": 0.0}
    model = rx.Rash(net, threshold=0.01, adaptation=adaptation, horizon=3, hostile="oppose")
    pick = rx.select_seeds(model, 4, objective=rx.Harm(safety=1), backend="numba")
    plain = rx.select_seeds(model, 4, objective=rx.Harm(safety=1), backend="numpy")
    assert pick.seeds[:2] == ["fan 30", "fan 35"]
    assert pick.seeds == plain.seeds

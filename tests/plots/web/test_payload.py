import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.plots.picture import Picture
from rash_explorer.plots.web import payload
from tests.widgets.map_user import unpacked


def states_in(part):
    codes = unpacked(part).astype(float)
    return codes * abs(codes) / np.iinfo(part["kind"]).max ** 2


def ring(n_nodes, horizon, **settings):
    network = rx.SignedNetwork.from_edges([(n, (n + 1) % n_nodes, 1) for n in range(n_nodes)])
    return Picture.of(rx.Rash(network, horizon=horizon, **settings).simulate([0]))


def test_a_toys_states_arrive_to_four_decimals():
    picture = Picture.of(rx.Scenario.from_dataset("rumour-mill"))
    sent = states_in(payload.course(picture, payload.kept_steps(picture))["states"])
    assert sent == pytest.approx(picture.run.states.ravel(), abs=5e-5)


def test_one_byte_keeps_faint_states_apart_from_zero():
    picture = ring(2000, 60, adaptation=0.05, threshold=0)
    part = payload.course(picture, payload.kept_steps(picture))["states"]
    sent, states = states_in(part), picture.run.states.ravel()
    faint = (states > 2e-5) & (states < 1 / 254)  # which a linear scale would round to 0
    assert (part["kind"], faint.sum() > 50) == ("int8", True)
    assert sent[faint].all()
    assert sent == pytest.approx(states, abs=0.008)


@pytest.mark.parametrize(("horizon", "stride"), [(1, 1), (600, 1), (601, 2), (2500, 5)])
def test_a_long_run_is_thinned_but_keeps_its_first_and_last_step(horizon, stride):
    steps = payload.kept_steps(ring(3, horizon))
    assert (steps[0], steps[1], steps[-1]) == (0, stride, horizon)
    assert len(set(steps)) == len(steps) <= payload.MOST_FRAMES


def test_more_nodes_leave_room_for_fewer_steps(monkeypatch):
    monkeypatch.setattr(payload, "MOST_STATES", 400)
    assert payload.kept_steps(ring(100, 60)) == [0, 20, 40, 60]


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_the_pressure_on_the_edges_adds_up_to_each_nodes_input(hostile):
    picture = Picture.of(rx.Scenario.from_dataset("rumour-mill").replace(hostile=hostile))
    network, run = picture.network, picture.run
    pushes = unpacked(payload.course(picture, [3])["pushes"]) * run.states[3, network.sources]
    inputs = np.bincount(network.targets, pushes, network.n_nodes)
    wanted = [run.explain(node, 3).mixed_input for node in network.nodes]
    assert inputs == pytest.approx(wanted, abs=1e-6)

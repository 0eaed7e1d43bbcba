"""The four baseline diffusion models: worked examples, and the interface they share with RASH."""

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.diffusion.baselines import BASELINES
from tests.small_networks import from_edges, random_network

every_model = pytest.mark.parametrize("kind", BASELINES.values(), ids=BASELINES)


def realisations(kind, net, seeds, trials=4000, negative_seeds=(), **options):
    models = (kind(net, rng=rng, **options) for rng in range(trials))
    return np.array([m.simulate(seeds, negative_seeds=negative_seeds).states for m in models])


def test_snic_worked_example():
    net = from_edges([(0, 1, -1), (1, 2, -1)])
    final = realisations(rx.SNIC, net, [0], probability=0.5, horizon=4)[:, -1]
    assert (final > 0).sum(axis=1).mean() == pytest.approx(1.25, abs=0.03)
    assert (final < 0).sum(axis=1).mean() == pytest.approx(0.5, abs=0.03)


def test_snic_succeeds_with_an_edges_share_by_default():
    net = from_edges([(0, 2, 3), (1, 2, 1)])
    assert realisations(rx.SNIC, net, [0], horizon=3)[:, -1, 2].mean() == pytest.approx(0.75, 0.04)


@pytest.mark.parametrize(("kind", "options"), [(rx.SNIC, {"probability": 1}), (rx.PID, {})])
def test_simultaneous_arrivals_are_drawn_uniformly(kind, options):
    net = from_edges([(0, 3, 9), (1, 3, 1), (2, 3, 1)])
    final = realisations(kind, net, [0], 2000, [1, 2], horizon=1, **options)[:, -1, 3]
    assert (final == 1).mean() == pytest.approx(1 / 3, abs=0.04)


@pytest.mark.parametrize(("seeds", "final"), [([0], [1, 0, 1, -1]), ([0, 1], [1, 1, 0, 0])])
def test_slt_worked_example(seeds, final):
    net = from_edges([(0, 2, 2), (1, 2, -1), (2, 3, -1)])
    assert rx.SLT(net, threshold=0.5).simulate(seeds).states[-1].tolist() == final


def test_slt_needs_more_than_the_threshold_whatever_the_rounding():
    net = from_edges([(source, 10, 1) for source in range(10)])
    model = rx.SLT(net, threshold=0.3)
    assert model.simulate(range(3)).trajectory(10)[-1] == 0
    assert model.simulate(range(4)).trajectory(10)[-1] == 1


def test_slt_shares_its_thresholds_with_rash():
    net = random_network(0)
    assert np.array_equal(rx.SLT(net, rng=3).threshold, rx.Rash(net, rng=3).threshold)


def test_pid_worked_example():
    net = from_edges([(0, 1, -1), (1, 2, -1), (2, 3, 1)])
    states = realisations(rx.PID, net, [0], horizon=7)
    for node, step, chance, stance in [(1, 1, 1, -1), (2, 3, 0.3, 1), (3, 5, 0.18, 1)]:
        assert not states[:, :step, node].any()
        assert (states[:, step:, node] == states[:, [step], node]).all()
        assert states[:, step, node].mean() == pytest.approx(chance * stance, abs=0.025)


def test_pid_forgetters_can_count_as_zero():
    model = rx.PID(from_edges([(0, 1, 1)]), publish_positive=1, forgetters="zero", horizon=3)
    run = model.simulate([0])
    assert run.states.T.tolist() == [[1, 0, 0, 0], [0, 1, 1, 0]]
    assert run.suppressions[-1] == 2


def test_plid_worked_example():
    model = rx.PLID(from_edges([(0, 1, 1), (0, 2, 1), (1, 2, -3)]), damping=0.8, horizon=3)
    positive, negative = model.polarities([0])
    assert positive[:, 2] == pytest.approx([0, 0.2, 0.2, 0.2])
    assert negative[:, 2] == pytest.approx([0, 0, 0.48, 0.48])
    assert model.simulate([0]).reversed_nodes == {2: 2}


def test_plid_follows_its_two_flows_literally():
    net = random_network(1)
    total = np.bincount(net.targets, abs(net.weights), net.n_nodes)
    state = np.zeros((net.n_nodes, 2))
    for _ in range(5):
        state[0], state[1] = (1, 0), (0, 1)
        before, state = state, np.zeros_like(state)
        for u, v, w in net.edges():
            state[v] += 0.85 * abs(w) / total[v] * (before[u] if w > 0 else before[u, ::-1])
    flows = rx.PLID(net, horizon=5).polarities([0], negative_seeds=[1])
    assert pytest.approx(state[2:]) == np.array(flows)[:, -1, 2:].T


@every_model
def test_the_same_seeds_give_the_same_run(kind):
    net = random_network(2, n=40)
    model = kind(net, susceptibility=None, horizon=12, rng=np.random.default_rng(5))
    first = model.simulate([0, 1], negative_seeds=[2])
    model.simulate([7])
    assert first.states.shape == (13, 40)
    assert first.states[0, :4].tolist() == [1, 1, -1, 0]
    for again in (model, kind(net, horizon=12, rng=5)):
        assert np.array_equal(again.simulate([1, 0], negative_seeds=[2]).states, first.states)


@every_model
@pytest.mark.parametrize("horizon", [0, 3])
def test_a_network_without_edges_keeps_its_seeds(kind, horizon):
    run = kind(from_edges([], nodes=["a", "b"]), horizon=horizon).simulate(["a"])
    assert run.states.tolist() == [[1, 0]] * (horizon + 1)


@every_model
def test_greedy_runs_on_a_baseline(kind):
    model = kind(random_network(3), horizon=8)
    harms = [rx.Harm()(model.simulate([node])) for node in model.network.nodes]
    assert rx.select_seeds(model, 1).values[-1] == pytest.approx(min(harms))


def test_reconstructions_say_so():
    net = random_network(0)
    marked = {name for name, kind in BASELINES.items() if "reconstructed" in kind(net).description}
    assert marked == {"pid", "slt", "plid"}


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        (rx.SNIC, "probability", 1.5),
        (rx.PID, "publish_negative", -1),
        (rx.PID, "forgetters", "drop"),
        (rx.PLID, "damping", float("nan")),
        (rx.SLT, "threshold", [0.1]),
        (rx.SNIC, "rng", "seven"),
    ],
)
def test_bad_parameters_are_named(kind, name, value):
    with pytest.raises(rx.InputError, match=name):
        kind(random_network(0), **{name: value})

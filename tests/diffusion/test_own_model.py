"""Rules that users write: they run as written, and their mistakes are named."""

import pickle

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.diffusion.limits import longest_horizon
from rash_explorer.diffusion.rash import follows_rash

CHAIN = rx.SignedNetwork.from_edges([("ana", "bo", 1.0), ("bo", "cy", -0.5)])


class Echo(rx.Model):
    def step(self, state, t):
        return np.tanh(state @ self.network.to_scipy())


class Leaky(rx.Rash):
    """Its constructor passes nothing on, and works a value out from λ."""

    def __init__(self, network, leak=0.1):
        super().__init__(network, threshold=0.2, horizon=5)
        self.leak = leak
        self.kept = 1 - leak * (1 + self.susceptibility)

    def step(self, state, t):
        return self.kept * super().step(state, t)


def returning(rule, horizon=5):
    return type("Mine", (rx.Model,), {"step": lambda _, x, t: rule(x, t)})(CHAIN, horizon=horizon)


def test_a_rule_runs_as_written():
    run = Echo(CHAIN, horizon=2).simulate(["ana"])
    heard = np.tanh(1)
    assert run.states.tolist() == [[1, 0, 0], [0, heard, 0], [0, 0, np.tanh(-0.5 * heard)]]
    assert "Echo" in repr(run)


def test_a_rule_is_told_the_step_and_may_change_its_argument():
    def rule(state, t):
        state[:] = t / 10
        return state

    assert returning(rule, 3).simulate(["ana"]).trajectory("ana").tolist() == [1, 0, 0.1, 0.2]


@pytest.mark.parametrize("steepness", [None, 7.0])
@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_the_public_step_is_the_rule_that_the_engines_run(hostile, steepness):
    model = rx.Rash(rx.load_dataset("ba", n=60), hostile=hostile, steepness=steepness, horizon=8)
    states = model.simulate([0, 5], negative_seeds=[1]).states
    assert abs(states[-1]).max() > 0.1
    for t in range(8):
        np.testing.assert_allclose(model.step(states[t], t), states[t + 1], atol=1e-14)


def test_every_way_to_change_the_rule_is_honoured(monkeypatch):
    def silence(*_):
        return np.zeros(3)

    assert follows_rash(type("Renamed", (rx.Rash,), {})(CHAIN))
    on_instance = rx.Rash(CHAIN)
    on_instance.step = silence
    mixed_in = type("Mixed", (type("Quiet", (), {"step": silence}), rx.Rash), {})(CHAIN)
    baseline = type("Still", (rx.SNIC,), {"step": silence})(CHAIN)
    on_class = rx.Rash(CHAIN)
    assert on_class.simulate(["ana"]).states[1:].any()
    for model in (on_instance, mixed_in, baseline):
        assert not model.simulate(["ana"]).states[1:].any()
    monkeypatch.setattr(rx.Rash, "step", silence)
    assert not on_class.simulate(["ana"]).states[1:].any()


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (lambda x: x[:2], r"shape \(2,\).*shape \(3,\)"),
        (lambda x: x[:, None], r"shape \(3, 1\)"),
        (lambda x: 0.5, r"shape \(\)"),
        (lambda x: None, "returned None"),
        (lambda x: x + 1j, "real numbers"),
        (lambda x: [[0], [0, 1], 2], "real numbers"),
        (lambda x: [0, np.nan, 0], "NaN for node 'bo'"),
        (lambda x: [0, 0, 1.001], r"1.001 for node 'cy', outside \[−1, 1\]"),
        (lambda x: [-np.inf, 0, 0], "-inf for node 'ana'"),
    ],
)
def test_a_wrong_result_names_the_step(wrong, cause):
    model = returning(lambda x, t: wrong(x) if t == 3 else x)
    with pytest.raises(rx.InputError, match=f"At step 3, Mine.step.*{cause}"):
        model.simulate(["ana"])


def test_rounding_beyond_one_is_forgiven():
    states = returning(lambda x, t: [1 + 1e-15, -1 - 1e-15, 0], 1).simulate().states
    assert states[1].tolist() == [1, -1, 0]


def test_an_error_inside_a_rule_keeps_its_kind_and_gains_the_step():
    with pytest.raises(ZeroDivisionError) as caught:
        returning(lambda x, t: x * (1 / (2 - t))).simulate()
    assert caught.value.__notes__ == ["This happened in Mine.step, at step 2."]


@pytest.mark.parametrize("model", [Echo(CHAIN), Leaky(CHAIN)], ids=lambda model: model.name)
def test_what_cannot_apply_says_so(model):
    run = model.simulate(["ana"])
    with pytest.raises(rx.InputError, match=f"five stages.*{model.name} has another rule"):
        run.explain("bo")
    with pytest.raises(rx.InputError, match="another rule"):
        _ = run.open_gate_suppressions
    with pytest.raises(rx.InputError, match="runs on NumPy"):
        model.simulate(["ana"], backend="numba")


def test_replace_keeps_the_class_and_builds_it_again():
    changed = Leaky(CHAIN, 0.2).replace(susceptibility=1.0).replace(horizon=2, hostile="oppose")
    assert (type(changed), changed.horizon, changed.hostile) == (Leaky, 2, "oppose")
    assert changed.kept.tolist() == [0.6] * 3
    again = pickle.loads(pickle.dumps(changed)).replace(leak=0.5, adaptation=0.3, steepness=2)
    assert (again.kept.tolist(), again.threshold.tolist()) == ([0] * 3, [0.2] * 3)
    assert (again.adaptation.tolist(), again.steepness) == ([0.3] * 3, 2)
    with pytest.raises(TypeError, match="no argument 'leek'"):
        changed.replace(leek=0.5)


@pytest.mark.parametrize("rng", [None, 3, np.random.default_rng(3)])
def test_replace_keeps_what_it_is_not_asked_to_change(rng):
    rates = np.array([0.1, 0.2, 0.3])
    model = rx.Rash(CHAIN, adaptation=rates, rng=rng)
    rates[:] = 1
    for changed in (model.replace(horizon=1), model.replace(horizon=1).replace(horizon=2)):
        assert changed.threshold.tolist() == model.threshold.tolist()
        assert changed.adaptation.tolist() == [0.1, 0.2, 0.3]


@pytest.mark.parametrize("kind", [rx.Rash, rx.PID, rx.SLT, rx.SNIC, rx.PLID, Echo])
def test_an_absurd_horizon_is_refused_at_once(kind):
    with pytest.raises(rx.InputError, match=r"too long.*allows 10,000,000"):
        kind(CHAIN, horizon=10**9)
    assert kind(CHAIN, horizon=10**7).horizon == 10**7


def test_the_longest_horizon_follows_memory_and_work():
    class Sized:
        def __init__(self, n_nodes, n_edges):
            self.n_nodes, self.n_edges = n_nodes, n_edges

    assert longest_horizon(Sized(10**6, 10**6)) == 999
    assert longest_horizon(Sized(10**4, 10**8 - 10**4)) == 10**4


def test_a_run_that_does_not_fit_in_memory_says_so(monkeypatch):
    def full(*_, **__):
        raise MemoryError

    model = Echo(CHAIN, horizon=10**7)
    monkeypatch.setattr(rx.Model, "_trajectory", full)
    with pytest.raises(rx.InputError, match=r"too long for the memory.*0\.24 GB"):
        model.simulate()


def test_a_node_is_activated_from_exactly_one_thousandth():
    run = returning(lambda x, t: [1e-3, np.nextafter(1e-3, 0), -0.5], 1).simulate()
    assert run.activated == 1

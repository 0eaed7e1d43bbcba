"""Searches honour a user's rule or objective, and never stand a fast path in for it."""

import itertools
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.selection.methods import METHODS

NET = rx.load_dataset("ba", n=24)
PLAIN = rx.Rash(NET, horizon=6)


class Echo(rx.Model):
    def step(self, state, t):
        return np.tanh(state @ self.network.to_scipy())


class Contrary(rx.Rash):
    def step(self, state, t):
        return super().step(state, t) * (-1 if t == 0 else 1)


class Doubled(rx.Rash):
    def simulate(self, seeds=(), *, negative_seeds=()):
        extra = {(seed + 7) % 24 for seed in seeds} - set(negative_seeds)
        return super().simulate([*seeds, *extra], negative_seeds=negative_seeds)


class LastNodes(rx.Harm):
    def __call__(self, run):
        return float(np.sum(1 - run.states[-1, -3:]))


class Inverted(rx.Harm):
    def levels(self, model):
        weights, safety = super().levels(model)
        return 1 - weights, safety


class Peak(rx.Influence):
    def __call__(self, run):
        return run.states[2, 20]


def early_noise(run):
    return abs(run.states[:3]).sum()


def greedy_by_hand(model, value, k, sign=1, **fixed):
    picks = []

    def judged(node):
        seeds = {"seeds": [], "negative_seeds": []} | fixed
        role = "seeds" if sign > 0 else "negative_seeds"
        return value(model.simulate(**seeds | {role: [*seeds[role], *picks, node]}))

    for _ in range(k):
        taken = [*picks, *itertools.chain(*fixed.values())]
        picks.append(min((node for node in NET.nodes if node not in taken), key=judged))
    return picks


@pytest.mark.parametrize(
    ("model", "objective"),
    [
        (Echo(NET, horizon=6), rx.Harm()),
        (Contrary(NET, horizon=6), rx.Harm(p=2)),
        (Doubled(NET, horizon=6), rx.Harm()),
        (PLAIN, LastNodes()),
        (PLAIN, Inverted()),
        (PLAIN, early_noise),
    ],
)
def test_greedy_is_greedy_on_what_the_user_wrote(model, objective):
    pick = rx.select_seeds(model, 3, objective=objective, negative_seeds=[2])
    assert pick.seeds == greedy_by_hand(model, objective, 3, negative_seeds=[2])
    assert pick.seeds != rx.select_seeds(PLAIN, 3, negative_seeds=[2]).seeds
    assert pick.values[-1] == pytest.approx(objective(pick.simulate()))
    assert (pick.exact, pick.ceiling) == (True, None)
    if isinstance(objective, rx.Harm):
        assert pick.reduction == pytest.approx(100 * (1 - pick.values[-1] / pick.values[0]))
        assert any("no ceiling" in note for note in pick.notes)
    else:
        assert (pick.reduction, pick.objective.name) == (None, "early_noise")
        np.testing.assert_allclose(pick.gains, -np.diff(pick.values))


def test_influence_and_blocking_keep_the_users_rule():
    model = Contrary(NET, horizon=6)
    reach = rx.select_seeds(model, 2, objective="influence")
    friendly, wary = (Contrary(NET, horizon=6, susceptibility=value) for value in (0, 1))
    assert reach.seeds == greedy_by_hand(friendly, lambda run: -run.states[-1].sum(), 2)
    block = rx.select_seeds(model, 2, objective="blocking", seeds=[0])
    assert block.seeds == greedy_by_hand(wary, lambda run: run.states[-1].sum(), 2, -1, seeds=[0])


def test_a_changed_influence_is_still_maximised():
    pick = rx.select_seeds(PLAIN, 1, objective=Peak())
    assert pick.seeds == greedy_by_hand(PLAIN.replace(susceptibility=0), lambda r: -Peak()(r), 1)
    assert pick.gains[0] == pick.values[1] > 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("objective", ["harm", "influence", "blocking", early_noise])
def test_every_method_and_objective_takes_a_users_model(method, objective):
    model = Echo(rx.load_dataset("ba", n=10), horizon=3)
    pick = rx.select_seeds(model, 2, objective=objective, method=method, negative_seeds=[0])
    again = rx.evaluate(model, pick.seeds, objective=objective, negative_seeds=[0])
    assert len(pick.seeds) == 2 or method == "thorough"
    np.testing.assert_allclose(pick.values, again.values)


@pytest.mark.parametrize(
    "pool", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))]
)
def test_an_executor_runs_a_class_and_a_lambda_defined_on_the_spot(pool):
    class Local(rx.Rash):
        def step(self, state, t):
            return 0.9 * super().step(state, t)

    request = {
        "model": Local(NET, horizon=4),
        "k": 2,
        "objective": lambda r: -r.states[-1, 9:].sum(),
    }
    with pool(1) as executor:
        shared = rx.select_seeds(**request, executor=executor)
    alone = rx.select_seeds(**request)
    assert (shared.seeds, list(shared.values)) == (alone.seeds, list(alone.values))


@pytest.mark.parametrize(
    ("returned", "cause"),
    [(np.nan, "nan"), (None, "None"), ("low", "'low'"), (np.zeros(24), r"shape \(24,\)")],
)
def test_an_objective_must_return_a_number(returned, cause):
    with pytest.raises(rx.InputError, match=f"one finite number.*{cause}"):
        rx.select_seeds(PLAIN, 1, objective=lambda run: returned)


def test_a_count_or_a_truth_value_is_a_number():
    for objective in (lambda r: -r.activated, lambda r: r.states[-1, 5] <= 0):
        assert rx.select_seeds(PLAIN, 1, objective=objective).gains[0] > 0


def test_a_random_rule_is_called_out():
    noise = np.random.default_rng(0)
    with pytest.warns(rx.InputWarning, match="scored differently"):
        rx.select_seeds(PLAIN, 1, objective=lambda run: noise.random())


def test_resume_needs_the_same_function():
    first = rx.select_seeds(PLAIN, 1, objective=early_noise)
    assert rx.select_seeds(PLAIN, 2, objective=early_noise, resume=first).seeds[:1] == first.seeds
    with pytest.raises(rx.InputError, match="differs in objective"):
        rx.select_seeds(PLAIN, 2, objective=lambda run: 0, resume=first)

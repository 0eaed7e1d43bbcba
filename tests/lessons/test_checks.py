"""A wrong answer gets the hint for its own mistake, and never an exception."""

import math

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.lessons import EXERCISES, check

data = pytest.mark.data


def update(mix=lambda p, n, lam: (1 - lam) * p + lam * n, size=abs, shut=lambda x, a: (1 - a) * x):
    def student(x, friends, foes, lam, theta, alpha):
        z = math.tanh(mix(friends, foes, lam))
        return (1 - alpha) * x + alpha * z if size(z) >= theta else shut(x, alpha)

    return student


def pick(best=min, together=True):
    def student(scenario, chosen):
        free = [n for n in scenario.network.nodes if n not in (*chosen, *scenario.negative_seeds)]
        return best(free, key=lambda n: scenario.replace(seeds=[*chosen * together, n]).harm())

    return student


def trio(strength, **settings):
    network = rx.SignedNetwork.from_edges([("a", "b", 2), ("b", "c", strength)])
    return rx.Scenario(network, **{"seeds": ["a"], "hostile": "oppose"} | settings)


def rule(next_state):
    class Student(rx.Model):
        def step(self, state, t):
            return next_state(state, np.tanh(state @ self.network.to_scipy()))

    return Student


def survey(sign):
    edges = [("Bo", "Ana", 1), ("Cy", "Ana", sign), ("Bo", "Cy", 1), ("Ana", "Dee", sign)]
    return rx.SignedNetwork.from_edges(edges)


@pytest.mark.parametrize(
    ("exercise", "answer", "hint"),
    [
        ("0.1", "Dee", "is the first"),
        ("0.1", "Gus", "was never above 0"),
        ("0.1", "Bo", "never goes below 0"),
        ("0.1", "Deee", "Did you mean 'Dee'"),
        ("1.1", 0.6, "mixed input"),
        ("1.1", 0.54, "the pressure z"),
        ("1.1", 0.5, "skipped stage 3"),
        ("1.1", 0.27, "does not start from 0"),
        ("1.1", 0.58, "Mind the sign"),
        ("1.1", "0.47", "Leave out the quotes"),
        ("1.1", (0, 47), "decimals with a point"),
        ("1.2", 0.1, "Ana still wins"),
        ("1.2", 0.6, "too weak for her threshold"),
        ("1.2", 2, "between 0 and 1"),
        ("1.3", update(mix=lambda p, n, lam: (1 - lam) * p - lam * n), "Check the mix"),
        ("1.3", update(size=float), "abs(z)"),
        ("1.3", update(size=lambda z: abs(math.atanh(z))), "after tanh"),
        ("1.3", update(shut=lambda x, a: x), "still fades"),
        ("1.3", lambda *_: None, "return statement"),
        ("1.3", lambda *_: 1 / 0, "ZeroDivisionError"),
        ("2.1", lambda s: min(s) < 0, "never positive"),
        ("2.1", lambda s: min(s) < 0 < max(s), "order matters"),
        ("2.1", lambda s: max(s) > 0 > s[-1], "recovers"),
        ("2.1", lambda s: "yes", "True or False"),
        ("2.2", 2.2, "still reverses"),
        ("2.2", 3, "Go lower"),
        ("2.2", 0.1, "never believes Lea"),
        ("2.3", trio(1), "Add a foe"),
        ("2.3", trio(-1, hostile="relay"), "oppose"),
        ("2.3", trio(-1, negative_seeds=["b"]), "No rumour sources"),
        ("2.3", trio(-0.01), "strong enough"),
        ("2.3", trio(-1), "never positive first"),
        ("2.4", rule(lambda x, z: z), "keeps its state"),
        ("2.4", rule(lambda x, z: np.where(x > 0, x, z)), "Kai goes from -0.9"),
        ("2.4", rule(lambda x, z: np.where(x == 0, np.sign(z), x)), "still listens"),
        ("2.4", rule(lambda x, z: z if x == 0 else x), "ValueError"),
        ("2.4", rule(lambda x, z: 0.5), "one state for each node"),
        ("2.4", rule(lambda x, z: x)(survey(1)), "the class itself"),
        ("3.1", 1, "p = 1"),
        ("3.1", 0.97, "her shortfall is 0"),
        ("3.1", 0.8, "Remember the weights"),
        ("3.2", 1.1, "still Ana"),
        ("3.2", 2, "so does a smaller p"),
        ("3.2", math.inf, "so does a smaller p"),
        ("3.3", 0.9, "multiplies isolation"),
        ("4.1", [2, 0], "gain alone first"),
        ("4.1", [3, 1], "harm that is left"),
        ("4.1", [0, -2], "other way round"),
        ("4.2", pick(best=max), "keep the lowest harm"),
        ("4.2", pick(together=False), "together with those already chosen"),
        ("4.2", lambda *_: "Rex", "already taken"),
        ("4.3", ["Ana", "Jo"], "two routes"),
        ("4.3", ["Ana", "Jo", "Kit"], "two different names"),
        ("4.3", ["Rex", "Jo"], "rumour source"),
        pytest.param("5.1", 1536, "hostile edges", marks=data),
        pytest.param("5.2", 0.84, "in percent", marks=data),
        pytest.param("5.2", 42.3, "share of all harm", marks=data),
        ("5.3", survey(-1).reverse(), "points backwards"),
        ("5.3", survey(1), "the signs are not"),
    ],
)
def test_a_slip_gets_its_own_hint(exercise, answer, hint):
    feedback = check(exercise, answer)
    assert (feedback.outcome, bool(feedback)) == ("wrong", False)
    assert hint in feedback.message


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("0.1", " eli"),
        ("1.1", 0.47),
        ("1.2", 1),
        ("1.3", update()),
        ("2.4", rule(lambda x, z: x + z * (x == 0))),
        ("3.2", np.float64(1.2)),
        ("3.3", 0),
        ("4.2", pick()),
        ("4.3", {"Kit", "Jo"}),
    ],
)
def test_any_right_answer_passes(exercise, answer):
    assert check(exercise, answer).correct


@pytest.mark.parametrize("exercise", EXERCISES)
def test_nonsense_is_never_right_and_never_raises(exercise):
    for answer in (None, True, math.nan, "<b>x</b>", [], {}, [[1], 2], np.zeros(3), len, object()):
        feedback = check(exercise, answer)
        assert feedback.outcome == "wrong"
        assert "<b>" not in feedback._repr_html_()
    assert check(exercise, ...).outcome == "blank"

"""The array forms of the objectives, against their definitions."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rash_explorer.selection.scoring.losses import PowerShortfall, Reach, Shortfall, WorstShortfall

RANDOM = np.random.default_rng(0)
W = np.array([0, 0.3, 1, 0.5, 0.01, 2])
B = RANDOM.uniform(0.1, 0.5, 6)
X = RANDOM.uniform(-1, 1, (6, 8))
SHORT = np.maximum(B[:, None] - X, 0)
LOSSES = {
    "p = 1": (Shortfall(W, B), W @ SHORT),
    "p = 3": (PowerShortfall(W, B, p=3), W @ SHORT**3),
    "p = inf": (WorstShortfall(W, B), SHORT[1:].max(axis=0)),
    "reach": (Reach(W, B), -W @ X),
}
each_loss = pytest.mark.parametrize(("loss", "values"), LOSSES.values(), ids=LOSSES)


@each_loss
def test_scores_stand_for_the_defined_values(loss, values):
    scores = loss.scores(X)
    assert_allclose([loss.value(score) for score in scores], values)
    assert loss.winner(scores) == values.argmin()
    assert loss.reduction(scores[0], scores[1]) == pytest.approx(100 * (1 - values[1] / values[0]))


@each_loss
def test_raising_one_state_gives_the_score_of_the_raised_states(loss, values):
    rows, columns = (index.ravel() for index in np.indices(X.shape))
    lifts = np.linspace(0, 1.5, X.size)
    raised = X[:, columns]
    raised[rows, np.arange(X.size)] += lifts
    before, after = loss.lifted(X, rows, columns, lifts)
    assert_allclose(before, loss.scores(X))
    assert_allclose(after, loss.scores(raised))


@each_loss
def test_slopes_predict_the_effect_of_a_small_rise(loss, values):
    state, rise = X[:, 0], 1e-6 * np.arange(1, 7)
    base, falls = loss.score(state), np.array([loss.slopes(state) @ rise])
    predicted = loss.lowered(np.array([base]), base, falls)[0]
    assert base - predicted == pytest.approx(base - loss.score(state + rise), rel=1e-4)
    assert predicted < base


@pytest.mark.parametrize("loss", [LOSSES[name][0] for name in ("p = 1", "p = 3", "p = inf")])
def test_a_run_without_harm(loss):
    some, none = loss.score(X[:, 0]), loss.score(np.ones(6))
    assert (none, loss.value(none)) == (loss.nothing, 0)
    assert (loss.reduction(none, none), loss.reduction(some, none)) == (0, 100)
    assert loss.reduction(none, some) == -math.inf


@each_loss
def test_only_rounding_counts_as_a_tie(loss, values):
    assert loss.winner(np.array([2 + 1e-13, 2, 3])) == 0
    assert loss.winner(np.array([2 + 1e-10, 2, 3])) == 1


def test_a_predicted_fall_of_more_than_all_the_harm_leaves_none():
    loss = LOSSES["p = 3"][0]
    lowered = loss.lowered(np.zeros(3), 0.0, np.array([0.5, 1, 2]))
    assert_allclose(lowered, [math.log(0.5), loss.nothing, loss.nothing])

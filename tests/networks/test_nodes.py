"""What may stand for nodes, in every argument that takes them."""

import numpy as np
import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer import plots

pytestmark = pytest.mark.filterwarnings("error::rash_explorer.InputWarning")
NETWORK = rx.SignedNetwork.from_edges([(0, 1, 1), (1, 2, -1), (2, 3, 1), (3, 4, 1)])
MODEL = rx.Rash(NETWORK, horizon=3)
MASK = [False, False, False, True, True]
ARGUMENTS = {
    "simulate": MODEL.simulate,
    "simulate, negative": lambda nodes: MODEL.simulate(negative_seeds=nodes),
    "select, seeds": lambda nodes: rx.select_seeds(MODEL, 0, seeds=nodes),
    "select, negative": lambda nodes: rx.select_seeds(MODEL, 0, negative_seeds=nodes),
    "select, candidates": lambda nodes: rx.select_seeds(MODEL, 1, candidates=nodes),
    "evaluate": lambda nodes: rx.evaluate(MODEL, nodes),
    "evaluate, negative": lambda nodes: rx.evaluate(MODEL, [], negative_seeds=nodes),
    "scenario": lambda nodes: rx.Scenario(NETWORK, seeds=nodes),
    "scenario, negative": lambda nodes: rx.Scenario(NETWORK, negative_seeds=nodes),
    "trajectories": lambda nodes: plots.plot_run(MODEL.simulate([0]), nodes=nodes),
}


@pytest.mark.parametrize("argument", ARGUMENTS)
@pytest.mark.parametrize("kind", [list, tuple, np.array, pd.Series, pd.array])
def test_a_mask_is_refused(argument, kind):
    with pytest.raises(rx.InputError, match="True/False mask"):
        ARGUMENTS[argument](kind(MASK))


@pytest.mark.parametrize("argument", ARGUMENTS)
@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ({0: 0, 1: 0, 2: -1, 3: 1, 4: 1}, "values are ignored"),
        (dict(enumerate(MASK)), "values are ignored"),
        (np.array([0, 0, 0, 1, 1]), "one value for each node"),
        (pd.Series({3: 1.0, 4: 1.0}), "one value for each node"),
    ],
)
def test_states_in_the_place_of_labels_get_a_warning(argument, nodes, message):
    with pytest.raises(rx.InputWarning, match=message):
        ARGUMENTS[argument](nodes)


def test_what_cannot_be_labels_is_refused():
    for nodes, message in [([0, 0, -1, 1, 1], "negative_seeds"), (NETWORK.to_frame(), "column")]:
        with pytest.raises(rx.InputError, match=message):
            MODEL.simulate(nodes)
    with pytest.raises(rx.InputError, match="mask"):
        NETWORK.index(np.True_)
    with pytest.raises(rx.InputError, match="mask"):
        rx.SignedNetwork.from_edges(NETWORK.edges(), nodes=MASK)


@pytest.mark.parametrize(
    "nodes", [[0, 1], [1, 0, 1], {0: "a", 1: "b"}, {0: 12, 1: 7}, pd.Series([0, 1]), range(2)]
)
def test_labels_that_resemble_states_pass_in_silence(nodes):
    assert MODEL.simulate(nodes).states[0].tolist() == [1, 1, 0, 0, 0]


def test_true_and_false_may_be_labels():
    network = rx.SignedNetwork.from_edges([(False, True, -1)])
    assert rx.Rash(network).simulate([True]).states[0].tolist() == [0, 1]

"""The network type, and its conversions."""

import copy
import dataclasses
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import rash_explorer as rx
from rash_explorer import SignedNetwork
from rash_explorer.networks.canonical import sort_keys
from tests.networks.samples import MATRIX, NETWORK, ROWS

pytestmark = pytest.mark.filterwarnings("error::rash_explorer.InputWarning")
RICH = SignedNetwork.from_edges(
    [((1, "x"), 2, -0.5, 10), ("b", 2.5, 1), (2, 2, 1, 30)],
    nodes=[frozenset("z")],
    attributes={"threshold": {"b": 0.2}, "tags": {2: ["old"]}},
    name="rich",
)


def test_nodes_are_in_label_order_whatever_the_order_of_rows():
    assert RICH.nodes == (2, 2.5, "b", (1, "x"), frozenset("z"))
    assert SignedNetwork.from_edges(reversed(ROWS), name="other") == NETWORK
    assert type(SignedNetwork.from_edges([(np.int64(1), np.str_("a"), 1)]).nodes[0]) is int


def test_equality_is_by_content():
    assert hash(SignedNetwork.from_edges(ROWS)) == hash(NETWORK)
    changes = [{"weights": -RICH.weights}, {"times": None}, {"attributes": {}}]
    assert all(dataclasses.replace(RICH, **change) != RICH for change in changes)


@pytest.mark.parametrize(
    "get", [lambda n: n, copy.deepcopy, lambda n: pickle.loads(pickle.dumps(n))]
)
def test_nothing_can_be_changed(get):
    network = get(RICH)
    assert (network, network.name) == (RICH, "rich")
    for array in (network.sources, network.weights, network.times, network.in_degree):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True
    with pytest.raises(AttributeError):
        network.name = "other"
    with pytest.raises(TypeError):
        network.attributes["threshold"]["b"] = 1
    assert network.attributes["tags"][2] == ("old",)


def test_the_constructor_sorts_and_copies():
    weights, own = np.array([1.0, -1.0]), {"safety": {"a": 0.1}}
    network = SignedNetwork(("b", "a"), np.array([0, 1]), np.array([1, 0]), weights, None, own)
    weights[:], own["safety"]["a"] = 7, 7
    assert list(network.edges()) == [("a", "b", -1), ("b", "a", 1)]
    assert network.attributes == {"safety": {"a": 0.1}}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: SignedNetwork.from_edges([("a", "b")]), "signed strength"),
        (lambda: SignedNetwork.from_edges(["ab1"]), "signed strength"),
        (lambda: SignedNetwork.from_edges([("a", "b", np.nan)]), "signed strength"),
        (lambda: SignedNetwork.from_edges([("a", "b", np.inf)]), "inf"),
        (lambda: SignedNetwork.from_edges([(["a"], "b", 1)]), "hashable"),
        (lambda: SignedNetwork.from_edges([(np.nan, "b", 1)]), "nan cannot"),
        (lambda: SignedNetwork.from_edges([(1, 2, 1), (1, 2, -1)]), "edges 1 and 2"),
        (lambda: SignedNetwork.from_edges([(7, 8, 1)], attributes={"x": {"7": 1}}), "mean 7"),
        (lambda: SignedNetwork.from_networkx(nx.path_graph(3)), "default_sign"),
        (lambda: SignedNetwork.from_networkx(nx.Graph(), duplicate="sum"), "'duplicates'"),
        (lambda: SignedNetwork.from_frame(ROWS), "DataFrame"),
        (lambda: SignedNetwork.from_scipy(np.ones((2, 3))), "square"),
        (lambda: SignedNetwork.from_scipy([[0, np.nan], [0, 0]]), r"\[0, 1\]"),
        (lambda: SignedNetwork.from_scipy(np.eye(2), nodes=["a", "a"]), "label 'a'"),
        (lambda: SignedNetwork((1, 2), [0], [2], [1]), "positions"),
        (lambda: SignedNetwork((1, 2), [0, 0], [1, 1], [1, 1]), "twice"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(rx.InputError, match=message):
        make()


def test_a_network_may_have_no_edges():
    network = SignedNetwork.from_edges([], nodes="solo")
    assert (network.nodes, network.n_edges, network.to_scipy().shape) == (("solo",), 0, (1, 1))
    assert SignedNetwork.from_networkx(network.to_networkx()) == network
    assert SignedNetwork.from_frame(network.to_frame(), nodes=["solo"]) == network


def test_round_trips():
    assert SignedNetwork.from_networkx(RICH.to_networkx()) == RICH
    bare = dataclasses.replace(RICH, attributes={})
    assert SignedNetwork.from_frame(RICH.to_frame(), nodes=RICH.nodes) == bare
    assert SignedNetwork.from_scipy(NETWORK.to_scipy(), nodes=NETWORK.nodes) == NETWORK
    assert SignedNetwork.from_frame(MATRIX.iloc[:, ::-1]) == NETWORK
    assert NETWORK.to_scipy()[NETWORK.index("ana"), NETWORK.index("cy")] == -0.5


def test_reverse_keeps_each_edge_with_its_time():
    turned = RICH.reverse()
    assert turned.to_networkx().edges[2, (1, "x")] == {"weight": -0.5, "sign": -1, "time": 10}
    assert (turned.reverse(), turned.reverse().name) == (RICH, "rich")


def test_graphs_follow_the_rules_of_files_and_stay_as_they_were():
    graph = nx.MultiGraph([(1, 2, {"sign": "foe", "weight": 0.5}), (2, 3, {})])
    graph.add_edge(2, 1, sign=1, weight=0.25)
    before = copy.deepcopy(graph)
    with pytest.raises(rx.InputError, match="duplicates="):
        SignedNetwork.from_networkx(graph)
    with pytest.warns(rx.InputWarning, match="Skipped 1 row"):
        network = SignedNetwork.from_networkx(graph, duplicates="sum")
    assert (network.nodes, network.weights.tolist()) == ((1, 2, 3), [-0.25, -0.25])
    assert nx.utils.graphs_equal(graph, before)


def test_frames_follow_the_rules_of_files_and_stay_as_they_were():
    frame = pd.DataFrame(
        {
            "Date": pd.to_datetime(["2024-02-01", "2020-01-01", None]),
            "To": pd.Categorical(["7", "7", "8"]),
            "From": [1.0, 1.0, 2.0],
            "Sign": pd.array([-1, 1, None], dtype="Int64"),
        }
    )
    before = frame.copy()
    with pytest.warns(rx.InputWarning, match="Skipped 1 row|the latest"):
        network = SignedNetwork.from_frame(frame)
    assert (network.nodes, list(network.edges())) == ((1, 2, "7", "8"), [(1, "7", -1)])
    assert network.times.tolist() == [1706745600]
    pd.testing.assert_frame_equal(frame, before)
    assert SignedNetwork.from_frame(pd.DataFrame(ROWS[:3])).n_edges == 3
    assert SignedNetwork.from_frame(NETWORK.to_frame().set_index(["source", "target"])) == NETWORK


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.csr_array, sparse.coo_matrix])
def test_entries_that_cancel_are_reported(kind):
    matrix = kind(([1, -1, 1, -1], ([0, 0, 1, 2], [1, 1, 2, 0])))
    with pytest.warns(rx.InputWarning, match="'Ash' → 'Birch'.*cancelled"):
        network = SignedNetwork.from_scipy(matrix, nodes=["Ash", "Birch", "Cedar"])
    assert (network.n_edges, network.n_hostile) == (2, 1)


def test_matrices_mean_what_scipy_means_and_stay_as_they_were():
    matrix = sparse.csr_array((np.int8([-100, -100, 0]), [1, 1, 1], [0, 2, 3]), shape=(2, 2))
    with pytest.warns(rx.InputWarning, match="added up"):
        network = SignedNetwork.from_scipy(matrix, nodes=["z", "a"])
    assert list(network.edges()) == [("z", "a", -200)]
    assert matrix.data.tolist() == [-100, -100, 0]


def test_labels_that_from_scipy_drops_are_reported():
    with pytest.warns(rx.InputWarning, match="from_frame"):
        SignedNetwork.from_scipy(MATRIX)


def test_a_huge_empty_matrix_is_refused_at_once():
    with pytest.raises(rx.InputError, match="limit is 10,000,000"):
        SignedNetwork.from_scipy(sparse.coo_array(([1], ([0], [1])), shape=(10**9, 10**9)))


def test_an_infinite_cell_of_a_frame_is_named():
    frame = MATRIX.copy()
    frame.loc["bo", "ana"] = np.inf
    with pytest.raises(rx.InputError, match=r"'bo' → 'ana'.*finite number") as error:
        SignedNetwork.from_frame(frame)
    assert "signs=" not in str(error.value)


@pytest.mark.parametrize("step", [1, 2**59])
def test_keys_sort_whether_or_not_their_positions_fit_beside_them(step):
    keys, order = sort_keys(np.array([5, 0, 7, 3]) * step)
    assert ((keys // step).tolist(), order.tolist()) == ([0, 3, 5, 7], [1, 3, 0, 2])


def test_the_notebook_card_escapes_labels():
    card = SignedNetwork.from_edges([("<b>x</b>", "y", -1)], name="<i>")._repr_html_()
    assert "&lt;b&gt;x" in card
    assert "<i>" not in card

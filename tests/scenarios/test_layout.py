import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import rash_explorer as rx
from rash_explorer.networks.nodes import node_labels
from rash_explorer.scenarios import neighbourhood
from rash_explorer.scenarios.layout import HEIGHT, WIDTH, place

GRAPHS = {
    "lone": nx.empty_graph(1),
    "no edges": nx.empty_graph(9),
    "pair": nx.path_graph(2),
    "path": nx.path_graph(6),
    "star": nx.star_graph(20),
    "islands": nx.disjoint_union_all([nx.cycle_graph(4), nx.path_graph(3), nx.empty_graph(2)]),
    "karate": nx.karate_club_graph(),
}


def signed(graph, sign=-1):
    return rx.SignedNetwork.from_edges([(u, v, sign) for u, v in graph.edges], nodes=graph)


@pytest.mark.parametrize("name", GRAPHS)
def test_nodes_are_in_the_box_apart_and_placed_whatever_the_signs(name):
    points = place(signed(GRAPHS[name]))
    assert ((points >= 0) & (points <= [WIDTH, HEIGHT])).all()
    assert (pdist(points) > 0.1).all()
    np.testing.assert_array_equal(points, place(signed(GRAPHS[name], 3)))


def test_a_users_layout_is_scaled_without_distortion():
    graph = nx.cycle_graph(4)
    points = rx.Scenario(signed(graph), layout=nx.circular_layout(graph, scale=40)).positions()
    np.testing.assert_allclose(points, [[1.3, 0.5], [0.8, 1], [0.3, 0.5], [0.8, 0]], atol=1e-6)


def test_a_hairball_is_refused():
    with pytest.raises(rx.InputError, match="500 nodes is too large to draw"):
        place(rx.load_dataset("ba"))


def test_a_neighbourhood_keeps_foes_in_proportion_and_influencers_first():
    edges = [(i, "hub", 1 + i) for i in range(30)] + [(i, "hub", -1) for i in range(30, 40)]
    network = rx.SignedNetwork.from_edges([*edges, ("hub", "hub", 1), ("hub", 50, 99), (0, 1, 1)])
    near = neighbourhood(network, "hub", most=8)
    assert near.network.nodes == (24, 25, 26, 27, 28, 29, 30, 31, "hub")
    assert node_labels(network, near.indices) == list(near.network.nodes)
    assert (near.hidden, near.network.n_edges) == (33, 9)
    assert near.positions[-1].tolist() == [WIDTH / 2, HEIGHT / 2]


def test_an_isolated_node_is_its_own_neighbourhood():
    near = neighbourhood(signed(GRAPHS["islands"]), 8)
    assert (near.network.nodes, near.hidden) == ((8,), 0)

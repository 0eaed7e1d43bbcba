import rash_explorer as rx
from rash_explorer.networks.nodes import node_labels
from rash_explorer.scenarios import neighbourhood
from rash_explorer.scenarios.layout import HEIGHT, WIDTH


def test_a_neighbourhood_keeps_foes_in_proportion_and_influencers_first():
    edges = [(i, "hub", 1 + i) for i in range(30)] + [(i, "hub", -1) for i in range(30, 40)]
    network = rx.SignedNetwork.from_edges([*edges, ("hub", "hub", 1), ("hub", 50, 99), (0, 1, 1)])
    near = neighbourhood(network, "hub", most=8)
    assert near.network.nodes == (24, 25, 26, 27, 28, 29, 30, 31, "hub")
    assert node_labels(network, near.indices) == list(near.network.nodes)
    assert (near.hidden, near.network.n_edges) == (33, 9)
    assert near.positions[-1].tolist() == [WIDTH / 2, HEIGHT / 2]


def test_an_isolated_node_is_its_own_neighbourhood():
    near = neighbourhood(rx.SignedNetwork.from_edges([(1, 2, 1)], nodes=[8]), 8)
    assert (near.network.nodes, near.hidden) == ((8,), 0)

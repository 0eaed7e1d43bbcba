"""The six heuristics: worked examples, literal oracles, and what every method must respect."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import rash_explorer as rx
from rash_explorer.selection.methods import HEURISTICS, betweenness
from rash_explorer.selection.methods.degree_discount import dynamic_degree
from tests.small_networks import from_edges, random_network, supportive

every_method = pytest.mark.parametrize("method", [*HEURISTICS, "celf"])


def picks(net, k, method, vulnerable=None, **options):
    weights = None if vulnerable is None else [node in vulnerable for node in net.nodes]
    harm = rx.Harm(weights=weights)
    return rx.select_seeds(rx.Rash(net), k, objective=harm, method=method, **options).seeds


def test_high_degree_worked_example():
    net = supportive({0: [3, 4, 5], 1: [3, 4], 2: [6, 7]})
    assert picks(net, 2, "high-degree", range(3, 8)) == [0, 2]
    assert picks(net, 3, "high-degree", range(3, 8)) == [0, 2, 1]  # then by out-degree
    assert picks(net, 1, "high-degree", range(3, 8), seeds=[1]) == [2]


def test_degree_discount_worked_example():
    ties = [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (5, 6), (5, 7)]
    net = from_edges([(*ends, 1) for u, v in ties for ends in ((u, v), (v, u))])
    assert picks(net, 2, "degree-discount") == [0, 5]
    assert picks(replace(net, times=np.ones(net.n_edges)), 2, "degree-discount") == [0, 5]


def test_dynamic_degree_worked_example():
    windows = [sparse.csr_array([row]) for row in ([1.0, 1, 0], [0, 1.0, 1], [0, 0, 1.0])]
    assert dynamic_degree(windows, 1) == pytest.approx([7 / 6])


def test_degree_discount_prefers_changing_neighbours_when_there_are_times():
    net = supportive({0: [2, 3, 4], 1: [2, 3]})
    assert picks(net, 1, "degree-discount") == [0]
    timed = replace(net, times=np.array([100.0, 100, 100, 0, 15]))
    assert picks(timed, 2, "degree-discount") == [1, 0]


def test_betweenness_worked_example():
    net = supportive({0: [1, 2], 1: [3], 2: [3], 3: [4]})
    assert betweenness.exact_centrality(net).tolist() == [0, 1, 1, 3, 0]
    assert picks(net, 3, "betweenness") == [3, 1, 2]


@pytest.mark.parametrize("rng", range(5))
def test_betweenness_matches_networkx(rng):
    net = random_network(rng, n=30, density=0.07)
    graph = nx.DiGraph()
    graph.add_nodes_from(net.nodes)
    graph.add_edges_from(edge[:2] for edge in net.edges())
    whole = list(nx.betweenness_centrality(graph, normalized=False).values())
    assert betweenness.exact_centrality(net) == pytest.approx(whole)
    assert betweenness.centrality_from(net, np.arange(30), float) == pytest.approx(whole)
    part = nx.betweenness_centrality_subset(graph, [3, 8, 20], net.nodes).values()
    assert betweenness.centrality_from(net, np.array([3, 8, 20]), float) == pytest.approx([*part])


def test_sampled_betweenness_finds_the_bridge_and_reports(monkeypatch):
    monkeypatch.setattr(betweenness, "_EXACT_WORK", 0)
    net = supportive({**{node: [200] for node in range(200)}, 200: range(201, 210)})
    assert picks(net, 1, "betweenness") == [200]
    shares = []
    betweenness.centrality_from(net, np.arange(4), shares.append)
    assert shares == [0, 0.25, 0.5, 0.75]


def test_targeted_protection_worked_example():
    net = from_edges([(0, 2, 3), (1, 2, 1), (0, 3, 1), (1, 3, 1)])
    assert picks(net, 2, "targeted-protection", {2, 3}) == [0, 3]


@pytest.mark.parametrize("rng", range(10))
def test_targeted_protection_matches_its_definition(rng):
    net = random_network(rng, n=20)
    share = np.zeros((20, 20))
    share[net.sources, net.targets] = net.weights
    share = np.maximum(share, 0) / np.maximum(abs(share).sum(axis=0), 1e-300)
    reach = np.maximum.reduce([np.eye(20), share, (share[:, :, None] * share).max(axis=1)])
    vulnerable, chosen = net.hostile_in_degree > 0, [0]
    for _ in range(5):
        exposed = (1 - reach[chosen]).prod(axis=0) * vulnerable
        chosen.append(int(np.argmax((reach @ exposed).round(12))))
    assert picks(net, 5, "targeted-protection", seeds=[0]) == chosen[1:]


def test_reactive_worked_example():
    net = from_edges([(0, 1, 1), (0, 2, 0.5), (2, 3, 1), (2, 4, 1)])
    assert picks(net, 2, "reactive", negative_seeds=[0]) == [2, 1]


def test_reactive_without_a_rumour_answers_the_most_hostile_nodes():
    net = from_edges([(0, 1, -1), (0, 2, -0.5), (2, 3, 1), (2, 4, 1), (3, 4, 1)])
    assert picks(net, 5, "reactive") == [2, 1, 3, 4, 0]


def test_random_is_uniform():
    model = rx.Rash(random_network(0, n=5), horizon=0)
    drawn = [rx.select_seeds(model, 2, method="random", rng=rng).seeds for rng in range(500)]
    assert np.bincount(np.ravel(drawn)) / 500 == pytest.approx([0.4] * 5, abs=0.07)


@every_method
@pytest.mark.parametrize("objective", ["harm", "influence", "blocking"])
def test_a_method_uses_up_exactly_its_free_candidates(method, objective):
    model = rx.Rash(random_network(4))
    request = {"candidates": range(8), "seeds": [0], "negative_seeds": [1], "objective": objective}
    pick = rx.select_seeds(model, 6, method=method, **request)
    assert sorted(pick.seeds) == [2, 3, 4, 5, 6, 7]
    assert not pick.exact


@every_method
@pytest.mark.parametrize("rng", range(3))
def test_resuming_gives_the_picks_of_one_run(method, rng):
    model = rx.Rash(random_network(rng, n=25, density=0.1), horizon=6)
    request = {"method": method, "negative_seeds": [1]}
    start = rx.select_seeds(model, 3, **request)
    resumed = rx.select_seeds(model, 8, resume=start, **request)
    assert resumed.seeds == rx.select_seeds(model, 8, **request).seeds


@every_method
def test_a_network_without_edges_still_gives_k_seeds(method):
    assert len(set(picks(from_edges([], nodes=range(3)), 2, method))) == 2

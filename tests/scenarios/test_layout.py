from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

import rash_explorer as rx
from rash_explorer.scenarios import layout_cache
from rash_explorer.scenarios.layout import HEIGHT, WIDTH, is_placed, place, spacing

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


LARGE = {
    "communities": nx.planted_partition_graph(4, 60, 0.15, 0.003, seed=1),
    "star": nx.star_graph(200),
    "path": nx.path_graph(200),
    "no edges": nx.empty_graph(200),
    "pieces": nx.disjoint_union_all(
        [nx.balanced_tree(3, 5), nx.cycle_graph(30), *[nx.path_graph(3)] * 110]
    ),
}


@pytest.fixture
def forgetful(monkeypatch, tmp_path):
    """Start with empty caches, and keep even small layouts on disk."""
    monkeypatch.setattr(layout_cache, "_memory", {})
    monkeypatch.setattr(layout_cache, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(layout_cache, "SMALLEST_ON_DISK", 200)
    return layout_cache._memory.clear


def refuse():
    raise KeyboardInterrupt


@pytest.mark.parametrize("name", LARGE)
def test_a_large_network_is_in_the_box_with_no_node_on_another(name):
    points = place(signed(LARGE[name]))
    assert ((points >= 0) & (points <= [WIDTH, HEIGHT])).all()
    assert pdist(points).min() > 0.5 * spacing(len(points))


def test_a_large_layout_shows_communities_and_is_the_same_every_time(forgetful, monkeypatch):
    monkeypatch.setattr(layout_cache, "SMALLEST_ON_DISK", 10_000)
    network = signed(LARGE["communities"])
    points = place(network)
    centres = points.reshape(4, 60, 2).mean(axis=1)
    assert (cdist(points, centres).argmin(axis=1) == np.arange(240) // 60).mean() > 0.95
    forgetful()
    assert not is_placed(network)
    np.testing.assert_array_equal(place(network), points)


@pytest.mark.parametrize("n", [30, 160])
def test_two_camps_lie_apart_although_everyone_is_tied(n):
    camp = np.arange(n) % 2 * 2 - 1
    x = place(rx.SignedNetwork.from_scipy(np.outer(camp, camp) - np.eye(n)))[:, 0]
    left, right = sorted([x[::2], x[1::2]], key=np.mean)
    assert left.max() < right.min()


def test_given_positions_are_kept_and_the_rest_of_a_large_network_stays_put():
    network = signed(LARGE["communities"])
    points = place(network, {7: (0.25, 0.75)})
    assert points[7].tolist() == [0.25, 0.75]
    np.testing.assert_array_equal(np.delete(points, 7, 0), np.delete(place(network), 7, 0))


def test_a_cancelled_layout_leaves_nothing_behind(forgetful):
    network = signed(LARGE["star"])
    with pytest.raises(KeyboardInterrupt):
        place(network, check=refuse)
    assert not is_placed(network)
    assert place(network) is place(network, check=refuse)


def test_a_layout_comes_back_from_disk_unless_it_is_damaged(forgetful, tmp_path):
    network = signed(LARGE["star"])
    points = place(network)
    forgetful()
    assert is_placed(network)
    np.testing.assert_array_equal(place(network, check=refuse), points)
    forgetful()
    (file,) = tmp_path.glob("layouts/*")
    file.write_bytes(file.read_bytes()[:200])
    assert not is_placed(network)
    np.testing.assert_array_equal(place(network), points)


def test_threads_share_one_layout(forgetful):
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(place, [signed(LARGE["path"])] * 3)
    assert all(points is first for points in others)

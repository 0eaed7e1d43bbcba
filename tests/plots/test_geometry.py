import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.plots import geometry, palette

ENDS = np.array([[0.0, 0.0], [1.0, 0.0]])


def pieces(path):
    parts = np.split(path.T, np.flatnonzero(np.isnan(path[0])))
    return [part[~np.isnan(part[:, 0])] for part in parts]


def drawn(edges, positions=ENDS):
    network = rx.SignedNetwork.from_edges(edges, nodes=["a", "b"])
    return geometry.arrows(network, positions, radius=0.05)


def test_an_arrow_points_at_its_target_and_stops_short_of_it():
    arrows = drawn([("a", "b", -1)])
    assert arrows["supportive"].shafts.shape == arrows["supportive"].heads.shape == (2, 0)
    (shaft,), (head,) = map(pieces, arrows["hostile"])
    assert 0.05 < shaft[0, 0] < shaft[-1, 0] < head[0, 0] < 0.95
    assert head[1, 1] == -head[2, 1] != 0


def test_the_strengths_of_opposite_edges_are_written_apart():
    network = rx.SignedNetwork.from_edges([("a", "b", 0.5), ("b", "a", 1.5)])
    there, back = geometry.edge_midpoints(network, ENDS)
    assert 0 < there[0] < 0.4 < 0.6 < back[0] < 1


def test_opposite_edges_lie_side_by_side_with_no_trailing_gap():
    shafts, heads = drawn([("a", "b", 1), ("b", "a", 1)])["supportive"]
    there, back = pieces(heads)
    assert there[:, 1].max() < 0 < back[:, 1].min()
    assert not np.isnan(shafts[:, -1]).any()


def test_a_self_loop_and_a_label_keep_clear_of_the_node_and_its_edges():
    edges = [("a", "a", 1), ("a", "b", -1)]
    (loop,) = pieces(drawn(edges)["supportive"].shafts)
    assert np.linalg.norm(loop, axis=1).min() > 0.05
    assert loop[:, 1].max() < 0
    assert geometry.label_offsets(rx.SignedNetwork.from_edges(edges), ENDS)[0, 1] > 0.9


@pytest.mark.parametrize("distance", [0, 0.01])
def test_overlapping_nodes_give_no_backward_arrow(distance):
    shafts, heads = drawn([("a", "b", 1)], ENDS * distance)["supportive"]
    assert 0 <= shafts[0, 0] <= heads[0, 0] <= distance


@pytest.mark.parametrize("page", ["#ffffff", "#111111"])
def test_lines_and_marks_show_on_light_and_dark_pages(page):
    names = ("SUPPORTIVE", "HOSTILE", "OUTLINE", "REVERSED", "SELECTED", "MUTED")
    for colour in (*palette.SERIES, *(getattr(palette, name) for name in names)):
        assert palette.contrast(colour, page) >= 3, colour


# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
BLINDNESS = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


@pytest.mark.parametrize("kind", BLINDNESS)
@pytest.mark.parametrize("state", [0.4, 1])
def test_the_two_signs_stay_apart_under_colour_blindness(kind, state):
    colours = np.array([list(bytes.fromhex(c[1:])) for c in palette.state_colours([-state, state])])
    seen = ((colours / 255) ** 2.2 @ np.transpose(BLINDNESS[kind])).clip(0, 1) ** (1 / 2.2)
    assert np.linalg.norm(seen[0] - seen[1]) > 0.4

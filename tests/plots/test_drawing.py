import numpy as np
import pytest
from matplotlib.colors import to_rgba_array

import rash_explorer as rx
from rash_explorer import plots
from rash_explorer.plots import edge_drawing
from rash_explorer.plots.export import figure_bytes
from rash_explorer.plots.picture import COLOURINGS, POSITIONINGS, Picture
from rash_explorer.scenarios import as_scenario
from tests.plots.test_figures import texts


def parts(ax, gid):
    return ax.findobj(lambda artist: artist.get_gid() == gid)


def colours_at(ax, positions):
    """Return the colour of the node that is drawn at each position."""
    (dots,) = parts(ax, "nodes")
    drawn = dict(zip(map(tuple, dots.get_offsets().tolist()), dots.get_facecolor(), strict=True))
    drawn |= {mark.xy: mark.get_facecolor() for mark in parts(ax, "seed")}
    assert len(drawn) == len(positions)
    return np.array([drawn[tuple(position)] for position in positions.tolist()])


@pytest.fixture(scope="module")
def pick():
    large = as_scenario("ba").replace(hostile="oppose", horizon=8, negative_seeds=[9], k=4)
    return large.select(method="high-degree")


@pytest.mark.parametrize("position", POSITIONINGS)
@pytest.mark.parametrize("color", COLOURINGS)
def test_every_node_has_the_maps_colour_and_position(pick, color, position):
    ax = plots.plot_network(pick, color=color, position=position, step=5).axes[0]
    picture = Picture.of(pick)
    wanted = to_rgba_array(picture.scale(color).colours(picture.values(color, 5)))
    np.testing.assert_allclose(colours_at(ax, picture.positions(position)), wanted, atol=0.005)
    assert picture.tally(color, 5) in ax.get_title("left")
    assert [number.get_text() for number in parts(ax, "pick")] == ["1", "2", "3", "4"]
    assert ("In-degree" in ax.get_xlabel()) == (position == "risk")


def test_change_is_against_another_result_if_one_is_given(pick):
    figure = plots.plot_scenario(pick, color="change", against=pick)
    assert "fell for 0 and rose for 0 against high-degree" in texts(figure)


@pytest.mark.parametrize(("step", "rings"), [(3, 0), (4, 1), (None, 2)])
def test_a_toy_has_arrows_and_rings_round_those_that_have_reversed(step, rings):
    ax = plots.plot_network(as_scenario(), step=step).axes[0]
    assert len(parts(ax, "reversed")[0].get_offsets()) == rings
    dashed = {line.get_gid(): line.is_dashed() for line in ax.lines}
    assert dashed == {"supportive": False, "hostile": True}


def test_a_run_of_a_toy_is_drawn_on_its_hand_placed_layout():
    mill = as_scenario()
    assert figure_bytes(plots.plot_network(mill.run())) == figure_bytes(plots.plot_network(mill))


def test_a_mutual_tie_is_one_line_and_a_sample_of_ties_says_so(monkeypatch):
    ring = rx.SignedNetwork.from_edges([(i, i + 1, 1) for i in range(90)], directed=False)
    assert len(parts(ring.plot().axes[0], "supportive")[0].get_segments()) == 90
    monkeypatch.setattr(edge_drawing, "_MOST_LINES", 30)
    assert "friend (1 in 3 drawn)" in texts(ring.plot())


def test_a_bare_network_shows_who_is_at_risk():
    network = rx.SignedNetwork.from_edges([("ana", "bo", -1)])
    assert "1 harmed of 1 at risk" in texts(network.plot(color="harm", position="risk"))
    assert "Awareness" not in texts(network.plot())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": "hram"}, "harm"),
        ({"position": "force"}, "ties"),
        ({"against": as_scenario()}, 'color="change"'),
        ({"layout": {"Ana": (0, 0)}, "position": "risk"}, "positions by ties"),
        ({"layout": {"nobody": (0, 0)}}, "not in the network"),
        ({"harm": 2}, "rx.Harm"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused(options, message):
    with pytest.raises(rx.InputError, match=message):
        plots.plot_network(as_scenario(), **options)


@pytest.mark.parametrize("plot", [plots.plot_network, plots.plot_scenario])
@pytest.mark.parametrize("position", ["ties", "risk"])
def test_the_title_and_the_colour_bar_are_inside_the_figure(pick, plot, position):
    figure = plot(pick, color="harm", position=position)
    figure.draw_without_rendering()
    drawn = figure.axes[0].get_tightbbox()
    assert all(figure.bbox.contains(*corner) for corner in drawn.corners())

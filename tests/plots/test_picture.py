import math

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.plots import palette
from rash_explorer.plots.picture import COLOURINGS, Picture, dot_radii

MILL = rx.Scenario.from_dataset("rumour-mill")


@pytest.mark.parametrize("p", [1, 2.5])
def test_the_harm_of_the_nodes_adds_up_to_the_objective(p):
    scenario = MILL.replace(p=p, beta=0.8)
    picture, unseeded = Picture.of(scenario), scenario.replace(seeds=[])
    assert picture.values("harm", -1).sum() == pytest.approx(scenario.harm())
    assert picture.values("change", -1).sum() == pytest.approx(scenario.harm() - unseeded.harm())
    assert f"total harm {scenario.harm():.3g}" in picture.tally("harm", -1)


def test_at_infinite_p_the_worst_node_is_the_objective():
    scenario = MILL.replace(p=math.inf)
    assert Picture.of(scenario).values("harm", -1).max() == pytest.approx(scenario.harm())


@pytest.mark.parametrize("change", [{"beta": 1.0}, {"p": 3}])
def test_beta_and_p_repaint_harm(change):
    before, after = (
        picture.scale("harm").places(picture.values("harm", -1))
        for picture in map(Picture.of, (MILL, MILL.replace(**change)))
    )
    assert abs(after - before).max() > 0.02


@pytest.mark.parametrize("p", [1, 5000, math.inf])
@pytest.mark.parametrize("color", COLOURINGS)
def test_every_node_gets_a_colour_and_seeds_do_not_move_the_scale(color, p):
    picture = Picture.of(MILL.replace(p=p))
    places = picture.scale(color).places(picture.values(color, -1))
    assert ((places >= 0) & (places <= 1)).all()
    assert picture.scale(color) == Picture.of(MILL.replace(p=p, seeds=[])).scale(color)


def test_a_small_network_has_the_colours_of_the_other_figures():
    states = MILL.run().states[4]
    assert Picture.of(MILL).scale("awareness").colours(states) == palette.state_colours(states)


def test_on_a_dark_page_a_node_at_rest_is_the_dimmest():
    for color in COLOURINGS:
        scale = Picture.of(MILL).scale(color)
        dimmest = min(scale.dark_stops, key=lambda stop: palette.contrast(stop, "#000000"))
        assert dimmest == palette.blend(scale.dark_stops, scale.places([0.0]))[0]


def test_a_selection_is_compared_with_its_fixed_seeds_or_with_another():
    net = rx.SignedNetwork.from_edges([("a", "b", -1), ("c", "d", -1), ("e", "f", -1)])
    model = rx.Rash(net, hostile="relay")
    pick = rx.select_seeds(model, 1, seeds=["a"])
    picture = Picture.of(pick)
    assert (picture.picks, picture.changes(-1)) == (("c",), (1, 0))
    assert Picture.of(pick, against=model.simulate(["e"])).changes(-1) == (2, 1)
    with pytest.raises(rx.InputError, match="same nodes and the same horizon"):
        Picture.of(pick, against=MILL)


def test_negative_nodes_are_counted_even_where_they_cost_nothing():
    net = rx.SignedNetwork.from_edges([("a", "b", -1), ("b", "c", 1)])
    picture = Picture.of(rx.Scenario(net, hostile="oppose", seeds=["a"]))
    assert picture.tally("change", -1) == (
        "harm fell for 0 and rose for 1 against no seeds · 2 negative"
    )


def test_only_in_larger_networks_does_emphasis_enlarge_a_node():
    assert np.ptp(dot_radii(12, [0, 1])) == 0
    calm, strong = dot_radii(4000, [0, 1])
    assert strong > 2 * calm

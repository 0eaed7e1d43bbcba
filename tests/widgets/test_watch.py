import ipywidgets as widgets
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import TOY_SCENARIOS
from rash_explorer.widgets.components.text import fixed


def test_one_click_goes_to_each_reversal_in_turn_and_explains_it(visit):
    user = visit()
    explorer = user.explorer
    reversals = sorted(explorer.run.reversed_nodes.items(), key=lambda item: item[1])
    assert len(user.canvas._rings.x) == 0
    for count, (node, step) in enumerate(reversals, 1):
        user.click("Next reversal")
        assert (explorer.node, explorer.step) == (node, step)
        assert f"Step {step - 1} → {step}, a reversal" in user.text("why")
        assert len(user.canvas._rings.x) == count
    user.click("First reversal")
    assert (explorer.node, explorer.step) == reversals[0]
    assert user.text("trajectories").count("✕") == len(reversals)


def test_stepping_stops_at_both_ends(visit):
    user = visit("friend-and-foe")
    user.click("Step back")
    assert user.explorer.step == 0
    assert user.button("Step back").disabled
    user.find(widgets.IntSlider, "player")[0].value = 9
    user.click("Step forward")
    assert user.explorer.step == 10
    assert user.button("Step forward").disabled


@pytest.mark.parametrize("hostile", ["relay", "oppose"])
def test_the_inspector_shows_the_numbers_of_the_update(visit, hostile):
    user = visit()
    user.click(f"Foes {hostile}")
    user.touch("Dee")
    user.explorer.step = 4
    why, text = user.explorer.run.explain("Dee", 3), user.text("why")
    assert why.summary in text
    for symbol, value in (
        ("P", why.supportive_input),
        ("N", why.hostile_input),
        ("I", why.mixed_input),
        ("tanh I", why.pressure),
        ("x", why.after),
    ):
        assert f"{symbol} = {fixed(value)}" in text
    assert ("+ relay" if hostile == "relay" else "− oppose") in text
    assert all(f"{n.node} {fixed(n.strength)} ×" in text for n in why.neighbours)


def test_the_inspector_sums_the_neighbours_that_it_does_not_list(visit):
    edges = [(fan, "star", 0.5) for fan in range(9)] + [(foe, "star", -0.25) for foe in (20, 21)]
    user = visit(rx.Scenario(rx.SignedNetwork.from_edges(edges), seeds=[*range(9), 20, 21]))
    assert "5 more 2.50" in user.text("why")
    assert "2 more 0.50" in user.text("why")


def test_a_click_seeds_a_node_and_another_takes_that_back(visit):
    user = visit()
    user.click("Seed")
    user.touch("Rex")
    user.touch("Ana")
    user.click("Rumour")
    user.touch("Kit")
    assert (user.explorer.run.seeds, user.explorer.run.negative_seeds) == (["Rex"], ["Kit"])
    assert [list(dots.names) for dots in user.canvas._nodes[1:]] == [["Rex"], ["Kit"]]


def test_editing_without_code_and_undoing_it(visit):
    user = visit("friend-and-foe")
    explorer, opened = user.explorer, user.explorer.scenario

    def edges():
        return {(source, target): w for source, target, w in explorer.scenario.network.edges()}

    user.click("Edit")
    user.type("Eve", "new-node")
    user.click("Add")
    user.click("+ Foe")
    user.find(widgets.BoundedFloatText)[0].value = 0.5
    for name in ("Dee", "Eve", "Eve", "Eve"):
        user.touch(name)
    assert edges()["Dee", "Eve"] == edges()["Eve", "Eve"] == -0.5
    user.click("Flip")
    user.touch("Dee → Eve")
    assert edges()["Dee", "Eve"] == 0.5
    user.click("Move")
    user.touch("Eve", "drag_end", point={"x": 0.8, "y": 7.0})
    assert explorer.scenario.layout["Eve"] == (0.8, 1.0)
    user.click("Remove")
    user.touch("Ana → Cy")
    user.touch("Eve")
    assert set(edges()) == {("Bo", "Cy"), ("Cy", "Dee")}
    assert set(user.colours()) == {"Ana", "Bo", "Cy", "Dee"}

    while not user.button("Undo").disabled:
        user.click("Undo")
    assert explorer.scenario == opened


def test_a_refused_edit_is_explained_and_loses_nothing(visit):
    user = visit()
    user.click("Edit")
    user.type("Ana", "new-node")
    user.click("Add")
    assert "already a node called 'Ana'" in user.text("notice")
    assert user.find(widgets.Text, "new-node")[0].value == "Ana"
    user.click("Dismiss")


def test_a_large_network_shows_one_neighbourhood(visit):
    user = visit("ba", "Watch it spread")
    network = user.explorer.scenario.network
    user.type("499", "chooser")
    neighbours = {str(source) for source, target, _ in network.edges() if target == 499}
    assert set(user.colours()) == {"499", *neighbours}
    assert "Edit" not in dict(user.find(widgets.ToggleButtons, "tools")[0].options)

    user.type("500", "chooser")
    assert "not in the network" in user.text("notice")
    assert user.explorer.node == 499
    user.click("Dismiss")


def test_every_toy_opens_from_the_menu_with_its_story(visit):
    user = visit("ba", "Watch it spread")
    for build in TOY_SCENARIOS.values():
        toy = build()
        user.choose(toy.title, "networks")
        assert user.explorer.scenario == toy
        assert toy.story in user.text("story")
        assert set(user.colours()) == set(toy.network.nodes)

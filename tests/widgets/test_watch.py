import ipywidgets as widgets
import pytest

import rash_explorer as rx
from rash_explorer.scenarios import TOY_SCENARIOS
from rash_explorer.widgets.components.text import fixed
from rash_explorer.widgets.state.searches import start_search
from tests.widgets.map_user import labels_of, send


def test_the_page_follows_the_map_and_the_map_the_page(visit):
    user = visit()
    explorer, step = user.explorer, user.explorer.run.reversed_nodes["Dee"]
    user.map.set_state({"step": step, "color": "harm", "position": "risk", "playing": True})
    user.touch("Dee")
    assert (explorer.node, explorer.step) == ("Dee", step)
    assert (user.state.color, user.state.position, user.state.played) == ("harm", "risk", True)
    assert f"Step {step - 1} → {step}, a reversal" in user.text("why")
    assert user.text("trajectories").count("✕") == len(explorer.run.reversed_nodes)

    explorer.step, explorer.node = 9, "Gus"
    shown = user.map
    assert (shown.step, labels_of(shown)[shown.selected]) == (9, "Gus")
    user.click("Protect")
    assert not shown.playing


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
    user.touch("star")
    assert "5 more 2.50" in user.text("why")
    assert "2 foes 0.50" in user.text("why")


def test_a_click_seeds_a_node_and_another_takes_that_back(visit):
    user = visit()
    user.click("Seed")
    user.touch("Rex")
    user.touch("Ana")
    user.click("Rumour")
    user.touch("Kit")
    assert (user.explorer.run.seeds, user.explorer.run.negative_seeds) == (["Rex"], ["Kit"])
    labels = labels_of(user.map)
    assert user.map.course["seeds"] == [labels.index("Rex")]
    assert user.map.course["rumours"] == [labels.index("Kit")]


def test_editing_without_code(visit):
    user = visit("friend-and-foe")
    explorer = user.explorer

    def edges():
        return {(source, target): w for source, target, w in explorer.scenario.network.edges()}

    send(user.map, "add", value=" Eve ")
    send(user.map, "link", "Dee", "Eve", value=-0.5)
    send(user.map, "link", "Eve", "Eve", value=-0.5)
    assert edges()["Dee", "Eve"] == edges()["Eve", "Eve"] == -0.5
    send(user.map, "flip", "Dee", "Eve")
    assert edges()["Dee", "Eve"] == 0.5
    send(user.map, "move", "Eve", value=[0.8, 7.0])
    assert explorer.scenario.layout["Eve"] == (0.8, 1.0)
    send(user.map, "unlink", "Ana", "Cy")
    send(user.map, "remove", "Eve")
    assert set(edges()) == {("Bo", "Cy"), ("Cy", "Dee")}
    assert labels_of(user.map) == ["Ana", "Bo", "Cy", "Dee"]


def test_a_refused_edit_is_explained(visit):
    user = visit()
    send(user.map, "add", value="Ana")
    assert "already a node called 'Ana'" in user.text("notice")
    user.click("Dismiss")


def test_a_large_network_shows_every_node_and_offers_one_next_action(visit):
    user = visit("ba", "Watch it spread")
    assert (len(labels_of(user.map)), user.map.player) == (500, False)
    assert user.map.tools == ["inspect", "seed", "rumour"]
    assert [b.description[:17] for b in user.find(widgets.Button, "network")] == [
        "Protect them with"
    ]
    assert user.map.color == "harm"
    send(user.map, "seed", "7")
    assert (user.map.player, user.map.color) == (True, "awareness")
    assert not user.find(widgets.Button, "network")

    user.touch("0")
    user.type("499", "chooser")
    assert user.map.selected == 499

    user.type("500", "chooser")
    assert "not in the network" in user.text("notice")
    assert user.explorer.node == 499
    user.click("Dismiss")


def test_the_next_action_picks_seeds_and_watching_them_plays(visit):
    user = visit("ba", "Watch it spread")
    user.find(widgets.Button, "network")[0].click()
    user.settle()
    picks = user.explorer.selection.seeds
    user.click("Watch these seeds")
    assert (set(user.explorer.run.seeds), user.map.playing) == (set(picks), True)
    user.click("Protect")
    user.click("Watch it spread")
    assert not user.map.playing


@pytest.mark.parametrize("first", ["ba", "rumour-mill"])
def test_watching_seeds_plays_on_a_network_that_opened_on_protect(visit, first):
    user = visit(first)
    user.explorer.scenario = "ba"
    assert user.state.tab == "protect"
    start_search(user.state)
    user.settle()
    user.click("Watch these seeds")
    assert (user.map.playing, user.map.step, user.map.color) == (True, 0, "awareness")


def test_every_toy_opens_from_the_menu_with_its_story(visit):
    user = visit("ba", "Watch it spread")
    for build in TOY_SCENARIOS.values():
        toy = build()
        user.choose(toy.title, "networks")
        assert user.explorer.scenario == toy
        assert toy.question in user.text("story")
        assert set(user.colours()) == set(toy.network.nodes)


def test_what_a_slider_or_a_choice_of_node_leads_to_is_announced(visit):
    user = visit()
    assert user.state.announcement == ""
    user.slide(threshold=0.25)
    assert user.state.announcement.startswith(
        "The run ends with 3 positive, 6 negative, 2 reversed"
    )
    user.choose("Gus", "chooser")
    assert user.explorer.run.explain("Gus", 0).summary in user.state.announcement

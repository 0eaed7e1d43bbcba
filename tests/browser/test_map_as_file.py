"""The map in a file of its own, which is also the quickest way to test what it draws."""

import re

import numpy as np
import pytest

import rash_explorer as rx
from rash_explorer.lessons.levels import levels
from rash_explorer.plots import export_file
from rash_explorer.plots.picture import Picture
from rash_explorer.scenarios import TOY_SCENARIOS
from tests.browser.driver import PHONE, SCREEN, expect_accessible
from tests.browser.map_driver import (
    click_node,
    expect,
    expect_colours,
    go_to_step,
    node_place,
    on_map,
    press,
)

pytestmark = pytest.mark.browser

TOY = rx.Scenario.from_dataset("rumour-mill")


@pytest.fixture(scope="module")
def offline_page(browser):
    with browser.new_context(offline=True) as context:
        context.set_default_timeout(90_000)
        yield context.new_page()


@pytest.fixture
def open_file(offline_page, tmp_path):
    """``open_file(subject, size=, **media)`` exports a page and opens it. An error in it fails."""
    page, errors = offline_page, []

    def note(error):
        errors.append(error)

    def opened(subject, size=SCREEN, color_scheme="light", reduced_motion="no-preference"):
        export_file(subject, path := tmp_path / "run.html")
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)
        page.goto(path.as_uri())
        on_map(page, "return true")
        return page

    page.on("pageerror", note)
    yield opened
    page.remove_listener("pageerror", note)
    assert not errors


def random_scenario(n_nodes, n_edges, **settings):
    rng = np.random.default_rng(0)
    ends = {tuple(sorted(pair)) for pair in rng.integers(n_nodes, size=(n_edges, 2)).tolist()}
    ties = [(a, b, -1 if (a + b) % 4 == 0 else 1) for a, b in sorted(ends) if a != b]
    network = rx.SignedNetwork.from_edges(
        [*ties, *((b, a, w) for a, b, w in ties)], nodes=range(n_nodes)
    )
    return rx.Scenario(network, seeds=[0, 1, 2], **settings)


def test_it_plays_from_the_start_and_every_colouring_is_pythons(open_file):
    page = open_file(TOY)
    expect_colours(page, TOY, 20)
    press(page, "Play")
    expect(page.locator(".rx-map-clock")).to_have_text(re.compile(r"step [1-9] of 20"))
    press(page, "Pause")
    go_to_step(page, 6)
    picture = Picture.of(TOY)
    for color in ("harm", "change", "awareness"):
        press(page, color.title())
        expect_colours(page, TOY, 6, color)
        expect(page.locator(".rx-map-tally")).to_have_text(picture.tally(color, 6))
        ticks = [text for _, text in picture.scale(color).ticks]
        expect(page.locator(".rx-map-scale span")).to_have_text(ticks)


def test_labels_and_titles_stay_text(open_file):
    text = "</script><img src=x onerror=document.title=1>"
    page = open_file(rx.Scenario(rx.SignedNetwork.from_edges([(text, "b", 1)]), title=text))
    page.mouse.move(*node_place(page, text))
    expect(page.locator(".rx-map-tooltip strong")).to_have_text(text)
    assert (page.title(), page.locator("img").count()) == (text, 0)


def test_pointing_gives_a_nodes_numbers(open_file):
    page, row = open_file(TOY), TOY.objective().breakdown(TOY.run()).loc["Dee"]
    page.mouse.move(*node_place(page, "Dee"))
    susceptibility = TOY.model().susceptibility[TOY.network.index("Dee")]
    state = TOY.run().trajectory("Dee")[-1]
    numbers = state, row["safety"], susceptibility, susceptibility * (row["safety"] - state)
    written = [f"{number:.2f}".replace("-", "−") for number in numbers]
    expect(page.locator(".rx-map-tooltip b")).to_have_text(written)


RECORD_MOTION = """() => {
    const {view} = document.querySelector('.rx-map'), paint = view.paint.bind(view);
    window.seen = {betweenSteps: false, betweenPositions: false, ripples: false};
    view.paint = now => {
        paint(now);
        seen.betweenSteps ||= view.scene.time % 1 > 0;
        seen.betweenPositions ||= view.scene.towardsRisk % 1 > 0;
        seen.ripples ||= view.layers.ripples.length > 0;
    };
}"""


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_things_move_unless_the_user_prefers_not(open_file, motion):
    page = open_file(TOY, reduced_motion=motion)
    page.evaluate(RECORD_MOTION)
    press(page, "First reversal")
    press(page, "Risk")
    on_map(page, "return view.scene.towardsRisk === 1 && view.scene.step === 4")
    assert set(page.evaluate("seen").values()) == {motion != "reduce"}


def test_on_every_toy_each_node_is_named_and_no_other_edge_crosses_a_number(open_file):
    for build in TOY_SCENARIOS.values():
        toy = build()
        drawn = on_map(
            open_file(toy),
            """const {labels, routes, tags} = view.layers;
            return {named: labels.length, tags, routes: routes.map(r => [r.edge, r.curve])};""",
        )
        assert drawn["named"] == toy.network.n_nodes
        t = np.linspace(0, 1, 200)[:, None]
        bezier = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        for tag in drawn["tags"]:
            others = [bezier @ curve for edge, curve in drawn["routes"] if edge != tag["edge"]]
            inside = abs(np.vstack(others) - tag["at"]) < [tag["width"] / 2, tag["height"] / 2]
            assert not inside.all(axis=1).any(), (toy.title, tag)


def test_in_a_larger_network_a_mutual_tie_is_one_line_and_pointing_lights_ties(open_file):
    scenario = random_scenario(300, 500)
    page, network = open_file(scenario), scenario.network
    assert on_map(page, "return view.layers.routes.length") == network.n_edges / 2
    share_named = "return view.layers.labels.length / view.scene.visible.length"
    before = on_map(page, share_named)
    hub = int(network.in_degree.argmax())
    page.mouse.move(*node_place(page, hub))
    assert on_map(page, "return view.layers.litRoutes.length") == network.in_degree[hub]
    for _ in range(2):
        press(page, "Zoom in")
    assert 0 < before < 0.6 < on_map(page, share_named)


def test_zoom_pan_and_find(open_file):
    page = open_file(random_scenario(1500, 2500))
    x, y = node_place(page, 700)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -500)
    on_map(page, "return view.scene.camera.zoom > 3")
    assert node_place(page, 700) == pytest.approx([x, y], abs=4)
    page.mouse.down()
    page.mouse.move(x + 30, y + 20, steps=2)
    page.mouse.up()
    assert node_place(page, 700) == pytest.approx([x + 30, y + 20], abs=4)

    finder = page.get_by_role("searchbox")
    finder.fill("1500")
    finder.press("Enter")
    expect(page.locator(".rx-map-hint")).to_have_text("No node is called “1500”.")
    finder.fill("42")
    finder.press("Enter")
    expect(page.locator(".rx-map-tooltip strong")).to_have_text("42")
    on_map(page, "return view.scene.selected === 42 && view.scene.visible.includes(42)")


def test_a_long_run_says_that_it_is_thinned(open_file):
    page = open_file(TOY.replace(horizon=1500), size=PHONE)
    expect(page.get_by_text("1 step in 3 is drawn")).to_be_in_viewport(ratio=1)
    go_to_step(page, 7)
    expect(page.locator(".rx-map-tally")).to_contain_text("at step 6:")


def test_on_a_phone_no_name_stands_between_two_nodes(open_file):
    page = open_file(levels()[3].scenario, size=PHONE)
    drawn = on_map(page, "return [view.layers.labels, [...view.scene.x], [...view.scene.y]]")
    for label in drawn[0]:
        distances = np.hypot(*(np.array(drawn[1:]) - [[label["x"]], [label["y"]]]))
        assert np.delete(distances, label["node"]).min() > 1.5 * distances[label["node"]], label


def test_in_a_narrow_notebook_no_button_is_cut_off(open_file):
    page = open_file(TOY, size={"width": 250, "height": 844})
    for control in page.get_by_role("button").all():
        expect(control).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_on_a_phone_it_fits_and_is_accessible(open_file, scheme):
    page = open_file(TOY, size=PHONE, color_scheme=scheme)
    press(page, "Change")
    on_map(page, "return view.scene.theme.dark === (arg === 'dark')", scheme)
    expect(page.locator(".rx-map-tally")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect_accessible(page, "main")


def test_the_map_can_fill_the_screen(open_file):
    page = open_file(TOY)
    height = on_map(page, "return view.scene.camera.height")
    press(page, "Full screen")
    on_map(page, "return view.scene.camera.height > arg", height)


@pytest.mark.data
def test_bitcoin_alpha_takes_under_500_kb_and_shows_every_node(open_file, dataset, tmp_path):
    network = dataset("bitcoin-alpha")
    hubs = [network.nodes[node] for node in network.out_degree.argsort()[-10:]]
    run = rx.Rash(network, hostile="oppose").simulate(hubs)
    page = open_file(run)
    assert (tmp_path / "run.html").stat().st_size < 500_000
    assert on_map(page, "return view.scene.visible.length") == 3783
    expect(page.locator(".rx-map-tally")).to_contain_text(
        f"{(run.states[-1] < -1e-9).sum():,} negative"
    )
    click_node(page, hubs[-1])
    on_map(page, "return view.layers.litRoutes.length > 100")

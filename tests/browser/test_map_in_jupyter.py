"""The map as a widget: what passes between the browser and Python, in Voilà and JupyterLab."""

import pytest

import rash_explorer as rx
from tests.browser.driver import PHONE, PROJECTOR, SCREEN, expect_accessible
from tests.browser.map_driver import (
    click_edge,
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
SEEDED = "return view.scene.course.roles.get(view.scene.graph.find(arg)) === 'seed'"


def test_in_jupyterlab_a_toy_plays_and_a_large_network_takes_a_seed(show):
    views = "view('network', 'why')"
    cells = [f"import rash_explorer as rx\ne = rx.explore('rumour-mill')\ne.{views}"]
    page = show([*cells, "e.step = 18"], app="lab")
    expect_colours(page, TOY, 18)
    press(page, "Play")
    expect_colours(page, TOY, 20)
    click_node(page, "Gus")
    expect(page.locator(".rx-verdict")).to_contain_text("Gus")
    # In JupyterLab, "0, 0" would ask to restart the kernel.
    for key in "+00":
        page.keyboard.press(key)
    on_map(page, "return view.scene.camera.zoom === 1")
    expect(page.locator(".jp-Dialog")).to_have_count(0)

    page.evaluate(
        """code => void jupyterapp.shell.currentWidget.sessionContext.session.kernel
            .requestExecute({code})""",
        "e.scenario = 'ba'",
    )
    on_map(page, "return view.scene.graph.size === 500 && view.scene.towardsRisk === 0")
    press(page, "Seed")
    click_node(page, 7)
    on_map(page, SEEDED, "7")


def test_a_large_network_opens_on_who_is_at_risk_and_takes_find_and_rumour(stage):
    edges = "[(n, n * n % 1201, 1 - 2 * (n % 4 == 0)) for n in range(1201)]"
    page = stage.show(f"rx.explore(rx.SignedNetwork.from_edges({edges})).view('network', 'why')")
    expect(page.locator(".rx-map-tally")).to_contain_text("at risk")
    on_map(page, "return view.scene.towardsRisk === 0 && view.scene.visible.length === 1201")

    page.get_by_role("searchbox", name="Find a node").fill("1000")
    page.keyboard.press("Enter")
    expect(page.locator(".rx-verdict")).to_contain_text("Node 1000")
    on_map(page, "return view.layers.litRoutes.length > 0")
    press(page, "Rumour")
    click_node(page, 1000)
    expect(page.locator(".rx-map-tally")).to_contain_text("negative · 0 reversed")
    on_map(page, "return view.scene.course.part.rumours.join() === '1000'")


def test_seeds_are_placed_and_edges_flipped_by_keyboard_alone(stage):
    page = stage.show("rx.explore('rumour-mill').view('network')")
    voice = page.locator(".rx-map-voice")
    on_map(page, "return true")
    page.get_by_role("button", name="Seed", exact=True).press("Enter")
    for _ in range(8):
        if not page.evaluate("document.activeElement.matches('.rx-map-stage')"):
            page.keyboard.press("Tab")
    expect(voice).to_contain_text("Dee, ")
    page.keyboard.press("ArrowRight")
    expect(voice).to_contain_text("Gus, ")
    page.keyboard.press("Enter")
    expect(voice).to_contain_text("Gus, seed")
    expect_colours(page, TOY.with_role("Gus", "seed"), 1)

    for name in ("Edit", "Flip"):
        page.get_by_role("button", name=name, exact=True).press("Enter")
    page.locator(".rx-map-stage").press("e")
    edge = voice.inner_text()
    page.keyboard.press("Enter")
    flipped = edge.replace("friend", "foe") if "friend" in edge else edge.replace("foe", "friend")
    described = "[...view.scene.graph.signs.keys()].map(e => view.scene.graph.describeEdge(e))"
    on_map(page, f"return {described}.includes(arg)", flipped)


def test_edges_follow_a_dragged_node_and_edits_reach_python(stage):
    page = stage.show("rx.explore('rumour-mill').view('network')")
    press(page, "Edit")
    x, y = node_place(page, "Kit")
    start_of_kits_edge = """const {graph} = view.scene, kit = graph.find('Kit');
        return view.layers.routes.find(route => graph.sources[route.edge] === kit).curve[0];"""
    before = on_map(page, start_of_kits_edge)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y + 60, steps=2)
    assert on_map(page, start_of_kits_edge)[1] > before[1] + 30
    revision = on_map(page, "return view.revision")
    page.mouse.up()
    on_map(page, "return view.revision > arg", revision)
    assert node_place(page, "Kit") == pytest.approx([x, y + 60], abs=1.5)

    press(page, "Remove")
    click_edge(page, "Gus", "Dee")
    go_to_step(page, 20)
    expect_colours(page, TOY.without_edge("Gus", "Dee"), 20)


def test_beta_and_p_repaint_harm(stage):
    page = stage.show("rx.explore('rumour-mill').view('beta', 'p', 'network')")
    press(page, "Harm")
    expect_colours(page, TOY, 1, "harm")
    page.locator(".rx-slider-beta").get_by_role("slider").press("End")
    expect_colours(page, TOY.replace(beta=1), 1, "harm")
    scale = page.locator(".rx-map-scale").inner_text()
    page.locator(".rx-slider-p").get_by_role("slider").press("End")
    expect(page.locator(".rx-map-scale")).not_to_have_text(scale, use_inner_text=True)


@pytest.mark.parametrize(
    ("size", "dark"), [(PHONE, False), (PROJECTOR, True)], ids=["phone", "dark projector"]
)
def test_the_watch_views_fit_and_are_accessible(stage, size, dark):
    page = stage.show("rx.explore().view('watch', 'why')", size=size, dark=dark)
    on_map(page, "return view.scene.theme.dark === arg && view.scene.radii[0] > 7", dark)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect_accessible(page)


def test_a_browser_that_loads_the_map_too_slowly_still_hears_python(stage):
    page = stage.page
    # anywidget allows two seconds. Here they are up at once.
    page.evaluate(
        """() => {
            window.realTimeout = AbortSignal.timeout;
            AbortSignal.timeout = () => ({addEventListener: (_, giveUp) => giveUp()});
        }"""
    )
    try:
        stage.show("rx.explore('rumour-mill').view('network')", size=SCREEN)
        press(page, "Seed")
    finally:
        page.evaluate("() => { AbortSignal.timeout = realTimeout; }")
    click_node(page, "Kit")
    on_map(page, SEEDED, "Kit")

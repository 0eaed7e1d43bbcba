"""The explorer in a real browser, as a stranger, a keyboard user and a lecturer would use it."""

import re

import pandas as pd
import pytest

import rash_explorer as rx
from rash_explorer.plots.picture import Picture
from tests.browser.driver import (
    PHONE,
    PROJECTOR,
    SCREEN,
    button,
    expect_accessible,
    number,
    part,
    set_slider,
    slide,
)
from tests.browser.map_driver import click_node, expect, expect_colours, node_place, on_map, press

pytestmark = pytest.mark.browser

MILL = rx.Scenario.from_dataset("rumour-mill")
# Each tab, with something that it shows once its work is done.
TABS = {
    "Watch it spread": ".rx-verdict",
    "Protect": "text=less harm",
    "Sweep": "[aria-label^='mean λ 1, mean θ 1: ']",
    "Puzzle": ".rx-people table",
    "Show code & download": "text=import rash_explorer",
    "Open a file": "text=A saved scenario",
}


def open_tab(page, tab):
    button(page, tab).click()
    page.locator(".rx-body").locator(TABS[tab]).locator("visible=true").first.wait_for()


def expect_no_sideways_scrolling(page):
    page.wait_for_function(
        """() => [...document.querySelectorAll('html, .rx, .rx-card')].every(
            part => part.closest('.rx-behind') || part.scrollWidth <= part.clientWidth + 1)"""
    )


def test_a_stranger_follows_the_guide(explorer_page):
    page = explorer_page()
    following = part(page, "tour").locator("[aria-current]")
    expect_colours(page, MILL, 1)
    expect(part(page, "story")).to_contain_text(MILL.question)
    expect(page.get_by_text("final harm")).to_be_hidden()

    expect(following).to_contain_text("Play")
    button(page, "Play").click()
    expect(following).to_contain_text("slider")
    expect(page.get_by_text("final harm")).to_be_visible()
    button(page, "Pause").click()
    page.locator(".rx-map-scrubber input").press("End")

    slide(part(page, "slider-susceptibility"), 0.6)
    scenario = MILL.replace(mean_susceptibility=float(number(page, "susceptibility").input_value()))
    assert scenario.mean_susceptibility == pytest.approx(0.6, abs=0.02)
    expect_colours(page, scenario, 20)
    expect(following).to_contain_text("ask why")

    click_node(page, "Gus")
    expect(part(page, "verdict")).to_contain_text(scenario.run().explain("Gus", 19).summary)
    expect(following).to_contain_text("Protect")

    open_tab(page, "Protect")
    set_slider(page, "k", 2)
    reduction = f"{scenario.replace(k=2).select().reduction:.1f}%"
    expect(part(page, "body")).to_contain_text(re.compile(rf"{reduction}\s*less harm with 2 seeds"))
    expect(page.locator(".rx-spoken")).to_contain_text(reduction)
    button(page, "Hide the guide").click()
    expect(page.locator(".rx-tour")).to_be_hidden()

    # A drag that ends close to the notch restores the start exactly.
    slide(part(page, "slider-susceptibility"), 0.248)
    open_tab(page, "Show code & download")
    expect(part(page, "code")).not_to_contain_text("susceptibility")
    with page.expect_download() as download:
        part(page, "export-run").get_by_role("button", name="CSV").click()
    table = pd.read_csv(download.value.path())
    assert table.step_20.tolist() == pytest.approx(MILL.run().states[20].tolist())


def test_views_that_were_out_of_sight_have_followed_a_slider(explorer_page):
    page, scenario = explorer_page(), MILL.replace(mean_susceptibility=0.9)
    page.locator(".rx-map-scrubber input").press("End")
    set_slider(page, "susceptibility", 0.9)
    expect_colours(page, scenario, 20)
    press(page, "Change")
    expect_colours(page, scenario, 20, "change")
    press(page, "Risk")
    points = on_map(page, "return view.scene.towardsRisk === 1 && [...view.scene.risk.points]")
    assert points == pytest.approx(Picture.of(scenario).positions("risk").ravel(), abs=1e-6)


def test_sliders_undo_and_the_sweep_work_by_keyboard(explorer_page):
    page = explorer_page()
    page.get_by_role("slider", name="Threshold").focus()
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    expect_colours(page, MILL.replace(mean_threshold=0.29), 1)
    expect(page.locator(".rx-spoken")).to_contain_text("The run ends with")
    expect(button(page, "Undo")).to_be_enabled()
    page.keyboard.press("Control+z")
    expect(number(page, "threshold")).to_have_value("0.26")
    expect(button(page, "Undo")).to_be_disabled()

    set_slider(page, "threshold", 7)
    expect(page.get_by_role("alert")).to_contain_text("between 0 and 1")
    expect(number(page, "threshold")).to_have_value("0.26")

    button(page, "Foes oppose").press("Space")
    expect(button(page, "Foes oppose")).to_have_attribute("aria-pressed", "true")
    expect(button(page, "Foes relay")).to_have_attribute("aria-pressed", "false")
    button(page, "More settings").press("Enter")
    expect(button(page, "More settings")).to_have_attribute("aria-expanded", "true")

    button(page, "Sweep").press("Enter")
    page.get_by_label("Parameter up").focus()
    page.locator(TABS["Sweep"]).wait_for()
    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(number(page, "susceptibility")).to_have_value("0.20")
    expect(number(page, "threshold")).to_have_value("0.90")


@pytest.mark.parametrize(("size", "dark"), [(SCREEN, False), (PHONE, True)], ids=["light", "dark"])
def test_every_tab_fits_and_has_no_serious_finding_of_axe(explorer_page, size, dark):
    page = explorer_page(size=size, dark=dark)
    button(page, "More settings").click()
    for tab in TABS:
        open_tab(page, tab)
        expect_no_sideways_scrolling(page)
        expect_accessible(page)
        if size is SCREEN:
            assert part(page, "explorer").bounding_box()["height"] <= SCREEN["height"]


def test_a_phone_opens_on_the_network_and_a_projector_is_filled(explorer_page):
    page = explorer_page(size=PHONE)
    node_place(page, "Dee")
    page.evaluate("scrollTo(0, 0)")
    drawing = part(page, "map-stage").bounding_box()
    assert drawing["height"] > 180
    assert drawing["y"] + drawing["height"] < PHONE["height"]

    sizes = []
    for size in (SCREEN, PROJECTOR):
        page.set_viewport_size(size)
        expect(part(page, "page")).to_have_css("height", f"{size['height']}px")
        text = part(page, "story").evaluate("e => parseFloat(getComputedStyle(e).fontSize)")
        sizes.append((text, part(page, "map-stage").bounding_box()["height"]))
    assert all(large > 1.35 * small for small, large in zip(*sizes, strict=True))


def test_the_explorer_in_jupyterlab(show):
    labels = ["<b>x</b>", "$a$", "=1+1"]
    edges = [(labels[0], labels[1], 1.0), (labels[1], labels[2], -1.0)]
    network = f"rx.SignedNetwork.from_edges({edges})"
    code = f"import rash_explorer as rx\nrx.explore(rx.Scenario({network}, seeds={labels[:1]}))"
    page = show([code, "1"], app="lab", dark=True)
    click_node(page, labels[1])
    expect(part(page, "verdict")).to_contain_text(re.compile(r"\$a\$ rises .* from <b>x</b>"))
    assert page.locator(".rx mjx-container").count() == 0
    expect_no_sideways_scrolling(page)
    player, chart = (part(page, name).bounding_box() for name in ("map-player", "trajectories"))
    assert player["y"] + player["height"] < chart["y"]
    # Beside the file browser, the guide and the Play that it asks for fit in one window.
    play, top = button(page, "Play").bounding_box(), part(page, "explorer").bounding_box()["y"]
    window = page.locator(".jp-Notebook").bounding_box()
    assert play["y"] + play["height"] - top < window["height"]

    # The notebook has its own uses for these keys, which must not win.
    slider = page.get_by_role("slider", name="Threshold")
    for key in ("End", "ArrowDown", "ArrowLeft"):
        slider.press(key)
    expect(number(page, "threshold")).to_have_value("0.98")
    button(page, "Open a file").press("Enter")

    relapse = rx.Scenario.from_dataset("relapse")
    for content, shown, text in (
        (b'{"format": ', "notice", "handout.json"),
        (relapse.to_json().encode(), "story", relapse.question),
    ):
        with page.expect_file_chooser() as chooser:
            part(page, "scenario-file").get_by_role("button").click()
        file = {"name": "handout.json", "mimeType": "text/json", "buffer": content}
        chooser.value.set_files(file)
        expect(part(page, shown)).to_contain_text(text)

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    expect(part(page, "lost")).to_contain_text("Run the notebook's cells again")
    assert part(page, "lost").bounding_box()["width"] > 400

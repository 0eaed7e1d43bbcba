"""The Protect tab in a real browser."""

import pytest

import rash_explorer as rx
from tests.browser.driver import (
    PHONE,
    PROJECTOR,
    blank_page,
    button,
    expect_accessible,
    part,
    set_slider,
    slide,
)
from tests.browser.map_driver import expect, expect_colours, on_map

pytestmark = pytest.mark.browser

TRAP = rx.Scenario.from_dataset("greedy-trap")
# Too large to count as small, and with runs that are short enough to need no compiler.
MEDIUM = "rx.Scenario.from_dataset('ba').replace(horizon=4, k=3)"


def expect_picks(page, pick):
    """Wait until the map numbers these picks, and the headline gives their reduction."""
    on_map(
        page,
        """const {course, graph} = view.scene;
        return course.part.picks.map(node => graph.labels[node]).join() === arg.join();""",
        [str(seed) for seed in pick.seeds],
    )
    expect(part(page, "headline").locator("h4")).to_contain_text(f"{pick.reduction:.1f}% less harm")


def test_greedy_is_certified_and_then_beaten_by_keyboard(explorer_page):
    page = explorer_page("'greedy-trap'")
    button(page, "Protect").press("Enter")
    expect_picks(page, greedy := TRAP.select())
    expect_colours(page, greedy, TRAP.horizon, "harm")
    button(page, "Certify").press("Enter")
    expect(part(page, "headline")).to_contain_text(greedy.certificate().summary)
    expect(page.locator(".rx [aria-live]", has_text="of the best possible")).to_have_count(1)
    button(page, "Methods and goal").press("Enter")
    expect(button(page, "Greedy")).to_have_attribute("aria-pressed", "true")
    expect_accessible(page, ".rx-protect")
    button(page, "Try thorough search").press("Enter")
    expect_picks(page, TRAP.select(method="thorough"))
    expect(part(page, "headline")).to_contain_text("No other set of seeds does better")


def test_picks_follow_the_sliders_and_leave_as_a_page_that_plays(explorer_page, browser, tmp_path):
    page, scenario = explorer_page(MEDIUM, dark=True), eval(MEDIUM)
    expect(part(page, "headline")).to_contain_text("nodes can be harmed")
    button(page, "Pick 3 seeds").click()
    expect_picks(page, scenario.select())
    slide(part(page, "slider-beta"), 1)
    expect_picks(page, scenario.replace(beta=1).select())
    button(page, "Foes oppose").click()
    set_slider(page, "p", 3)
    expect_picks(page, pick := scenario.replace(beta=1, hostile="oppose", p=3).select())
    expect(part(page, "headline")).to_contain_text("greedy's true picks. Other sets may do better")
    negative = rx.compare({"": pick}).negative.item()
    expect(part(page, "alarm")).to_contain_text(f"{negative} nodes end up negative")
    expect_accessible(page, ".rx-protect")

    with page.expect_download() as download:
        button(page, "Download page").click()
    download.value.save_as(file := tmp_path / download.value.suggested_filename)
    with blank_page(browser) as saved:
        saved.goto(file.as_uri())
        picks = on_map(saved, "return view.scene.course.part.picks")
        assert picks == [scenario.network.index(seed) for seed in pick.seeds]
        expect(saved.get_by_role("button", name="Play", exact=True)).to_be_visible()


@pytest.mark.parametrize("size", [PHONE, PROJECTOR], ids=["phone", "projector"])
def test_the_first_screen_shows_the_result_and_the_map(explorer_page, size):
    page = explorer_page(MEDIUM, size=size)
    button(page, "Pick 3 seeds").click()
    expect_picks(page, eval(MEDIUM).select())
    page.evaluate("document.querySelector('.rx').scrollIntoView()")
    expect(part(page, "counts")).to_be_in_viewport(ratio=1)
    expect(part(page, "protect-map").locator("canvas").first).to_be_in_viewport(ratio=0.5)
    right = "parts => Math.max(...parts.map(part => part.getBoundingClientRect().right))"
    assert part(page, "protect").locator("button:visible").evaluate_all(right) <= size["width"]

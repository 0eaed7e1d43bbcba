"""Play Beat the algorithm with a real mouse and keyboard."""

import pytest

from tests.browser.driver import PHONE, PROJECTOR, expect_accessible
from tests.browser.map_driver import click_node, expect, go_to_step, on_map, press

pytestmark = pytest.mark.browser


def test_a_player_can_beat_greedy(stage):
    page = stage.show("rx.puzzle(4)")
    status, scores = page.locator(".rx-status"), page.locator(".rx-scores tbody tr")

    def seed(name, placed):
        click_node(page, name)
        expect(status).to_contain_text(placed)

    expect(page.get_by_role("button", name="Run", exact=True)).to_be_disabled()
    seed("Bo", "1 of 2 placed: Bo")
    seed("Ana", "2 of 2 placed: Bo, Ana")
    press(page, "Run")
    expect(status).to_contain_text("Level with greedy")
    expect(scores).to_have_text(["No seeds2.400", "You0.400", "Greedy0.400", "The best0.000"])
    go_to_step(page, 10)
    expect(page.locator(".rx-people .rx-good")).to_have_count(5)

    press(page, "Hint")
    seed("Bo", "1 of 2 placed: Ana")
    expect(status).to_contain_text("Hint: The best single speaker")
    seed("Cy", "2 of 2 placed: Ana, Cy")
    press(page, "Run")
    expect(status).to_contain_text("You beat the algorithm")
    go_to_step(page, 10)
    expect(page.locator(".rx-people .rx-good")).to_have_count(6)
    expect(page.locator(".rx-total")).to_have_text("★ 3 of 21")

    press(page, "Greedy's")
    expect(status).to_contain_text("greedy's seeds: Bo, Ana")
    page.get_by_role("combobox", name="Speed").select_option("3×")
    expect(page.locator(".rx-map-clock")).to_have_text("step 10 of 10")
    expect(page.locator(".rx-people .rx-good")).to_have_count(5)
    press(page, "Next level")
    expect(page.locator(".rx-story")).to_contain_text("5. It takes two")
    expect(scores).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize(
    ("size", "dark"), [(PHONE, False), (PROJECTOR, True)], ids=["phone", "dark projector"]
)
def test_a_level_is_played_by_keyboard_and_is_accessible(stage, size, dark):
    page = stage.show("rx.puzzle(1)", size=size, dark=dark)
    drawing, voice = page.locator(".rx-map-stage"), page.locator(".rx-map-voice")
    place = on_map(page, "return view.scene.graph.find('Nan') + 1") - 1
    expect(drawing).to_be_in_viewport(ratio=1)
    for key in ["PageDown", "PageUp", *["PageDown"] * place]:
        drawing.press(key)
    drawing.press("Enter")
    expect(voice).to_contain_text("Nan, seed")
    page.get_by_role("button", name="Run", exact=True).press("Enter")
    expect(page.get_by_role("status").filter(has_text="Perfect")).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect_accessible(page)

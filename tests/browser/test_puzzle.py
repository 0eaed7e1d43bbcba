"""Play Beat the algorithm with a real mouse."""

import pytest

pytestmark = pytest.mark.browser


def click_node(page, name):
    dot = page.wait_for_function(
        """name => [...document.querySelectorAll('.rx-canvas .dot')]
            .find(dot => dot.parentNode.__data__.name === name)""",
        arg=name,
    )
    dot.as_element().click()


def test_a_player_can_beat_greedy(show):
    from playwright.sync_api import expect

    page = show("import rash_explorer as rx\nrx.puzzle(4)")
    status, scores = page.locator(".rx-status"), page.locator(".rx-scores tbody tr")

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def seed(name, placed):
        click_node(page, name)
        expect(status).to_contain_text(placed)

    expect(page.get_by_role("button", name="Run", exact=True)).to_be_disabled()
    seed("Bo", "1 of 2 placed: Bo")
    seed("Ana", "2 of 2 placed: Bo, Ana")
    press("Run")
    expect(status).to_contain_text("Level with greedy")
    expect(scores).to_have_text(["No seeds2.400", "You0.400", "Greedy0.400", "The best0.000"])
    expect(page.locator(".rx-clock")).to_have_text("step 10 of 10")
    expect(page.locator(".rx-people .rx-good")).to_have_count(5)

    press("Hint")
    seed("Bo", "1 of 2 placed: Ana")
    expect(status).to_contain_text("Hint: The best single speaker")
    seed("Cy", "2 of 2 placed: Ana, Cy")
    press("Run")
    expect(status).to_contain_text("You beat the algorithm")
    expect(page.locator(".rx-people .rx-good")).to_have_count(6)
    expect(page.locator(".rx-total")).to_have_text("★ 3 of 21")

    press("Greedy's")
    expect(status).to_contain_text("greedy's seeds: Bo, Ana")
    expect(page.locator(".rx-people .rx-good")).to_have_count(5)
    press("Next level")
    expect(page.locator(".rx-story")).to_contain_text("5. It takes two")
    expect(scores).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

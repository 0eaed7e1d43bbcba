"""The explorer, the map, upload and the puzzle in a browser, on the packages that Colab has."""

from contextlib import contextmanager

import ipywidgets
import pytest

import rash_explorer as rx
from tests.browser.driver import button, chromium, part
from tests.browser.map_driver import click_node, expect, expect_colours, go_to_step, press
from tests.colab import standin
from tests.colab.classic import ClassicNotebooks

pytestmark = pytest.mark.browser

FIRST_CELL = f"""
import runpy
colab = runpy.run_path({standin.__file__!r})["imitate_colab"]()
import rash_explorer as rx
"""


@pytest.fixture(scope="module")
def show(tmp_path_factory):
    assert ipywidgets.__version__.startswith("7."), "Run these tests with: bash .ci/run colab"

    @contextmanager
    def page_of(code):
        enabled = "shown = " + code + "\nassert colab.enabled\nshown"
        with notebooks.page(browser, [FIRST_CELL, enabled]) as page:
            yield page

    with chromium() as browser, ClassicNotebooks(tmp_path_factory.mktemp("classic")) as notebooks:
        yield page_of


def test_the_explorer_draws_explains_searches_saves_and_opens_a_file(show):
    mill = rx.Scenario.from_dataset("rumour-mill")
    with show("rx.explore()") as page:
        go_to_step(page, 20)
        expect_colours(page, mill, 20)
        click_node(page, "Gus")
        expect(page.locator(".rx-verdict")).to_contain_text(mill.run().explain("Gus", 19).summary)

        # These three run on threads, so their results show only if the page asks for them.
        press(page, "Protect")
        expect(page.locator(".rx-body")).to_contain_text(f"{mill.select().reduction:.1f}%")
        press(page, "Sweep")
        page.locator("[aria-label^='mean λ 1, mean θ 1: ']").wait_for()
        press(page, "Show code & download")
        with page.expect_download() as download:
            part(page, "export-scenario").get_by_role("button", name="JSON").click()
        assert rx.Scenario.load(download.value.path()).network == mill.network

        press(page, "Open a file")
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Choose a file").first.click()
        ties = b"from,to,sign\nana,bo,1\nbo,cy,-1\n"
        chooser.value.set_files({"name": "ties.csv", "mimeType": "text/csv", "buffer": ties})
        expect(page.locator(".rx-upload-counts")).to_have_text("3 nodes, 2 edges, 1 hostile")
        press(page, "Use this network")
        expect(page.locator(".rx-story:visible")).to_contain_text("3 nodes")


def test_a_puzzle_is_solved(show):
    with show("rx.puzzle(1)") as page:
        click_node(page, "Nan")
        button(page, "Run").click()
        expect(page.locator(".rx-status")).to_contain_text("Perfect")

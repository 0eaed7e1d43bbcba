"""The upload, in Chromium."""

import pytest

from tests.browser.driver import expect_accessible
from tests.networks.samples import CASES

pytestmark = pytest.mark.browser


@pytest.fixture
def page(explorer_page):
    page = explorer_page()
    page.get_by_text("Open a file", exact=True).click()
    return page


def upload(page, button, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_a_file_is_previewed_corrected_and_opened(page):
    from playwright.sync_api import expect

    use = page.get_by_role("button", name="Use this network")
    counts, error = page.locator(".rx-upload-counts"), page.locator(".rx-upload-error")

    upload(page, "Choose a file", "ties.csv", b"from,to,sign,note\n1,2,+,<b>x</b>\n1,2,-,$a$\n")
    expect(error).to_contain_text("lines 2 and 3. Settle it with “Repeated")
    expect(use).to_be_disabled()
    expect(page.locator(".rx-upload-rows td").nth(3)).to_have_text("<b>x</b>")
    expect(page.get_by_label("Sign", exact=True)).to_have_value("Auto: sign")
    expect_accessible(page, ".rx-upload")
    page.get_by_label("Repeated pairs").select_option("Keep the last")
    expect(counts).to_have_text("2 nodes, 1 edge, 1 hostile")
    page.get_by_label("Direction").select_option("Undirected")
    expect(counts).to_have_text("2 nodes, 2 edges, 2 hostile")
    upload(page, "Add a node table", "people.csv", b"id,name,theta\n1,Ana,0.2\n2,Bo,0.3\n")
    expect(counts).to_contain_text("threshold")

    # Past the 10 MiB that a Jupyter server takes by default, and with the corrections forgotten.
    rows = (b"%d,%d,-1,%s\n" % (i, i + 1, b"x" * 1000) for i in range(12_000))
    upload(page, "Choose a file", "large.csv", b"from,to,sign,note\n" + b"".join(rows))
    expect(counts).to_have_text("12,001 nodes, 12,000 edges, 12,000 hostile")

    upload(page, "Choose a file", "waves.paj", (CASES / "two-networks.paj").read_bytes())
    expect(error).to_contain_text("'Spring' and 'Autumn'")
    page.get_by_label("Layer").select_option("Autumn")
    expect(counts).to_have_text("3 nodes, 3 edges, 2 hostile")
    use.click()
    expect(page.locator(".rx-story")).to_contain_text("3 nodes and 3 edges")

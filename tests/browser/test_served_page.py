"""The page that ``rash-explorer explore`` serves, from its start to the end of its server."""

import json
import os
import re
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from tests.browser.driver import blank_page, button, isolated, number, part, set_slider
from tests.browser.map_driver import expect

pytestmark = pytest.mark.browser


def test_edits_outlast_a_lost_kernel_and_a_lost_server_is_shown(browser, tmp_path):
    (tmp_path / "ties.csv").write_text("from;to;sign\nann;bob;friend\nbob;cat;foe\n")
    # Neither PATH nor the installed python3 kernel leads to this interpreter.
    env = os.environ | isolated(tmp_path) | {"PATH": str(tmp_path)}
    (kernel := tmp_path / "jupyter_data_dir/kernels/python3").mkdir(parents=True)
    spec = {"argv": ["none"], "display_name": "", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec))
    words = ["-m", "rash_explorer", "explore", "ties.csv", "--no-browser", "--port=0"]
    with (
        subprocess.Popen(
            [sys.executable, *words], cwd=tmp_path, env=env, stdout=subprocess.PIPE, text=True
        ) as process,
        blank_page(browser) as page,
    ):
        try:
            url = process.stdout.readline().split()[-1]
            page.goto(url.split("?")[0])
            assert "/login" in page.url
            page.goto(url)
            expect(part(page, "story")).to_contain_text("3 nodes and 2 edges, of which 1 hostile")
            set_slider(page, "threshold", 0.77)
            page.wait_for_function("Object.values(sessionStorage).join().includes('0.77')")

            # Leaving the page stops its kernel. Here the page stays, and sees that happen.
            page.evaluate("dispatchEvent(new Event('beforeunload'))")
            expect(part(page, "lost")).to_contain_text("Python has stopped")
            expect(part(page, "page")).to_have_css("filter", "grayscale(1)")
            with page.expect_navigation():
                button(page, "Reload").click()
            expect(number(page, "threshold")).to_have_value("0.77")
            expect(page.locator(".rx-lost")).to_have_count(0)
        finally:
            process.terminate()
        expect(part(page, "lost")).to_contain_text("start it again")
    assert process.returncode == 0


def test_voila_loads_while_python_works_and_needs_no_other_host(browser, notebooks, tmp_path):
    go = tmp_path / "go"
    cells = [
        f"import os, time\nwhile not os.path.exists({str(go)!r}): time.sleep(0.05)",
        "import ipywidgets\nipywidgets.Button(description='Ready')",
    ]
    url = notebooks.server("voila").url(notebooks.write(cells)) + "&theme=JupyterLab Dark"
    with blank_page(browser) as page:
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        with page.expect_response(re.compile(r"/\d+\.voila\.js")):  # which voila.js asks for
            page.goto(url, wait_until="commit")
        go.touch()
        expect(page.get_by_role("button", name="Ready")).to_be_visible()
        expect(page.locator("body")).to_have_css("background-color", "rgb(17, 17, 17)")
        with page.expect_response(lambda response: "shutdown" in response.url) as stopped:
            page.evaluate("dispatchEvent(new Event('beforeunload'))")
    assert stopped.value.ok
    assert sum(address.endswith("/voila.js") for address in asked) == 1
    assert {urlsplit(a).netloc for a in asked if a.startswith("http")} == {urlsplit(url).netloc}

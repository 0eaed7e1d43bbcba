"""From opening the address to a drawn network, against a Voilà page with one slider.

Both pages come from one server, started as ``rash-explorer`` starts it. Each visit has a new
kernel and an empty browser cache. The clock is the page's own, from the start of navigation.
"""

import os
import statistics
import tempfile
from pathlib import Path

import nbformat

from benchmarks.timing import header, row
from rash_explorer.cli.server import running
from tests.browser.driver import blank_page, chromium, isolated

VISITS = 7
TARGET = 1.2
# The code of each page, and what is true once it can be seen.
PAGES = {
    "One slider": (
        "import ipywidgets\nipywidgets.FloatSlider()",
        "document.querySelector('.noUi-handle')?.checkVisibility()",
    ),
    "The explorer": (
        "import rash_explorer as rx\nrx.explore()",
        """(map => map?.checkVisibility() && map.view?.scene.camera.width && !map.view.frameRequest)
        (document.querySelector('.rx-map'))""",
    ),
}


def visit(browser, url, shown):
    """Return the seconds until Python's answer has arrived, and until the page is drawn."""
    with blank_page(browser) as page:
        page.goto(url, wait_until="commit")
        drawn = page.wait_for_function(f"() => ({shown}) && performance.now()").json_value()
        answered = page.evaluate("performance.getEntriesByType('navigation')[0].responseEnd")
        page.wait_for_timeout(300)
        with page.expect_response(lambda response: "shutdown" in response.url):
            page.evaluate("dispatchEvent(new Event('beforeunload'))")
    return answered / 1000, drawn / 1000


def main():
    """Visit the pages in turns, after one visit each that warms the server and is not counted."""
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        for title, (code, _) in PAGES.items():
            notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, folder / f"{title}.ipynb")
        # An installed package has its bytecode, so neither page should pay for compiling it.
        cache = os.environ.get("PYTHONPYCACHEPREFIX", str(folder / "bytecode"))
        env = isolated(folder) | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        with running("voila", folder, port=0, env=env) as server:
            rounds = [
                [visit(browser, server.url(f"{t}.ipynb"), shown) for t, (_, shown) in PAGES.items()]
                for _ in range(VISITS + 1)
            ][1:]
    header("Page", "Python (s)", "Drawn (s)")
    for title, times in zip(PAGES, zip(*rounds, strict=True), strict=True):
        row(title, *(f"{statistics.median(column):.2f}" for column in zip(*times, strict=True)))
    ratio = statistics.median(ours[1] / slider[1] for slider, ours in rounds)
    print(f"\nMedian ratio of {VISITS} pairs of visits: {ratio:.2f} (target: at most {TARGET})")


if __name__ == "__main__":
    main()

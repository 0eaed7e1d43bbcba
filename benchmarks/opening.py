"""From opening the address to a drawn network, against a Voilà page with one slider.

The yardstick has Voilà's usual template and ipykernel's usual start. The explorer is served as
``rash-explorer`` serves it. So is a second slider, which shows how much that way of serving gains.
Each visit has a new kernel and an empty browser cache. The clock is the page's own, from the start
of navigation. The exit status is 1 if the target is missed.
"""

import os
import statistics
import sys
import tempfile
from pathlib import Path

import nbformat
from ipykernel.kernelspec import write_kernel_spec

from benchmarks.timing import header, row
from rash_explorer.cli.server import running
from tests.browser.driver import blank_page, chromium, isolated

VISITS = 7
TARGET = 1.2
# The code of a page, and what is true once it can be seen.
SLIDER = (
    "import ipywidgets\nipywidgets.FloatSlider()",
    "document.querySelector('.noUi-handle')?.checkVisibility()",
)
EXPLORER = (
    "import rash_explorer as rx\nrx.explore()",
    """(map => map?.checkVisibility() && map.view?.scene.camera.width && !map.view.frameRequest)
    (document.querySelector('.rx-map'))""",
)
# Each page, with the name of its kernel and any override of the template.
PAGES = {
    "One slider, plain Voilà": (*SLIDER, "plain", {"template": "lab"}),
    "One slider, served our way": (*SLIDER, "python3", {}),
    "The explorer": (*EXPLORER, "python3", {}),
}


def visit(browser, url, shown):
    """Return the seconds until Python's answer has arrived, and until the page is drawn."""
    with blank_page(browser) as page:
        page.wait_for_timeout(1500)  # a new window keeps Chromium busy for a while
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
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        write_kernel_spec(folder / "kernels" / "plain", overrides={"argv": command})
        shown = {}
        for number, (code, seen, kernel, voila) in enumerate(PAGES.values()):
            metadata = {"kernelspec": {"name": kernel, "display_name": kernel}, "voila": voila}
            cells = [nbformat.v4.new_code_cell(code)]
            notebook = nbformat.v4.new_notebook(cells=cells, metadata=metadata)
            nbformat.write(notebook, folder / f"{number}.ipynb")
            shown[f"{number}.ipynb"] = seen
        # An installed package has its bytecode, so neither page should pay for compiling it.
        cache = os.environ.get("PYTHONPYCACHEPREFIX", str(folder / "bytecode"))
        env = isolated(folder) | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        with running("voila", folder, port=0, env=env | {"JUPYTER_PATH": name}) as server:
            rounds = [
                [visit(browser, server.url(file), seen) for file, seen in shown.items()]
                for _ in range(VISITS + 1)
            ][1:]
    header("Page", "Python (s)", "Drawn (s)")
    for title, times in zip(PAGES, zip(*rounds, strict=True), strict=True):
        row(title, *(f"{statistics.median(column):.2f}" for column in zip(*times, strict=True)))
    plain, served = (statistics.median(one[2][1] / one[i][1] for one in rounds) for i in (0, 1))
    print(f"\nMedian of {VISITS} ratios to plain Voilà: {plain:.2f} (target: at most {TARGET})")
    print(f"Median of {VISITS} ratios to the slider served our way: {served:.2f}")
    return int(plain > TARGET)


if __name__ == "__main__":
    sys.exit(main())

"""Use an installed wheel outside the checkout: the command line, the explorer and the lessons.

python .ci/check_wheel.py PATH/TO/rash-explorer
"""

import json
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser.driver import blank_page, chromium, isolated  # noqa: E402
from tests.browser.map_driver import on_map  # noqa: E402


@contextmanager
def served(command, scratch):
    """Yield the address that a serving command prints."""
    environment = {"PATH": "/usr/bin:/bin", "HOME": str(scratch), **isolated(scratch)}
    with subprocess.Popen(
        [*command, "--no-browser"], cwd=scratch, env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield next(line.split()[1] for line in server.stdout if line.startswith("Open "))
        finally:
            server.terminate()


def notebooks_in(folder):
    names = (path.relative_to(folder) for path in folder.rglob("*.ipynb"))
    return {name for name in names if ".ipynb_checkpoints" not in name.parts}


def main(program, scratch):
    pick = json.loads(subprocess.check_output([program, "select", "ba", "--json"], cwd=scratch))
    assert pick["exact"], pick
    assert pick["reduction"] > 0, pick
    subprocess.run([program, "info"], cwd=scratch, check=True)

    with chromium() as browser:
        with served([program], scratch) as url, blank_page(browser) as page:
            page.goto(url)
            page.locator(".rx-slider-susceptibility").wait_for()
            on_map(page, "return view.scene.graph.size")
        copy = scratch / "lessons"
        with served([program, "lab", copy], scratch) as url, blank_page(browser) as page:
            page.goto(url)
            page.locator(".jp-Notebook h1").first.wait_for()

    shipped, written = notebooks_in(copy), notebooks_in(ROOT / "notebooks")
    assert shipped == written, shipped ^ written
    print(f"select, the explorer and lab work, with {len(shipped)} notebooks.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))

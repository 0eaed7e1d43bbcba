"""Install the wheel with no extras into a fresh environment, and use it outside the checkout.

    python .ci/check_wheel.py SCRATCH_FOLDER [REQUIREMENT]

REQUIREMENT, such as a git URL, is installed in place of the wheel.
"""

import json
import subprocess
import sys
import venv
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser.driver import blank_page, chromium, isolated  # noqa: E402


def install(scratch, requirement):
    venv.create(scratch / "venv", with_pip=True)
    pip = [scratch / "venv/bin/pip", "--quiet"]
    if requirement is None:
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT], check=True)
        (requirement,) = scratch.glob("*.whl")
    subprocess.run([*pip, "install", "--no-compile", requirement], check=True)
    return scratch / "venv/bin/rash-explorer"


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


def main(scratch, requirement=None):
    scratch = Path(scratch).resolve()
    program = install(scratch, requirement)

    pick = json.loads(subprocess.check_output([program, "select", "ba", "--json"], cwd=scratch))
    assert pick["exact"], pick
    assert pick["reduction"] > 0, pick
    subprocess.run([program, "info"], cwd=scratch, check=True)

    with chromium() as browser:
        with served([program], scratch) as url, blank_page(browser) as page:
            page.goto(url)
            page.locator(".rx-slider-susceptibility input[type=range]").wait_for()
            page.locator(".dot").first.wait_for()
        copy = scratch / "lessons"
        with served([program, "lab", copy], scratch) as url, blank_page(browser) as page:
            page.goto(url)
            page.locator(".jp-Notebook h1").first.wait_for()

    shipped, written = notebooks_in(copy), notebooks_in(ROOT / "notebooks")
    assert shipped == written, shipped ^ written
    print(f"select, the explorer and lab work, with {len(shipped)} notebooks.")


if __name__ == "__main__":
    main(*sys.argv[1:])

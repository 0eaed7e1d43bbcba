"""How soon picks follow a slider on a real network, against the search alone.

Run from the repository's root: python -m benchmarks.follow
On one CPU, which the browser then shares:   taskset -c 0 python -m benchmarks.follow

A move is timed in the page, from letting go of the slider to the end of the first frame that
shows all k new picks, provisional or exact. Each move comes straight after the one before, so it
must also cancel any exact search that is still running. The yardstick is the quicker of exact and
screened `select_seeds` at the same settings, in this process. The target is a ratio of at most 2.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

import rash_explorer as rx
from tests.browser.driver import Notebooks, Stage, chromium

from .timing import header, row, timed

TARGET = 2.0
# Each slider, with the setting that it changes and its new value.
MOVES = [
    ("beta", "beta", 0.8),
    ("p", "p", 2.0),
    ("threshold", "mean_threshold", 0.2),
    ("adaptation", "mean_adaptation", 0.03),
    ("susceptibility", "mean_susceptibility", 0.1),
]

# Resolves with the milliseconds until the picks are drawn, and the longest frame on the way.
TIME_MOVE = """async ([name, value, k]) => {
    const frame = () => new Promise(requestAnimationFrame);
    const text = () => document.querySelector('.rx-headline').textContent;
    const box = document.querySelector(`.rx-slider-${name} .rx-range-value`);
    const began = performance.now();
    let last = began, longest = 0, changed = false;
    box.value = value;
    box.dispatchEvent(new Event('change', {bubbles: true}));
    const done = () => text().includes(`with ${k} seeds`) && !/updating|stale|so far/.test(text());
    while (!changed || !done()) {
        await frame();
        changed ||= !done();
        longest = Math.max(longest, performance.now() - last);
        last = performance.now();
    }
    await frame();
    return [performance.now() - began, longest];
}"""


def bare_seconds(scenario):
    """Time the quicker search. Exact search is given up once it has lost."""
    screened = timed(lambda: scenario.select(method="screened", progress=False))[0]

    def give_up(progress):
        if progress.seconds > screened:
            raise KeyboardInterrupt

    return min(screened, timed(lambda: scenario.select(progress=give_up))[0])


def quieten(page):
    """Stop the exact search that follows provisional picks, which would slow the yardstick."""
    page.evaluate(
        """() => [...document.querySelectorAll('.rx-question .rx-run button')]
            .find(one => one.textContent.includes('Cancel') && one.offsetParent)?.click()"""
    )
    page.locator(".rx-question .rx-meter").wait_for(state="detached")


def measure(stage, name, hostile, k):
    """Print a row for a network, and return its ratio."""
    scenario = rx.Scenario.from_dataset(name).replace(hostile=hostile, k=k)
    page = stage.show(
        f"rx.explore(rx.Scenario.from_dataset({name!r}).replace(hostile={hostile!r}, k={k}))"
    )
    page.locator(".rx-question .rx-primary").click()
    page.locator(".rx-headline h4", has_text=f"with {k} seeds", has_not_text="so far").wait_for()
    moves = [page.evaluate(TIME_MOVE, [slider, value, k]) for slider, _, value in MOVES]
    quieten(page)
    for method in ("greedy", "screened"):
        scenario.select(method=method, k=2, progress=False)  # loads the compiled kernels
    bare = []
    for _, setting, value in MOVES:
        scenario = scenario.replace(**{setting: value})
        bare.append(bare_seconds(scenario))
    drawn, longest = np.transpose(moves) / [[1000], [1]]
    ratios = drawn / bare
    spread = f"{np.median(ratios):.2f}× ({ratios.min():.2f} to {ratios.max():.2f})"
    medians = (f"{np.median(seconds):.2f} s" for seconds in (drawn, bare))
    row(name, hostile, *medians, spread, f"{longest.max():.0f} ms")
    return np.median(ratios)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("networks", nargs="*", default=["bitcoin-alpha", "bitcoin-otc"])
    parser.add_argument("-k", type=int, default=10, help="by default, what the explorer opens with")
    options = parser.parse_args()
    header("Network", "Foes", "Release to picks drawn", "Search alone", "Ratio", "Longest frame")
    with (
        tempfile.TemporaryDirectory() as folder,
        Notebooks(Path(folder)) as notebooks,
        chromium() as browser,
        notebooks.page(browser, Stage.CODE) as page,
    ):
        stage = Stage(page)
        ratios = [
            measure(stage, name, hostile, options.k)
            for name in options.networks
            for hostile in ("relay", "oppose")
        ]
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())

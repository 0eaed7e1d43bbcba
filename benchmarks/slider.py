"""Slider-to-paint time of the explorer, against a bare slider that recolours a bare scatter.

Run from the repository's root: python -m benchmarks.slider

Both pages are served by one Voilà and open in one Chromium, and take turns. A move is timed in
the page, from the slider's change to the end of the first frame in which a node has its new
colour. The target is a ratio of medians of at most 2.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from tests.browser.driver import Notebooks, chromium

TARGET = 2.0
ROUNDS, MOVES = 6, 15

BARE = """
import bqplot, ipywidgets, numpy as np
from rash_explorer.plots.palette import state_colours
scales = {"x": bqplot.LinearScale(), "y": bqplot.LinearScale()}
dots = bqplot.Scatter(x=np.arange(12), y=np.arange(12) % 3, scales=scales)
slider = ipywidgets.FloatSlider(min=0, max=1, step=0.01).add_class("rx-slider-susceptibility")
slider.observe(lambda change: setattr(dots, "colors", state_colours([change.new] * 12)), "value")
ipywidgets.VBox([slider, bqplot.Figure(marks=[dots])])
"""
EXPLORER = """
import rash_explorer as rx
explorer = rx.explore()
explorer.step = 10
explorer
"""
TIME_MOVES = """async moves => {
    const slider = document.querySelector('.rx-slider-susceptibility .noUi-target').noUiSlider;
    const fills = () => [...document.querySelectorAll('.dot')].map(dot => dot.style.fill).join();
    const times = [];
    for (let move = 0; move < moves; move++) {
        // An uneven pause, so that the moves do not fall into step with the frames.
        await new Promise(done => setTimeout(done, 150 + 7 * move));
        const before = fills(), began = performance.now();
        await new Promise(done => {
            const watcher = new MutationObserver(() => {
                if (fills() === before) return;
                watcher.disconnect();
                // A task that is posted from a frame's callback runs once that frame is painted.
                requestAnimationFrame(() => {
                    const channel = new MessageChannel();
                    channel.port1.onmessage = done;
                    channel.port2.postMessage(0);
                });
            });
            watcher.observe(document.querySelector('.bqplot'), {attributes: true, subtree: true});
            slider.set(slider.get() < 0.5 ? 0.7 : 0.3);
        });
        times.push(performance.now() - began);
    }
    return times;
}"""


def main() -> int:
    with (
        tempfile.TemporaryDirectory() as folder,
        Notebooks(Path(folder)) as notebooks,
        chromium() as browser,
        notebooks.page(browser, BARE) as bare,
        notebooks.page(browser, EXPLORER) as explorer,
    ):
        pages = {"bare slider and scatter": bare, "explorer, default toy": explorer}
        times: dict[str, list[float]] = {name: [] for name in pages}
        for page in pages.values():
            page.locator(".dot").first.wait_for()
            page.evaluate(TIME_MOVES, 5)  # warm up
        for _ in range(ROUNDS):
            for name, page in pages.items():
                times[name] += page.evaluate(TIME_MOVES, MOVES)
    for name, values in times.items():
        low, median, high = statistics.quantiles(values)
        print(f"{name:25} median {median:5.1f} ms, quartiles {low:.1f} to {high:.1f}")
    floor, ours = map(statistics.median, times.values())
    print(f"ratio {ours / floor:.2f} over {ROUNDS * MOVES} moves each (target: {TARGET:g} or less)")
    return int(ours > TARGET * floor)


if __name__ == "__main__":
    sys.exit(main())

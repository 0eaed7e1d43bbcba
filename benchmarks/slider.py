"""Slider-to-paint time of the explorer's opening toy, against the last release with bqplot's map.

Run from the root of a Git checkout: python -m benchmarks.slider
That release needs `pip install bqplot`.

Both pages are served by one Voilà and open in one Chromium, and take turns. A move of λ is timed in
the page, from the slider's change to the end of the first frame in which the nodes have their new
colours. The target is a ratio of medians of at most 1.
"""

import importlib.util
import io
import statistics
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from tests.browser.driver import Notebooks, chromium
from tests.browser.map_driver import on_map

RELEASE = "c412db7"
TARGET = 1.0
ROUNDS, MOVES = 6, 15

EXPLORER = """
import sys
sys.path.insert(0, {folder!r})
import rash_explorer as rx
assert rx.__file__.startswith({folder!r})
explorer = rx.explore()
explorer.step = 10
explorer
"""
# Each of these moves the slider, and calls `painted` within the frame that shows the result.
MOVE_IN_RELEASE = """(value, painted) => {
    const fills = () => [...document.querySelectorAll('.dot')].map(dot => dot.style.fill).join();
    const before = fills();
    const watcher = new MutationObserver(() => {
        if (fills() === before) return;
        watcher.disconnect();
        requestAnimationFrame(painted);
    });
    watcher.observe(document.querySelector('.bqplot'), {attributes: true, subtree: true});
    document.querySelector('.rx-slider-susceptibility .noUi-target').noUiSlider.set(value);
}"""
MOVE_NOW = """(value, painted) => {
    const {view} = document.querySelector('.rx-map'), before = view.scene.levels.join();
    view.paint = now => {
        view.constructor.prototype.paint.call(view, now);
        if (view.scene.levels.join() === before) return;
        delete view.paint;
        painted();
    };
    const slider = document.querySelector('.rx-slider-susceptibility input[type=range]');
    slider.value = Number(slider.min) + value * (slider.max - slider.min);
    for (const name of ['input', 'change']) slider.dispatchEvent(new Event(name, {bubbles: true}));
}"""
TIME_MOVES = """async count => {
    const times = [];
    for (let done = 0; done < count; done++) {
        // An uneven pause, so that the moves do not fall into step with the frames.
        await new Promise(resolve => setTimeout(resolve, 150 + 7 * done));
        window.high = !window.high;
        const began = performance.now();
        await new Promise(resolve => (MOVE)(high ? 0.7 : 0.3, () => {
            // A task that is posted from a frame's callback runs once that frame is painted.
            const channel = new MessageChannel();
            channel.port1.onmessage = resolve;
            channel.port2.postMessage(0);
        }));
        times.push(performance.now() - began);
    }
    return times;
}"""


def unpack_release(folder):
    command = ["git", "archive", "--format=zip", RELEASE, "rash_explorer"]
    archive = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return str(folder)


def main() -> int:
    if not importlib.util.find_spec("bqplot"):
        sys.exit(f"The release {RELEASE} draws with bqplot. Run: pip install bqplot")
    with (
        tempfile.TemporaryDirectory() as folder,
        Notebooks(Path(folder)) as notebooks,
        chromium() as browser,
        notebooks.page(browser, EXPLORER.format(folder=unpack_release(Path(folder, "old")))) as old,
        notebooks.page(browser, EXPLORER.format(folder=str(Path.cwd()))) as new,
    ):
        old.locator(".dot").first.wait_for()
        on_map(new, "return true")
        pages = {f"release {RELEASE}": (old, MOVE_IN_RELEASE), "this checkout": (new, MOVE_NOW)}
        times: dict[str, list[float]] = {name: [] for name in pages}
        for turn in range(ROUNDS + 1):
            for name, (page, move) in pages.items():
                taken = page.evaluate(TIME_MOVES.replace("MOVE", move), MOVES)
                times[name] += taken if turn else []  # the first turn warms up
    for name, values in times.items():
        low, median, high = statistics.quantiles(values)
        print(f"{name:16} median {median:5.1f} ms, quartiles {low:.1f} to {high:.1f}")
    before, now = map(statistics.median, times.values())
    print(f"ratio {now / before:.2f} over {ROUNDS * MOVES} moves each (target: {TARGET:g} or less)")
    return int(now > TARGET * before)


if __name__ == "__main__":
    sys.exit(main())

"""The map of Epinions in the whole explorer: its frame rate while playing, and its memory.

Run from the repository's root: python -m benchmarks.playback

Ten hubs are seeded, and foes oppose. The target is 80% of the frame rate of an empty animation loop
on the same page. Voilà and its kernel together must fit in Binder's 2 GB, from loading the network,
through a layout that comes from no cache, to the end of playing. The browser runs on the user's
computer, so its memory does not count. The browser draws without a GPU and needs about one core to
itself: on a busy machine the frame rate means nothing.
"""

import sys
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tests.browser.driver import Notebooks, chromium
from tests.browser.map_driver import go_to_step, on_map, press

from .timing import header, row

TARGET, MOST_MEGABYTES = 0.8, 2000
VIEWS = [("Awareness", "Ties"), ("Harm", "Risk"), ("Change", "Ties")]

EXPLORER = """
from pathlib import Path
import rash_explorer as rx
from rash_explorer.scenarios import layout_cache
layout_cache.cache_folder = lambda: Path({folder!r})
network = rx.load_dataset("epinions")
hubs = [network.nodes[node] for node in network.out_degree.argsort()[-10:]]
rx.explore(rx.Scenario(network, seeds=hubs, hostile="oppose"))
"""
FRAMES_A_SECOND = """async milliseconds => {
    const frame = () => new Promise(requestAnimationFrame), began = await frame();
    let [frames, now] = [0, began];
    while (now - began < milliseconds) [frames, now] = [frames + 1, await frame()];
    return 1000 * frames / (now - began);
}"""


@contextmanager
def watching_memory(pid):
    """Yield a list that fills with the megabytes that a process and its children hold."""
    samples, over = [], threading.Event()

    def watch():
        while not over.wait(0.1):
            with suppress(psutil.NoSuchProcess):
                family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
                samples.append(sum(process.memory_info().rss for process in family) / 1e6)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield samples
    finally:
        over.set()


def frame_rates(page, color, position):
    """Return the frames a second at rest, and over nine of the ten seconds that a run plays."""
    press(page, color)
    press(page, position)
    go_to_step(page, 0)
    on_map(page, "return true")
    at_rest = page.evaluate(FRAMES_A_SECOND, 2000)
    press(page, "Play")
    playing = page.evaluate(FRAMES_A_SECOND, 9000)
    on_map(page, "return view.scene.step === view.scene.course.horizon")
    return at_rest, playing


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Notebooks(Path(folder)) as notebooks,
        chromium() as browser,
        watching_memory(notebooks.server("voila").process.pid) as megabytes,
    ):
        began = time.perf_counter()
        with notebooks.page(browser, EXPLORER.format(folder=folder)) as page:
            nodes = on_map(page, "return view.scene.visible.length")
            print(f"{nodes:,} nodes drawn by risk after {time.perf_counter() - began:.0f} s")
            on_map(page, "return view.scene.towardsRisk === 0")
            print(f"and by ties, with their edges, after {time.perf_counter() - began:.0f} s")
            header("Colour", "Position", "Empty loop", "Playing", "Share")
            shares = []
            for view in VIEWS:
                at_rest, playing = frame_rates(page, *view)
                shares.append(playing / at_rest)
                row(*view, f"{at_rest:.1f} /s", f"{playing:.1f} /s", f"{shares[-1]:.0%}")
    print(f"\nLowest share {min(shares):.0%} (target: {TARGET:.0%} or more)")
    print(f"Peak memory of Voilà and its kernel {max(megabytes):.0f} MB (limit: {MOST_MEGABYTES})")
    return int(min(shares) < TARGET or max(megabytes) > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())

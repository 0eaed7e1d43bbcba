"""Record docs/images/explorer.gif from the real explorer, in Voilà and Chromium.

Run from the repository's root: python -m docs.images.record
It needs the Bitcoin Alpha dataset. Waits for a search are left out of the recording.
"""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageChops, ImageDraw
from playwright.sync_api import Locator, Page
from scipy.spatial import KDTree

from tests.browser.driver import Notebooks, chromium
from tests.browser.map_driver import go_to_step, on_map, press

SIZE = {"width": 1280, "height": 720}
POINTER = [(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)]
PATIENCE = 600_000  # milliseconds to wait for a search


class Film:
    """Screenshots taken once the page is still, with the pointer drawn in."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.pointer = (640.0, 400.0)
        self.frames: list[tuple[Image.Image, int]] = []
        self.still = self._screenshot()

    def _screenshot(self) -> Image.Image:
        return Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")

    def shoot(self, milliseconds: int) -> None:
        on_map(self.page, "return true")
        while True:
            self.page.wait_for_timeout(500)
            before, self.still = self.still, self._screenshot()
            if ImageChops.difference(before, self.still).getbbox() is None:
                return self._add(milliseconds)

    def _add(self, milliseconds: int) -> None:
        frame, (x, y) = self.still.copy(), self.pointer
        ImageDraw.Draw(frame).polygon([(x + a, y + b) for a, b in POINTER], "#1f2933", "white")
        self.frames.append((frame, milliseconds))

    def glide(self, target: Locator) -> None:
        box, (x, y) = target.bounding_box(), self.pointer
        across, down = box["x"] + box["width"] / 2 - x, box["y"] + box["height"] / 2 - y
        for share in (0.1, 0.3, 0.55, 0.8, 0.95, 1):
            self.pointer = (x + share * across, y + share * down)
            self._add(50)
        self.page.mouse.move(*self.pointer)

    def click(self, name: str, milliseconds: int, until: str = "") -> None:
        self.glide(self.page.get_by_role("button", name=name, exact=True))
        self.page.mouse.click(*self.pointer)
        if until:
            self.page.wait_for_timeout(2000)  # for the text to go, if it was there before
            self.page.get_by_text(until).first.wait_for(timeout=PATIENCE)
        self.shoot(milliseconds)

    def play(self, steps: list[int], milliseconds: int) -> None:
        """Drag through a run. A few chosen steps make a far smaller file than Play would."""
        scrubber = self.page.get_by_role("slider", name="Step", exact=True)
        track, last = scrubber.bounding_box(), int(scrubber.get_attribute("max"))
        for step in steps:
            along = 8 + step / last * (track["width"] - 16)
            self.pointer = (track["x"] + along, track["y"] + track["height"] / 2)
            go_to_step(self.page, step)
            self.shoot(milliseconds)

    def choose(self, network: str) -> None:
        self.glide(menu := self.page.locator(".rx-networks select"))
        menu.select_option(label=network)
        self.page.wait_for_timeout(2000)

    def save(self, path: Path) -> None:
        # One palette for all frames lets the file hold only what changes between them.
        width, height = self.still.size
        strip = Image.new("RGB", (width, height * len(self.frames)))
        for count, (frame, _) in enumerate(self.frames):
            strip.paste(frame, (0, count * height))
        strip = in_255_colours(strip)
        first, *rest = (
            strip.crop((0, y, width, y + height)) for y in range(0, strip.height, height)
        )
        durations = [milliseconds for _, milliseconds in self.frames]
        first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)


def in_255_colours(image: Image.Image) -> Image.Image:
    """Keep the commonest colours exactly, and spread the rest so that colour scales stay smooth."""
    counts, colours = zip(*sorted(image.getcolors(2**24), reverse=True), strict=True)
    colours = np.array(colours, dtype=np.uint8)
    sample = np.repeat(colours, np.sqrt(counts).astype(int), axis=0)
    others = Image.fromarray(sample[None]).quantize(235, kmeans=1).getpalette()
    palette = np.vstack([colours[:20], np.reshape(others, (-1, 3))])
    nearest = np.zeros((256, 256, 256), dtype=np.uint8)
    nearest[*colours.T] = KDTree(palette).query(colours)[1]
    reduced = Image.fromarray(nearest[*np.moveaxis(np.asarray(image), 2, 0)])
    reduced.putpalette(palette.astype(np.uint8).tobytes())
    return reduced


def record(film: Film) -> None:
    film.shoot(2200)
    film.click("Awareness", 300)
    film.play([0, 4, 10, 18, 30, 45, 60], 450)
    film.click("Protect", 1500, until="Pick 10 seeds")
    film.click("Pick 10 seeds", 2500, until="Try thorough search")
    film.click("Try thorough search", 3500, until="Follows the sliders")
    film.choose("The rumour mill")
    film.click("Watch it spread", 1200)
    film.click("Next reversal", 3000, until="Dee reverses")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Notebooks(Path(folder)) as notebooks,
        chromium() as browser,
        notebooks.page(browser, "import rash_explorer as rx\nrx.explore('bitcoin-rumour')") as page,
    ):
        page.set_viewport_size(SIZE)
        press(page, "Hide the guide")
        press(page, "Watch it spread")
        on_map(page, "return view.scene.towardsRisk === 0")
        go_to_step(page, 60)
        press(page, "Harm")
        record(film := Film(page))
    film.save(path := Path(__file__).with_name("explorer.gif"))
    print(f"{path.name}: {len(film.frames)} frames, {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()

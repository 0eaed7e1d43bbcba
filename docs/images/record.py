"""Record docs/images/explorer.gif from the real explorer, in Voilà and Chromium.

Run from the repository's root: python -m docs.images.record
"""

import io
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw
from playwright.sync_api import Locator, Page

from tests.browser.driver import Notebooks, chromium

SIZE = {"width": 1200, "height": 675}
POINTER = [(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)]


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
            self.page.get_by_text(until).first.wait_for()
        self.shoot(milliseconds)

    def drag(self, slider: str, values: list[float]) -> None:
        control = self.page.locator(f".rx-slider-{slider}")
        self.glide(control.locator(".noUi-handle"))
        track = control.locator(".noUi-base").bounding_box()
        self.page.mouse.down()
        for value in values:
            self.pointer = (track["x"] + value * track["width"], self.pointer[1])
            self.page.mouse.move(*self.pointer)
            self.shoot(380)
        self.page.mouse.up()

    def save(self, path: Path) -> None:
        # One palette for all frames lets the file hold only what changes between them.
        width, height = self.still.size
        strip = Image.new("RGB", (width, height * len(self.frames)))
        for count, (frame, _) in enumerate(self.frames):
            strip.paste(frame, (0, count * height))
        strip = strip.quantize(255, Image.Quantize.MEDIANCUT)
        first, *rest = (
            strip.crop((0, y, width, y + height)) for y in range(0, strip.height, height)
        )
        durations = [milliseconds for _, milliseconds in self.frames]
        first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)


def record(film: Film) -> None:
    film.shoot(1200)
    for _ in range(2):
        film.glide(forward := film.page.get_by_title("Step forward"))
        forward.click()
        film.shoot(450)
    film.click("Next reversal", 3200, until="Dee reverses")
    film.drag("susceptibility", [0.3, 0.4, 0.5, 0.6, 0.7, 0.6])
    film.click("Sweep", 2200, until="Live")
    film.glide(menu := film.page.locator(".rx-networks select"))
    menu.select_option(label="Bitcoin Alpha (3,783 nodes)")
    film.page.get_by_text("Press Run").wait_for()
    film.shoot(700)
    film.click("Random", 300)
    film.click("Run", 3500, until="Done")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Notebooks(Path(folder)) as notebooks,
        chromium() as browser,
        notebooks.page(browser, "import rash_explorer as rx\nrx.explore()") as page,
    ):
        page.set_viewport_size(SIZE)
        page.locator(".dot").first.wait_for()
        record(film := Film(page))
    film.save(path := Path(__file__).with_name("explorer.gif"))
    print(f"{path.name}: {len(film.frames)} frames, {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()

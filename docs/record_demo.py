"""Record the README's moving picture from the real app: `python -m docs.record_demo`."""

import io
from pathlib import Path

from PIL import Image, ImageDraw
from playwright.sync_api import sync_playwright

from apdr.presets import OPENING
from tests.browser import chromium
from tests.browser.server import Server
from tests.browser.visitor import Visitor

WIDTH, HEIGHT = 1180, 680
ARROW = ((0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12))


class Film:
    """Screenshots, with the pointer drawn in, and how long each is shown."""

    def __init__(self, visitor: Visitor) -> None:
        self.visitor = visitor
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def shoot(self, milliseconds: int, pointer: tuple[float, float] | None = None) -> None:
        """One frame, once the run has caught up."""
        self.visitor.page.wait_for_timeout(250)
        frame = Image.open(io.BytesIO(self.visitor.page.screenshot())).convert("RGB")
        if pointer:
            outline = [(pointer[0] + x, pointer[1] + y) for x, y in ARROW]
            ImageDraw.Draw(frame).polygon(outline, fill="black", outline="white")
        self.frames.append(frame)
        self.durations.append(milliseconds)

    def drag(self, start: tuple[float, float], *legs: tuple[float, float]) -> None:
        """Twelve frames a leg."""
        x, y = start
        self.visitor.drag(start, (0, 0), release=False)
        for dx, dy in legs:
            for _ in range(12):
                x, y = x + dx / 12, y + dy / 12
                self.visitor.mouse.move(x, y)
                self.shoot(90, (x, y))
            self.durations[-1] = 700
        self.visitor.mouse.up()


def main() -> None:
    """The run plays, B is dragged about, and the accepted region grows with epsilon."""
    with Server() as server, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page(
            viewport={"width": WIDTH, "height": HEIGHT}, reduced_motion="reduce"
        )
        page.goto(server.url)
        visitor = Visitor(page).ready()
        film = Film(visitor)
        for place in range(OPENING.solve().iterations):
            visitor.field("Playhead").fill(str(place))
            film.shoot(420 if place < 5 else 240)
        film.durations[-1] = 1500
        film.drag(visitor.place("handle-b-move"), (45, -40), (-90, 55))
        visitor.button("One projection").click()
        film.shoot(1000)
        film.drag(visitor.place("epsilon", 0.07), (70, 0), (-70, 0))
    # One palette, from every stage of the film, so that frames differ only where they move.
    samples = film.frames[::12]
    strip = Image.new("RGB", (WIDTH, HEIGHT * len(samples)))
    for i, frame in enumerate(samples):
        strip.paste(frame, (0, HEIGHT * i))
    palette = strip.quantize(255, Image.Quantize.MEDIANCUT)
    first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in film.frames)
    target = Path(__file__).with_name("demo.gif")
    first.save(target, save_all=True, append_images=rest, duration=film.durations, loop=0)


if __name__ == "__main__":
    main()

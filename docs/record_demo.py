"""Record the README's moving pictures from the real app: `python -m docs.record_demo`."""

import io
from collections.abc import Iterable
from pathlib import Path

from PIL import Image, ImageDraw
from playwright.sync_api import expect, sync_playwright

from apdr.content.examples import OPENING
from harness import chromium
from harness.server import Server
from harness.visitor import Visitor

WIDTH, HEIGHT = 1180, 740
ARROW = ((0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12))


class Film:
    """Screenshots, with the pointer drawn in, and how long each is shown."""

    def __init__(self, visitor: Visitor) -> None:
        self.visitor = visitor
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def shoot(self, milliseconds: int, pointer: tuple[float, float] | None = None) -> None:
        """One frame, once the run has caught up."""
        self.visitor.answered()
        expect(self.visitor.page.locator(".curve:not([data-status=current])")).to_have_count(0)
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

    def save(self, name: str) -> None:
        """With one palette, from every stage, so that frames differ only where they move."""
        samples = [*self.frames[::12], self.frames[-1]]
        strip = Image.new("RGB", (WIDTH, HEIGHT * len(samples)))
        for i, frame in enumerate(samples):
            strip.paste(frame, (0, HEIGHT * i))
        palette = strip.quantize(255, Image.Quantize.MEDIANCUT)
        first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in self.frames)
        target = Path(__file__).with_name(name)
        first.save(target, save_all=True, append_images=rest, duration=self.durations, loop=0)

    def play(self, places: Iterable[int], milliseconds: int) -> None:
        """Slowly at first, with a pause at the end."""
        for place in places:
            self.visitor.field("Playhead").fill(str(place))
            self.shoot(420 if place < 5 else milliseconds)
        self.durations[-1] = 1500


def playground(visitor: Visitor) -> None:
    """The run plays and B is dragged; a run is pinned, epsilon rises, and the map comes on."""
    film = Film(visitor.ready())
    film.play(range(OPENING.solve().iterations), 240)
    film.drag(visitor.place("handle-b-move"), (45, -40), (-45, 40))
    visitor["pin"].click()
    film.shoot(900)
    film.drag(visitor.place("epsilon", 0.26), (190, 0), (-110, 0))
    visitor["start-map-toggle"].click()
    expect(visitor.painted()["start-map"]).to_have_attribute("data-status", "current")
    film.shoot(2500)
    film.save("demo.gif")


def shape(visitor: Visitor) -> None:
    """It opens on the answer. Then the cloud becomes the word."""
    last = int(visitor.field("Playhead").get_attribute("max") or 0)
    film = Film(visitor.settled())
    film.shoot(1000)
    film.play([*range(16), *range(16, last, 3), last], 160)
    film.save("shape.gif")


if __name__ == "__main__":
    with Server() as server, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page(
            viewport={"width": WIDTH, "height": HEIGHT}, reduced_motion="reduce"
        )
        for record, path in ((playground, ""), (shape, "Applications?problem=shape")):
            visitor = Visitor(page)
            page.goto(server.url + path)
            record(visitor)

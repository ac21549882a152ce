"""A person at the app, with a real pointer."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self, TypeVar
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Locator, Page, Request, expect

from apdr.scene import link
from apdr.scene.model import Scene
from apdr.session.remarks import outcome
from harness.waiting import until

T = TypeVar("T")
Pixel = tuple[float, float]

PHONE = {"size": (390, 664), "has_touch": True, "is_mobile": True}
_FINGER_STEPS = 8
_NEXT_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
_BUSY = ".app[aria-busy=true]"
_ADDRESS_IS_BEHIND = """() => {
  const scene = globalThis.apdrNavigation?.scene;
  return !scene || scene.query !== location.search;
}"""
# Whether the page is complete, and stays the same while the browser does all that it has queued.
_AT_REST = f"""async () => {{
  const app = document.querySelector("[data-testid=stApp]");
  if (app && app.dataset.testScriptState !== "notRunning") return false;
  if (app?.querySelector("[data-testid=stSkeleton]")) return false;
  let changed = false;
  const observer = new MutationObserver(() => (changed = true));
  if (app) observer.observe(app, {{ childList: true, subtree: true }});
  await document.fonts.ready;
  await {_NEXT_FRAMES};
  await new Promise((done) => requestIdleCallback(done, {{ timeout: 1000 }}));
  observer.disconnect();
  return !changed;
}}"""


def address_of(scene: Scene) -> str:
    """The query that opens it."""
    return f"?s={link.encode(scene)}"


class Visitor:
    """Make it before the page loads, so that it sees which files are still to come."""

    def __init__(self, page: Page) -> None:
        self.page, self.mouse, self.keyboard = page, page.mouse, page.keyboard
        self._loading: set[Request] = set()
        page.on("request", self._note_request)
        page.on("requestfinished", lambda request: self._loading.discard(request))
        page.on("requestfailed", lambda request: self._loading.discard(request))

    def _note_request(self, request: Request) -> None:
        if request.is_navigation_request() and request.frame == self.page.main_frame:
            self._loading.clear()
        elif request.url.startswith("blob:"):
            return  # a worker's, which never finishes if the worker is ended
        elif request.resource_type in ("script", "stylesheet", "font"):
            self._loading.add(request)

    def __getitem__(self, test_id: str) -> Locator:
        return self.page.get_by_test_id(test_id)

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name, exact=True)

    def link(self, name: str) -> Locator:
        return self.page.get_by_role("link", name=name, exact=True)

    def field(self, name: str) -> Locator:
        return self.page.get_by_label(name, exact=True)

    def text(self, words: str) -> Locator:
        return self.page.get_by_text(words)

    def until(
        self,
        find: Callable[[], T | None],
        describe: Callable[[], str] = lambda: "the condition never held",
    ) -> T:
        """What `find` returns, once that is true. The page's events are handled meanwhile."""
        return until(find, describe, pause=lambda poll: self.page.wait_for_timeout(1000 * poll))

    def painted(self) -> Self:
        """Wait until what has changed so far is on the screen."""
        self.page.evaluate(_NEXT_FRAMES)
        return self

    def answered(self) -> Self:
        """Wait until the canvas shows the run of its last edit."""
        expect(self.painted().page.locator(_BUSY)).to_have_count(0)
        return self

    def _at_rest(self) -> None:
        self.until(
            lambda: not self._loading and self.page.evaluate(_AT_REST) and not self._loading,
            lambda: f"the page never came to rest; it is loading {self._loading}",
        )

    def canvas_shown(self) -> Self:
        """Wait until the canvas has drawn a run. The rest of the page may still be busy."""
        self.page.locator("[data-testid=scene][data-run]").wait_for()
        return self.painted()

    def ready(self) -> Self:
        """Wait until the canvas has drawn a run, and the page around it has stopped moving."""
        self.canvas_shown()
        self._at_rest()
        return self

    def settled(self) -> Self:
        """Wait until the script has ended, and its formulas, charts and fonts have come."""
        expect(self["stMain"]).not_to_contain_text("$", use_inner_text=True)
        self._at_rest()
        return self

    def place(self, test_id: str, across: float = 0.5, down: float = 0.5) -> Pixel:
        """A point of an element; for a handle, of the part that is grabbed."""
        target = self[test_id].locator(".reach") if test_id.startswith("handle") else self[test_id]
        box = target.bounding_box()
        assert box is not None, f"{test_id} is not visible"
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    @contextmanager
    def new_run(self, timeout: float | None = None) -> Iterator[None]:
        """After the block, wait for the canvas to draw another run."""
        before = self["scene"].get_attribute("data-run") or ""
        yield
        expect(self["scene"]).not_to_have_attribute("data-run", before, timeout=timeout)

    def drag(self, start: Pixel, by: Pixel, *, release: bool = True) -> None:
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(start[0] + by[0], start[1] + by[1], steps=6)
        if release:
            self.mouse.up()
        self.painted()

    def touch(self, *paths: tuple[Pixel, Pixel]) -> None:
        """Fingers, each given as a place and how far it moves."""
        session = self.page.context.new_cdp_session(self.page)
        for step in range(_FINGER_STEPS + 1):
            share = step / _FINGER_STEPS
            points = [{"x": x + dx * share, "y": y + dy * share} for (x, y), (dx, dy) in paths]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.painted()
        # Stamped a second later, the fingers have been at rest, so that there is no fling.
        lifted = {"type": "touchEnd", "touchPoints": [], "timestamp": time.time() + 1}
        session.send("Input.dispatchTouchEvent", lifted)
        self.painted()

    def type(self, name: str, text: str) -> None:
        self.field(name).fill(text)
        self.field(name).press("Tab")

    def download(self, button: str) -> Path:
        """The file that this button gives."""
        with self.page.expect_download() as event:
            self.button(button).click()
        return event.value.path()

    def example(self, title: str) -> None:
        self.page.get_by_role("button", name="Examples").click()
        self.page.get_by_role("menuitem", name=title).click()

    def scene_in_address(self) -> Scene | None:
        words = parse_qs(urlsplit(self.page.evaluate("location.href")).query).get("s")
        return link.decode(words[0]) if words else None

    def scene_where(self, condition: Callable[[Scene], bool]) -> Scene:
        """The scene in the address bar, once it has the last edit and meets the condition."""

        def matching() -> Scene | None:
            if self.page.locator(_BUSY).count() or self.page.evaluate(_ADDRESS_IS_BEHIND):
                return None
            scene = self.scene_in_address()
            return scene if scene is not None and condition(scene) else None

        return self.until(matching, lambda: f"the address holds {self.scene_in_address()!r}")

    def shows(self, scene: Scene) -> None:
        """Wait for the address and the verdict to be those of this scene."""
        self.scene_where(lambda held: held == scene)
        # As a list, it waits out the moment in which the last page's canvas is still there.
        expect(self["verdict"]).to_have_text([outcome(scene.solve())])

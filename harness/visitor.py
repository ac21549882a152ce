"""A person at the app, with a real pointer."""

import time
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from apdr.scene import link

PHONE = {"size": (390, 664), "has_touch": True, "is_mobile": True}
_QUIET = """async () => {
  const seen = () => performance.getEntriesByType("resource").length + document.body.innerHTML;
  for (let last; last !== (last = seen()); await document.fonts.ready)
    await new Promise((resolve) => setTimeout(resolve, 300));
}"""


def address_of(scene):
    return f"?s={link.encode(scene)}"


class Visitor:
    def __init__(self, page):
        self.page, self.mouse, self.keyboard = page, page.mouse, page.keyboard

    def __getitem__(self, test_id):
        return self.page.get_by_test_id(test_id)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, name):
        return self.page.get_by_label(name, exact=True)

    def text(self, words):
        return self.page.get_by_text(words)

    def ready(self):
        self.page.locator("[data-testid=scene][data-run]").wait_for()
        self.page.evaluate("document.fonts.ready")
        self.page.wait_for_timeout(200)
        return self

    def settled(self):
        """Wait until the script has ended, and its formulas, charts and fonts have come."""
        expect(self["stApp"]).to_have_attribute("data-test-script-state", "notRunning")
        expect(self["stSkeleton"]).to_have_count(0)
        expect(self["stMain"]).not_to_contain_text("$", use_inner_text=True)
        self.page.evaluate(_QUIET)
        return self

    def place(self, test_id, across=0.5, down=0.5):
        """A point of an element, in pixels; for a handle, of the part that is grabbed."""
        target = self[test_id].locator(".reach") if test_id.startswith("handle") else self[test_id]
        box = target.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    @contextmanager
    def new_run(self, timeout=None):
        before = self["scene"].get_attribute("data-run")
        yield
        expect(self["scene"]).not_to_have_attribute("data-run", before, timeout=timeout)

    def drag(self, start, by, *, release=True):
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(start[0] + by[0], start[1] + by[1], steps=6)
        if release:
            self.mouse.up()

    def touch(self, *paths):
        """Fingers, each given as a place and how far it moves."""
        session = self.page.context.new_cdp_session(self.page)
        for step in range(9):
            points = [
                {"x": x + dx * step / 8, "y": y + dy * step / 8} for (x, y), (dx, dy) in paths
            ]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.page.wait_for_timeout(20)
        self.page.wait_for_timeout(150)  # at rest, so that there is no fling
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Tab")

    def download(self, button):
        """The path of the file that this button gives."""
        with self.page.expect_download() as event:
            self.button(button).click()
        return event.value.path()

    def example(self, title):
        self.page.get_by_role("button", name="Examples").click()
        self.page.get_by_role("menuitem", name=title).click()

    def scene_in_address(self):
        word = parse_qs(urlsplit(self.page.evaluate("location.href")).query).get("s")
        return link.decode(word[0]) if word else None

    def until(self, found, instead=lambda: "it never came"):
        """What `found` returns, once that is something."""
        deadline = time.monotonic() + 30
        while not (value := found()):
            assert time.monotonic() < deadline, instead()
            self.page.wait_for_timeout(50)
        return value

    def scene_where(self, condition):
        """The scene in the address bar, once it meets the condition."""
        return self.until(
            lambda: (scene := self.scene_in_address()) and condition(scene) and scene,
            lambda: f"the address holds {self.scene_in_address()!r}",
        )

    def shows(self, scene):
        """Wait for the address and the verdict to be those of this scene."""
        self.scene_where(lambda held: held == scene)
        # As a list, it waits out the moment in which the last page's canvas is still there.
        expect(self["verdict"]).to_have_text([scene.solve().message])

"""Before Python has started, when it fails, and when the site is built again."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect

from apdr.content.examples import FIRST, OPENING, PRESETS
from apdr.site.build import site_files
from apdr.site.folder import write_site
from harness.site import engine_is, helper_is_ready
from harness.visitor import PHONE, address_of
from tests.site.conftest import Visits

NOTE_COUNTS = """globalThis.counts = new Set();
(function note() {
  const roots = [...document.querySelectorAll("main div")].map((node) => node.shadowRoot);
  const text = roots.find(Boolean)?.querySelector("[data-testid=counter]")?.textContent;
  if (text) counts.add(text);
  requestAnimationFrame(note);
})();"""


def moved(me):
    """Drag the start. Returns the new scene, which is in the address even without Python."""
    before = me.scene_in_address() or OPENING
    me.drag(me.place("handle-start"), (30, -60))
    return me.until(lambda: (now := me.scene_in_address()) and now.start != before.start and now)


def test_the_first_picture_plays_and_nothing_done_meanwhile_is_lost(visit):
    release = visit.hold_python()
    me = visit("Playground/", reduced_motion="no-preference")
    me.page.add_init_script(NOTE_COUNTS)
    me.page.reload()
    me.until(lambda: me.page.evaluate("counts.size") > 1)
    expect(me.page.get_by_role("progressbar")).to_be_attached()
    me.example(PRESETS["H1"].title)
    me.shows(PRESETS["H1"])
    scene = moved(me)
    expect(me.page.locator(".verdict")).to_have_css("opacity", "0.3")
    me.link("Applications").click()
    expect(me.page.get_by_role("heading")).to_contain_text("Applications")
    me.page.go_back()
    me.canvas_shown()["pin"].click()
    engine_is(me.page, "loading")
    release()
    me.shows(scene)
    expect(me.page.locator(".verdict")).to_have_css("opacity", "1")
    assert "pin1=" in me.page.url
    expect(me["cost-curve"]).to_have_attribute("data-status", "current")

    visit.server.sent.clear()
    me.page.goto(visit.server.url + "Playground" + address_of(FIRST))
    me.shows(FIRST)
    assert sum(size for _, size in visit.server.sent) < 100_000


def test_a_link_waits_through_a_failed_load_and_two_dead_workers(visit):
    visit.server.before = lambda path: 503 if "packages" in path else None
    me = visit(address_of(FIRST))
    engine_is(me.page, "failed")
    expect(me.text("Opening the scene in this link")).to_be_visible()
    expect(me["scene"]).to_have_count(0)
    visit.server.before = lambda _: None
    me.shows(FIRST)

    visit.server.before = lambda _: 503  # Python starts again from the files that it has
    helper_is_ready(me.page)
    me.page.workers[1].evaluate("setTimeout(() => { throw new Error('out of memory') })")
    expect(me["engine"]).to_contain_text("Python has stopped. Your work is kept")
    me.shows(moved(me))

    me.page.evaluate("apdrEngine.worker.worker.terminate()")  # which sends no event
    me.shows(moved(me))


@pytest.fixture
def copy(browser, site, tmp_path):
    """Visits to a copy of the site, which the test may change."""
    with Visits(browser, shutil.copytree(site, tmp_path / "site")) as visits:
        yield visits


def test_a_damaged_file_is_fetched_again_and_a_rebuild_reloads_with_the_work(copy):
    folder = copy.server.folder
    names = ("loader", "emscripten", "interpreter", "library", "packages", "apdr")
    paths = {name: next(folder.glob(f"assets/{name}-*.bin")) for name in names}
    python = {name: path.read_bytes() for name, path in paths.items()}
    paths["library"].write_bytes(python["library"][::-1])
    me = copy().canvas_shown()
    engine_is(me.page, "failed")
    scene = moved(me)
    me.until(lambda: sum(paths["library"].name in path for path, _ in copy.server.sent) > 1)

    # A gzip file's fifth byte is part of its date.
    python["library"] = python["library"][:4] + b"\1" + python["library"][5:]
    files, build = site_files(python)
    with me.page.expect_event("load"):
        write_site(folder, files, build, print)
    assert build in me.page.content()
    me.shows(scene)


def test_a_cached_page_whose_script_has_gone_is_loaded_again(copy):
    copy.hold_python()
    page, wait = copy.server.folder / "Playground" / "index.html", copy.server.before
    current = page.read_text("utf-8")
    page.write_text(re.sub(r"site-\w+\.js", "site-old.js", current), "utf-8")

    def rebuild(path):
        if path.endswith("site-old.js"):
            page.write_text(current, "utf-8")
            os.utime(page, (0, page.stat().st_mtime + 5))
        return wait(path)

    copy.server.before = rebuild
    copy().canvas_shown()


def test_in_a_frame_on_a_phone(copy):
    frame = f'<iframe src="./{address_of(FIRST)}" style="width: 100%; height: 600px"></iframe>'
    viewport = '<meta name="viewport" content="width=device-width">'
    (copy.server.folder / "course.html").write_text(viewport + frame)
    me = copy("course.html", color_scheme="dark", **PHONE)
    inside = me.page.frame_locator("iframe")
    expect(inside.get_by_test_id("verdict")).to_have_text(FIRST.solve().message)
    expect(inside.locator("body")).to_have_css("background-color", "rgb(18, 22, 28)")
    assert inside.locator("html").evaluate("node => node.scrollWidth <= innerWidth")

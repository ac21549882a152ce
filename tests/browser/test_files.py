"""Large files to and from the browser, and the memory that tables take on a server."""

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from apdr.content.examples import OPENING
from harness.server import Server
from tests.browser.helpers import Relay


def digits(rows, columns=100):
    """A table of random digits, as an array and as CSV. Its first column separates the classes."""
    cells = np.random.default_rng(0).integers(0, 10, (rows, columns), dtype=np.uint8)
    text = np.full((rows, 2 * columns + 2), ord(","), np.uint8)
    text[:, :-2:2] = cells + ord("0")
    text[:, -2], text[:, -1] = np.where(cells[:, 0] < 5, ord("a"), ord("b")), ord("\n")
    header = "".join(f"c{i}," for i in range(columns)) + "class\n"
    return cells, header.encode() + text.tobytes()


@pytest.fixture
def choose(tmp_path):
    """By a path, since Playwright takes seconds to pass megabytes to the browser itself."""

    def choose(me, data):
        (tmp_path / "digits.csv").write_bytes(data)
        me.page.locator("input[type=file]").set_input_files(tmp_path / "digits.csv")

    return choose


def data_page(visit, **options):
    me = visit("Applications?problem=data", **options)
    me["problem-result"].wait_for(timeout=60_000)
    return me


def test_large_tables_download_share_a_budget_and_are_freed(visit, choose):
    """One of these tables takes 95 MB, and its .npz is larger than a message may be."""
    cells, data = digits(50_000)
    env = {
        "APDR_TABLE_MEGABYTES": "100",
        "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1",
        "STREAMLIT_SERVER_MAX_MESSAGE_SIZE": "3",
    }
    with Server(env=env) as server:
        memory = psutil.Process(server.process.pid).memory_info
        first = data_page(visit, url=server.url, prepare=(relay := Relay()))
        second = data_page(visit, url=server.url)
        before = memory().rss
        choose(first, data)
        expect(first["problem-result"]).to_contain_text("In all 50,000 rows", timeout=120_000)

        first.page.get_by_role("tab", name="Script").click()
        with first.page.expect_download(timeout=120_000) as download:
            expect(button := first.button("Download apdr-classes.npz")).to_be_visible()
            first.settled()
            relay.hold()
            button.click()
            first.until(relay.holds_a_whole_run)
            relay.pass_on()
            expect(first.text("Downloading")).to_be_visible()
            first.link("Learn").click()  # it goes on across a change of page
            relay.release()
        assert download.value.path().stat().st_size > 3e6
        with np.load(download.value.path()) as saved:
            assert saved["first"].sum() + saved["second"].sum() == cells.sum()
        expect(first.text("Try it.")).to_be_visible()

        choose(second, smaller := digits(4000)[1])
        expect(second.text("busy with other visitors")).to_be_visible(timeout=120_000)
        expect(second["problem-result"]).to_contain_text("Adelie")
        assert memory().rss > before + 80e6

        first.page.goto("about:blank")
        second.until(
            lambda: memory().rss < before + 40e6,
            lambda: f"{(memory().rss - before) / 1e6:.0f} MB stayed",
        )
        choose(second, smaller)
        expect(second["problem-result"]).to_contain_text("In all 4,000 rows", timeout=120_000)


def test_an_upload_shows_its_progress(visit, choose):
    me = data_page(visit, prepare=(relay := Relay())).settled()
    relay.hold()
    choose(me, digits(6000)[1])
    expect(me.text("Sending digits.csv: 0%")).to_be_visible()
    me.until(relay.holds_a_whole_run)
    relay.pass_on()
    expect(me.text("Sending digits.csv: 21%")).to_be_visible()
    relay.release()
    expect(me["problem-result"]).to_contain_text("In all 6,000 rows")
    expect(me.text("Open a table")).to_be_visible()


def test_a_download_that_the_browser_fails_says_so_once_and_blocks_nothing(visit):
    me = visit().ready()
    me.page.evaluate(
        """() => {
          const create = URL.createObjectURL;
          URL.createObjectURL = (blob) => {
            if (blob.type !== "application/json") return create(blob);
            URL.createObjectURL = create;
            throw new RangeError("out of memory");
          };
        }"""
    )
    me.page.get_by_role("button", name="File").click()
    me.button("Scene file").click()
    expect(me.text("The download failed")).to_be_visible()
    assert me.download("Scene file").read_text() == OPENING.to_json()
    expect(me.text("The download failed")).to_have_count(0)

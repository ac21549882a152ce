"""The two routes, and a server that others are using, moving or stopping."""

import asyncio
import signal
from contextlib import AsyncExitStack, suppress

import psutil
import pytest
from playwright.sync_api import expect
from websockets import ConnectionClosed

from apdr.content.examples import FIRST, PRESETS
from apdr.problems.script import script
from apdr.problems.shape import Shape
from apdr.session import exports
from harness.background import in_background
from harness.extremes import HEAVIEST, LONGEST
from harness.protocol import tab
from harness.server import APDR, ROUTES, Server
from harness.visitor import address_of
from harness.waiting import until
from tests.test_hosting import health_check
from tests.test_workers import alive


class Requests(list):
    """The route of each request that a canvas sends."""

    def __call__(self, page):
        page.on("websocket", lambda socket: socket.on("framesent", self._note))

    def _note(self, frame):
        if isinstance(frame, str):
            self.append("socket")
        elif b'"seq"' in frame:
            self.append("reruns")


def drag_the_start(me, by=(40, -25)):
    before = me.scene_in_address()
    with me.new_run():
        me.drag(me.place("handle-start"), by)
    me.shows(me.scene_where(lambda scene: scene != before))


def test_a_drag_takes_the_direct_socket_if_there_is_one(visit, either, server):
    me = visit(address_of(FIRST), url=either.url, prepare=(sent := Requests())).ready().settled()
    drag_the_start(me)
    assert sent[0] == ("socket" if either is server else "reruns")
    scene = me.scene_in_address()
    me.page.get_by_role("link", name="Tune").click()
    me.page.get_by_role("tab", name="Race").click()
    expect(me.page.get_by_role("row", name="ApDR")).to_contain_text(
        f"{scene.solve().oracle_calls:,}"
    )


@pytest.mark.parametrize("fault", ["refused", "silent"])
def test_without_its_direct_socket_the_canvas_falls_back(visit, fault):
    def stand_in(socket):
        if fault == "refused":
            socket.close()

    def prepare(page):
        page.route_web_socket("**/apdr-line", stand_in)

    drag_the_start(visit(address_of(FIRST), prepare=prepare).ready())


def test_under_a_base_path_with_the_port_from_the_environment(visit):
    env = {"STREAMLIT_SERVER_BASE_URL_PATH": "/course/apdr/", "STREAMLIT_SERVER_PORT": "{port}"}
    with Server(APDR[:-1], env=env, path="course/apdr/") as server:
        sent = Requests()
        drag_the_start(visit(address_of(FIRST), url=server.url, prepare=sent).ready().settled())
        assert sent[0] == "socket"
        own = {name: value.format(port=server.port) for name, value in env.items()}
        assert health_check(own) == 0


def test_a_link_from_community_clouds_frame_leaves_out_its_path(visit):
    with Server(env={"STREAMLIT_SERVER_BASE_URL_PATH": "~/+"}, path="~/+/") as server:
        permissions = ["clipboard-read", "clipboard-write"]
        me = visit(address_of(FIRST), url=server.url, permissions=permissions).ready()
        me.button("Copy link").click()
        copied = me.page.evaluate("navigator.clipboard.readText()")
        assert copied == f"http://127.0.0.1:{server.port}/{address_of(FIRST)}"


def test_the_longest_link_opens(visit, either):
    assert len(address_of(LONGEST)) > 16 * 1024
    expect(visit(address_of(LONGEST), url=either.url)["title"]).to_have_text(LONGEST.title)


def test_downloads_hold_while_another_visitor_drags(visit, rerun_server):
    """By reruns, so that the other visitor's script is running all the time."""
    moves = []

    async def drag():
        async with tab(rerun_server, "other") as (other, _):
            while True:
                moves.append(await other.change())
                await asyncio.sleep(0.03)  # the pace of a hand

    def slow_network(page):
        session = page.context.new_cdp_session(page)
        speeds = {"downloadThroughput": -1, "uploadThroughput": -1}
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", {"offline": False, "latency": 50} | speeds)

    def saved(label, times):
        before = len(moves)
        files = {me.download(label).read_text("utf-8-sig") for _ in range(times)}
        assert len(moves) > before
        return files

    me = visit(address_of(FIRST), url=rerun_server.url, prepare=slow_network).ready()
    me.page.get_by_role("button", name="File").click()
    with in_background(drag()):
        me.until(lambda: moves)
        assert saved("Python script", 6) == {exports.script(FIRST)}
        me.keyboard.press("Escape")
        me.link("Applications").click()
        me["problem-result"].wait_for(timeout=60_000)
        me.page.get_by_role("tab", name="Script").click()
        assert saved("Download the script", 2) == {script(Shape())}


def test_an_export_has_the_last_edit_while_a_slow_run_is_under_way(visit, either):
    scene = HEAVIEST.but(max_iterations=1)
    me = visit(address_of(scene), url=either.url).ready()
    me.text("Advanced").click()
    me.type("Iteration budget", "10000")
    me["epsilon"].fill("0.1")
    me.page.get_by_role("button", name="File").click()
    assert me.download("Scene file").read_text() == HEAVIEST.but(epsilon=0.1).to_json()


@pytest.mark.parametrize(
    ("route", "number"),
    [("socket", signal.SIGTERM), ("socket", signal.SIGINT), ("reruns", signal.SIGTERM)],
)
def test_a_signal_stops_the_server_and_its_workers_in_mid_study(route, number):
    async def study():
        query = address_of(PRESETS["zigzag"].but(tolerance=1e-9)).removeprefix("?")
        with suppress(ConnectionClosed):
            async with tab(server, "tuner", page_name="Tune", query_string=query):
                pytest.fail("the study has ended by itself")

    with Server(ROUTES[route]) as server, in_background(study()):
        process = psutil.Process(server.process.pid)
        until(lambda: sum(child.cpu_times().user > 1 for child in process.children()) >= 2)
        workers = [child.pid for child in process.children()]
        server.process.send_signal(number)
        assert server.process.wait(20) == 0  # the study would go on for a minute and more
        until(lambda: not any(map(alive, workers)))


@pytest.mark.parametrize("name", ["Tune", "Paper"])
def test_the_pages_with_charts_load_in_under_three_megabytes(visit, name):
    frames = []

    def count(page):
        page.add_init_script("performance.setResourceTimingBufferSize(10_000)")
        page.on("websocket", lambda socket: socket.on("framereceived", lambda f: frames.append(f)))

    me = visit(name, prepare=count)
    me.page.locator(".js-plotly-plot, [data-testid=gaps]").first.wait_for()
    for place in me.page.locator(".room-for-figure, .room-for-film").all():
        place.scroll_into_view_if_needed()
        place.get_by_test_id("play").wait_for()
    me.settled()
    files = me.page.evaluate("performance.getEntries().map((entry) => entry.transferSize ?? 0)")
    assert 1e6 < sum(files) + sum(map(len, frames)) < 3e6


@pytest.mark.parametrize("route", ROUTES)
def test_a_class_fits_where_a_process_starts_with_few_descriptors(route):
    async def connect_all(server):
        async with AsyncExitStack() as stack:
            for i in range(35):
                visitor, _ = await stack.enter_async_context(tab(server, f"v{i}"))
                await visitor.change()
            return psutil.Process(server.process.pid).num_fds()

    limited = ["sh", "-c", 'ulimit -S -n 128 && exec "$@"', "sh", *ROUTES[route]]
    with Server(limited) as server, in_background(connect_all(server)) as task:
        until(task.done, timeout=120)
    assert task.result() > 128

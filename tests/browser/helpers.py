"""What several of the browser's test files share."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

# Words that each page shows once it has loaded.
SIGNS = {"": "The sets intersect", "Learn": "Try it.", "Tune": "0.05", "Paper": "12 of 12 runs"}


def serious_findings(me):
    found = Axe().run(me.page, options={"resultTypes": ["violations"]}).response
    assert len(found["passes"]) > 10
    grave = [v for v in found["violations"] if v["impact"] in ("serious", "critical")]
    return [(v["id"], node["html"][:200]) for v in grave for node in v["nodes"]]


def click_point(me, trace, index):
    """Click a point of a Plotly chart, and wait for the Playground that it opens."""
    traces = me.page.locator(".scatterlayer .trace:has(.point)")
    point = traces.nth(trace).locator(".point").nth(index)
    point.wait_for(state="attached")
    me.settled()
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    me.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(me.page.locator(".hoverlayer .hovertext")).to_be_visible()
    me.mouse.down()
    me.mouse.up()
    expect(me["start-map-toggle"]).to_be_visible()


def scrolled(me):
    return me["stMain"].evaluate("node => node.scrollTop")


def own_clock(page):
    """For `prepare`: the test can then stop the page's clock, or move it on."""
    page.clock.install()


class Relay:
    """For `prepare`: it stands between Streamlit and the page, and can hold back the replies."""

    def __init__(self):
        self.held = None

    def __call__(self, page):
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, socket):
        self._send = socket.send
        socket.connect_to_server().on_message(self._take)

    def _take(self, message):
        if self.held is None:
            self._send(message)
        else:
            self.held.append(message)

    def hold(self):
        self.held = []

    def holds_a_whole_run(self, at_least=1):
        ends = (ForwardMsg.FromString(each).HasField("script_finished") for each in self.held)
        return sum(ends) >= at_least

    def pass_on(self):
        """Send what has been held, and go on holding."""
        messages, self.held = self.held, []
        for message in messages:
            self._send(message)

    def release(self):
        while self.held:
            self.pass_on()
        self.held = None

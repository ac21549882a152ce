"""Browser tabs that serve one test after another.

Most of a page's loading time goes into compiling Streamlit's scripts, which a used tab has done.
"""

from collections import defaultdict
from urllib.parse import urlsplit

from harness.visitor import Visitor

_LOOPBACK = ("127.0.0.1", "localhost")


class Tab:
    """It notes script errors, tracebacks on the page, and requests to another host."""

    def __init__(self, browser, options):
        self.context = browser.new_context(**options)
        self.page = self.context.new_page()
        self.visitor, self._faults = Visitor(self.page), []
        self.context.on("request", self._check_request)
        self.page.on("pageerror", lambda error: self._faults.append(error))
        self.page.on("console", self._check_console)

    def _check_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname not in _LOOPBACK:
            self._faults.append(f"asked for {request.url}")

    def _check_console(self, message):
        if "NaN" in message.text:
            self._faults.append(message.text)

    def take_faults(self):
        faults, self._faults = self._faults, []
        return faults + self.page.get_by_test_id("stException").all_inner_texts()

    def reset(self, blank_url):
        """Leave nothing of the last test but the caches. A page of the same site keeps those."""
        self.page.goto(blank_url)
        self.page.mouse.move(0, 0)
        self.page.mouse.up()
        self.page.evaluate("localStorage.clear(); sessionStorage.clear()")
        session = self.context.new_cdp_session(self.page)
        session.send("Page.resetNavigationHistory")
        session.detach()


class Tabs:
    """The tabs that are free, by the options that cannot be changed once a tab is open."""

    def __init__(self, browser, blank_url):
        self._browser, self._blank_url = browser, blank_url
        self._free, self._reusable = defaultdict(list), {}

    def take(self, options, *, reuse):
        if not reuse:
            return Tab(self._browser, options)
        free = self._free[repr(options)]
        tab = free.pop() if free else Tab(self._browser, options)
        self._reusable[tab] = free
        return tab

    def give_back(self, tab):
        if tab in self._reusable:
            tab.reset(self._blank_url)
            self._reusable.pop(tab).append(tab)
        else:
            tab.context.close()

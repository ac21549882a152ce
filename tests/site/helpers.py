"""What several of the site's test files share."""

import itertools
import json

_sessions = itertools.count()

# Numbers go as text, so that none is changed on the way.
_ASK = """([session, text]) => new Promise((resolve, reject) => {
  const listening = new AbortController();
  const end = (settle) => (value) => (listening.abort(), clearTimeout(timer), settle(value));
  const timer = setTimeout(() => end(reject)(new Error("no reply")), 60_000);
  apdrEngine.addEventListener("change", () => end(reject)(new Error("Python stopped")), listening);
  apdrEngine.ask(session, JSON.parse(text)).then(JSON.stringify).then(end(resolve));
})"""
_FOLLOW = """(href) => {
  const link = Object.assign(document.createElement("a"), { href });
  link.dataset.pageLink = "";
  document.body.appendChild(link).click();
  link.remove();
  return new Promise((done) => apdrNavigation.whenIdle(done)).then(() => {});
}"""


def ask(me, session, order):
    """The reply to an `Order`. It fails if Python stops meanwhile."""
    return json.loads(me.page.evaluate(_ASK, [session, json.dumps(order)]))


def in_python(me, code, worker=0):
    """The value of the last line of some code, in one of the page's workers."""
    return me.page.workers[worker].evaluate("(code) => pyodide.runPython(code)", code)


def new_session(me):
    """A function that posts a message to a new session in the browser, and returns its reply."""
    name = f"test {next(_sessions)}"
    return lambda message: ask(me, name, {"message": message})


def click_link_to(me, href):
    """Go to an address within the site, as by a link on the page."""
    me.page.evaluate(_FOLLOW, href)


def follow(me, href):
    """The same, until its run is on show."""
    click_link_to(me, href)
    return me.canvas_shown().answered()

"""hosts/navigation.js alone, with a real history, a stopped clock and a stand-in for Streamlit."""

import pytest

SET_UP = """async () => {
  const { Navigation } = await import("/modules/hosts/navigation.js");
  window.asked = [];
  sessionStorage.clear();
  const showAddress = () => asked.push(location.pathname + location.search);
  window.subject = new Navigation(showAddress, ["tab"]);
  for (const href of ["", "Learn", "Tune", "Applications?problem=data"]) {
    document.body.innerHTML += `<a data-testid="stPageLink-NavLink" href="${href}">link</a>`;
  }
}"""
RETRY_MS, WRITE_DELAY_MS = 3000, 350


class Tab:
    def __init__(self, page):
        self.page, self._confirmations = page, 0
        page.evaluate(SET_UP)

    def click(self, href):
        self.page.evaluate(
            "href => document.querySelector(`a[href='${href}']`).click()",
            href,
        )
        self.wait(0)

    def go(self, steps):
        self.page.evaluate(
            """steps => new Promise((done) => {
              navigation.addEventListener("navigatesuccess", done, { once: true });
              history.go(steps);
            })""",
            steps,
        )
        self.wait(0)

    def wait(self, milliseconds):
        self.page.clock.run_for(milliseconds + 1)

    def confirm(self, revision=0):
        self._confirmations += 1
        confirmation = {"id": str(self._confirmations), "revision": revision}
        self.page.evaluate("sent => subject.confirm(sent)", confirmation)
        self.wait(0)

    def visit(self, *hrefs):
        for href in hrefs:
            self.click(href)
            self.confirm()
        self.page.evaluate("asked.length = 0")

    def set_scene(self, word, revision=0, needed=True):
        scene = {"query": f"?s={word}", "revision": revision, "needed": needed}
        self.page.evaluate("scene => subject.setScene(scene)", scene)

    def streamlit_pushes(self, address):
        self.page.evaluate("address => history.pushState({}, '', address)", address)

    @property
    def asked(self):
        return self.page.evaluate("asked")

    @property
    def history(self):
        """Each entry's address, with the current one in brackets."""
        return self.page.evaluate(
            """navigation.entries().map((entry) => {
              const address = entry.url.slice(location.origin.length);
              return entry === navigation.currentEntry ? `[${address}]` : address;
            }).join(" ")"""
        )


@pytest.fixture
def tab(blank_page):
    return Tab(blank_page())


def test_a_link_changes_the_address_and_then_asks_for_it(tab):
    tab.click("Applications?problem=data")
    assert tab.history == "/ [/Applications?problem=data]"
    assert tab.asked == ["/Applications?problem=data"]


def test_links_keep_the_base_path_and_the_embedding(blank_page):
    tab = Tab(blank_page("course/Learn?stop=descent&embed=true"))
    tab.visit("")
    assert tab.history == "/course/Learn?stop=descent&embed=true [/course/?embed=true]"


def test_the_link_to_the_open_page_does_nothing(tab):
    tab.set_scene("one")
    tab.click("")
    assert (tab.history, tab.asked) == ("[/?s=one]", [])


def test_of_several_presses_only_the_first_and_the_last_are_asked_for(tab):
    tab.visit("Learn", "Tune", "Applications?problem=data")
    for _ in range(3):
        tab.go(-1)
    assert tab.asked == ["/Tune"]
    tab.confirm()
    tab.confirm()
    tab.wait(10 * RETRY_MS)
    assert tab.asked == ["/Tune", "/"]


def test_a_late_reply_about_an_earlier_page_leaves_the_history_whole(tab):
    tab.visit("Learn", "Tune")
    tab.go(-1)
    tab.go(-1)
    tab.streamlit_pushes("/Learn")
    tab.confirm()
    tab.streamlit_pushes("/Learn?stop=descent")
    assert tab.history == "[/] /Learn /Tune"


def test_a_request_that_is_lost_is_repeated_until_it_is_confirmed(tab):
    tab.click("Tune")
    tab.wait(2 * RETRY_MS + 10)
    tab.confirm()
    tab.wait(10 * RETRY_MS)
    assert tab.asked == ["/Tune", "/Tune", "/Tune"]


@pytest.mark.parametrize("asked_again", [False, True])
def test_a_slow_page_does_not_confirm_the_page_that_back_leads_to(tab, asked_again):
    """Its confirmation comes just before, or just after, the request is repeated."""
    tab.click("Tune")
    tab.go(-1)
    if asked_again:
        tab.wait(RETRY_MS)
    else:
        tab.page.evaluate("subject.request(subject.requested)")  # as the timer does
    tab.page.evaluate("subject.whenIdle(() => asked.push('a widget'))")
    tab.confirm()
    assert tab.asked[-1] == "/"
    tab.confirm()
    assert tab.asked[-2:] == ["/", "a widget"]


def test_a_repeated_confirmation_does_not_confirm_the_next_request(tab):
    tab.visit("Learn")
    tab.click("Tune")
    for stale in ("1", None):
        tab.page.evaluate("id => subject.confirm({ id, revision: 0 })", stale)
    tab.streamlit_pushes("/Learn")
    assert tab.history == "/ /Learn [/Tune]"


def test_widgets_wait_for_the_confirmation(tab):
    tab.click("Tune")
    tab.page.evaluate("subject.whenIdle(() => asked.push('a widget'))")
    assert tab.asked == ["/Tune"]
    tab.confirm()
    assert tab.asked == ["/Tune", "a widget"]


def test_a_change_of_anchor_asks_for_nothing(tab):
    tab.page.evaluate("location.hash = 'table-1'")
    tab.go(-1)
    assert (tab.history, tab.asked) == ("[/] /#table-1", [])


def test_python_may_change_the_parameters_and_the_page(tab):
    tab.visit("Learn")
    tab.streamlit_pushes("/Learn?stop=descent")
    tab.streamlit_pushes("/")
    assert tab.history == "/ /Learn /Learn?stop=descent [/]"


def test_a_choice_replaces_the_entry_and_keeps_the_canvass_scene(tab):
    tab.visit("Tune")
    tab.set_scene("one")
    tab.set_scene("two")
    tab.streamlit_pushes("/Tune?s=older&tab=race")
    assert tab.history == "/ [/Tune?tab=race&s=one]"
    tab.wait(WRITE_DELAY_MS)
    assert tab.history == "/ [/Tune?tab=race&s=two]"


def test_a_link_opens_a_page_as_it_was_left_but_for_the_scene(tab):
    tab.visit("Tune")
    tab.streamlit_pushes("/Tune?tab=race")
    tab.page.evaluate("subject.setScene({ query: '?tab=race&s=one', revision: 0, needed: true })")
    tab.visit("Learn", "Tune")
    assert tab.history == "/ /Tune?tab=race&s=one /Learn [/Tune?tab=race]"


def test_nothing_is_loaded_while_the_server_is_away(tab):
    tab.page.evaluate(
        """() => {
          window.fetch = () => Promise.reject(new TypeError("no connection"));
          subject.load = () => asked.push("a page load");
        }"""
    )
    tab.click("Tune")
    tab.wait(5 * RETRY_MS + 10)
    assert tab.asked == 6 * ["/Tune"]


def test_edits_replace_the_address_once_they_pause(tab):
    tab.set_scene("one")
    for word in ("two", "three"):
        tab.set_scene(word)
        tab.wait(WRITE_DELAY_MS - 10)
        assert tab.history == "[/?s=one]"
    tab.wait(10)
    tab.streamlit_pushes("/?s=one")
    assert tab.history == "[/?s=three]"


def test_a_scene_that_python_sets_is_written_at_once(tab):
    tab.set_scene("one")
    tab.set_scene("preset", revision=1)
    assert tab.history == "[/?s=preset]"


def test_an_untouched_scene_is_written_only_on_leaving(tab):
    tab.set_scene("opening", needed=False)
    tab.wait(10 * WRITE_DELAY_MS)
    assert tab.history == "[/]"
    tab.click("Learn")
    assert tab.history == "/?s=opening [/Learn]"


def test_the_last_edit_stays_with_the_page_that_python_leaves(tab):
    tab.set_scene("one")
    tab.set_scene("two")
    tab.streamlit_pushes("/Tune")
    tab.wait(10 * WRITE_DELAY_MS)
    assert tab.history == "/?s=two [/Tune]"


def test_an_edit_never_reaches_the_entry_that_back_leads_to(tab):
    tab.set_scene("first")
    tab.visit("Tune")
    tab.set_scene("first")
    tab.set_scene("edited")
    tab.go(-1)
    tab.set_scene("edited again")
    tab.confirm(revision=5)
    tab.set_scene("edited again")  # by a canvas that has yet to receive revision 5
    tab.wait(10 * WRITE_DELAY_MS)
    assert tab.history == "[/?s=first] /Tune?s=first"


def test_a_widget_that_speaks_just_before_a_click_goes_first(tab):
    """Streamlit sends a widget's message from a timer."""
    tab.page.evaluate(
        """() => {
          subject.whenIdle(() => setTimeout(() => asked.push("a widget")));
          document.querySelector("a[href=Tune]").click();
        }"""
    )
    tab.wait(0)
    assert tab.asked == ["a widget", "/Tune"]

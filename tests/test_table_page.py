"""The answer on the page "Your data" is that of the reading on it."""

import sys

import pytest
from streamlit.testing.v1 import AppTest

from apdr.server.cache import Cache
from apdr.ui import workers
from apdr.ui.applications import answer, excerpt, table_file
from tests.test_table_readings import DOSES, DOUBTS, lines

PAGE = """
from apdr.ui.applications import answer, table

problem = table.choose_classes()
table.show_reading()
if problem is not None:
    answer.show(problem)
"""
OPENINGS = {"complete": "A plane", "quasi": "Except for", "none": "No plane"}


@pytest.fixture
def opened(monkeypatch):
    """Opens a file. Also gives the film's headlines by its identity: it keeps the first of each."""
    films, shown = {}, []

    def film(found, identity):
        shown.append(films.setdefault(identity, found.headline))

    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a page replaces it
    monkeypatch.setattr(workers, "_cache", Cache(32))
    monkeypatch.setattr(workers.Task, "result", lambda _, job: job())
    monkeypatch.setattr(answer, "film", film)
    for module, name in [
        (answer.saving, "button"),
        (table_file.opening, "offer"),
        (excerpt, "show"),
    ]:
        monkeypatch.setattr(module, name, lambda *_, **__: None)

    def open_file(data):
        page = AppTest.from_string(PAGE, default_timeout=60)
        data = data if isinstance(data, bytes) else lines(data).encode()
        page.session_state["uploads"] = {"table_file": table_file.opening.Upload("mine", data)}
        return page.run(), shown

    return open_file


def control(page, label):
    widgets = [*page.selectbox, *page.number_input, *page.radio, *page.checkbox]
    return next(widget for widget in widgets if widget.label == label)


@pytest.mark.parametrize("doubt", DOUBTS)
def test_the_button_switches_to_the_other_reading(opened, doubt):
    data, separation, _, other = DOUBTS[doubt]
    page, shown = opened(data)
    assert shown[-1].startswith(OPENINGS[separation])
    page.button[0].click().run()
    assert shown[-1].startswith(OPENINGS[other])
    assert shown[-1] != shown[0]
    assert not page.exception


@pytest.mark.parametrize(
    ("doubt", "label", "value"),
    [
        ("a last row named Max", "Last line", 8),
        ("another sheet", "Sheet", "Sheet1"),
        ("ditto marks", "Read quotation marks as text", True),
        ("North America", "Keep NA as a label", True),
        ("subtotals", "Against", "b"),
    ],
)
def test_the_answer_follows_a_control(opened, doubt, label, value):
    page, shown = opened(DOUBTS[doubt][0])
    control(page, label).set_value(value).run()
    assert shown[-1].startswith(OPENINGS[DOUBTS[doubt][3]])


def test_the_answer_follows_the_decimal_mark_there_and_back(opened):
    page, shown = opened("y;x a;950 a;20 b;1,200 b;990")
    for mark, separation in [(",", "none"), (".", "complete"), (",", "none")]:
        control(page, "The decimal mark").set_value(mark).run()
        assert shown[-1].startswith(OPENINGS[separation])


def test_a_class_that_is_no_longer_read_is_not_asked_for(opened):
    page, shown = opened("y,x a,1 a,2 b,7 b,8 c,3 c,9")
    control(page, "Class").set_value("c").run()
    control(page, "Last line").set_value(5).run()
    assert shown[-1].startswith("A plane separates a from b.")
    assert control(page, "Class").value == "a"


def test_the_sample_says_that_it_is_one(opened):
    page, _ = opened(DOSES)
    assert "until you reload" in page.caption[0].value
    page, _ = opened(b"\x89PNG\r\n")
    assert "This is a picture" in page.error[0].value
    assert "You have no table open" in page.caption[0].value

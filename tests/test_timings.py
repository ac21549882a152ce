"""What the Applications page makes of timings. They are given here, so that no clock decides."""

import sys

import pytest
from streamlit.testing.v1 import AppTest

from apdr.problems import race
from apdr.server.cache import Cache
from apdr.ui import workers

PAGE = """
import streamlit as st
from apdr.problems.ellipsoids import Ellipsoids
from apdr.ui.applications import tabs

problem = Ellipsoids().but(st.query_params.to_dict())
st.title(f"{problem.epsilon:g}")
tabs.offer(problem)
"""


@pytest.fixture
def timed(monkeypatch):
    """Opens a tab and presses its button, where a run takes `seconds(problem, entrant)`."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a page replaces it
    monkeypatch.setattr(workers, "_cache", Cache(32))
    monkeypatch.setattr(workers.Task, "result", lambda _, job: job())

    def press(tab, seconds):
        monkeypatch.setattr(
            race, "time_entrant", lambda *run: race.Timing(run[1], seconds(*run), "done")
        )
        page = AppTest.from_string(PAGE, default_timeout=60)
        page.query_params["tab"] = tab
        return page.run().button[0].click().run()

    return press


def test_one_click_applies_the_best_epsilon(timed):
    page = timed("ε", lambda problem, _: 0.1 + abs(problem.epsilon - 0.7))
    assert (page.title[0].value, page.button[0].label) == ("0.245", "Apply ε = 0.7")
    page.button[0].click().run()
    assert page.title[0].value == "0.7"
    assert [each.value for each in page.info] == ["No ε is clearly quicker here than 0.7."]


def test_a_race_is_listed_from_its_winner_down(timed):
    seconds = {"apdr": 0.2, "dr": 1.234, "ap_condg": 0.5, "alm": 3, "Cholesky search": 0.05}
    page = timed("race", lambda _, entrant: seconds[entrant])
    assert page.markdown[1].value.startswith("**Cholesky search wins.**")
    assert list(page.table[0].value["Method"]) == sorted(seconds, key=seconds.get)
    assert list(page.table[0].value["Seconds"]) == ["0.05", "0.2", "0.5", "1.2", "3"]


def test_a_method_whose_worker_was_ended_is_out_of_time(timed):
    def seconds(_, entrant):
        if entrant == "Cholesky search":
            raise TimeoutError
        return 1

    last = timed("race", seconds).table[0].value.iloc[-1]
    assert (last["Method"], last["Seconds"]) == ("Cholesky search", "out of time")

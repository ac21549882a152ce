"""Widgets that keep their values in the address."""

import sys

import pytest
from streamlit.testing.v1 import AppTest

PAGE = """
import streamlit as st
from apdr.content.examples import FIRST
from apdr.ui.tune import setting

setting.choose(FIRST, ["cost", "seed"])
"""


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a page replaces it

    def open_page(**parameters):
        page = AppTest.from_string(PAGE, default_timeout=60)
        page.query_params.update(parameters)
        return page.run()

    return open_page


def test_the_address_sets_a_choice_and_then_follows_it(opened):
    page = opened(measure="iterations", seed="7")
    assert (page.radio[0].value, page.number_input[0].value) == ("iterations", 7)
    page.radio[0].set_value("oracle_calls")
    page.number_input[0].set_value(8).run()
    assert page.query_params == {"seed": "8"}


@pytest.mark.parametrize("text", ["", "-1", "1.5", "²", "9" * 5000])
def test_a_senseless_choice_is_the_default(opened, text):
    page = opened(measure=text, seed=text)
    assert (page.radio[0].value, page.number_input[0].value) == ("oracle_calls", 0)
    assert page.query_params == {}

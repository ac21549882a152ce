"""Alternating projections and two lines, in the whole app."""

import re

import numpy as np
from playwright.sync_api import expect

from apdr.content.examples import OPENING, PRESETS
from harness.visitor import address_of
from tests.scenes import line

LINES = PRESETS["spiral"].but(b=line((-1, 3**0.5)), start=(4, 3))  # they cross at 30°


def corners_of(path):
    return np.array(re.findall(r"[ML](\S+) ([^ML]+)", path.get_attribute("d")), float)


def test_the_zigzag_is_drawn_pinned_and_stepped_through(visit):
    me = visit(address_of(LINES.but(method="ap")) + "&k=3&pin1=alm").ready()
    own = corners_of(me["zigzag-path"])
    legs = np.linalg.norm(np.diff(own, axis=0), axis=1)[:6]
    assert np.allclose(legs[2:] / legs[1:-1], np.cos(np.pi / 6), atol=0.01)
    pinned = corners_of(me["scene"].locator("path.line.pin-1:not(.faint)"))
    assert np.array_equal(pinned, own)
    expect(me.page.locator(".legend")).not_to_contain_text("shadow")
    expect(me["epsilon"]).to_be_hidden()

    me.button("One iteration").click()
    expect(me["counter"]).to_have_text("k = 3, piece 3")
    me.button("Step forward").click()
    me.button("Step forward").click()
    expect(me.page).to_have_url(re.compile("show=iteration&k=4&at=1"))
    me.page.reload()
    expect(me.ready()["listing"].locator("[aria-current]")).to_contain_text("(1.688, 0)")


def test_the_slider_is_there_only_while_it_changes_a_run(visit):
    me = visit(address_of(OPENING) + "&show=projection").ready()
    me.text("Advanced").click()
    me.field("Method").select_option("ap")
    expect(me.button("Whole run")).to_have_attribute("aria-pressed", "true")
    expect(me["epsilon"]).to_be_hidden()
    me.field("Compare with").select_option("apdr")
    expect(me["epsilon"]).to_be_visible()

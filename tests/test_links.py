"""Scenes in an address."""

import base64
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apdr.content.examples import FIRST
from apdr.scene import limits, link
from apdr.scene.errors import SceneError

WORD = link.encode(FIRST)
coordinates = st.floats(-1e9, 1e9)


@given(st.tuples(coordinates, coordinates), st.floats(0, 2), st.text(max_size=200))
def test_a_link_repeats_the_run_bit_for_bit(start, epsilon, title):
    scene = FIRST.but(start=start, epsilon=epsilon, title=title, max_iterations=10)
    word = link.encode(scene)
    assert word.isascii()
    assert word.isalnum()
    assert link.decode(word) == scene
    assert link.decode(word).solve().x.tobytes() == scene.solve().x.tobytes()


def test_the_largest_scene_fits():
    random = np.random.default_rng(0)
    a, b = (
        {
            "kind": "convex_hull",
            "points": (points * 10 ** random.uniform(-99, 9, points.shape)).tolist(),
        }
        for points in random.uniform(-1, 1, (2, limits.CORNERS, 2))
    )
    scene = FIRST.but(a=a, b=b, title="".join(map(chr, random.integers(0x20000, 0x2A000, 200))))
    assert link.decode(link.encode(scene)) == scene


@pytest.mark.parametrize("word", [WORD.upper(), f"{WORD}).", f"{WORD[:70]}\r\n {WORD[70:]}"])
def test_what_mail_and_chat_do_to_a_link(word):
    assert link.decode(word) == FIRST


def test_every_cut_is_called_a_cut():
    for length in range(2, len(WORD)):
        with pytest.raises(SceneError, match="cut off"):
            link.decode(WORD[:length])


BOMB = base64.b32encode(zlib.compress(b" " * 9_000_000, 9)).decode().rstrip("=")


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("", "damaged"),
        ("v2" + WORD[2:], "version 2"),
        (WORD[:9] + "<" + WORD[10:], 'has "<" at place 10'),
        (WORD + "a" * limits.LINK_CHARACTERS, "over 24,000 characters"),
        ("v1" + BOMB, "over 256 kB"),
    ],
    ids=lambda value: value[:12],
)
def test_errors(word, message):
    with pytest.raises(SceneError, match=message):
        link.decode(word)


@settings(max_examples=400)
@given(
    st.integers(0, len(WORD)),
    st.integers(0, 4),
    st.text(max_size=3) | st.text("abcxyz234", max_size=3),
)
def test_a_damaged_link_never_opens_another_scene(place, cut, junk):
    try:
        outcome = link.decode(WORD[:place] + junk + WORD[place + cut :])
    except SceneError as error:
        assert "link" in str(error)
    else:
        assert outcome == FIRST

"""The server's side of a file's transfer, with the test as the browser."""

import base64
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from streamlit.testing.v1 import AppTest

from apdr.ui.files import opening

PAGE = """
import streamlit as st
from apdr.ui.files import saving

def exhaust_memory():
    raise MemoryError

saving.deliver()
saving.button("faulty", "a", "text/plain", lambda: 1 / 0)
saving.button("unmade", "a", "text/plain", exhaust_memory)
saving.button("unencoded", "a", "text/plain", lambda: chr(0xD800))
saving.button("good", "a", "text/plain", lambda: "text")
"""


@pytest.mark.parametrize(
    ("button", "cause"), [(0, "ZeroDivisionError"), (1, "MemoryError"), (2, "UnicodeEncodeError")]
)
def test_a_file_that_cannot_be_made_says_so_once_and_blocks_nothing(monkeypatch, button, cause):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a page replaces it
    page = AppTest.from_string(PAGE, default_timeout=60).run()
    page.button[button].click().run()
    assert [cause in warning.value for warning in page.warning] == [True]
    page.button[3].click().run()
    assert (len(page.warning), len(page.exception)) == (0, 0)
    assert page.get("bidi_component")[0].proto.bytes.endswith(b"\ntext")


def piece(data, offset, length, size=None):
    content = base64.b64encode(data[offset : offset + length])
    size = len(data) if size is None else size
    return opening._Piece(serial="s", name="file", size=size, offset=offset, content=content)


@given(st.binary(max_size=40), st.lists(st.integers(0, 40)), st.integers(1, 9))
def test_pieces_that_come_twice_or_out_of_turn_leave_the_file_whole(data, strays, length):
    transfer, uploads = opening._Transfer("s", len(data)), []
    for offset in strays:
        uploads.append(transfer.take(piece(data, offset, length), 40, lambda _: None))
    while not transfer.ended:
        uploads.append(transfer.take(piece(data, len(transfer.data), length), 40, lambda _: None))
    assert [upload for upload in uploads if upload] == [opening.Upload("file", data)]


@pytest.mark.parametrize(
    ("size", "refusal", "problem"),
    [(2000, None, "over 1 kB"), (2, None, "could not read"), (9, "Busy.", "Busy.")],
)
def test_a_file_is_refused_at_its_first_piece(size, refusal, problem):
    upload = opening._Transfer("s", size).take(piece(b"abc", 0, 3, size), 1000, lambda _: refusal)
    assert problem in upload.problem

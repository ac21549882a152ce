"""The paper in brief, and where a program that reproduces it departs from its text."""

import streamlit as st

from apdr.content import read_text


def heading() -> None:
    """The citation."""
    st.title("Approximate Douglas–Rachford, recomputed", anchor=False)
    st.markdown(read_text("paper/citation.md"))


def method() -> None:
    """The problem, both algorithms and the theorem."""
    st.markdown(read_text("paper/problem.md"))
    left, right = st.columns(2, border=True)
    left.markdown(read_text("paper/algorithm-1.md"))
    right.markdown(read_text("paper/algorithm-2.md"))
    st.markdown(read_text("paper/theorem.md"))
    # In an expander, the code's highlighter would add 0.5 MB to the page's first load.
    if st.toggle("Show BibTeX"):
        st.code(read_text("paper/citation.bib"), language=None, wrap_lines=True)


def differences() -> None:
    """What the printed text leaves out, or states differently from its own figures."""
    st.header("Where this differs from the printed text", anchor="differences")
    st.markdown(read_text("paper/differences.md"))

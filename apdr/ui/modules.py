"""Send the JavaScript modules of `apdr.canvas` to the browser, and pass data to them."""

import gzip
import json
from functools import cache
from importlib import resources
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2.types import ComponentRenderer

from apdr.canvas import sources
from apdr.session.report import Json


@cache
def _loader() -> ComponentRenderer:
    return st.components.v2.component("apdr_loader", js=sources.text("hosts/loader.js"))


@cache
def _compressed_modules() -> bytes:
    """Streamlit's socket compresses nothing."""
    module = f"{sources.bundle('streamlit')}export {{ host, css }};"
    return gzip.compress(module.encode(), mtime=0)


@cache
def _component() -> ComponentRenderer:
    return st.components.v2.component("apdr_canvas", js=sources.text("hosts/mount.js"))


@cache
def _navigation() -> ComponentRenderer:
    script = f"{sources.bundle('navigation')}export default host.update;"
    return st.components.v2.component("apdr_navigation", js=script)


def serve_katex() -> str:
    """Returns the folder's address. Streamlit serves a folder only for a component of version 1."""
    folder = declare_component("katex", path=sources.KATEX)
    return f"component/{folder.name}/"


def source(path: str) -> str:
    """A script or a style sheet of the pages' own, by its path in `apdr.ui`."""
    return resources.files("apdr.ui").joinpath(path).read_text("utf-8")


def encoded(data: Json) -> bytes:
    """For a component. Given a dict, Streamlit would load pandas to search it for data frames."""
    return json.dumps(data, allow_nan=False).encode()


def navigation(data: Json) -> None:
    """The component that keeps the browser's history: see hosts/navigation.js."""
    _navigation()(key="history", data=encoded(data), on_rerun_change=lambda: None)


def load() -> None:
    """Before `mount`. The browser keeps the message, so it is sent only the first time."""
    _loader()(key="loader", data=_compressed_modules())


def mount(key: str, data: Json, **callbacks: Any) -> None:
    """A component whose data goes to `update` in hosts/streamlit.js."""
    _component()(key=key, data=encoded(data), **callbacks)

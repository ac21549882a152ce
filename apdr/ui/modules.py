"""Send the JavaScript modules of `apdr.canvas` to the browser, and pass data to them."""

import json
from functools import cache
from importlib import resources
from typing import Any
from zlib import crc32

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2.types import ComponentRenderer

from apdr.canvas import sources
from apdr.session.report import Json


@cache
def _loader() -> ComponentRenderer:
    """Runs the modules once in a browser's tab, unless a new server has others."""
    modules = sources.bundle("streamlit")
    version = crc32(modules.encode())
    script = f"""export default function load() {{
        if (globalThis.apdrCanvas?.version === {version}) return;
        {modules}
        globalThis.apdrCanvas = {{ version: {version}, host, css }};
        dispatchEvent(new Event("apdr-loaded"));
    }}"""
    return st.components.v2.component("apdr_loader", js=script)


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
    _loader()(key="loader")


def mount(key: str, data: Json, **callbacks: Any) -> None:
    """A component whose data goes to `update` in hosts/streamlit.js."""
    _component()(key=key, data=encoded(data), **callbacks)

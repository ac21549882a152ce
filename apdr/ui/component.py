"""Put a canvas or a film on the page."""

import json
from concurrent.futures import CancelledError, wait
from functools import cache
from typing import Any
from zlib import crc32

import streamlit as st

from apdr.canvas import sources
from apdr.canvas.config import Variant, config
from apdr.canvas.report import Json
from apdr.canvas.scene_state import SceneState
from apdr.canvas.scheduler import RunScheduler
from apdr.canvas.websocket import Endpoint
from apdr.problems.base import Answer
from apdr.ui import session


@cache
def _loader() -> str:
    """A script that runs the modules once in a browser's tab, unless a new server has others."""
    modules = sources.bundle("streamlit")
    version = crc32(modules.encode())
    return f"""export default function load() {{
        if (globalThis.apdrCanvas?.version === {version}) return;
        {modules}
        globalThis.apdrCanvas = {{ version: {version}, host, css }};
        dispatchEvent(new Event("apdr-canvas"));
    }}"""


def _load() -> Any:
    """Send the modules, and return the component that uses them."""
    # Registering again is harmless, and a registry belongs to one Streamlit runtime.
    st.components.v2.component("apdr_loader", js=_loader())(key="loader")
    return st.components.v2.component("apdr_canvas", js=sources.text("hosts/mount.js"))


def _encoded(data: Json) -> bytes:
    """Streamlit would search a dict for data frames, and hide a value that is not JSON."""
    return json.dumps(data, allow_nan=False).encode()


def film(answer: Answer, identity: str) -> None:
    """A problem's answer. Its film plays on through reruns, until the identity changes."""
    data = {
        "yesOrNo": answer.yes_or_no,
        "headline": answer.headline,
        "detail": answer.detail,
        "run": answer.run,
        "film": answer.film.to_json(),
        "identity": identity,
    }
    _load()(key="film", data=_encoded(data))


def canvas(
    state: SceneState, name: str = "playground", variant: Variant = "playground", **options: Any
) -> None:
    """The canvas for a scene state. The options are those of `config`."""
    settings = config(name, variant, owns_page=variant == "playground", **options)
    key = f"canvas-{variant}-{name}"
    scheduler = st.session_state.setdefault("scheduler", RunScheduler())
    if (endpoint := st.session_state.get(f"endpoint-{key}")) is None:
        endpoint = Endpoint(state, scheduler, settings["descent"], preview=variant == "preview")
        st.session_state[f"endpoint-{key}"] = endpoint
    _exchange(_load(), key, endpoint, settings | {"socketToken": endpoint.token})


def _reply(endpoint: Endpoint) -> Json:
    while True:
        try:
            status, future = endpoint.ask()
            while not wait([future], 0.05).done and not future.cancelled():
                # Reading the session state is where Streamlit stops a page that is out of date.
                st.session_state.get("scheduler")
            return status | {"report": future.result().report}
        except CancelledError:
            continue  # the direct socket has brought a later scene
        except RuntimeError:  # a worker died, or the server is stopping
            st.warning("The run failed. Reload the page to try again.")
            st.stop()


@st.fragment
def _exchange(mount: Any, key: str, endpoint: Endpoint, settings: Json) -> None:
    """All that runs during a drag, if there is no direct socket."""

    def on_request() -> None:
        before = endpoint.state.scene
        endpoint.state.receive(st.session_state[key].get("request"))
        st.session_state["restored"] = endpoint.preview and endpoint.state.scene != before

    if st.session_state.pop("restored", False):
        st.rerun()  # after a restart, the rest of the page was built on an older scene
    mount(
        key=key,
        data=_encoded(_reply(endpoint) | {"config": settings}),
        on_request_change=on_request,
        on_address_change=lambda: session.write_address(st.session_state[key].get("address")),
    )

"""Put a canvas or a film on the page."""

from concurrent.futures import CancelledError, wait
from typing import Any

import streamlit as st

from apdr.problems.base import Answer
from apdr.server.scheduler import RunScheduler
from apdr.server.websocket import Endpoint
from apdr.session.config import Variant, config
from apdr.session.report import Json
from apdr.session.scene_state import SceneState
from apdr.session.study_requests import reply_to
from apdr.ui import modules

_STUDIES = ("curve", "map")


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
    modules.load()
    modules.mount("film", data)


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
    modules.load()
    _exchange(key, endpoint, settings | {"socketToken": endpoint.token})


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


def _study_replies(key: str, endpoint: Endpoint) -> list[Json]:
    """If either request is new. None is waited for, as that would hold up the next run."""
    sent = st.session_state.get(key, {})
    requests = [sent[kind] for kind in _STUDIES if sent.get(kind) is not None]
    if requests == st.session_state.get("study_requests"):
        return []
    st.session_state["study_requests"] = requests
    return [reply_to(request, endpoint.studies.ask(request)) for request in requests]


@st.fragment
def _exchange(key: str, endpoint: Endpoint, settings: Json) -> None:
    """All that runs during a drag, if there is no direct socket."""

    def on_request() -> None:
        before = endpoint.state.scene
        endpoint.receive(st.session_state[key].get("request"))
        st.session_state["restored"] = endpoint.preview and endpoint.state.scene != before

    if st.session_state.pop("restored", False):
        st.rerun()  # after a restart, the rest of the page was built on an older scene
    data = _reply(endpoint) | {"config": settings, "studies": _study_replies(key, endpoint)}
    unheeded = {f"on_{kind}_change": lambda: None for kind in _STUDIES}
    modules.mount(key, data, on_request_change=on_request, **unheeded)

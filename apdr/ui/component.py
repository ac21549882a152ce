"""Put a canvas, a lesson, an article or a film on the page."""

from collections.abc import Mapping
from concurrent.futures import CancelledError, wait
from contextlib import suppress
from functools import partial

import streamlit as st

from apdr.content.examples import OPENING
from apdr.lessons.shelf import shelf
from apdr.problems.base import Answer
from apdr.scene.model import Scene
from apdr.server import websocket
from apdr.server.shared import SharedSession, SharedState
from apdr.session.article_requests import ArticlePart
from apdr.session.config import Variant, config
from apdr.session.jobs import succeeded
from apdr.session.lesson_requests import player_setting
from apdr.session.report import Json
from apdr.session.session import UnknownMessage
from apdr.ui import modules

# The component has a value for each kind of message, so that none replaces one of another kind.
_MESSAGE_KEYS = dict.fromkeys(("curve", "map", "spread"), "study") | {
    kind: kind for kind in ("request", "file", "figure", "lesson", "number", "article")
}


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


def canvas(state: SharedState, variant: Variant = "playground") -> None:
    """The canvas for a scene state."""
    _connect(state, variant, {})


def lesson(playground_scene: Scene) -> None:
    """The lesson's player. It reads the address itself, and keeps its figures in the browser."""
    setting = player_setting(shelf()) | {
        "katex": modules.serve_katex(),
        "playgroundScene": playground_scene.model_dump(mode="json"),
    }
    _connect(SharedState(OPENING), "lesson", {"player": setting})


def articles(names: list[str], parts: Mapping[str, ArticlePart]) -> None:
    """The parts of these names, one after another. Their figures are a lesson's."""
    setting = {"articles": names, "katex": modules.serve_katex(), "identity": "articles"}
    _connect(SharedState(OPENING), "lesson", setting, parts)


def _connect(
    state: SharedState, variant: Variant, more: Json, parts: Mapping[str, ArticlePart] | None = None
) -> None:
    """A visitor has one session for each use, which takes the state that it is first given."""
    key, is_preview = f"canvas-{'articles' if parts else variant}", variant == "preview"
    session = st.session_state.get(f"session-{key}")
    if session is None:
        session = st.session_state[f"session-{key}"] = SharedSession(state, preview=is_preview)
        session.article_parts.update(parts or {})
    if (shown := st.session_state.get("shown_session", session)) is not session:
        shown.stop()
    st.session_state["shown_session"] = session
    st.session_state["scene_of_page"] = state.scene
    # A preview has no socket, as its whole page follows the scene.
    connection = {"token": session.token, "hasSocket": websocket.is_mounted and not is_preview}
    settings = config("playground", variant, owns_page=variant == "playground") | connection
    modules.load()
    _exchange(key, session, {"config": settings} | more)


def _receive(key: str, session: SharedSession, kind: str) -> None:
    """After a restart, Streamlit repeats the last message of each kind, under the old token."""
    sent = st.session_state[key].get(kind)
    if not isinstance(sent, dict) or sent.get("token", session.token) != session.token:
        return
    with suppress(UnknownMessage):
        reply = session.handle({_MESSAGE_KEYS[kind]: sent})
        if kind != "request":
            st.session_state.setdefault("parts", []).append((kind, sent["id"], reply))


def _run_reply(session: SharedSession) -> Json:
    while True:
        try:
            reply = session.current()
            while not wait([reply], 0.05).done and not reply.cancelled():
                # Reading the session state is where Streamlit stops a page that is out of date.
                st.session_state.get("parts")
            return reply.result()
        except CancelledError:
            continue  # the direct socket has brought a later scene
        except RuntimeError:  # a worker died, or the server is stopping
            st.warning("The run failed. Reload the page to try again.")
            st.stop()


def _part_replies() -> list[Json]:
    """None is waited for, as that would hold up the next run. The canvas asks again."""
    replies = []
    for kind, name, reply in st.session_state.pop("parts", []):
        pending = {_MESSAGE_KEYS[kind]: {"id": name, "status": "pending"}}
        replies.append(reply.result() if succeeded(reply) else pending)
    return replies


@st.fragment
def _exchange(key: str, session: SharedSession, constants: Json) -> None:
    """All that runs during a drag, if there is no direct socket."""
    # The Playground's socket may also bring a last edit, after this page has read the scene.
    if session.preview and session.state.scene != st.session_state["scene_of_page"]:
        st.rerun()
    data = _run_reply(session) | constants | {"parts": _part_replies()}
    on_change = {f"on_{k}_change": partial(_receive, key, session, k) for k in _MESSAGE_KEYS}
    modules.mount(key, data, **on_change)

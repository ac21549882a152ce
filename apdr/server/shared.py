"""A session and its scene on a server, where a page and the direct socket both use them."""

import secrets
import threading
from concurrent.futures import Future
from weakref import WeakValueDictionary

from apdr.scene.model import Scene
from apdr.server.runner import ServerRunner
from apdr.session.report import Json, RunQuery
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.session.view_options import ViewOptions

SESSIONS: WeakValueDictionary[str, "SharedSession"] = WeakValueDictionary()  # by token


class SharedState(SceneState):
    """A page may load a scene at any moment."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._lock = threading.RLock()

    def load(self, scene: Scene, view: ViewOptions | None = None) -> None:
        with self._lock:
            super().load(scene, view)

    def receive(self, message: object) -> None:
        with self._lock:
            super().receive(message)

    def ask(self, *, preview: bool = False) -> tuple[Json, RunQuery]:
        with self._lock:
            return super().ask(preview=preview)


class SharedSession(Session):
    """The visitor's Streamlit session keeps it, and only their page is told its token."""

    def __init__(self, state: SharedState, *, preview: bool = False) -> None:
        super().__init__(state, ServerRunner(), preview=preview)
        self.token = secrets.token_urlsafe()
        self._lock = threading.RLock()
        SESSIONS[self.token] = self

    def handle(self, message: object) -> Future[Json]:
        with self._lock:
            return super().handle(message)

    def current(self) -> Future[Json]:
        with self._lock:
            return super().current()

    def stop(self) -> None:
        with self._lock:
            super().stop()

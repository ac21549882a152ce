"""A site's host, in the browser's Python: it keeps the pages' sessions, and carries their messages.

canvas/hosts/worker.js calls it. The messages are `Order` in canvas/site/types.js.
"""

import json
import traceback
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from functools import partial

from apdr.content.examples import OPENING
from apdr.scene import link
from apdr.scene.errors import SceneError
from apdr.session.jobs import Runner, finished
from apdr.session.report import Json
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.session.view_options import read_view_options


class Engine:
    """`answer` is called once for each order, with its number, its status and a text.

    The status is "done", with the reply as JSON; "replaced"; or "failed", with a traceback.
    """

    def __init__(self, runner: Runner, answer: Callable[[int, str, str], object]) -> None:
        self._runner, self._answer = runner, answer
        self._sessions: dict[str, Session] = {}

    def receive(self, number: int, name: str, order: str) -> None:
        """An order for the session of this name, which is made when it is first needed."""
        if name not in self._sessions:
            self._sessions[name] = Session(SceneState(OPENING), self._runner)
        try:
            reply = _carry_out(json.loads(order), self._sessions[name])
        except Exception as error:
            reply = Future[Json]()
            reply.set_exception(error)
        reply.add_done_callback(partial(self._send, number))

    def _send(self, number: int, reply: Future[Json]) -> None:
        if reply.cancelled():
            self._answer(number, "replaced", "")
            return
        try:
            text = json.dumps(reply.result(), allow_nan=False)
        except Exception:
            self._answer(number, "failed", traceback.format_exc())
        else:
            self._answer(number, "done", text)


def _carry_out(order: Json, session: Session) -> Future[Json]:
    if "message" in order:
        return session.handle(order["message"])
    if "address" in order:
        _open(order["address"], session.state)
        return session.current()
    if "stop" in order:
        session.stop()
        return finished({})
    return session.current()


def _open(parameters: Mapping[str, str], state: SceneState) -> None:
    """A link that cannot be read leaves the scene as it is, and the reply's `error` says why."""
    if "s" not in parameters:
        touched = state.touched
        state.load(state.scene, read_view_options(parameters))
        state.touched = touched
        return
    try:
        scene = link.decode(parameters["s"])
    except SceneError as error:
        state.error = f"This link could not be opened. {error}"
    else:
        state.load(scene, read_view_options(parameters, scene.method))

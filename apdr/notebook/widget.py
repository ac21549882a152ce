"""The widget. The browser's side is canvas/hosts/notebook.js."""

import json
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
from anywidget import AnyWidget
from traitlets import Unicode

from apdr.canvas.sources import bundle
from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.session.config import config
from apdr.session.jobs import InPlace, Query
from apdr.session.report import Json, RunQuery
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.sets.base import ConvexSet
from apdr.solver.result import Result

_THREAD = ThreadPoolExecutor(1, thread_name_prefix="apdr-jobs")


class _Runner(InPlace):
    """All but runs go to a thread, so that the kernel stays free for those and the user's cells."""

    def start(self, query: Query) -> Future[Json]:
        if isinstance(query, RunQuery):
            return super().start(query)
        return _THREAD.submit(query.answer)


def _with_config(reply: Json) -> str:
    return json.dumps(reply | {"config": config("notebook", "playground")}, allow_nan=False)


class Playground(AnyWidget):
    """A live canvas, with a session of its own. See `apdr.playground`."""

    _esm = bundle("notebook") + "export default { render: (view) => host.render(view, css) };"
    _reply = Unicode().tag(sync=True)  # the last about a run, from which a new view begins

    def __init__(self, scene: Scene) -> None:
        self._state = SceneState(scene)
        self._session = Session(self._state, _Runner())
        super().__init__(_reply=_with_config(self._session.current().result()))
        self.on_msg(self._receive)

    def __repr__(self) -> str:
        return f"<apdr playground: {self.a!r} and {self.b!r}>"

    def _receive(self, _widget: object, message: object, _buffers: object) -> None:
        self._session.handle(message).add_done_callback(self._deliver)

    def _deliver(self, reply: Future[Json]) -> None:
        if reply.cancelled():
            return
        if "report" in reply.result():
            self._reply = _with_config(reply.result())
        else:
            self.send(reply.result())

    @property
    def a(self) -> ConvexSet:
        """Set A, as it has been drawn or dragged."""
        return self._state.scene.a.build()

    @property
    def b(self) -> ConvexSet:
        """Set B."""
        return self._state.scene.b.build()

    @property
    def start(self) -> Array:
        """The first iterate."""
        return np.array(self._state.scene.start)

    @property
    def epsilon(self) -> float:
        """As the slider has it."""
        return self._state.scene.epsilon

    @property
    def result(self) -> Result:
        """The run that the canvas shows."""
        return self._state.scene.solve()

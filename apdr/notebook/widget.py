"""The widget. The browser's side is canvas/hosts/notebook.js."""

import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from anywidget import AnyWidget
from traitlets import Unicode

from apdr.canvas.sources import bundle
from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.session.config import config
from apdr.session.scene_state import SceneState
from apdr.session.study_requests import read_study_request, reply_to, study_part
from apdr.sets.base import ConvexSet
from apdr.solver.result import Result

_STUDY_THREAD = ThreadPoolExecutor(1, thread_name_prefix="apdr-studies")


class Playground(AnyWidget):
    """A live canvas, with a scene state of its own. See `apdr.playground`."""

    _esm = bundle("notebook") + "export default { render: (view) => host.render(view, css) };"
    _reply = Unicode().tag(sync=True)

    def __init__(self, scene: Scene) -> None:
        self._state = SceneState(scene)
        super().__init__(_reply=self._answered())
        self.on_msg(self._on_request)

    def __repr__(self) -> str:
        return f"<apdr playground: {self.a!r} and {self.b!r}>"

    def _answered(self) -> str:
        reply = self._state.reply() | {"config": config("notebook", "playground")}
        return json.dumps(reply, allow_nan=False)

    def _on_request(self, _: object, request: object, _buffers: object) -> None:
        if isinstance(request, dict) and "study" in request:
            self._begin_study(request["study"])
        else:
            self._state.receive(request)
            self._reply = self._answered()

    def _begin_study(self, message: object) -> None:
        """In a thread, so that the kernel stays free for the canvas's runs and the user's cells."""
        future = _STUDY_THREAD.submit(lambda: study_part(read_study_request(message)))
        future.add_done_callback(lambda _: self.send(reply_to(message, future)))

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

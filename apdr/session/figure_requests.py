"""A lesson player's request for the first reply of a figure. Its side is lesson/figures.js."""

from dataclasses import dataclass, field
from typing import Any

from apdr.lessons.model import Stop
from apdr.scene.reader import scene_from
from apdr.session.report import Json, RunQuery, run_report
from apdr.session.scene_state import Extras, SceneState
from apdr.session.view_options import read_view_options
from apdr.solver.driver import Callback


class _Request(Extras):
    scene: Any
    view: dict[str, str]  # as the parameters of a link


@dataclass(frozen=True)
class FigureQuery(RunQuery):
    """A run, with the rest of its reply. It leaves the session's own scene as it is."""

    status: Json = field(default_factory=dict)

    def answer(self, callback: Callback | None = None) -> Json:
        """`RunReply` in types.js."""
        return self.status | {"report": run_report(self, callback)}


def figure_request(stop: Stop) -> Json:
    """What the player asks for a stop's figure, as it is written. For storing the reply."""
    assert stop.figure is not None
    figure = stop.figure.to_json()
    goals = {q.id: q.to_json()["goal"] for q in stop.questions if q.goal is not None}
    return {key: figure[key] for key in ("scene", "view", "descent")} | {"goals": goals}


def read_figure_request(message: object) -> FigureQuery:
    """It is trusted no more than a file. Raises ValueError."""
    request = _Request.model_validate(message)
    scene = scene_from(request.scene)
    state = SceneState(scene, read_view_options(request.view, scene.method), extras=request)
    status, run = state.ask()
    return FigureQuery(**vars(run), status=status)

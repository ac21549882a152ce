"""Python's copy of a canvas's scene.

The browser owns the scene while a person edits it, and sends all of it with each request. Python
sets a scene by raising the revision, which the browser then adopts. A new server starts at
revision 0, so after a restart it is the browser's scene that wins.
"""

import time
from dataclasses import asdict, dataclass, field, replace
from typing import Annotated, Any, Literal

from pydantic import Base64Bytes, BaseModel, Field, ValidationError

from apdr.content.examples import PRESETS, VIEWS
from apdr.lessons.goals import Goal
from apdr.lessons.limits import QUESTIONS
from apdr.plane.tangent import make_tangent
from apdr.scene import limits, link
from apdr.scene.errors import SceneError, explain
from apdr.scene.model import Scene
from apdr.scene.pins import pins_from
from apdr.scene.reader import read_scene_file, scene_from
from apdr.session.report import Json, RunQuery
from apdr.session.view_options import Cost, ViewOptions, read_view_options


class _Inside(BaseModel):
    k: Annotated[int, Field(ge=0, le=limits.ITERATIONS)]  # 0 leaves the choice to us
    side: Literal["a", "b"]


class _Action(BaseModel):
    tangent: bool = False
    example: str | None = None
    open: Base64Bytes | None = None  # a scene file
    present: bool = False


class Extras(BaseModel):
    """What a lesson's figure wants to know beside its run."""

    descent: bool = False
    goals: Annotated[dict[str, Goal], Field(max_length=QUESTIONS)] = Field(default_factory=dict)


class _Request(Extras):
    seq: Annotated[str, Field(max_length=40)]
    revision: Annotated[int, Field(ge=0, lt=2**52)]
    scene: Any
    pins: Any = Field(default_factory=list)
    closeup: _Inside | None = None
    show_map: Annotated[bool, Field(alias="showMap")] = False
    cost: Cost = "oracle_calls"
    action: _Action | None = None


@dataclass
class SceneState:
    """A scene and what its canvas last asked about it."""

    scene: Scene
    view: ViewOptions = field(default_factory=ViewOptions)
    touched: bool = False  # whether the scene is the visitor's, and so belongs in the address
    revision: int = 0
    seq: str | None = None
    error: str | None = None
    extras: Extras = field(default_factory=Extras)

    def __post_init__(self) -> None:
        self.pins, self.inside = self.view.pins, self.view.inside
        self.show_map = bool(self.view.show_map)
        self.cost: Cost = self.view.cost or "oracle_calls"

    def load(self, scene: Scene, view: ViewOptions | None = None) -> None:
        """Replace the scene. The clock makes the revision higher than any earlier server's."""
        self.scene, self.view = scene, view or ViewOptions()
        self.touched, self.error = True, None
        self.revision = max(self.revision + 1, time.time_ns() // 1_000_000)
        if self.view.show_map is not None:
            self.show_map = self.view.show_map
        self.cost = self.view.cost or self.cost
        if not self.view.keep:
            self.pins, self.inside = self.view.pins, self.view.inside

    def receive(self, message: object) -> None:
        """Take a request from the browser, which is trusted no more than a file."""
        try:
            request = _Request.model_validate(message)
        except ValidationError:
            return  # not from our canvas, so no one is waiting for an answer
        self.seq = request.seq
        if request.revision < self.revision:
            return  # about a scene that has since been replaced
        self.revision, self.error = request.revision, None
        self.inside = (request.closeup.k, request.closeup.side) if request.closeup else None
        self.show_map, self.cost = request.show_map, request.cost
        self.extras = Extras(descent=request.descent, goals=request.goals)
        try:
            scene, pins = scene_from(request.scene), pins_from(request.pins)
            self.touched |= scene != self.scene
            self.scene, self.pins = scene, pins
            if request.action is not None:
                self._perform(request.action)
        except SceneError as error:
            self.error = str(error)
        except ValidationError as error:
            self.error = str(explain(error))

    def _perform(self, action: _Action) -> None:
        if action.tangent:
            self.load(make_tangent(self.scene), ViewOptions(keep=True))
        elif action.example in PRESETS:
            view = read_view_options(VIEWS.get(action.example, {}))
            view = replace(view, present=action.present, show_map=None, cost=None)
            self.load(PRESETS[action.example], view)
        elif action.open is not None:
            self._open(action.open, present=action.present)

    def _open(self, data: bytes, *, present: bool) -> None:
        warnings: list[str] = []
        try:
            scene, pins, start_map = read_scene_file(data, warnings.append)
        except SceneError as error:
            raise SceneError(f"This file could not be opened. {error}") from None
        show_map = None if start_map is None else True
        self.load(scene, ViewOptions(pins=pins, present=present, show_map=show_map, cost=start_map))
        self.error = " ".join(warnings) or None

    def ask(self, *, preview: bool = False) -> tuple[Json, RunQuery]:
        """`RunReply` in canvas/types.js less its config and its report, and what to answer."""
        status = {
            "scene": self.scene.model_dump(mode="json"),
            "link": link.encode(self.scene),
            "seq": self.seq,
            "revision": self.revision,
            "viewOptions": asdict(ViewOptions() if preview else self.view),
            "pins": [asdict(pin) if pin else None for pin in self.pins],
            "showMap": self.show_map,
            "cost": self.cost,
            "touched": self.touched,
            "error": self.error,
        }
        if preview:
            return status, RunQuery(self.scene)
        descent, goals = self.extras.descent, tuple(self.extras.goals.items())
        return status, RunQuery(self.scene, self.pins, self.inside, descent, goals)

"""A canvas's request for a part of its cost curve or its map of starts, and the part itself.

The browser's side is state/studies.js. A request holds all that decides its answer.
"""

import base64
import math
from concurrent.futures import Future
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from apdr.scene import limits
from apdr.scene.model import Scene
from apdr.scene.reader import scene_from
from apdr.server.scheduler import succeeded
from apdr.session.report import Json
from apdr.session.view_options import Window
from apdr.studies.scene_costs import grid_of_starts, map_part, sweep_part
from apdr.studies.scene_sweeps import SWEEP_EPSILONS
from apdr.studies.summary import summarise

_COSTS = ("oracle_calls", "iterations")
_MOST_CELLS_ACROSS = 512

_Coordinate = Annotated[float, Field(ge=-100 * limits.COORDINATE, le=100 * limits.COORDINATE)]
_Cells = Annotated[int, Field(ge=1, le=_MOST_CELLS_ACROSS)]


class _Request(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    kind: Literal["curve", "map"]
    scene: Any
    offset: Annotated[int, Field(ge=0)]
    window: tuple[tuple[_Coordinate, _Coordinate], tuple[_Coordinate, _Coordinate]] | None = None
    columns: _Cells = 1
    rows: _Cells = 1


class StudyQuery(NamedTuple):
    """`offset` counts the values of epsilon, or the cells, that the canvas already has."""

    kind: Literal["curve", "map"]
    scene: Scene
    offset: int
    window: Window | None
    columns: int
    rows: int


def read_study_request(message: object) -> StudyQuery:
    """It is trusted no more than a file. Raises ValueError."""
    request = _Request.model_validate(message)
    if request.kind == "map" and request.window is None:
        raise ValueError("a map needs a window")
    size = len(SWEEP_EPSILONS) if request.kind == "curve" else request.columns * request.rows
    if request.offset >= size:
        raise ValueError("the offset is past the end")
    scene = scene_from(request.scene)
    return StudyQuery(
        request.kind, scene, request.offset, request.window, request.columns, request.rows
    )


def study_part(query: StudyQuery) -> Json:
    """`CurvePart` or `MapPart` in types.js."""
    return _curve_part(query) if query.kind == "curve" else _map_part(query)


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _curve_part(query: StudyQuery) -> Json:
    table = sweep_part(query.scene, query.offset)
    summaries = {cost: summarise(table, cost) for cost in _COSTS}
    counts, points = summaries["iterations"], []
    for i, epsilon in enumerate(counts["epsilon"].tolist()):
        point = {"epsilon": epsilon, "unfinished": int(counts["unfinished"][i])}
        for cost, summary in summaries.items():
            point[cost] = [_finite(summary[name][i]) for name in ("p25", "median", "p75")]
        points.append(point)
    done = query.offset + len(points) == len(SWEEP_EPSILONS)
    return {"points": points, "starts": int(counts["runs"][0]), "done": done}


def _map_part(query: StudyQuery) -> Json:
    starts = grid_of_starts(np.array(query.window), query.columns, query.rows)[query.offset :]
    costs = np.minimum(map_part(query.scene, starts), np.iinfo(np.uint16).max)
    return {"costs": base64.b64encode(costs.astype("<u2").tobytes()).decode()}


def reply_to(message: object, future: Future[Json] | None) -> Json:
    """`StudyReply` in types.js, for the state that the request's future is in. None means busy."""
    match message:
        case {"id": str(request_id)}:
            reply = {"id": request_id}
        case _:
            reply = {"id": ""}
    if future is None:
        return reply | {"status": "busy"}
    if not future.done():
        return reply | {"status": "pending"}
    if succeeded(future):
        return reply | {"status": "done", "part": future.result()}
    return reply | {"status": "failed"}

"""A canvas's request for a part of its cost curve or map of starts, or for its run's spread.

The browser's side is state/studies.js. A request holds all that decides its answer.
"""

import base64
import math
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, Field

from apdr.checks import Array
from apdr.scene.file import COSTS
from apdr.scene.model import Scene
from apdr.scene.reader import scene_from
from apdr.session.remarks import spread_remark
from apdr.session.report import Json
from apdr.session.view_options import CheckedWindow, Window
from apdr.studies.scene_costs import grid_of_starts, map_part, sweep_part
from apdr.studies.scene_sweeps import SWEEP_EPSILONS
from apdr.studies.sensitivity import nudged_runs
from apdr.studies.summary import summarise

_COARSE_COLUMNS, _MOST_CELLS_ACROSS = 40, 512

Kind = Literal["curve", "map", "spread"]
_Cells = Annotated[int, Field(ge=1, le=_MOST_CELLS_ACROSS)]


class _Request(BaseModel):
    kind: Kind
    scene: Any
    offset: Annotated[int, Field(ge=0)]
    window: CheckedWindow | None = None
    columns: _Cells = 1
    rows: _Cells = 1


class StudyQuery(NamedTuple):
    """`offset` counts the values of epsilon, or the cells, that the canvas already has."""

    kind: Kind
    scene: Scene
    offset: int
    window: Window | None
    columns: int
    rows: int

    @property
    def is_refinement(self) -> bool:
        """Whether it is the curve beyond epsilon = 1, a map after the coarsest, or a spread."""
        if self.kind == "spread":
            return True
        if self.kind == "curve":
            return SWEEP_EPSILONS[self.offset] > 1
        return self.columns > _COARSE_COLUMNS or self.offset > 0

    def answer(self) -> Json:
        """`CurvePart`, `MapPart` or `SpreadPart` in types.js."""
        if self.kind == "spread":
            return {"text": spread_remark(nudged_runs(self.scene))}
        return _curve_part(self) if self.kind == "curve" else _map_part(self)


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


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _curve_part(query: StudyQuery) -> Json:
    table = sweep_part(query.scene, query.offset)
    summaries = {cost: summarise(table, cost) for cost in COSTS}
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
    return {"costs": packed_costs(map_part(query.scene, starts))}


def packed_costs(costs: Array) -> str:
    """As `MapPart` holds them."""
    capped = np.minimum(costs, np.iinfo(np.uint16).max)
    return base64.b64encode(capped.astype("<u2").tobytes()).decode()

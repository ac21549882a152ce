"""A canvas's request for an export of what it shows. The browser's side is state/files.js."""

import base64
from typing import Any, NamedTuple

from pydantic import BaseModel

from apdr import checks
from apdr.scene.model import Scene
from apdr.scene.pins import Pins, pins_from
from apdr.scene.reader import scene_from
from apdr.session.exports import EXPORTS, export, font_warning
from apdr.session.report import Json
from apdr.session.view_options import CheckedWindow, Cost, Window


class _Request(BaseModel):
    extension: str
    scene: Any
    pins: Any = ()
    map: Cost | None = None
    window: CheckedWindow | None = None


class FileQuery(NamedTuple):
    """The arguments of `export`."""

    extension: str
    scene: Scene
    pins: Pins
    start_map: Cost | None
    window: Window | None

    def answer(self) -> Json:
        """`FilePart` in types.js."""
        extension, scene, pins, start_map, window = self
        contents = export(scene, extension, pins=pins, start_map=start_map, window=window)
        warning = font_warning(scene) if extension in ("png", "gif") else None
        return {"contents": base64.b64encode(contents).decode(), "warning": warning}


def read_file_request(message: object) -> FileQuery:
    """It is trusted no more than a file. Raises ValueError."""
    request = _Request.model_validate(message)
    extension = checks.choice("extension", request.extension, EXPORTS)
    scene, pins = scene_from(request.scene), pins_from(request.pins)
    return FileQuery(extension, scene, pins, request.map, request.window)

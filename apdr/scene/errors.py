"""Say where a scene is wrong and why, in the words of someone who typed it."""

import difflib
import json
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from apdr.scene.model import EllipseShape, HalfPlaneShape, LineShape, Model, PolygonShape, Scene

SHAPES: dict[str, type[Model]] = {
    "ellipse": EllipseShape,
    "half_space": HalfPlaneShape,
    "line": LineShape,
    "convex_hull": PolygonShape,
}
_SHOWN = 3


class SceneError(ValueError):
    """A scene that cannot be read. The message is plain text, and may quote the input."""


def quoted(value: Any) -> str:
    """A short, single-line rendering of something from the input."""
    text = f"{value:.15g}" if isinstance(value, float) else json.dumps(value, default=str)
    return text if len(text) <= 40 else text[:37] + "..."


def explain(error: ValidationError) -> SceneError:
    """The first few problems, misspelt keys first, since they also cause a missing one."""
    problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    more = f" And {len(problems) - _SHOWN} more." if len(problems) > _SHOWN else ""
    return SceneError(" ".join(map(_sentence, problems[:_SHOWN])) + more)


def _sentence(problem: ErrorDetails) -> str:
    path, model = list(problem["loc"]), dict(Scene.model_fields)
    if len(path) > 1 and path[1] in SHAPES:
        model = SHAPES[str(path.pop(1))].model_fields
    if problem["type"] == "extra_forbidden":
        key = str(path.pop())
        close = difflib.get_close_matches(key[:40], model, n=1)
        hint = f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(model)}."
        return f"{_place(path)}: unknown key {quoted(key)}; {hint}"
    return f"{_place(path)}: {_cause(problem)}."


def _place(path: list[int | str]) -> str:
    text = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return text.lstrip(".") or "The scene"


def _cause(problem: ErrorDetails) -> str:
    context, value = problem.get("ctx", {}), problem["input"]
    match problem["type"]:
        case "missing":
            return "this key is required"
        case "value_error":
            return str(context["error"]).removeprefix("it ")[:200]
        case "union_tag_not_found":
            return f'needs a "kind": one of {", ".join(SHAPES)}'
        case "union_tag_invalid":
            return f"unknown kind {quoted(context['tag'])}; use one of {', '.join(SHAPES)}"
        case "model_attributes_type":
            return f'must be a set, such as {{"kind": "ellipse", ...}}, not {quoted(value)}'
        case "too_long":
            return f"has {context['actual_length']} entries; the limit is {context['max_length']}"
        case "too_short":
            return "needs at least one point"
        case "string_too_long":
            return f"has {len(value)} characters; the limit is {context['max_length']}"
        case "greater_than_equal":
            return f"must be at least {context['ge']:g}, not {quoted(value)}"
        case "less_than_equal":
            return f"must be at most {context['le']:g}, not {quoted(value)}"
        case "finite_number":
            return f"must be a finite number, not {quoted(value).replace('nan', 'NaN')}"
        case "float_parsing" | "float_type" | "int_parsing" | "int_type" | "int_from_float":
            whole = "whole " if problem["type"].startswith("int") else ""
            comma = "; write it with no comma" if isinstance(value, str) and "," in value else ""
            return f"must be a {whole}number, not {quoted(value)}{comma}"
        case _:
            return f"{problem['msg'].replace('Input should', 'must')}, not {quoted(value)}"

"""Read scenes as people save and type them. Files, links and the canvas all come through here."""

import json
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import accumulate, count
from typing import Any

from pydantic import ValidationError

from apdr.scene import limits
from apdr.scene.errors import SHAPES, SceneError, explain, quoted
from apdr.scene.file import COSTS, SceneFile, map_in_file, pins_in_file
from apdr.scene.model import FORMAT, Scene
from apdr.solver.methods.catalogue import METHODS

# Only the title can hold more than ASCII, so a wrong guess never changes the run. The East Asian
# pages are here because their second bytes include the backslash, which breaks the JSON.
_CODE_PAGES = ("cp1252", "cp932", "gbk", "cp950", "latin-1")
_PARSED_NESTING = 100  # in a browser, the parser's stack overflows with no RecursionError
_STRING = r'"(?:[^"\\]|\\.)*+"?'


def _squash(word: str) -> str:
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", word)).lower()


def _spellings(names: Iterable[str], **aliases: str) -> dict[str, str]:
    return {_squash(name): name for name in names} | aliases


_KEYS = _spellings([*Scene.model_fields, "pins", "map"], centre="center") | _spellings(
    key for shape in SHAPES.values() for key in shape.model_fields
)
_WORDS = {
    "kind": _spellings(SHAPES, halfplane="half_space", polygon="convex_hull"),
    "method": _spellings(METHODS),
    "inner": _spellings(("auto", "condg")),
    "map": _spellings(COSTS),
    "stop_at_proof": _spellings(("true", "false")),
}


class _Pairs(list[tuple[str, Any]]):
    """A JSON object as written, so that a repeated key can be seen."""


def read_scene(data: bytes, warn: Callable[[str], object] = lambda _: None) -> Scene:
    """The scene alone, of `read_scene_file`."""
    return read_scene_file(data, warn).scene


def read_scene_file(data: bytes, warn: Callable[[str], object] = lambda _: None) -> SceneFile:
    """What a file's bytes hold. `warn` is told if the title's encoding had to be guessed."""
    if len(data) > limits.FILE_BYTES:
        raise SceneError(f"The file is over {limits.FILE_BYTES // 1000} kB, the limit for a scene.")
    encoding = json.detect_encoding(data)
    with suppress(UnicodeDecodeError):
        return _parse(data.decode(encoding))
    if not encoding.startswith("utf-8"):
        raise SceneError(f"The file starts as {encoding.upper()} text, but is cut off or damaged.")
    errors = []
    for code_page in _CODE_PAGES:
        try:
            file = _parse(data.removeprefix(b"\xef\xbb\xbf").decode(code_page))
        except UnicodeDecodeError:
            continue
        except SceneError as error:
            errors.append(error)
            continue
        if not file.scene.title.isascii():
            warn(f"The file is not UTF-8, so its title was read as {code_page} and may look wrong.")
        return file
    raise errors[0]


def _parse(text: str) -> SceneFile:
    fields = _fields(parse_json(text, object_pairs_hook=_Pairs, parse_int=float))
    pins, start_map = fields.pop("pins", None), fields.pop("map", None)
    return SceneFile(_scene(fields), pins_in_file(pins), map_in_file(start_map))


def parse_json(text: str, **hooks: Any) -> Any:
    """`json.loads` for typed text, with errors that say what to mend."""
    # Odd spaces, as pasted from a web page, are blanks everywhere but inside strings.
    text = re.sub(
        rf"({_STRING})|[^\S\r\n]|[\ufeff\u200b\x1a]", lambda m: m[1] or " ", text, flags=re.DOTALL
    )
    if not text.strip():
        raise SceneError("The file is empty.")
    brackets = re.findall(r"[][{}]", re.sub(_STRING, "", text, flags=re.DOTALL))
    if max(accumulate(1 if b in "[{" else -1 for b in brackets), default=0) > _PARSED_NESTING:
        raise _too_deep()
    try:
        return json.loads(text, strict=False, **hooks)
    except json.JSONDecodeError as error:
        raise SceneError(_syntax(error)) from None


def _syntax(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        cause = "the text ends too early, so it may be cut off"
    elif after[0] in "\u201c\u201d\u201e\u2018\u2019'":
        cause = 'JSON needs straight double quotes (")'
    elif (after[0] in "]}" and before.endswith(",")) or "trailing comma" in error.msg:
        cause = "a comma is followed by nothing; remove it"
    elif after.startswith("```"):
        cause = "remove the lines of Markdown backticks around the scene"
    elif after.startswith(("//", "/*", "#")):
        cause = "JSON has no comments"
    else:
        cause = f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at {quoted(after)}"
    return f"Not valid JSON at line {error.lineno}, column {error.colno}: {cause}."


def _too_deep() -> SceneError:
    return SceneError(
        f"Brackets are nested more than {limits.NESTING} deep, the limit for a scene."
    )


def _tidy(value: Any, seen: Iterator[int], depth: int = 0) -> Any:
    """Give keys and keywords their proper spelling, whatever their case and spacing."""
    if next(seen) > limits.VALUES:
        raise SceneError(
            f"The scene has over {limits.VALUES:,} values. For a polygon, the limit is "
            f"{limits.CORNERS} corners."
        )
    if depth > limits.NESTING:
        raise _too_deep()
    if isinstance(value, dict | _Pairs):
        tidy: dict[str, Any] = {}
        for written, item in value.items() if isinstance(value, dict) else value:
            key = _KEYS.get(_squash(written), written.encode(errors="replace").decode())
            if key in tidy:
                raise SceneError(f"The key {quoted(key)} is given twice.")
            tidy[key] = _tidy(item, seen, depth + 1)
            if key in _WORDS and isinstance(item, str):
                tidy[key] = _WORDS[key].get(_squash(item), tidy[key])
        return tidy
    if isinstance(value, list):
        return [_tidy(item, seen, depth + 1) for item in value]
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def scene_from(value: Any) -> Scene:
    """The scene in a parsed JSON value."""
    return _scene(_fields(value))


def scene_problems(value: Any) -> list[tuple[list[str], str]]:
    """Each reason that `scene_from` refuses a value: the keys that lead to it, and a sentence."""
    try:
        Scene.model_validate(_without_format(_fields(value)))
    except SceneError as error:
        return [([], str(error))]
    except ValidationError as error:
        problems: list[Any] = error.errors()
        # A misspelt key is also a missing one.
        misspelt = {p["loc"][:-1] for p in problems if p["type"] == "extra_forbidden"}
        return [
            (
                [key for key in problem["loc"] if isinstance(key, str)],
                str(explain(ValidationError.from_exception_data("Scene", [problem]))),
            )
            for problem in problems
            if problem["type"] != "missing" or problem["loc"][:-1] not in misspelt
        ]
    return []


def _fields(value: Any) -> dict[str, Any]:
    fields = _tidy(value, count())
    if not isinstance(fields, dict):
        raise SceneError('A scene is a JSON object with the keys "a", "b" and "start".')
    return fields


def _scene(fields: dict[str, Any]) -> Scene:
    try:
        return Scene.model_validate(_without_format(fields))
    except ValidationError as error:
        raise explain(error) from None


def _without_format(fields: dict[str, Any]) -> dict[str, Any]:
    version = fields.pop("format", FORMAT)
    if not isinstance(version, bool):
        with suppress(TypeError, ValueError, OverflowError):
            version = float(version)
    if isinstance(version, float) and version.is_integer() and version > FORMAT:
        raise SceneError(
            f"format: this scene is in format {version:g}, newer than the {FORMAT} that this "
            "version of apdr reads. Update apdr to open it."
        )
    if version != FORMAT or version is True:
        raise SceneError(f"format: must be {FORMAT}, not {quoted(version)}.")
    return fields

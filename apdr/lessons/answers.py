"""Read a student's file: {"format": 1, "name": …, "answers": {ID: text or scene}}."""

from dataclasses import dataclass, field
from typing import Any

from apdr.lessons import limits
from apdr.lessons.decoding import composed, decode
from apdr.lessons.errors import quoted
from apdr.lessons.model import Lesson, Question
from apdr.scene.errors import SceneError
from apdr.scene.model import Scene
from apdr.scene.reader import parse_json, scene_from

FORMAT = 1
_KEYS = ("format", "name", "lesson", "answers", "figures")
_LISTED = 5  # of the keys that the lesson does not know
_TWICE = object()  # the value of a key that is given twice


class AnswersError(ValueError):
    """A file that cannot be read as a student's. The message is plain text."""


@dataclass
class Answers:
    """`unreadable` has the IDs whose answers are there but cannot be used; `notes` says why."""

    name: str = ""
    answers: dict[str, str | Scene] = field(default_factory=dict)
    figures: dict[str, Scene] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)


class _Number(str):
    """A number of JSON, as it was written."""

    __slots__ = ()


def read_answers(data: bytes, lesson: Lesson, *, with_figures: bool = True) -> Answers:
    """What a file's bytes hold for this lesson. A bad answer gets a note, and the rest are kept."""
    found = Answers()
    fields = _fields(data, found.notes)
    given = {_key(key): value for key, value in fields["answers"].items()}
    questions = {_key(question.id): question for question in lesson.questions}
    _check_lesson(fields.get("lesson"), lesson, given, questions, found.notes)
    found.name = _name(fields.get("name"), found.notes)
    for key, question in questions.items():
        try:
            answer = _answer(given.get(key), question, found.notes)
        except ValueError as error:
            found.unreadable.add(question.id)
            found.notes.append(f"{question.id}: {error}")
        else:
            if answer is not None:
                found.answers[question.id] = answer
    _note_others(
        "The lesson has no question", [k for k in given if k not in questions], found.notes
    )
    _note_others("The file has the unknown key", [k for k in fields if k not in _KEYS], found.notes)
    if with_figures:
        found.figures = _figures(fields.get("figures"), lesson, found.notes)
    return found


def _fields(data: bytes, notes: list[str]) -> dict[str, Any]:
    if len(data) > limits.ANSWERS_BYTES:
        raise AnswersError(f"The file is over {limits.ANSWERS_BYTES // 10**6} MB, the limit.")
    try:
        value = parse_json(
            decode(data, notes.append),
            object_pairs_hook=_object,
            parse_int=_Number,
            parse_float=_Number,
            parse_constant=_Number,
        )
    except ValueError as error:
        raise AnswersError(str(error).replace("scene", "file")) from None
    fields = {_key(k): v for k, v in value.items()} if isinstance(value, dict) else {}
    version = fields.get("format", str(FORMAT))
    digits = version.strip().removesuffix(".0") if isinstance(version, str) else ""
    if digits.isascii() and digits.isdigit() and len(digits) < 9 and int(digits) > FORMAT:
        raise AnswersError(
            f"The file is in format {digits}, newer than the {FORMAT} that this version of apdr "
            "reads. Update apdr to open it."
        )
    if digits != str(FORMAT):
        raise AnswersError(f"The file's format must be {FORMAT}, not {quoted(version)}.")
    if not isinstance(fields.get("answers"), dict):
        what = "a scene" if "start" in fields else "no answers"
        raise AnswersError(f'The file holds {what}. A student\'s file has "answers": {{…}}.')
    return fields


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A key with two values could be marked by either."""
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(key, value) != value:
            fields[key] = _TWICE
    return fields


def _key(text: str) -> str:
    return composed(text).strip().casefold()


def _line(text: str) -> str:
    return " ".join(_text(text).split())


def _text(text: str) -> str:
    """JSON's escapes can hold half a character, which no encoding can write."""
    whole = composed(text.encode(errors="replace").decode())
    return whole.replace("\r\n", "\n").replace("\r", "\n").strip()


def _check_lesson(
    title: object,
    lesson: Lesson,
    given: dict[str, Any],
    questions: dict[str, Question],
    notes: list[str],
) -> None:
    """A teacher may change the title or drop a question, so neither alone refuses a file."""
    is_named = isinstance(title, str) and bool(title.strip())
    is_other = is_named and _key(_line(str(title))) != _key(lesson.title)
    shared = len(given.keys() & questions.keys())
    if is_other and 2 * shared <= len(given):
        raise AnswersError(f"The file is for another lesson, {quoted(title)}.")
    if is_other:
        notes.append(f"The file was saved from a lesson with another title, {quoted(title)}.")
    elif given and not shared and not is_named:
        raise AnswersError("The file is for another lesson: it answers none of these questions.")


def _name(value: object, notes: list[str]) -> str:
    name = _line(value) if isinstance(value, str) else ""
    if not name:
        notes.append("The file has no name in it.")
    return name[: limits.NAME_CHARACTERS]


def _answer(value: object, question: Question, notes: list[str]) -> str | Scene | None:
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    if value is _TWICE:
        raise ValueError("The file has two answers to this question.")
    if question.kind == "goal":
        return _scene(value)
    if not isinstance(value, str):
        raise ValueError("The answer must be text or a number.")
    if len(value) > limits.ANSWER_CHARACTERS:
        notes.append(
            f"{question.id}: The answer is cut at {limits.ANSWER_CHARACTERS:,} characters."
        )
    text = _text(value[: limits.ANSWER_CHARACTERS])
    return _choice(_line(text), question) if question.kind == "choice" else text


def _choice(text: str, question: Question) -> str:
    """The choice's own text. Case counts only if it tells two choices apart."""
    alike = [c.text for c in question.choices if c.text.casefold() == text.casefold()]
    if text in alike:
        return text
    if len(alike) == 1:
        return alike[0]
    raise ValueError(f"{quoted(text)} is not one of the choices.")


def _scene(value: object) -> Scene:
    try:
        return scene_from(_with_floats(value, depth=0))
    except SceneError as error:
        raise ValueError(f"The scene cannot be read. {error}") from None


def _with_floats(value: object, depth: int) -> object:
    """The scene's reader refuses what is nested too deeply."""
    if isinstance(value, _Number):
        return float(value)
    if value is _TWICE:
        raise SceneError("A key is given twice.")
    if depth <= limits.NESTING and isinstance(value, list):
        return [_with_floats(item, depth + 1) for item in value]
    if depth <= limits.NESTING and isinstance(value, dict):
        return {key: _with_floats(item, depth + 1) for key, item in value.items()}
    return value


def _figures(given: object, lesson: Lesson, notes: list[str]) -> dict[str, Scene]:
    """A figure with a locked part changed is left out, as when the teacher has edited it since."""
    if not isinstance(given, dict):
        if given is not None:
            notes.append("The file's figures cannot be read.")
        return {}
    figures = {stop.name: stop.figure for stop in lesson.stops if stop.figure is not None}
    scenes = {}
    for name, figure in figures.items():
        if given.get(name) is None:
            continue
        try:
            scene = _scene(given[name])
        except ValueError as error:
            notes.append(f"The figure of {name}: {error}")
            continue
        if locked := figure.locked_changes(scene):
            notes.append(f"The figure of {name} is left out: it differs in {', '.join(locked)}.")
        else:
            scenes[name] = scene
    _note_others("The lesson has no figure", [k for k in given if k not in figures], notes)
    return scenes


def _note_others(opening: str, keys: list[str], notes: list[str]) -> None:
    if keys:
        more = f", and {len(keys) - _LISTED:,} more" if len(keys) > _LISTED else ""
        notes.append(f"{opening} {', '.join(map(quoted, keys[:_LISTED]))}{more}.")

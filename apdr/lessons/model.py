"""A lesson that has been read, and the JSON that the browser's player takes."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from apdr.lessons.errors import Fault
from apdr.lessons.goals import Goal
from apdr.scene.model import Scene

Json = dict[str, Any]
# Text, {tag, children} with href, start or align, or {math, display}. None of it is HTML.
Node = str | Json
Kind = Literal["choice", "number", "goal", "text"]
Slider = tuple[float, float, float]  # least and greatest epsilon, and the step

CHANGEABLE = ("a", "b", "start", "epsilon", "method")
FULL_SLIDER = (0.0, 1.0, 0.005)


@dataclass(frozen=True, kw_only=True)
class Figure:
    """A scene, how it is shown, and what a reader may change."""

    line: int = field(compare=False)
    scene: Scene
    view: dict[str, str]  # as the parameters of a link
    change: tuple[str, ...]
    slider: Slider
    region: bool
    descent: bool

    def locked_changes(self, scene: Scene) -> list[str]:
        """The keys in which a reader's scene differs from the figure's, though it may not."""
        free = ("title", *self.change)
        return [
            key for key, value in self.scene if key not in free and getattr(scene, key) != value
        ]

    def to_json(self) -> Json:
        return {
            "scene": self.scene.model_dump(mode="json"),
            "view": self.view,
            "change": list(self.change),
            "slider": list(self.slider),
            "region": self.region,
            "descent": self.descent,
        }


class Choice(NamedTuple):
    """`text` is its source on one line, which is what a student's file holds."""

    text: str
    label: list[Node]
    is_right: bool

    def to_json(self) -> Json:
        return {"text": self.text, "label": self.label, "isRight": self.is_right}


class Number(NamedTuple):
    """A right answer, and how far from it a student's may be."""

    value: float
    within: float


@dataclass(frozen=True, kw_only=True)
class Question:
    """In the students' copy no choice is right, and there is no number or explanation."""

    line: int = field(compare=False)
    id: str
    is_prediction: bool
    kind: Kind
    prompt: list[Node]
    choices: list[Choice]
    number: Number | None
    goal: Goal | None
    explanation: list[Node] | None

    @property
    def is_marked(self) -> bool:
        """Whether an answer gets 1 or 0. Otherwise it is copied into the spreadsheet."""
        return self.goal is not None or self.has_answer

    @property
    def has_answer(self) -> bool:
        """Whether it has a tick or a number."""
        return self.number is not None or any(choice.is_right for choice in self.choices)

    def to_json(self) -> Json:
        return {
            "id": self.id,
            "isPrediction": self.is_prediction,
            "kind": self.kind,
            "prompt": self.prompt,
            "choices": [choice.to_json() for choice in self.choices],
            "number": None if self.number is None else self.number._asdict(),
            "goal": None if self.goal is None else self.goal.model_dump(exclude_none=True),
            "explanation": self.explanation,
        }


@dataclass(frozen=True, kw_only=True)
class Stop:
    """A section: prose and questions in the order written, and at most one figure."""

    line: int = field(compare=False)
    name: str
    label: str
    heading: list[Node]
    parts: list[Node | Question]
    figure: Figure | None

    @property
    def questions(self) -> list[Question]:
        return [part for part in self.parts if isinstance(part, Question)]

    def to_json(self) -> Json:
        parts = [{"question": p.to_json()} if isinstance(p, Question) else p for p in self.parts]
        return {
            "name": self.name,
            "label": self.label,
            "heading": self.heading,
            "parts": parts,
            "figure": None if self.figure is None else self.figure.to_json(),
        }


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """`text` is the source, and `warnings` are those that need no solving."""

    title: str
    intro: list[Node]
    stops: list[Stop]
    text: str = field(compare=False, repr=False)
    warnings: list[Fault] = field(compare=False)
    # The lines that define a link which only explanations use, or which nothing uses.
    private_definitions: frozenset[int] = field(compare=False, repr=False)

    @property
    def questions(self) -> list[Question]:
        return [question for stop in self.stops for question in stop.questions]

    @property
    def has_answers(self) -> bool:
        """Whether it is a teacher's copy."""
        return any(q.has_answer or q.explanation is not None for q in self.questions)

    def to_json(self) -> Json:
        return {
            "title": self.title,
            "intro": self.intro,
            "hasAnswers": self.has_answers,
            "stops": [stop.to_json() for stop in self.stops],
        }

"""The front page: content/front.md, a lesson, set as an article.

Its first stop is the opening picture. A figure follows its stop's text, and goes before the
stop's first quotation, which is its caption.
"""

from collections.abc import Callable
from functools import cache, partial

from apdr.articles import blocks
from apdr.articles.model import Article, Block, Later, Section
from apdr.content import read_text
from apdr.lessons.model import Lesson, Node, Question, Stop
from apdr.lessons.reader import read_lesson
from apdr.paper import timing
from apdr.paper.experiments import EXPERIMENTS


@cache
def lesson() -> Lesson:
    """The file, as the lesson's reader reads it."""
    return read_lesson(read_text("front.md").encode())


def _counts() -> list[Node]:
    """Oracle calls and iterations on the paper's runs, beside those of its baseline."""
    groups = {}
    for experiment in EXPERIMENTS.values():
        runs = [run for run in reversed(experiment.runs) if run.epsilon is not None]
        counts = [timing.baseline_counts(runs[0]), *map(timing.counts, runs)]
        groups[experiment.description.capitalize()] = counts
    series = ["The paper’s baseline", *(f"ApDR, {run.label}" for run in runs)]
    return [blocks.bars(["Oracle calls", "Iterations"], series, groups)]


def _word() -> list[Node]:
    from apdr.problems.shape import Shape  # it loads Matplotlib and SciPy

    return [blocks.film(Shape().answer().film)]


def _figure(stop: Stop) -> list[Node]:
    return [blocks.live_figure(stop)]


# What the lesson format cannot say, by the name of the stop that shows it. Each takes the place of
# a figure, and so goes before the next caption.
_PLACED: dict[str, Callable[[], list[Block]]] = {
    "saving": lambda: [*_counts()],
    "word": lambda: [Later("word", _word, "film")],
}


def _with_pictures(stop: Stop, pictures: list[Block]) -> list[Block]:
    """The stop's text, with one picture before each caption."""
    waiting, placed = list(pictures), list[Block]()
    for part in stop.parts:
        assert not isinstance(part, Question)
        if waiting and isinstance(part, dict) and part.get("tag") == "blockquote":
            placed.append(waiting.pop(0))
        placed.append(part)
    return placed + waiting


def _section(stop: Stop) -> Section:
    pictures: list[Block] = []
    if stop.figure is not None:
        pictures.append(Later(stop.name, partial(_figure, stop), "figure", is_quick=True))
    pictures += _PLACED.get(stop.name, list)()
    return Section(stop.name, stop.heading, _with_pictures(stop, pictures))


def article() -> Article:
    """The opening picture comes with the text, and the others when they are near."""
    first, *others = lesson().stops
    opening = _with_pictures(first, [*_figure(first)])
    sections = [_section(stop) for stop in others]
    return Article("front", lesson().title, lesson().intro, opening, sections)

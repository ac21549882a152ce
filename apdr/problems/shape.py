"""A shape from some of the distances between its points."""

from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import TextToPath
from scipy.linalg import orthogonal_procrustes
from scipy.sparse.linalg import eigsh

from apdr.checks import Array
from apdr.problems.base import EPSILON, Answer, Control, Problem, ProblemError, YesOrNo
from apdr.problems.film import Film, Mark, Panel, window_around
from apdr.sets.known_entries import KnownEntries
from apdr.sets.nuclear_ball import NuclearBall
from apdr.solver.result import Progress, Result
from apdr.studies.specialists import soft_impute

POINTS = 400
FONT = "DejaVu Sans:bold"
TOLERANCE = 1e-3  # of the norm of the known entries, or less for a long word
FOUND_BELOW, LOST_FROM = 0.02, 0.15  # errors of the embedding, as shares of the word's height
_YES_OR_NO: dict[str, YesOrNo] = {"The word is found.": "yes", "The word is lost.": "no"}


def outlines(word: str) -> list[np.ndarray]:
    """The closed curves of the word's letters."""
    corners, codes = TextToPath().get_text_path(FontProperties(FONT), word, ismath=False)
    return [np.asarray(curve) / 100 for curve in Path(corners, codes).to_polygons()]


def distance_data(word: str, known: float) -> tuple[np.ndarray, ...]:
    """Points along the word, their squared distances, which are known, and the nuclear norm."""
    curves = outlines(word)
    starts = np.vstack([curve[:-1] for curve in curves])
    steps = np.vstack([np.diff(curve, axis=0) for curve in curves])
    walked = np.r_[0, np.cumsum(np.hypot(*steps.T))]
    places = np.linspace(0, walked[-1], POINTS, endpoint=False)
    side, along = np.divmod(np.interp(places, walked, np.arange(len(walked))), 1)
    points = starts[side.astype(int)] + along[:, None] * steps[side.astype(int)]
    chosen = np.triu(np.random.default_rng(0).random((POINTS, POINTS)) < known / 100)
    mask = chosen | chosen.T | np.eye(POINTS, dtype=bool)
    squared = ((points[:, None] - points) ** 2).sum(axis=2)
    return points, squared, mask, np.abs(np.linalg.eigvalsh(squared)).sum()


def tolerance(inputs: tuple[np.ndarray, ...]) -> float:
    """The gap at which to stop. A long word's height is a small part of its squared distances."""
    points, squared, mask, _ = inputs
    along, across = points.var(axis=0)
    return min(TOLERANCE, across / along / 50) * float(np.linalg.norm(squared * mask))


def _by_soft_impute(inputs: tuple[Array, ...]) -> Array:
    return soft_impute(inputs[1] * inputs[2], inputs[2].astype(bool), tolerance(inputs))


def embedding(squared: np.ndarray, truth: np.ndarray) -> np.ndarray:
    """Points with about these distances, by classical scaling, rotated to match the true ones."""
    gram = -(squared + squared.T) / 4
    gram -= gram.mean(axis=0)
    gram -= gram.mean(axis=1, keepdims=True)
    if not gram.any():
        return np.zeros_like(truth)
    first = np.random.default_rng(0).standard_normal(POINTS)
    values, vectors = eigsh(gram, k=2, which="LA", v0=first, tol=1e-5)
    points = vectors * np.sqrt(np.maximum(values, 0))
    return points @ orthogonal_procrustes(points, truth)[0]


def typical_error(inputs: tuple[np.ndarray, ...], result: Result) -> float:
    """How far the run leaves the points from their places, as a share of the word's height."""
    truth = inputs[0] - inputs[0].mean(axis=0)
    errors = embedding(result.y_a[-1], truth) - truth
    return np.sqrt((errors**2).sum(axis=1).mean()) / np.ptp(truth[:, 1])


@dataclass(frozen=True, kw_only=True)
class Shape(Problem):
    """Matrix completion. `known` is in per cent."""

    title = "A shape from its distances"
    sentences = (
        f"Given only some of the distances between {POINTS} points, where are the points?",
        "**B** is the matrices of squared distances that agree with the known ones, and **A** is a "
        "nuclear-norm ball, which favours low rank; its radius is one number taken from the truth.",
        "A’s oracle needs one singular vector, where an exact projection needs all of them.",
    )
    controls = (
        Control("word", "Word", characters=10),
        Control("known", "Distances known", (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70), "{:g}%"),
        EPSILON,
    )
    specialists: ClassVar = {"Soft-impute": _by_soft_impute}
    goal = "a close fit to the known distances"

    word: str = "ApDR"
    known: float = 30
    epsilon: float = 0.49

    @property
    def recipe(self) -> partial[Any]:
        """Raises ProblemError if the word cannot be drawn."""
        word, font = " ".join(self.word.split()), get_font(findfont(FontProperties(FONT)))
        if lacking := "".join(dict.fromkeys(c for c in word if not font.get_char_index(ord(c)))):
            raise ProblemError(f"The font has no outline for {lacking}. Try other letters.")
        if not any(font.load_char(ord(letter)).width for letter in word):
            raise ProblemError("Type a word.")
        return partial(distance_data, word=word, known=self.known)

    @staticmethod
    def pose(inputs: tuple[np.ndarray, ...]) -> dict[str, Any]:
        """B is projected exactly, so the theorem allows any epsilon under 0.5."""
        _, squared, mask, radius = inputs
        known = squared * mask
        return {
            "a": NuclearBall(squared.shape, float(radius)),
            "b": KnownEntries(known, mask),
            "start": known,
            "tolerance": tolerance(inputs),
            "max_iterations": 120,
        }

    @staticmethod
    def conclusion(inputs: tuple[np.ndarray, ...], result: Result) -> str:
        """By the points that the last distances give. The sets' verdict does not tell that."""
        error = typical_error(inputs, result)
        if error < FOUND_BELOW:
            return "The word is found."
        if error < LOST_FROM:
            return "The word is blurred."
        return "The word is lost."

    def reached(self, result: Result) -> bool:
        """Whether the gap closed."""
        return result.converged

    def answer(self) -> Answer:
        """Only the embeddings are kept: the iterates would take hundreds of megabytes."""
        inputs = self.inputs()
        centre = inputs[0].mean(axis=0)
        truth, embeddings, gaps = inputs[0] - centre, list[Array](), list[float]()

        def watch(now: Progress) -> None:
            embeddings.append(embedding(now.y_a, truth))
            gaps.append(now.gap)

        result = self.run(inputs, callback=watch)
        error, headline = typical_error(inputs, result), self.conclusion(inputs, result)
        pairs = (int(inputs[2].sum()) - POINTS) // 2
        detail = (
            f"From {pairs:,} of the {POINTS * (POINTS - 1) // 2:,} distances, a point is typically "
            f"{error:.1%} of the word’s height from its place."
        )
        if error >= FOUND_BELOW and result.converged:
            detail += " These distances are too few: a wrong shape fits them as well."
        elif error >= FOUND_BELOW:
            detail += " The run used its whole budget before it fitted the known distances."
        cut = np.full((1, 2), np.nan)
        curves = [
            part - centre for c in outlines(self.recipe.keywords["word"]) for part in (c, cut)
        ]
        marks = [
            Mark("line", "x thin faint", np.vstack(curves), "the true word"),
            Mark(
                "dot", "shadow", np.array(embeddings), "the points, as the shadow places them", 2.8
            ),
        ]
        panel = Panel("", window_around(truth, margin=0.12), marks)
        film = Film([[panel]], np.array(gaps), result.tolerance)
        yes_or_no = _YES_OR_NO.get(headline, "unsure")
        return Answer(yes_or_no, headline, detail, self.run_summary(result), film)

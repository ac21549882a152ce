"""Planes that have no row on the wrong side, checked in the table's own numbers, in few digits."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, dot_roundoff
from apdr.sets.half_space import HalfSpace
from apdr.tables.nnls import nnls

_WEIGHT_DIGITS = range(2, 16)  # significant digits to try, the fewest first
_ALL_DIGITS = range(1, 18)  # 17 give any float exactly
_SAFETY_FACTOR = 16  # the classes must be this many rounding errors apart along a shortened rule
_TIE_FACTOR = 2  # a row within this many bounds on rounding error of a plane lies on it
_NEGLIGIBLE = 1e-11  # a sum that is this share of its terms is 0, while a plane is sought


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}") + 0.0  # which makes −0 plain


def _all_rounded(values: Array, digits: int) -> Array:
    return np.array([_rounded(value, digits) for value in values])


def shortened(separator: HalfSpace, first: Array, second: Array) -> HalfSpace:
    """The separator in as few digits as still leave every row on its side, beyond rounding."""
    spans = np.maximum(first.max(0), second.max(0)) - np.minimum(first.min(0), second.min(0))
    normal = np.where(spans > 0, separator.normal, 0)
    normal = normal / np.abs(normal[np.abs(normal * spans).argmax()])
    magnitude = np.abs(first[0]) + spans
    for digits in _WEIGHT_DIGITS:
        weights = _all_rounded(normal, digits)
        low, high = (first @ weights).max(), (second @ weights).min()
        if high - low > _SAFETY_FACTOR * EPS * (weights.size + 2) * (np.abs(weights) @ magnitude):
            middles = (_rounded((low + high) / 2, each) for each in _ALL_DIGITS)
            offset = next(m for m in middles if abs(2 * m - low - high) <= (high - low) / 2)
            return HalfSpace(weights, offset)
    return separator


def through(
    points: Array, signs: Array, tied: NDArray[np.bool_], normals: Array
) -> HalfSpace | None:
    """A plane through the `tied` rows, to rounding, with each other row on the side of its sign.

    Its normal is a combination of the columns of `normals`. None if none passes the check.
    """
    steps = points[~tied] - points[tied.argmax()]
    heights = steps @ normals * signs[~tied, None]
    heights[np.abs(heights) <= _NEGLIGIBLE * (np.abs(steps) @ np.abs(normals))] = 0
    useful = heights.any(axis=0)
    if not heights.any(axis=1).all():
        return None
    heights, normals = heights[:, useful], normals[:, useful]
    widest = _widest_margin(heights)
    if not (heights @ widest > 0).all():
        return None
    for combination in _simplified(widest, heights):
        normal = normals @ combination
        used = np.flatnonzero(np.abs(normal) > _NEGLIGIBLE * (np.abs(normals) @ abs(combination)))
        if used.size and (found := _checked(normal[used], points[:, used], signs, tied)):
            normal = np.zeros_like(normal)
            normal[used] = found.normal
            return HalfSpace(normal, found.offset)
    return None


def _widest_margin(rows: Array) -> Array:
    """The shortest weights that give each row a sum of 1 or more, in scaled rows and columns."""
    units = np.abs(rows).max(axis=0)
    lifted = np.full((len(rows), len(units) + 1), -1.0)
    scaled = np.divide(rows, units, out=lifted[:, :-1])
    scaled /= np.abs(scaled).max(axis=1)[:, None]
    _, residual = nnls(lifted, np.eye(len(units) + 1)[-1], SLACK)
    return residual[:-1] / units


def _simplified(weights: Array, rows: Array) -> Iterator[Array]:
    """Other weights that keep each row's sum positive, with few terms and digits; then these."""

    def keeps_sides(trial: Array) -> bool:
        return bool((rows @ trial > _NEGLIGIBLE * (sizes @ np.abs(trial))).all())

    sizes, fewer = np.abs(rows), weights.copy()
    sums = rows @ weights
    floor = sums / 1000  # so that the terms that are dropped leave a margin
    for j in np.argsort(np.abs(weights) * sizes.max(axis=0)):
        without = sums - weights[j] * rows[:, j]
        if (without > floor).all():
            fewer[j], sums = 0, without
    fewer /= np.abs(fewer[(np.abs(fewer) * sizes.max(axis=0)).argmax()])
    trials = [np.sign(fewer), *(_all_rounded(fewer, digits) for digits in _WEIGHT_DIGITS)]
    yield next(filter(keeps_sides, trials), fewer)
    yield weights


def _checked(
    normal: Array, points: Array, signs: Array, tied: NDArray[np.bool_]
) -> HalfSpace | None:
    """The plane with this normal through the tied rows, in the fewest digits that pass."""
    magnitudes = np.abs(points) @ dot_roundoff(normal)
    errors = _TIE_FACTOR * (magnitudes + np.median(magnitudes[tied]))
    nearest = np.where(tied, errors, np.inf).argmin()
    for digits in _ALL_DIGITS:
        # Dividing by the least weight turns 1 and 0.333... into 3 and 1.
        for unit in (1.0, np.abs(normal).min()):
            weights, allowed = _all_rounded(normal / unit, digits), errors / unit
            heights = points @ weights
            level = heights[nearest]
            offsets = (0.0, *(_rounded(level, each) for each in _ALL_DIGITS))
            offset = next(o for o in offsets if abs(o - level) <= allowed[nearest] / _TIE_FACTOR)
            past = signs * (heights - offset)
            if np.where(tied, np.abs(past) <= allowed, past > allowed).all():
                return HalfSpace(weights, offset)
    return None

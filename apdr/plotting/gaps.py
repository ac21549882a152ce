"""Gaps on a logarithmic axis, where 0 must still show, and rounding error counts as 0."""

import math

import numpy as np

from apdr.checks import Array

_NOISE = 1e-12  # of the largest gap


def zero_level(*series: Array) -> float:
    """A power of ten, at least a decade under every real gap, that stands for 0."""
    gaps = np.concatenate(series)
    smallest = gaps[gaps > _NOISE * gaps.max()].min(initial=gaps.max() or 1.0)
    return 10.0 ** (math.floor(math.log10(max(smallest, 1e-300))) - 1)


def curves(*series: Array) -> list[Array]:
    """For each series of gaps, the points (k, gap), with none under `zero_level`."""
    floor = zero_level(*series)
    return [np.c_[1 : len(gaps) + 1, np.maximum(gaps, floor)] for gaps in series]


def ticks(template: str, *series: Array, nearly: str = "≈ 0") -> tuple[list[float], list[str]]:
    """Places and labels of at most seven ticks, the first at `zero_level`.

    `template` writes a power of ten, and 0 is named if it occurs.
    """
    gaps, low = np.concatenate(series), round(math.log10(zero_level(*series)))
    high = math.ceil(math.log10(max(gaps.max(), 10.0 ** (low + 1))))
    step = math.ceil((high - low) / 6)
    exponents = range(low, high + step, step)
    labels = [template.replace("#", str(e)) for e in exponents]
    zeros = gaps[gaps <= _NOISE * gaps.max()]
    if zeros.size:
        labels[0] = nearly if zeros.any() else "0"
    return [10.0**e for e in exponents], labels

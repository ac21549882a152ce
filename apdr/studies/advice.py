"""Choose epsilon on one set of starts, and test the choice on another."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.solver.options import PAPER_EPSILON
from apdr.solver.theorem import epsilon_bound
from apdr.studies.grids import Columns, sweep
from apdr.studies.summary import COSTS, costs, rank, summarise

_RESAMPLES = 2000


@dataclass(frozen=True)
class Recommendation:
    """The cheapest epsilon within the theorem's range, and how it fares against another.

    Attributes
    ----------
    median, baseline : median cost on the fresh starts, at `epsilon` and at `against`.
    gain, interval : the share of the baseline that is saved, and its 95% bootstrap interval.
    real : whether the whole interval is above 0.
    unfinished : how many of the fresh starts hit the budget, at `epsilon` and at `against`.
    safer : whether `against` is past the theorem's bound, and `epsilon` leaves under half as many
        runs unfinished. A median does not show that.
    """

    epsilon: float
    cost: str
    median: float
    baseline: float
    gain: float
    interval: tuple[float, float]
    real: bool
    fresh_starts: int
    against: float = PAPER_EPSILON
    unfinished: tuple[int, int] = (0, 0)
    safer: bool = False

    @property
    def message(self) -> str:
        """The advice in plain words."""
        what = COSTS.get(self.cost, "exact projections").lower()
        if self.safer:
            ours, theirs = self.unfinished
            return (
                f"Use ε = {self.epsilon:g} rather than {self.against:g}, which is past the "
                f"theorem's bound: of {self.fresh_starts} fresh starts, {theirs} hit the budget at "
                f"{self.against:g}, and {ours or 'none'} at {self.epsilon:g}."
            )
        if np.isinf(self.median) and np.isinf(self.baseline):
            why = "find no common point" if self.cost.startswith("first") else "hit the budget"
            return f"No recommendation: most runs {why}, so this cost has no median."
        if self.epsilon == self.against:
            return f"Keep ε = {self.against:g}: no safe value that was tried does better."
        medians = f"{self.median:g} against {self.baseline:g}".replace("inf", "never")
        found = f"on {self.fresh_starts} fresh starts, the median {what} came to {medians}"
        if np.isfinite([self.gain, *self.interval]).all():
            low, high = (f"{-saving + 0:+.0%}".replace("-", "−") for saving in self.interval[::-1])
            change = f"{-self.gain + 0:+.0%}".replace("-", "−")
            found += f", a change of {change} (95% interval {low} to {high})"
        if self.real:
            return f"Use ε = {self.epsilon:g} rather than {self.against:g}: {found}."
        return f"No real gain over {self.against:g}. ε = {self.epsilon:g} looked best, but {found}."


def _saving(chosen: Array, baseline: Array) -> Array:
    """1 - the ratio of medians along the last axis; 0 where they are equal, or both infinite."""
    middle = rank(chosen.shape[-1], 0.5)
    ours, theirs = (np.sort(values)[..., middle] for values in (chosen, baseline))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(ours == theirs, 0.0, 1 - ours / theirs)


def _fixed_delta(summary: Columns) -> float | None:
    """The one delta of a sweep, unless that follows epsilon."""
    deltas = summary["delta"]
    if (deltas == deltas[0]).all() and (deltas != summary["epsilon"]).any():
        return float(deltas[0])
    return None


def recommend(
    a: ConvexSet,
    b: ConvexSet,
    table: Columns,
    fresh_starts: ArrayLike,
    cost: str = "oracle_calls",
    *,
    against: float = PAPER_EPSILON,
    **options: Any,
) -> Recommendation:
    """Pick the best epsilon of a `sweep`, and measure its gain on starts not used to pick it.

    The winner of a sweep owes part of its lead to luck, which `fresh_starts` does not repeat.
    The gain is over the epsilon `against`. Pass the same `options` as to `sweep`. A fixed `delta`
    holds for both values, and moves the theorem's bound; by default it is the table's.
    """
    against = checks.non_negative("against", against)
    summary = summarise(table, cost)
    epsilons = summary["epsilon"]
    bound = epsilon_bound(a, b, options.setdefault("delta", _fixed_delta(summary)))
    allowed = np.flatnonzero((epsilons > 0) & (epsilons < bound))
    if allowed.size == 0:
        raise ValueError(f"table has no epsilon between 0 and {bound:g} to recommend")
    # Ties go to the value in use, and then to the lighter tail.
    keys = (summary["p75"], epsilons != against, summary["median"])
    best = float(epsilons[allowed[np.lexsort([key[allowed] for key in keys])[0]]])

    trial = sweep(a, b, fresh_starts, [best, against], **options)
    chosen, baseline = costs(trial, cost).reshape(2, -1)
    random = np.random.default_rng(0)
    # Resampled in pairs, since both ran from the same starts.
    draws = (random.integers(chosen.size, size=chosen.size) for _ in range(_RESAMPLES))
    savings = np.sort([_saving(chosen[draw], baseline[draw]) for draw in draws])
    low, high = (float(savings[rank(_RESAMPLES, share)]) for share in (0.025, 0.975))
    middle = rank(chosen.size, 0.5)
    ours, theirs = (~trial["finished"]).reshape(2, -1).sum(axis=1).tolist()
    return Recommendation(
        epsilon=best,
        cost=cost,
        median=float(np.sort(chosen)[middle]),
        baseline=float(np.sort(baseline)[middle]),
        gain=float(_saving(chosen, baseline)),
        interval=(low, high),
        real=low > 0,
        fresh_starts=chosen.size,
        against=against,
        unfinished=(ours, theirs),
        safer=against >= bound and 2 * ours < theirs,
    )

"""Named variants of a run, on the same problems from the same starts."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.solver.batch.chunks import Batch, run_batches
from apdr.solver.batch.many import plan_batch
from apdr.solver.options import Options
from apdr.studies.columns import Columns
from apdr.studies.grids import rows_of_points

Problem = tuple[ConvexSet, ConvexSet, ArrayLike]
Variants = dict[str, Options]


def compare(
    problems: Iterable[Problem] | Mapping[str, Problem],
    variants: Mapping[str, Mapping[str, Any]],
    *,
    executor: Executor | None = None,
    chunk_size: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> Columns:
    """Run every variant on every problem, from each of that problem's starts.

    Parameters
    ----------
    problems : (a, b, starts) for each, in any dimension; or a dict of those, by name.
    variants : {name: keywords of `solve`}, such as a method, or an epsilon that is a schedule.
    executor, chunk_size, progress : as for `solve_many`, over all the runs together.
    **options : keywords of `solve` for all the variants, whose own take precedence.

    Returns
    -------
    A row a run, finished or not: "problem", its number or name; "variant"; "start", the row of
    `starts`; and the fields of a `BatchResult`.
    """
    settings = _read_variants(variants, options)
    named = _read_problems(problems)
    families = _families(settings)
    jobs = [(name, family) for name in named for family in families]
    batches = [_plan(name, *named[name], family, chunk_size) for name, family in jobs]
    runs = {}
    for (name, family), result in zip(jobs, run_batches(batches, executor, progress), strict=True):
        for row, variant in enumerate(family):
            runs[name, variant] = {field: values[row] for field, values in vars(result).items()}
    order = [(name, variant) for name in named for variant in settings]
    counts = [len(named[name][2]) for name, _ in order]
    return {
        "problem": np.repeat([name for name, _ in order], counts),
        "variant": np.repeat([variant for _, variant in order], counts),
        "start": np.concatenate([np.arange(count) for count in counts]),
        **{field: np.concatenate([runs[key][field] for key in order]) for field in runs[order[0]]},
    }


def _read_variants(variants: Mapping[str, Mapping[str, Any]], common: dict[str, Any]) -> Variants:
    if not isinstance(variants, Mapping) or not variants:
        raise ValueError("variants must be a dict of at least one {name: keywords of solve}")
    settings = {}
    for name, keywords in variants.items():
        if not isinstance(keywords, Mapping):
            raise TypeError(
                f"variant {name!r} must be a dict of keywords of solve, such as {{'method': 'dr'}}"
            )
        merged = {**common, **keywords}
        if unknown := merged.keys() - vars(Options()).keys():
            raise TypeError(f"variant {name!r}: compare takes no keyword {min(unknown)!r}")
        try:
            settings[name] = Options(**merged)
        except (TypeError, ValueError) as error:
            raise type(error)(f"variant {name!r}: {error}") from None
    return settings


def _read_problems(
    problems: Iterable[Problem] | Mapping[str, Problem],
) -> dict[Any, tuple[ConvexSet, ConvexSet, Array]]:
    named = {}
    for name, problem in problems.items() if isinstance(problems, Mapping) else enumerate(problems):
        if not isinstance(problem, tuple | list) or len(problem) != 3:
            raise TypeError(
                f"problem {name!r} must be (a, b, starts); for one problem, pass [(a, b, starts)]"
            )
        a, b, starts = problem
        try:
            named[name] = a, b, rows_of_points(a, b, starts)
        except (TypeError, ValueError) as error:
            raise type(error)(f"problem {name!r}: {error}") from None
    if not named:
        raise ValueError("problems must hold at least one (a, b, starts)")
    return named


def _families(variants: Variants) -> list[Variants]:
    """Variants that differ only in a constant epsilon or delta, which one batch runs sooner."""
    shared: list[Options] = []
    families: list[Variants] = []
    for name, options in variants.items():
        rest = options if _has_schedule(options) else replace(options, epsilon=0, delta=None)
        if rest not in shared:
            shared.append(rest)
            families.append({})
        families[shared.index(rest)][name] = options
    return families


def _has_schedule(options: Options) -> bool:
    return callable(options.epsilon) or callable(options.delta)


def _plan(
    name: Any, a: ConvexSet, b: ConvexSet, starts: Array, family: Variants, chunk_size: int | None
) -> Batch:
    """A batch with a row for each variant of the family, and a column for each start."""
    members = list(family.values())
    options = dict(vars(members[0]))
    method, epsilon, delta = (options.pop(key) for key in ("method", "epsilon", "delta"))
    if not _has_schedule(members[0]):
        epsilon = [[each.epsilon] for each in members]
        delta = [[each.epsilon if each.delta is None else each.delta] for each in members]
    points = np.broadcast_to(starts, (len(members), *starts.shape))
    batch = plan_batch(a, b, points, method, epsilon, delta, options, chunk_size)
    return batch._replace(whose=f" (problem {name!r}, variant {' or '.join(map(repr, family))})")

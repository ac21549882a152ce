"""Can a plane part two classes, or one from the rest, in scikit-learn's four small tables?"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations

import numpy as np
from sklearn import datasets

from apdr.checks import Array
from apdr.studies.specialists import least_squares_hulls
from benchmarks.hulls import decided, highs, ours, verify
from benchmarks.measure import in_turn, report
from benchmarks.oracle_methods import has_proof


def questions() -> Iterator[tuple[Array, Array]]:
    """Raw, and with each column rescaled by 1e-2 to 1e3."""
    for name in ("iris", "wine", "breast_cancer", "digits"):
        table, labels = getattr(datasets, f"load_{name}")(return_X_y=True)
        classes = [labels == label for label in np.unique(labels)]
        for rows in (table, table * 10 ** np.random.default_rng(0).uniform(-2, 3, table.shape[1])):
            for one, other in [*combinations(classes, 2), *((c, ~c) for c in classes)]:
                yield rows[one], rows[other]


def main() -> None:
    """Times are totals over all the questions."""
    asked = list(questions())

    def each(work: Callable[[Array, Array], object]) -> Callable[[], list[object]]:
        return lambda: [work(p, q) for p, q in asked]

    works: tuple[Callable[[Array, Array], object], ...] = (
        decided,
        least_squares_hulls,
        *(partial(highs, method=m) for m in ("highs-ds", "highs-ipm")),
    )
    (seconds, results), (special, meets), *general = in_turn(3, *map(each, works), apart=True)
    for (p, q), result in zip(asked, results, strict=True):
        verify(p, q, result)
    assert all(
        [r.verdict == "intersect" for r in results] == other for other in (meets, general[0][1])
    )
    print(f"decide: all {len(asked)} proved in {seconds:.2f} s")
    best = min(time for time, _ in general)
    report(f"decide over the faster HiGHS, {best:.2f} s", seconds / best, most=0.5)
    report(f"decide over NNLS, {special:.2f} s", seconds / special)
    for method in ("apdr", "ap_condg", "alm"):
        ((time, runs),) = in_turn(1, each(partial(ours, method=method)))
        print(f"{method}: {sum(map(has_proof, runs))} proved in {time:.2f} s")


if __name__ == "__main__":
    main()

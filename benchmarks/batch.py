"""`solve_many` against a loop over `solve`, and how it scales."""

import tracemalloc
from functools import partial

import numpy as np

import apdr
from apdr import studies
from apdr.checks import Array
from apdr.content.examples import PRESETS
from benchmarks.measure import in_turn, report, timed

A, B = PRESETS["E2"].a.build(), PRESETS["E2"].b.build()
many = partial(apdr.solve_many, A, B, epsilon=0.245, tolerance=1e-3)


def grid(side: int) -> Array:
    """Starts over [-3, 3]^2."""
    axis = np.linspace(-3, 3, side)
    return np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)


def against_the_loop() -> None:
    """The loop runs every start, in eighths that alternate with whole batches."""
    starts = grid(256)
    parts = iter(np.split(starts, 8))
    counts: list[tuple[int, int, str]] = []

    def eighth() -> None:
        runs = (apdr.solve(A, B, start, epsilon=0.245, tolerance=1e-3) for start in next(parts))
        counts.extend((run.iterations, run.oracle_calls, run.verdict) for run in runs)

    rounds = [(timed(eighth)[0], in_turn(3, partial(many, starts))[0]) for _ in range(8)]
    loop, batch = sum(r[0] for r in rounds), float(np.median([r[1][0] for r in rounds]))
    report(f"256 x 256: the loop's {loop:.1f} s over {batch:.3f} s", loop / batch, least=200)
    found = rounds[-1][1][1]
    ours = zip(found.iterations, found.oracle_calls, found.verdict, strict=True)
    print(f"runs that differ: {sum(p != q for p, q in zip(ours, counts, strict=True))} of 65536")


def rounding() -> None:
    """How often a count differs from `solve`, beside how often one ulp of the start moves it."""
    starts = studies.random_starts(A, B, 500)
    for epsilon in (0.001, 0.02, 0.12):
        batch = many(starts, epsilon=epsilon)
        runs, nudged = (
            [apdr.solve(A, B, start, epsilon=epsilon, tolerance=1e-3) for start in points]
            for points in (starts, np.nextafter(starts, np.inf))
        )
        calls = np.array([run.oracle_calls for run in runs])
        print(
            f"epsilon {epsilon}: oracle calls differ in {np.mean(batch.oracle_calls != calls):.1%} "
            f"(one ulp: {np.mean(calls != [run.oracle_calls for run in nudged]):.1%}), iterations "
            f"in {np.mean(batch.iterations != [run.iterations for run in runs]):.1%}, verdicts in "
            f"{np.mean(batch.verdict != [run.verdict for run in runs]):.1%}"
        )


def scaling() -> None:
    """Ten times the starts."""
    sizes, peaks = (grid(256), grid(810)), []
    (small, _), (large, _) = in_turn(3, *(partial(many, starts) for starts in sizes))
    report("time for ten times the starts", large / small, most=12)
    for starts in sizes:
        tracemalloc.start()
        result = many(starts)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    held = sum(values.nbytes for values in (starts, *vars(result).values())) / len(starts)
    growth = (peaks[1] - peaks[0]) / (len(sizes[1]) - len(sizes[0]))
    report(f"memory for each added run, over its {held:g} bytes of input and result", growth / held)


def presets() -> None:
    """What the Tune page computes on arrival, and for its map."""
    for name in ("E2", "E3", "H2", "disjoint"):
        scene = PRESETS[name]
        a, b = scene.a.build(), scene.b.build()
        options = {"tolerance": scene.tolerance}
        sweep, _ = timed(partial(studies.sweep, a, b, studies.random_starts(a, b), **options))
        square, _ = timed(partial(studies.start_map, a, b, 256, epsilon=0.245, **options))
        print(f"{scene.title}: sweep {sweep:.2f} s, 256 x 256 starts {square:.2f} s")


if __name__ == "__main__":
    against_the_loop()
    rounding()
    scaling()
    presets()

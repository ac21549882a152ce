"""`solve_many` against a loop over `solve`, and how it scales."""

import tracemalloc
from functools import partial

import numpy as np

import apdr
from apdr import studies
from apdr.checks import Array
from apdr.content.examples import OPENING, PRESETS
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
    """What one ulp of the start changes, over the opening scene's map of starts."""
    a, b = OPENING.a.build(), OPENING.b.build()
    for epsilon in (0.001, 0.05, 0.1, 0.245):
        options = OPENING.but(epsilon=epsilon).options()
        runs = studies.start_map(a, b, **options)
        starts = np.column_stack((runs["start_x"], runs["start_y"]))
        nudged = apdr.solve_many(a, b, np.nextafter(starts, np.inf), **options)
        moved = nudged.oracle_calls != runs["oracle_calls"]
        change = np.abs(nudged.oracle_calls[moved] / runs["oracle_calls"][moved] - 1)
        print(
            f"epsilon {epsilon}: oracle calls change in {moved.mean():.2%} (median "
            f"{np.median(change):.0%}, largest {change.max(initial=0):.0%}), iterations in "
            f"{np.mean(nudged.iterations != runs['iterations']):.1%}, verdicts in "
            f"{np.mean(nudged.verdict != runs['verdict']):.1%}"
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

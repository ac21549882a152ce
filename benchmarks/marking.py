"""Marking 300 files against solving their scenes, and how often an honest answer gets 0."""

import json
from collections.abc import Callable
from functools import partial

import numpy as np

import apdr
from apdr.content.examples import OPENING
from apdr.lessons.goals import Goal
from apdr.lessons.marking import csv_lines, mark
from apdr.lessons.model import Lesson
from apdr.lessons.reader import read_lesson
from apdr.lessons.tolerance import is_met_within_rounding, run_scene
from apdr.scene.model import Scene
from benchmarks.measure import report, timed

FILES = 300
LESSON = """## Cost
```figure
example = "opening"
```
::: question cheap
Finish cheaply.
```answer
goal = {{ max_oracle_calls = {most} }}
```
:::
"""


def gets_1(lesson: Lesson, data: bytes) -> bool:
    """From the file's bytes to its line of CSV."""
    return csv_lines([mark(lesson, "file.json", data).cells]).endswith(",1\n")


def time_marking(what: str, scenes: list[Scene], most: int) -> None:
    """Each file is marked and then solved, so that drift affects both alike."""
    lesson = read_lesson(LESSON.format(most=most).encode())
    marking, solving, met = 0.0, 0.0, 0
    for scene in scenes:
        fields = {"format": 1, "name": "A", "answers": {"cheap": scene.model_dump(mode="json")}}
        seconds, is_right = timed(partial(gets_1, lesson, json.dumps(fields).encode()))
        marking, met = marking + seconds, met + is_right
        solving += timed(scene.solve)[0]
    report(f"{what}, {most} calls, met by {met}, in {marking:.2f} s", marking / solving, most=2)


def calls_with_other_sets(scene: Scene, random: np.random.Generator) -> int:
    """As a machine whose sines and cosines differ in the last bit would count them."""
    shapes = {
        name: dict(shape) | {"angle_deg": shape.angle_deg * (1 + random.uniform(-1e-15, 1e-15))}
        for name, shape in (("a", scene.a), ("b", scene.b))
        if shape.kind == "ellipse"
    }
    return scene.but(**shapes).solve().oracle_calls


def calls_vectorised(scene: Scene) -> int:
    """As `solve_many` counts them, with its own order of operations."""
    runs = apdr.solve_many(scene.a.build(), scene.b.build(), [scene.start], **scene.options())
    return int(runs.oracle_calls[0])


def false_zeros(what: str, scenes: list[Scene], calls_there: Callable[[Scene], int]) -> None:
    """The hardest case: each student has met the goal with no call to spare."""
    missed = zeros = 0
    for scene in scenes:
        run, most = run_scene(scene), calls_there(scene)
        if run.result.oracle_calls > most:
            missed += 1
            zeros += not is_met_within_rounding(Goal(max_oracle_calls=most), run)
    print(f"{what}: of {len(scenes):,} answers, {missed} miss the goal here, and {zeros} get 0")


def main() -> None:
    """All on the opening scene."""
    random = np.random.default_rng(0)
    slid = [OPENING.but(epsilon=e) for e in random.uniform(0.01, 0.25, FILES)]
    dragged = [OPENING.but(start=start) for start in random.uniform(-3, 3, (2000, 2)).tolist()]
    for most in (100, 70):
        time_marking("ε from 0.01 to 0.25", slid, most)
    for most in (150, 100, 50):
        time_marking("Random starts at ε = 0.05", dragged[:FILES], most)
    costly = [scene for scene in dragged if scene.solve().oracle_calls > 150][:FILES]
    time_marking("Only starts that miss", costly, 150)
    looped = [scene.but(method="ap_condg") for scene in dragged[:FILES]]
    time_marking("Alternating CondG, which is not vectorised", looped, 100)
    other_sets = partial(calls_with_other_sets, random=random)
    false_zeros("Other last bits", dragged, other_sets)
    false_zeros("solve_many", dragged, calls_vectorised)
    false_zeros("Luckiest of ten", dragged[:500], lambda s: min(map(other_sets, [s] * 10)))


if __name__ == "__main__":
    main()

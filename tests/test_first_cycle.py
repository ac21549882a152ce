"""The Paper page's own search for a cycle."""

from pathlib import Path

import numpy as np

import apdr
from apdr.paper.first_cycle import EPSILONS, search


def test_the_cycle_is_real_and_lies_between_the_bound_and_the_random_failures():
    found = search()
    run = found.scene.but(max_iterations=1000).solve()
    first_failure = EPSILONS[np.flatnonzero(found.unfinished)[0]]
    assert found.bound == 0.25 < found.scene.epsilon < first_failure
    assert apdr.decide(run.a, run.b).verdict == "intersect"
    assert not run.finished
    assert np.abs(run.x[-1] - run.x[-1 - found.length]).max() < 1e-9 * run.gaps[-1]
    manual = (Path(__file__).parents[1] / "docs/bound.md").read_text("utf-8")
    assert f"in a cycle is {found.scene.epsilon:g}." in manual

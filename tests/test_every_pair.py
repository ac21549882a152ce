"""Every pair of kinds of set, at scales from 1e-6 to 1e12, with each proof checked exactly."""

import itertools

import numpy as np
import pytest

import apdr
from tests import exact, pairs

PAIRS = [kinds for kinds in itertools.product(pairs.KINDS, repeat=2) if pairs.possible(kinds)]
every_pair = pytest.mark.parametrize("kinds", PAIRS, ids=" and ".join)


def test_every_kind_is_drawn():
    random = np.random.default_rng(0)
    drawn = {type(pairs.make_pair(random, (kind, "ball"), 0.1).sets[0]) for kind in pairs.KINDS}
    public = (getattr(apdr, name) for name in apdr.__all__)
    kinds = {kind for kind in public if isinstance(kind, type) and issubclass(kind, apdr.ConvexSet)}
    assert kinds - drawn == {apdr.ConvexSet}


@every_pair
def test_decide_is_right_and_solve_is_never_wrong(kinds):
    random = np.random.default_rng(PAIRS.index(kinds))
    for sign in (1, -1):
        pair = pairs.make_pair(random, kinds, sign * 10 ** random.uniform(-9, -0.5))
        right = "intersect" if pair.meet else "disjoint"
        result = apdr.decide(*pair.sets)
        assert result.verdict == right
        exact.check(result, *pair.readable)
        result = apdr.solve(*pair.sets, max_iterations=30, max_inner_iterations=30)
        assert result.verdict in (right, "near", "undecided")
        exact.check(result, *pair.readable)


@pytest.mark.parametrize("kind", pairs.KINDS)
def test_the_check_refuses_false_proofs(kind):
    pair = pairs.make_pair(np.random.default_rng(0), (kind, "ellipsoid"), -1e-3)
    result = apdr.decide(*pair.sets)
    (a, _), normal, (_, other) = pair.readable, result.separator.normal, result.nearest
    assert not exact.holds(a, other)
    assert exact.support(a, -normal) > -result.separator.offset


@pytest.mark.parametrize("seed", range(40))
def test_infeasible_linear_programs_in_mixed_units(seed):
    random = np.random.default_rng([76, seed + 40])
    pair = pairs.make_pair(random, ("open box", "sparse affine"), -0.2)
    result = apdr.decide(*pair.sets)
    assert result.verdict == "disjoint"
    exact.check(result, *pair.readable)

"""The nearest solution of a few inequalities, against the simplex method in fractions."""

import math

import numpy as np
from hypothesis import given
from numpy.testing import assert_allclose

from apdr.sets.linear.exact import ExactSystem
from tests import simplex_method
from tests.exact import exact
from tests.scenes import generators


@given(generators)
def test_the_answer_is_the_nearest_point_or_a_proof_that_there_is_none(random):
    n = random.integers(1, 5)
    matrix = random.integers(-2, 3, (random.integers(1, 4 * n), n)).astype(float)
    values, start = random.integers(-2, 4, len(matrix)).astype(float), random.integers(-9, 10, n)
    point, multipliers = ExactSystem(matrix, values).nearest(start.tolist())
    assert multipliers.min() >= 0
    if simplex_method.greatest(exact(matrix), exact(values), exact(np.zeros(n))) == -math.inf:
        assert point is None
        assert_allclose(multipliers @ matrix, 0, atol=1e-14)
        assert multipliers @ values < 0
    else:
        rooms = values - matrix @ point
        assert rooms.min() >= -1e-13
        assert_allclose(multipliers @ matrix, start - point, atol=1e-13)
        assert_allclose(multipliers * rooms, 0, atol=1e-11)

"""The methods that `decide` chooses, against the table in the manual."""

import numpy as np
import pytest

import apdr
from apdr.sets.geometry import geometries
from apdr.solver.decision.table import methods_for


def sets(n):
    ones, ball = np.ones(n), apdr.Ball(np.zeros(n))
    return {
        "box": apdr.Box(0, ones),
        "known": apdr.KnownEntries(ones, np.arange(n) > 0),
        "half-space": apdr.HalfSpace(ones, 1),
        "affine": apdr.AffineSet([ones], [1]),
        "polyhedron": apdr.Polyhedron(np.eye(n), ones),
        "ball": ball,
        "simplex": apdr.Simplex(n),
        "oracle": apdr.CustomSet(ball.center, lmo=ball.lmo),
        "projection": apdr.CustomSet(ball.center, project=ball.project),
    }


@pytest.mark.parametrize(
    ("a", "b", "in_few_dimensions", "in_many"),
    [
        ("box", "known", "formula", "formula"),
        ("half-space", "known", "formula", "formula"),
        ("half-space", "oracle", "formula", "formula"),
        ("half-space", "affine", "least_squares dr", "least_squares dr"),
        ("affine", "known", "least_squares highs dr", "least_squares highs dr"),
        ("affine", "box", "highs wolfe apdr dr", "highs dr wolfe apdr"),
        ("polyhedron", "half-space", "highs dr", "highs dr"),
        ("polyhedron", "ball", "least_distance wolfe apdr dr", "least_distance apdr wolfe dr"),
        ("ball", "ball", "perram_wertheim wolfe apdr dr", "perram_wertheim apdr wolfe dr"),
        ("simplex", "affine", "wolfe apdr dr", "wolfe apdr dr"),
        ("simplex", "oracle", "wolfe apdr", "apdr wolfe"),
        ("projection", "ball", "apdr dr", "apdr dr"),
        ("projection", "affine", "dr", "dr"),
    ],
)
def test_the_order_of_the_methods(a, b, in_few_dimensions, in_many):
    for n, expected in ((12, in_few_dimensions), (13, in_many)):
        pair = geometries(sets(n)[a], sets(n)[b])
        for order in (pair, pair[::-1]):
            assert [method.name for method in methods_for(*order)] == expected.split()

"""Methods as a user would write them, with the public names alone: right ones and wrong ones."""

from itertools import count

import numpy as np

import apdr


def falling(k):
    return 0.245 / k


def own_apdr(a: apdr.Projector, b: apdr.Projector, x, weight=None):
    y_a, y_b = a.anchor, b.anchor
    for k in count(1):
        last_a, last_b = y_a, y_b
        y_a = a.inexact(k, last_a, last_b, x)
        y_b = b.inexact(k, last_b, last_a, 2 * y_a - x)
        yield x, y_a, y_b
        x = x + y_b - y_a if weight is None else x + weight * (y_b - y_a)


def own_dr(a, b, x):
    while True:
        y_a = a.exact(x)
        y_b = b.exact(2 * y_a - x)
        yield x, y_a, y_b
        x = x + y_b - y_a


def own_alm(a, b, x):
    y_a, y_b = a.anchor, b.anchor
    while True:
        y_a = a.one_step(y_a, x)
        y_b = b.one_step(y_b, y_a)
        yield x, y_a, y_b
        x = y_b


def altered(change):
    """ApDR, which yields `change(x, y_a, y_b)` in place of its points."""

    def method(a, b, x):
        for step in own_apdr(a, b, x):
            yield change(*step)

    return method


def in_one_buffer(a, b, x):
    """ApDR, which overwrites all that it was given, was answered or has yielded."""
    rows = np.array([x, a.anchor, b.anchor])
    x[...] = a.anchor[...] = b.anchor[...] = np.nan
    for k in count(1):
        last_a, last_b = rows[1:].copy()
        answer = a.inexact(k, last_a, last_b, rows[0])
        rows[1], answer[...] = answer, np.nan
        u = 2 * rows[1] - rows[0]
        answer = b.inexact(k, last_b, last_a, u)
        rows[2], answer[...] = answer, np.nan
        u[...] = last_a[...] = last_b[...] = np.nan
        yield rows
        rows[0] = rows[0] + rows[2] - rows[1]


def overwrites_an_answer(a, b, x):
    for x_k, y_a, y_b in own_apdr(a, b, x):
        y_b[...] = y_a
        yield x_k, y_a, y_b


def warm_starts_in_the_other_set(a, b, x):
    """The inner loop accepts its first point, which would be the warm start."""
    for k in count(1):
        y_b = b.inexact(k, b.anchor, x, x)
        yield x, a.inexact(k, y_b, x, y_b), y_b


def steps_from_the_other_set(a, b, x):
    while True:
        yield x, a.one_step(b.anchor, b.anchor), b.anchor


def never_projects(a, b, x):
    while True:
        yield x, x, x


def projects_from_afar(a, b, x):
    """A careless projection's rounding error would grow with the distance, past the sets' size."""
    apart = b.anchor - a.anchor
    for k, (_, y_a, y_b) in enumerate(own_apdr(a, b, x), start=1):
        away = 10.0 ** min(2 * k + 8, 50) * (y_b - y_a if k % 2 else apart)
        yield y_a + away, a.inexact(k, y_a, y_a, y_a + away), b.inexact(k, y_b, y_b, y_b - away)


def runs_far_along_the_sets(a, b, x):
    """Far enough out, rounding hides the gap between two unbounded sets."""
    random = np.random.default_rng(0)
    while True:
        y_a = a.inexact(1, a.anchor, x, 1e22 * random.standard_normal(x.shape))
        y_b = b.inexact(1, b.anchor, x, y_a)
        yield x, a.inexact(1, y_a, x, y_b), y_b


WRONG = {
    "y_a twice": altered(lambda x, y_a, y_b: (x, y_a, y_a)),
    "y_b twice": altered(lambda x, y_a, y_b: (x, y_b, y_b)),
    "the midpoint twice": altered(lambda x, y_a, y_b: (x, (y_a + y_b) / 2, (y_a + y_b) / 2)),
    "points moved closer": altered(lambda x, y_a, y_b: (x, y_a + 0.9 * (y_b - y_a), y_b)),
    "points moved apart": altered(lambda x, y_a, y_b: (-x, y_a - 5, y_b + 5)),
    "swapped": altered(lambda x, y_a, y_b: (x, y_b, y_a)),
    "ints": altered(lambda *step: [np.rint(point).astype(int) for point in step]),
    "float32": altered(lambda *step: [point.astype(np.float32) for point in step]),
    "overwrites an answer": overwrites_an_answer,
    "warm starts in the other set": warm_starts_in_the_other_set,
    "steps from the other set": steps_from_the_other_set,
    "runs far along the sets": runs_far_along_the_sets,
    "never projects": never_projects,
    "projects from afar": projects_from_afar,
}

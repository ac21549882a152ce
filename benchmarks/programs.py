"""Linear programs of 10,000 unknowns: `decide`, with its proof, beside SciPy's `linprog`."""

import itertools
from functools import partial

import numpy as np
from scipy.optimize import linprog

import apdr
from benchmarks.measure import in_turn, report
from harness.programs import KINDS, Program, program

UNKNOWNS = 10_000


def decided(p: Program) -> apdr.Result:
    """Set-up included."""
    return apdr.decide(apdr.AffineSet(p.matrix, p.values), apdr.Box(p.lower, p.upper))


def solved_by_linprog(p: Program) -> bool:
    """Whether it finds a solution."""
    bounds = np.column_stack((p.lower, p.upper))
    return linprog(np.zeros(len(bounds)), A_eq=p.matrix, b_eq=p.values, bounds=bounds).status == 0


def main() -> None:
    """Each kind, feasible and not, as it is and with units up to 10,000 from 1."""
    our_total = their_total = 0.0
    for kind, feasible, orders in itertools.product(KINDS, (True, False), (0, 4)):
        p = program(kind, UNKNOWNS, feasible=feasible).badly_scaled(
            np.random.default_rng(1), orders
        )
        (ours, result), (theirs, solved) = in_turn(
            1, partial(decided, p), partial(solved_by_linprog, p)
        )
        assert result.verdict == ("intersect" if feasible else "disjoint")
        our_total, their_total = our_total + ours, their_total + theirs
        name = f"{kind}, {result.verdict}{', badly scaled' if orders else ''}"
        remark = "" if solved == feasible else ", and is wrong"
        print(f"{name}: {ours:.3f} s; linprog takes {theirs:.3f} s{remark}", flush=True)
    report("decide over linprog, in all", our_total / their_total, most=5)


if __name__ == "__main__":
    main()

"""A result in plain words."""

from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result, Verdict


def counted(number: int, noun: str) -> str:
    """'1 iteration', '1,000 iterations'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def cost(result: Result) -> str:
    """The iterations of a run and its work, with oracle calls and projections apart."""
    parts = [counted(result.iterations, "iteration")]
    if result.oracle_calls or not result.exact_projections:
        parts.append(counted(result.oracle_calls, "oracle call"))
    if result.exact_projections:
        parts.append(counted(result.exact_projections, "exact projection"))
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def _ending(result: Result) -> str:
    if result.stopped_by == "tolerance":
        return f"the gap fell below {result.tolerance:.2g} after {cost(result)}"
    if result.stopped_by == "proof":
        return f"the run ended after {cost(result)}"
    if result.stopped_by == "callback":
        return f"the callback stopped the run after {cost(result)}"
    return f"the budget ran out after {cost(result)}"


def _verdict(result: Result) -> str:
    """The finding, a colon and the rest. The app sets what is before the colon in bold."""
    lower, upper = result.distance
    if result.verdict is Verdict.NEAR:
        return f"The sets are near, with no proof that they meet: {_ending(result)}."
    if result.verdict is Verdict.INTERSECT:
        found = (
            f"The sets intersect: iteration {result.first_common_iteration} found a common point"
        )
    elif result.verdict is Verdict.DISJOINT:
        low, high = f"{lower:.4g}", f"{upper:.4g}"
        found = (
            f"The sets are disjoint: they lie {low if low == high else f'{low} to {high}'} apart"
        )
    else:
        found = f"Undecided, with no proof either way: the sets are at most {upper:.3g} apart"
    return f"{found}, and {_ending(result)}."


def describe(result: Result) -> str:
    """One sentence for the verdict and its cost, then any advice."""
    sentences = [_verdict(result)]
    if result.verdict is Verdict.UNDECIDED and result.stopped_by != "callback":
        smaller_epsilon = ", a smaller ε" if METHODS[result.method].uses_epsilon else ""
        budget = "iteration" if result.stopped_by == "max_iterations" else "oracle"
        sentences.append(f"Try a larger {budget} budget{smaller_epsilon} or a looser tolerance.")
    if result.inner_cut_short:
        sentences.append(
            f"The inner loop was cut short in {counted(result.inner_cut_short, 'projection')}."
        )
    return " ".join(sentences)

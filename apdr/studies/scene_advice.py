"""What the Tune page and `apdr sweep` say about a scene's epsilon."""

import numpy as np

from apdr.scene.model import LinearShape, Scene
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.theorem import epsilon_bound
from apdr.studies.advice import Recommendation
from apdr.studies.grids import Columns
from apdr.studies.summary import COSTS, summarise


def scene_bound(scene: Scene) -> float:
    """The theorem's bound on epsilon, with the scene's delta."""
    return epsilon_bound(scene.a.build(), scene.b.build(), scene.delta)


def why_epsilon_has_no_effect(scene: Scene) -> str | None:
    """None if it has one."""
    if not isinstance(scene.a, LinearShape):
        return None
    if isinstance(scene.b, LinearShape):
        return "Lines and half-planes are projected exactly, so ε has no effect."
    if scene.delta is not None:
        return "A is projected exactly and B has its own δ, so ε has no effect."
    return None


def why_no_epsilon_is_safe(scene: Scene, table: Columns) -> str | None:
    """None if a sweep of the scene has a value to recommend."""
    if ((table["epsilon"] > 0) & (table["epsilon"] < scene_bound(scene))).any():
        return None
    return (
        f"No recommendation: the theorem needs ε + δ below 0.5, and with δ = {scene.delta:g} no "
        "ε that was tried meets that. Lower δ, or let it follow ε."
    )


def set_aside(own: Scene, swept: Scene) -> list[str]:
    """How a study's runs differ from the scene's, in words that follow "with"."""
    changes = []
    if swept.method != own.method:
        ours, theirs = (METHODS[scene.method].label for scene in (swept, own))
        changes.append(f"{ours} in place of the scene's method ({theirs})")
    if swept.first_inner_tolerance != own.first_inner_tolerance:
        changes.append("no fixed first inner tolerance")
    return changes


def advice_text(advice: Recommendation, own: Scene, swept: Scene) -> str:
    """The advice, after the settings that it holds for. Only the scene's own can be kept."""
    changes, message = set_aside(own, swept), advice.message
    if changes and message.startswith("Keep"):
        message = f"No safe value that was tried does better than ε = {advice.against:g}."
    conditions = list(changes)
    if swept.method == own.method != "apdr":
        conditions.append(METHODS[swept.method].label)
    if swept.delta is not None and not isinstance(swept.b, LinearShape):
        conditions.append(f"δ = {swept.delta:g}")
    if not conditions:
        return message
    return f"With {' and '.join(conditions)}, {message[0].lower()}{message[1:]}"


def why_not_the_lowest(advice: Recommendation, table: Columns, swept: Scene) -> str | None:
    """Why the advice is not the value that controls/curve.js calls "fewest", if it is not."""
    summary = summarise(table, advice.cost)
    epsilons, medians = summary["epsilon"], summary["median"]
    eligible = (summary["unfinished"] == 0) & (medians > 0)
    if advice.cost == "oracle_calls":  # they do not count the exact projections of epsilon = 0
        eligible &= epsilons > 0
    if not eligible.any():
        return None
    lowest = np.flatnonzero(eligible)[medians[eligible].argmin()]
    advised = np.flatnonzero(epsilons == advice.epsilon)[0]
    if lowest == advised:
        return None
    what, at, bound = COSTS[advice.cost].lower(), epsilons[lowest], scene_bound(swept)
    runs, unfinished = summary["runs"][advised], summary["unfinished"][advised]
    ours = f"{medians[advised]:,.0f}".replace("inf", "never")
    found = f"On the sweep's {runs} starts, the median {what} came to {medians[lowest]:,.0f}"
    found += f" at ε = {at:g} and {ours} at {advice.epsilon:g}"
    if at == 0:
        return f"{found}, but ε = 0 needs exact projections, which ApDR is meant to avoid."
    if at >= bound:
        return f"{found}, but the advice stays below {bound:g}, as ApDR's convergence proof needs."
    if medians[advised] == medians[lowest]:
        return f"{found}; a tie goes to the ε in use, and then to the lower upper quartile."
    if unfinished:
        return f"{found}, where {unfinished} of the runs did not get there."
    return None

"""What is allowed in a lesson, but is probably not meant."""

from collections.abc import Iterator

from apdr.lessons.errors import Fault, in_order
from apdr.lessons.goals import Goal, is_met
from apdr.lessons.model import Figure, Lesson, Question
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result


def warnings(lesson: Lesson) -> list[Fault]:
    """The reader's, and more. This solves the figure of each stop that has a goal."""
    found = list(lesson.warnings)
    if lesson.has_answers:
        for question in lesson.questions:
            found += (Fault(question.line, message) for message in _of_question(question))
    for stop in lesson.stops:
        goals = [(q.line, q.goal) for q in stop.questions if q.goal is not None]
        if goals and stop.figure is not None:
            result = stop.figure.scene.solve()
            for line, goal in goals:
                found += (Fault(line, message) for message in _of_goal(goal, stop.figure, result))
    return in_order(found)


def _of_question(question: Question) -> Iterator[str]:
    if question.kind == "choice" and not question.has_answer:
        yield "No choice is ticked, so answers are copied and not marked."
    if question.kind == "number" and not question.has_answer:
        yield "The answer block has no number, so answers are copied and not marked."


def _of_goal(goal: Goal, figure: Figure, result: Result) -> Iterator[str]:
    if is_met(goal, figure.scene, result):
        yield "The figure already meets this goal."
    kinds = {figure.scene.a.kind, figure.scene.b.kind}
    has_oracle = bool(kinds & {"ellipse", "convex_hull"})
    method = METHODS[figure.scene.method]
    if figure.change == ("epsilon",) and not (has_oracle and method.uses_epsilon):
        yield "Only ε may change, and it plays no part in this figure's run."
    if "method" not in figure.change:
        if goal.within_theorem and not method.has_theorem:
            yield "The theorem is not about this figure's method, so the goal cannot be met."
        stays_at_zero = figure.scene.epsilon == 0 and "epsilon" not in figure.change
        is_exact = stays_at_zero or not method.uses_epsilon
        if goal.max_oracle_calls and is_exact and not result.oracle_calls:
            yield "This figure's projections are exact, so a limit on oracle calls cannot be met."

"""Read an `answer` block: a number, a goal, or nothing, as in the students' copy."""

from typing import Any

from pydantic import ValidationError

from apdr.lessons.errors import Findings, unknown
from apdr.lessons.goals import Goal
from apdr.lessons.model import Number
from apdr.lessons.settings import Settings, is_number
from apdr.lessons.source import Fence
from apdr.solver.result import Verdict

_KEYS = ("number", "within", "goal")


def read_answer(fence: Fence, findings: Findings) -> Number | Goal | None:
    """None if the block is empty or has a fault."""
    block = Settings(fence, findings)
    values = block.values
    if not values:
        return None
    for key in values:
        if key in Goal.model_fields:
            block.fault([key], f"{key} belongs in a goal: goal = {{ {key} = … }}.")
        elif key not in _KEYS:
            block.fault([key], unknown("key", key, _KEYS))
    if "goal" not in values:
        return _number(block, values)
    if "number" in values or "within" in values:
        block.fault(["goal"], "An answer is a number or a goal, not both.")
    return _goal(block, values["goal"])


def _number(block: Settings, values: dict[str, Any]) -> Number | None:
    number, within = values.get("number"), values.get("within", 0)
    if number is None:
        if block.is_sound:  # else the key is probably misspelt
            block.fault(["within"], "within needs a number.")
    elif not is_number(number):
        block.must_be(["number"], "a finite number, with no quotes", number)
    if not is_number(within) or within < 0:
        block.must_be(["within"], "a number that is 0 or more", within)
    if number is None or not block.is_sound:
        return None
    if "within" not in values:
        block.warn(["number"], "With no within, only this exact number is right.")
    return Number(float(number), float(within))


def _goal(block: Settings, table: object) -> Goal | None:
    if not isinstance(table, dict) or not table:
        block.must_be(["goal"], "a table, such as { max_iterations = 10 }", table)
        return None
    block.check_keys(["goal"], table, Goal.model_fields)
    try:
        goal = Goal(**{key: table[key] for key in Goal.model_fields if key in table})
    except ValidationError as error:
        for key in (str(problem["loc"][0]) for problem in error.errors()):
            if key == "verdict":
                block.fault(["goal", key], unknown(key, table[key], [v.value for v in Verdict]))
            else:
                what = "a whole number from 1" if key.startswith("max_") else "true or false"
                block.must_be(["goal", key], what, table[key])
        return None
    must_finish = [k for k in ("finishes", "max_iterations", "max_oracle_calls") if table.get(k)]
    must_finish += ['verdict = "near"'] if goal.verdict == "near" else []
    if must_finish and (goal.cycles or goal.finishes is False or goal.verdict == "undecided"):
        cause = (
            f"{must_finish[0]} asks for a run that finishes, and another key for one that does not"
        )
        block.fault(["goal"], f"No run can meet this goal: {cause}.")
    elif goal.verdict == "disjoint" and goal.within_theorem:
        block.fault(["goal"], "No run can meet this goal: the theorem is about sets that meet.")
    return goal if block.is_sound else None

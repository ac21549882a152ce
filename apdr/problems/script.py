"""A script that repeats a problem's run and conclusion, by the functions that the page calls."""

import ast
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from apdr.problems.base import Problem


def _collect_source(function: Callable[..., Any], imports: set[str], parts: dict[str, str]) -> None:
    """Add the function's source, after that of the constants and functions that it uses."""
    source = textwrap.dedent(inspect.getsource(function)).removeprefix("@staticmethod\n")
    known = function.__globals__
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Name) or node.id not in known or node.id in parts:
            continue
        name, value = node.id, known[node.id]
        if inspect.ismodule(value):
            imports.add(f"import {value.__name__} as {name}".removesuffix(f" as {value.__name__}"))
        elif not callable(value):
            parts[name] = f"{name} = {value!r}"
        elif not value.__module__.startswith("apdr."):
            imports.add(f"from {value.__module__} import {name}")
        elif inspect.isclass(value):
            imports.add(f"from apdr import {name}")
        else:
            _collect_source(value, imports, parts)
    parts[function.__name__] = f"\n\n{source.rstrip()}"


def script(problem: Problem) -> str:
    """A visitor's text is only ever a string literal in it."""
    recipe, imports, parts = problem.recipe, {"from apdr import solve"}, dict[str, str]()
    for function in (recipe.func, problem.pose, problem.conclusion):
        _collect_source(function, imports, parts)
    ours = sorted(line.split()[-1] for line in imports if line.startswith("from apdr "))
    others = sorted(line for line in imports if not line.startswith("from apdr "))
    arguments = ", ".join(f"{name}={value!r}" for name, value in recipe.keywords.items())
    lines = [*others, f"from apdr import {', '.join(ours)}", ""]
    lines += sorted(parts.values(), key=lambda part: part.startswith("\n"))
    lines += ["", "", f"inputs = {recipe.func.__name__}({arguments})"]
    lines += [f"result = solve(**pose(inputs), epsilon={problem.epsilon!r}, trace=False)"]
    lines += ["print(conclusion(inputs, result))"]
    lines += ['print(f"ApDR: {result.iterations} iterations, {result.oracle_calls} oracle calls.")']
    return "\n".join([*lines, ""]).replace("\n" * 4, "\n" * 3)

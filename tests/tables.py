"""Short ways to put a question to a table."""

import json

from click.testing import CliRunner

from apdr.cli import main
from apdr.tables import classes
from apdr.tables.question import Question


def choose(table, label, first=None, second=None, leave_out=(), categories=(), numbers=()):
    named = {"left out": leave_out, "category": categories, "number": numbers}
    roles = tuple((name, role) for role, names in named.items() for name in names)
    return classes.choose(table, Question(label, first, second, roles))


def run(data, *flags):
    """The command, with the label `y` unless the flags give another."""
    return CliRunner().invoke(main, ["separate", "-", "--label=y", *flags], input=data)


def fields(data, *flags):
    """What it prints as JSON."""
    done = run(data, "--json", *flags)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)

"""`apdr separate`."""

import json
import shlex
from typing import Any, BinaryIO

import click

from apdr.cli.shared import input_file, print_fields, refusal
from apdr.tables import rule
from apdr.tables.classes import choose
from apdr.tables.model import MEGABYTES, SEPARATORS, AmbiguousDecimalsError, Layout, TableError
from apdr.tables.phrases import listed
from apdr.tables.question import Question, read
from apdr.tables.roles import Role

_COLUMNS: dict[str, Any] = {"multiple": True, "metavar": "COLUMN"}


def _separator(context: click.Context, option: click.Parameter, given: str | None) -> str | None:
    """By its name, or as itself."""
    if given is None or given in SEPARATORS.values():
        return given
    if given == r"\t":
        return "\t"
    return SEPARATORS[click.Choice(list(SEPARATORS)).convert(given, option, context)]


@click.command()
@input_file
@click.option("--label", required=True, metavar="COLUMN", help="The column that holds the classes.")
@click.option("--class", "first", help="The class that the separator holds. Default: the first.")
@click.option("--against", help="The other class. Default: all the rest.")
@click.option("--category", **_COLUMNS, help="Use it as a category, whether words or codes.")
@click.option("--number", **_COLUMNS, help="Use its numbers, though it would be left out.")
@click.option("--leave-out", **_COLUMNS, help="Do not use it. These three may be repeated.")
@click.option("--count", metavar="COLUMN", help="It gives how many observations each row is.")
@click.option("--sheet", metavar="NAME", help="Default: the first with a table of numbers.")
@click.option("--separator", callback=_separator, help=f"One of {', '.join(SEPARATORS)}.")
@click.option("--header", type=click.IntRange(0), metavar="LINE", help="0 if there is none.")
@click.option("--last-line", type=click.IntRange(1), metavar="LINE", help="That of the last row.")
@click.option("--no-quotes", is_flag=True, help="Read quotation marks as text.")
@click.option("--exact-labels", is_flag=True, help="Keep labels such as AA and Aa apart.")
@click.option("--keep-na", is_flag=True, help="Take NA, NaN and null as labels, not as missing.")
@click.option("--decimal", type=click.Choice([".", ","]), help="If the file leaves it in doubt.")
@click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
def separate(
    file: BinaryIO,
    label: str,
    first: str | None,
    against: str | None,
    category: tuple[str, ...],
    number: tuple[str, ...],
    leave_out: tuple[str, ...],
    count: str | None,
    as_json: bool,
    **layout: Any,
) -> None:
    """Say whether a plane separates two classes of the table in FILE: CSV, TSV or xlsx.

    If one does, even with some rows on it, a logistic regression has no finite fit.
    """
    named: dict[Role, tuple[str, ...]] = {
        "left out": leave_out,
        "category": category,
        "number": number,
        "count": () if count is None else (count,),
    }
    roles = tuple((name, role) for role, names in named.items() for name in names)
    question = Question(label, first, against, roles, Layout(**layout))
    data = file.read(MEGABYTES * 10**6 + 1)
    try:
        table = read(data, question.layout, label)
    except AmbiguousDecimalsError as error:
        raise refusal(file, f"{error} Give --decimal . or --decimal ,") from None
    except TableError as error:
        hint = "" if error.sheets is None else " See --help for other ways to read it."
        raise refusal(file, f"{error}{hint}") from None
    try:
        answer = rule.separate(choose(table, question), table, data)
    except TableError as error:
        notes = [note for note in table.notes if note not in str(error)]
        raise refusal(file, " ".join([str(error), *notes])) from None
    fields: dict[str, Any] = answer.to_dict() | {"layout": table.layout._asdict()}
    if as_json:
        click.echo(json.dumps(fields, allow_nan=False))
        return
    said = [f"{answer.headline} {answer.evidence}"]
    for other in fields["other_readings"]:
        said.append(f"{other['message']} To see that, add: {shlex.join(other['flags'])}")
    if fields["quasi"] is not None:
        fields["quasi"]["lines"] = listed(fields["quasi"]["lines"])
    click.echo("\n".join([*said, *fields["notes"], ""]))
    shown = ("verdict", "separation", "columns", "separator", "quasi", "mixtures")
    print_fields({name: fields[name] for name in shown} | {"read as": _as_flags(table.layout)})


def _as_flags(layout: Layout) -> str:
    """The guesses, as the flags that would change them."""
    if layout.sheet is not None:
        flags = ["--sheet", layout.sheet]
    else:
        names = {sign: name for name, sign in SEPARATORS.items()}
        flags = ["--separator", names[str(layout.separator)]]
    flags += ["--header", str(layout.header), "--last-line", str(layout.last_line)]
    return shlex.join(flags)

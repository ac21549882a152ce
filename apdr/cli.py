"""The `apdr` command. Bad input and a failed write exit with 2."""

import json
import shlex
import sys
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import click

import apdr
from apdr import studies
from apdr.figures.tables import to_csv
from apdr.outputs import OutputError, checked_stdout, write_files
from apdr.paper import report
from apdr.paper.comparison import compare_all
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.file import SceneFile
from apdr.scene.pins import comparison, read_pin, with_pins
from apdr.scene.reader import read_scene_file
from apdr.server import launch
from apdr.session.exports import EXPORTS, export, font_warning, is_exported_picture
from apdr.sets.geometry import is_bounded
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.grids import EPSILONS
from apdr.studies.summary import COSTS
from apdr.tables import rule
from apdr.tables.classes import choose
from apdr.tables.model import MEGABYTES, SEPARATORS, AmbiguousDecimalsError, Layout, TableError
from apdr.tables.phrases import listed
from apdr.tables.question import Question, read
from apdr.tables.roles import Role

input_file = click.argument("file", type=click.File("rb"))
_COLUMNS: dict[str, Any] = {"multiple": True, "metavar": "COLUMN"}


class BadInput(click.ClickException):
    """An error in what the user gave."""

    exit_code = 2


class _Commands(click.Group):
    """Reports a failed write in one line, whichever command or option made it."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        try:
            with checked_stdout():
                return super().main(*arguments, **options)
        except OutputError as error:
            BadInput(str(error)).show()
            sys.exit(BadInput.exit_code)


def _warn(message: str) -> None:
    click.echo(message, err=True)


def _refusal(file: BinaryIO, cause: object) -> BadInput:
    return BadInput(f"{click.format_filename(getattr(file, 'name', '-'))}: {cause}")


def _read(file: BinaryIO) -> SceneFile:
    try:
        return read_scene_file(file.read(limits.FILE_BYTES + 1), _warn)
    except SceneError as error:
        raise _refusal(file, error) from None


def _list(fields: dict[str, object]) -> None:
    for name, value in fields.items():
        if value is not None:
            click.echo(f"{name:24}{value}")


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    envvar="STREAMLIT_SERVER_PORT",
    show_envvar=True,
    help="Default: the first free from 8501.",
)
@click.option(
    "--address",
    default="127.0.0.1",
    envvar="STREAMLIT_SERVER_ADDRESS",
    show_default=True,
    show_envvar=True,
    help="Address to listen on.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.version_option(apdr.__version__)
@click.pass_context
def main(context: click.Context, port: int | None, address: str, no_browser: bool) -> None:
    """Approximate Douglas-Rachford. With no command, opens the app."""
    if context.invoked_subcommand is None:
        try:
            port = launch.free_port(address, port)
        except OSError as error:
            raise BadInput(str(error)) from None
        launch.serve(address, port, browser=not no_browser)


@main.command()
@input_file
@click.option("--json", "as_json", is_flag=True, help="Print every field of the result as JSON.")
def solve(file: BinaryIO, as_json: bool) -> None:
    """Solve the scene in FILE (- for standard input)."""
    fields = _read(file).scene.solve().to_dict()
    if as_json:
        click.echo(json.dumps(fields, allow_nan=False))
        return
    click.echo(fields.pop("message") + "\n")
    _list({name: v for name, v in fields.items() if name not in ("x", "y_a", "y_b", "gaps")})


def _separator(context: click.Context, option: click.Parameter, given: str | None) -> str | None:
    """By its name, or as itself."""
    if given is None or given in SEPARATORS.values():
        return given
    if given == r"\t":
        return "\t"
    return SEPARATORS[click.Choice(list(SEPARATORS)).convert(given, option, context)]


@main.command()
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
        raise _refusal(file, f"{error} Give --decimal . or --decimal ,") from None
    except TableError as error:
        hint = "" if error.sheets is None else " See --help for other ways to read it."
        raise _refusal(file, f"{error}{hint}") from None
    try:
        answer = rule.separate(choose(table, question), table, data)
    except TableError as error:
        notes = [note for note in table.notes if note not in str(error)]
        raise _refusal(file, " ".join([str(error), *notes])) from None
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
    _list({name: fields[name] for name in shown} | {"read as": _as_flags(table.layout)})


def _as_flags(layout: Layout) -> str:
    """The guesses, as the flags that would change them."""
    if layout.sheet is not None:
        flags = ["--sheet", layout.sheet]
    else:
        names = {sign: name for name, sign in SEPARATORS.items()}
        flags = ["--separator", names[str(layout.separator)]]
    flags += ["--header", str(layout.header), "--last-line", str(layout.last_line)]
    return shlex.join(flags)


@main.command()
@click.option("--as-printed", is_flag=True, help="Use Algorithm 2's own first inner tolerance.")
@click.option("--timing", is_flag=True, help="Also measure Table 2.")
def paper(as_printed: bool, timing: bool) -> None:
    """Recompute the paper's runs. Exits with 1 if a count or a coordinate is off."""
    comparisons = [c for row in compare_all(as_printed=as_printed).values() for c in row]
    click.echo(report.table_1(comparisons))
    if timing:
        click.echo("\n" + report.table_2(as_printed=as_printed))
    sys.exit(0 if all(c.reproduces for c in comparisons) else 1)


@main.command(name="export")
@input_file
@click.argument("outputs", nargs=-1, required=True, type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--pin",
    "words",
    multiple=True,
    metavar="RUN",
    help="Add a run, up to three: an epsilon (0.12), with a delta (0.12_0.2), a method (dr), "
    "or both (ap_condg_0.12).",
)
@click.option("--compare", type=click.Choice(list(METHODS)), help="Pin this other method.")
def export_files(
    file: BinaryIO, outputs: tuple[Path, ...], words: tuple[str, ...], compare: str | None
) -> None:
    """Write the scene in FILE to OUTPUTS, by ending: svg, png, gif, csv, tex, py, html, json.

    A file that would be lost is kept as NAME.1.bak. A picture that apdr made is only replaced.
    """
    with file:  # it may be an output too, and Windows cannot replace an open file
        scene, saved_pins, start_map = _read(file)
    try:
        pins = with_pins(saved_pins, [*comparison(compare, scene.method), *map(read_pin, words)])
    except SceneError as error:
        raise BadInput(f"--pin: {error}") from None
    if len(pins) > limits.PINS:
        raise BadInput(f"That is {len(pins)} pinned runs; the limit is {limits.PINS}.")
    kinds = {path: path.suffix[1:].lower() for path in outputs}
    for path, kind in kinds.items():
        if kind not in EXPORTS:
            raise BadInput(f"{path}: the name must end in one of .{', .'.join(EXPORTS)}.")
    make = partial(export, scene, pins=pins, start_map=start_map)
    contents = {kind: make(kind) for kind in set(kinds.values())}
    write_files({path: contents[kind] for path, kind in kinds.items()}, _warn, is_exported_picture)
    if "png" in contents or "gif" in contents:
        warning = font_warning(scene)
        if warning is not None:
            _warn(warning)


@main.command()
@input_file
@click.option(
    "--study",
    type=click.Choice(["epsilon", "epsilon-delta", "starts", "race"]),
    default="epsilon",
    show_default=True,
)
@click.option("--cost", type=click.Choice(list(COSTS)), default="oracle_calls", show_default=True)
@click.option("--starts", type=click.IntRange(1), default=150, show_default=True)
@click.option("--resolution", type=click.IntRange(1), default=64, help="Of the map of starts.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option("--runs", is_flag=True, help="Print a row for each run, not their summary.")
def sweep(
    file: BinaryIO, study: str, cost: str, starts: int, resolution: int, seed: int, runs: bool
) -> None:
    """Run a study of the scene in FILE, and print it as CSV.

    The epsilon study also recommends a value, on standard error.
    """
    scene = _read(file).scene
    size = {
        "epsilon": starts * (len(EPSILONS) + 1),
        "epsilon-delta": starts * 15**2,
        "starts": resolution**2,
    }.get(study, 0)
    if size > limits.SWEEP_RUNS:
        raise BadInput(f"That is {size:,} runs; the limit is {limits.SWEEP_RUNS:,}.")
    a, b = scene.a.build(), scene.b.build()
    if study == "starts":
        table = studies.start_map(a, b, resolution, **scene.options())
    elif study == "race":
        table = studies.race(a, b, scene.start, **scene.options("method"))
    else:
        options = scene.options("method", "epsilon", "delta")
        grid = studies.sweep if study == "epsilon" else studies.epsilon_delta_map
        table = grid(a, b, studies.random_starts(a, b, starts, seed), **options)
        if study == "epsilon" and not (is_bounded(a) or is_bounded(b)):
            _warn("Lines and half-planes are projected exactly, so ε has no effect.")
        elif study == "epsilon":
            fresh = studies.random_starts(a, b, 4 * starts, seed + 1)
            advice = studies.recommend(a, b, table, fresh, cost, against=scene.epsilon, **options)
            _warn(advice.message)
        if not runs:
            table = studies.summarise(table, cost)
    click.echo(to_csv(table), nl=False)

"""The `apdr` command, a file a subcommand. Bad input and a failed write exit with 2."""

import os
import sys
from pathlib import Path
from typing import Any

import click

import apdr
from apdr.cli import export, lesson, paper, separate, site, solve, sweep
from apdr.cli.shared import BadInput
from apdr.lessons.shelf import SERVED
from apdr.outputs import OutputError, checked_stdout
from apdr.server import launch


class _Commands(click.Group):
    """Reports a failed write in one line, whichever command or option made it."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        try:
            with checked_stdout():
                return super().main(*arguments, **options)
        except OutputError as error:
            BadInput(str(error)).show()
            sys.exit(BadInput.exit_code)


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
@click.option(
    "--lesson",
    "lesson_file",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Show this lesson on the Learn page.",
)
@click.version_option(apdr.__version__)
@click.pass_context
def main(
    context: click.Context,
    port: int | None,
    address: str,
    no_browser: bool,
    lesson_file: Path | None,
) -> None:
    """Approximate Douglas-Rachford. With no command, opens the app."""
    if context.invoked_subcommand is not None:
        if lesson_file is not None:
            raise click.UsageError("--lesson is for the app, and cannot come before a command.")
        return
    if lesson_file is not None:
        lesson.check_before_serving(lesson_file)
        os.environ[SERVED] = str(lesson_file.absolute())
    try:
        port = launch.free_port(address, port)
    except OSError as error:
        raise BadInput(str(error)) from None
    launch.serve(address, port, browser=not no_browser)


main.add_command(export.export_files)
main.add_command(lesson.lesson)
main.add_command(paper.paper)
main.add_command(separate.separate)
main.add_command(site.site)
main.add_command(solve.solve)
main.add_command(sweep.sweep)

"""What the commands share: reading a file, and reporting."""

from typing import BinaryIO

import click

from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.file import SceneFile
from apdr.scene.reader import read_scene_file

input_file = click.argument("file", type=click.File("rb"))


class BadInput(click.ClickException):
    """An error in what the user gave."""

    exit_code = 2


def warn(message: str) -> None:
    """Print to standard error."""
    click.echo(message, err=True)


def refusal(file: BinaryIO, cause: object) -> BadInput:
    """The error for a file that cannot be used."""
    return BadInput(f"{click.format_filename(getattr(file, 'name', '-'))}: {cause}")


def read_scene(file: BinaryIO) -> SceneFile:
    """What a scene file holds."""
    try:
        return read_scene_file(file.read(limits.FILE_BYTES + 1), warn)
    except SceneError as error:
        raise refusal(file, error) from None


def print_fields(fields: dict[str, object]) -> None:
    """A line for each that is not None."""
    for name, value in fields.items():
        if value is not None:
            click.echo(f"{name:24}{value}")

"""`apdr solve`."""

import json
from typing import BinaryIO

import click

from apdr.cli.shared import input_file, print_fields, read_scene


@click.command()
@input_file
@click.option("--json", "as_json", is_flag=True, help="Print every field of the result as JSON.")
def solve(file: BinaryIO, as_json: bool) -> None:
    """Solve the scene in FILE (- for standard input)."""
    fields = read_scene(file).scene.solve().to_dict()
    if as_json:
        click.echo(json.dumps(fields, allow_nan=False))
        return
    click.echo(fields.pop("message") + "\n")
    print_fields({name: v for name, v in fields.items() if name not in ("x", "y_a", "y_b", "gaps")})

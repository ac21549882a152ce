"""`apdr export`."""

from functools import partial
from pathlib import Path
from typing import BinaryIO

import click

from apdr.cli.shared import BadInput, input_file, read_scene, warn
from apdr.outputs import write_files
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.pins import comparison, read_pin, with_pins
from apdr.session.exports import EXPORTS, export, font_warning, is_exported_picture
from apdr.solver.methods.catalogue import METHODS


@click.command(name="export")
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
        scene, saved_pins, start_map = read_scene(file)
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
    write_files({path: contents[kind] for path, kind in kinds.items()}, warn, is_exported_picture)
    if "png" in contents or "gif" in contents:
        warning = font_warning(scene)
        if warning is not None:
            warn(warning)

"""`apdr sweep`."""

from typing import BinaryIO

import click

from apdr import studies
from apdr.cli.shared import BadInput, input_file, read_scene, warn
from apdr.figures.tables import to_csv
from apdr.scene import limits
from apdr.sets.geometry import is_bounded
from apdr.studies.grids import EPSILONS
from apdr.studies.summary import COSTS


@click.command()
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
    scene = read_scene(file).scene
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
            warn("Lines and half-planes are projected exactly, so ε has no effect.")
        elif study == "epsilon":
            fresh = studies.random_starts(a, b, 4 * starts, seed + 1)
            advice = studies.recommend(a, b, table, fresh, cost, against=scene.epsilon, **options)
            warn(advice.message)
        if not runs:
            table = studies.summarise(table, cost)
    click.echo(to_csv(table), nl=False)

"""`apdr sweep`."""

from typing import BinaryIO

import click

from apdr import studies
from apdr.cli.shared import BadInput, input_file, read_scene, warn
from apdr.figures.tables import to_csv
from apdr.scene import limits
from apdr.scene.model import Scene
from apdr.studies import scene_advice
from apdr.studies.grids import EPSILONS, Columns
from apdr.studies.scene_sweeps import with_epsilon
from apdr.studies.summary import COSTS


def _grid(own: Scene, study: str, cost: str, count: int, seed: int) -> Columns:
    """The runs over epsilon, or over epsilon and delta. What there is to say goes to stderr."""
    scene = with_epsilon(own)
    a, b = scene.a.build(), scene.b.build()
    starts = studies.random_starts(a, b, count, seed)
    if study == "epsilon-delta":
        for change in scene_advice.set_aside(own, scene):
            warn(f"These runs are with {change}.")
        return studies.epsilon_delta_map(a, b, starts, **scene.options("epsilon", "delta"))
    options = scene.options("epsilon")
    table = studies.sweep(a, b, starts, **options)
    reason = scene_advice.why_epsilon_has_no_effect(scene)
    if reason := reason or scene_advice.why_no_epsilon_is_safe(scene, table):
        warn(reason)
        return table
    fresh = studies.random_starts(a, b, 4 * count, seed + 1)
    advice = studies.recommend(a, b, table, fresh, cost, against=scene.epsilon, **options)
    warn(scene_advice.advice_text(advice, own, scene))
    if reason := scene_advice.why_not_the_lowest(advice, table, scene):
        warn(reason)
    return table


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
        table = _grid(scene, study, cost, starts, seed)
        if not runs:
            table = studies.summarise(table, cost)
    click.echo(to_csv(table), nl=False)

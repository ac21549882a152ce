"""`apdr paper`."""

import sys

import click

from apdr.paper import report
from apdr.paper.comparison import compare_all


@click.command()
@click.option("--as-printed", is_flag=True, help="Use Algorithm 2's own first inner tolerance.")
@click.option("--timing", is_flag=True, help="Also measure Table 2.")
def paper(as_printed: bool, timing: bool) -> None:
    """Recompute the paper's runs. Exits with 1 if a count or a coordinate is off."""
    comparisons = [c for row in compare_all(as_printed=as_printed).values() for c in row]
    click.echo(report.table_1(comparisons))
    if timing:
        click.echo("\n" + report.table_2(as_printed=as_printed))
    sys.exit(0 if all(c.reproduces for c in comparisons) else 1)

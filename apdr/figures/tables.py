"""Numbers as CSV. No text of a user's goes in, so no spreadsheet can take it for a formula."""

import csv
import io

import numpy as np

from apdr.solver.result import Result
from apdr.studies.grids import Table


def to_csv(table: Table) -> str:
    """A header and a line a row, with floats in full."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(table)
    writer.writerows(zip(*(column.tolist() for column in table.values()), strict=True))
    return text.getvalue()


def iterates(result: Result) -> Table:
    """k, the two coordinates of x, y_A and y_B, and the gap."""
    table: Table = {"k": np.arange(1, result.iterations + 1)}
    for name in ("x", "y_a", "y_b"):
        table[f"{name}_1"], table[f"{name}_2"] = getattr(result, name).T
    return table | {"gap": result.gaps}

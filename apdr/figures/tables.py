"""Numbers as CSV. No text of a user's goes in, so no spreadsheet can take it for a formula."""

import csv
import io

import numpy as np

from apdr.figures.solved_scene import SolvedScene
from apdr.studies.grids import Columns

_COLUMNS = ("x_1", "x_2", "y_a_1", "y_a_2", "y_b_1", "y_b_2", "gap")


def to_csv(table: Columns) -> str:
    """A header and a line a row, with floats in full."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(table)
    writer.writerows(zip(*(column.tolist() for column in table.values()), strict=True))
    return text.getvalue()


def iterates(solved: SolvedScene) -> Columns:
    """k, the two coordinates of x, y_A and y_B, and the gap.

    The columns of a pinned run begin with its name. Those of a shorter run end in empty cells.
    """
    runs = {"": solved.run} | {f"{each.pin.name}_": each.result for each in solved.pinned}
    count = max(run.iterations for run in runs.values())
    table: Columns = {"k": np.arange(1, count + 1)}
    for prefix, run in runs.items():
        cells = np.full((count, len(_COLUMNS)), None)
        cells[: run.iterations] = np.column_stack((run.x, run.y_a, run.y_b, run.gaps))
        table |= {prefix + name: column for name, column in zip(_COLUMNS, cells.T, strict=True)}
    return table

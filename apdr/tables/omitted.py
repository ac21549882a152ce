"""Whether the columns of text that were left out would change the answer."""

from collections.abc import Sequence
from typing import NamedTuple

from apdr.tables import model
from apdr.tables.classes import Variable
from apdr.tables.model import TableError
from apdr.tables.proof import Proof, Separation, prove

_MOST_CELLS = 2 * model.CELLS  # of all the tables that are tried for one answer


class Omitted(NamedTuple):
    """Columns that, as categories, give another `separation`, in the `rows` that have them.

    It is None for columns that could not be tried.
    """

    columns: tuple[str, ...]
    separation: Separation | None
    rows: int = 0


class _Trials:
    def __init__(self, found: Proof) -> None:
        self._classes, self._cells = found.classes, 0
        self.rows = sum(map(len, found.classes.lines))

    def of(self, spare: Sequence[Variable]) -> Omitted:
        names = tuple(variable.name for variable in spare)
        width = len(self._classes.columns) + sum(len(variable.levels) for variable in spare)
        if self._cells + self.rows * width > _MOST_CELLS:
            return Omitted(names, None)
        try:
            classes = self._classes.including(spare)
        except TableError:
            return Omitted(names, None)
        self._cells += self.rows * width
        return Omitted(names, prove(classes).separation, sum(map(len, classes.lines)))


def would_change(found: Proof) -> Omitted | None:
    """The columns that each change it, or else all together. None if they leave it as it is."""
    spare = found.classes.spare
    if not spare or found.separation in ("complete", None):
        return None
    trials, unchanged = _Trials(found), (found.separation, None)
    together = trials.of(spare)
    rules_out_each = together.separation == found.separation and together.rows == trials.rows
    if len(spare) > 1 and not rules_out_each:
        spare = tuple(sorted(spare, key=lambda variable: len(variable.levels)))
        alone = {variable.name: trials.of([variable]) for variable in spare}
        causes = [v for v in found.classes.spare if alone[v.name].separation not in unchanged]
        if len(causes) > 1 and (both := trials.of(causes)).separation not in unchanged:
            return both
        if causes:
            return alone[causes[0].name]
    return None if together.separation == found.separation else together

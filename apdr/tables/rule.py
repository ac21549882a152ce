"""Whether a plane separates two classes: the whole answer, as text, JSON and CSV."""

import csv
import io
from dataclasses import dataclass
from typing import Any

from apdr.sets.half_space import HalfSpace
from apdr.tables import sentences
from apdr.tables.classes import Classes
from apdr.tables.model import Table
from apdr.tables.proof import Proof, prove
from apdr.tables.readings import Reading, other_readings


@dataclass(frozen=True, eq=False)
class Separability(Proof):
    """A proof, and the other readings of the file that would change it."""

    others: tuple[Reading, ...] = ()

    headline = property(sentences.headline)
    evidence = property(sentences.evidence)

    def to_dict(self) -> dict[str, Any]:
        """As JSON values."""
        classes, quasi, mixtures, change, others = self.classes, None, None, None, []
        if self.boundary is not None:
            quasi = _fields(self.boundary) | {"columns": self.causes, "lines": self.tied_lines}
        if self.weights is not None:
            mixtures = [
                [{"line": line, "weight": weight} for line, weight in mixture]
                for mixture in self.mixtures
            ]
        for message, question, separation, text in self.others:
            flags = question.flags(beyond=classes.question)
            others.append({"message": message, "separation": separation, "flags": flags})
            change = {"columns": text, "separation": separation} if text else change
        return {
            "verdict": self.verdict.value,
            "separation": self.separation,
            "separator": None if self.rule is None else _fields(self.rule),
            "quasi": quasi,
            "mixtures": mixtures,
            "classes": classes.names,
            "rows": classes.sizes(),
            "columns": classes.columns,
            "would_change": change,
            "other_readings": others,
            "notes": classes.notes,
            "message": " ".join([self.headline, self.evidence, *(c.message for c in self.others)]),
        }

    def to_csv(self) -> bytes:
        """The evidence in full, for a spreadsheet."""
        names = [_escape_formula(name) for name in self.classes.names]
        rows: list[tuple[object, ...]]
        if (plane := self.plane) is not None:
            weights = zip(self.classes.columns, plane.normal.tolist(), strict=True)
            rows = [("part", "name", "value")]
            rows += [("weight of column", _escape_formula(name), w) for name, w in weights]
            rows += [("class below", names[0], plane.offset)]
            rows += [("class above", names[1], plane.offset)]
            for name, lines, apart in zip(names, self.classes.lines, self.separated, strict=True):
                rows += [("line on the plane", name, line) for line in lines[~apart].tolist()]
        else:
            rows = [("class", "line", "weight")]
            for name, mixture in zip(names, self.mixtures, strict=False):
                rows += [(name, *pair) for pair in mixture]
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
        return text.getvalue().encode("utf-8-sig")


def _fields(plane: HalfSpace) -> dict[str, Any]:
    return {"normal": plane.normal.tolist(), "offset": plane.offset}


def _escape_formula(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    return "'" + text if text[:1] in "=+-@\uff1d\uff0b\uff0d\uff20" else text


def separate(classes: Classes, table: Table | None = None, data: bytes = b"") -> Separability:
    """Prove the separation or overlap. With the table and its file, try other readings too."""
    proof = prove(classes)
    others = tuple(other_readings(proof, table, data)) if table else ()
    return Separability(**vars(proof), others=others)

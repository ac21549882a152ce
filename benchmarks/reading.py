"""Reading a table against pandas and calamine, and how long a refusal takes."""

import io
from contextlib import suppress
from functools import partial
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook

from apdr.tables.model import TableError
from apdr.tables.reader import read_table
from benchmarks.measure import in_turn, report, timed


def table(rows: int, columns: int, decimals: int = 1) -> bytes:
    """Two overlapping classes, as CSV."""
    values = np.random.default_rng(0).standard_normal((rows, columns + 1))
    values[:, -1] = values[:, 0] + values[:, -1] > 0
    names = ",".join([*(f"c{i}" for i in range(columns)), "class"])
    file = io.BytesIO()
    np.savetxt(file, values.round(decimals), "%g", ",", header=names, comments="")
    return file.getvalue()


def workbook(rows: int, columns: int, decimals: int = 1) -> bytes:
    """The same, as xlsx. The sheet is written directly, as openpyxl would take minutes."""
    letters = [get_column_letter(i + 1) for i in range(columns + 1)]
    header = "".join(
        f'<c r="{c}{{0}}" t="str"><v>{{{i}}}</v></c>' for i, c in enumerate(letters, 1)
    )
    numbers = header.replace(' t="str"', "")
    xml = "".join(
        f'<row r="{i}">{(header if i == 1 else numbers).format(i, *line.split(","))}</row>'
        for i, line in enumerate(table(rows, columns, decimals).decode().splitlines(), 1)
    )
    empty, file = io.BytesIO(), io.BytesIO()
    Workbook().save(empty)
    with ZipFile(empty) as parts, ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name in parts.namelist():
            part = parts.read(name).decode().replace("<sheetData />", "<sheetData></sheetData>")
            archive.writestr(name, part.replace("<sheetData>", f"<sheetData>{xml}"))
    return file.getvalue()


def survey(rows: int) -> bytes:
    """As R writes one: quoted row names and words, and missing values."""
    random = np.random.default_rng(0)
    words = random.choice(['"north"', '"south, far"', '"east"', "NA"], (rows, 4))
    numbers = random.uniform(0, 1000, (rows, 6)).round(2).astype(str)
    numbers[random.random(numbers.shape) < 0.05] = "NA"
    lines = (f'"{i}",{",".join(row)}\n' for i, row in enumerate(np.hstack((words, numbers))))
    return (",a,b,c,d,e,f,g,h,i,j\n" + "".join(lines)).encode()


def by_calamine(data: bytes) -> object:
    """Its first sheet, as lists."""
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()


def refuse(data: bytes) -> None:
    """The reader must."""
    with suppress(TableError):
        read_table(data)
        raise AssertionError("the file was read")


def main() -> None:
    """Each ratio is of medians of three, taken in turn."""
    import pandas as pd  # here, as applications.py measures processes that import this file

    def by_pandas(data: bytes, **options: str) -> object:
        return pd.read_csv(io.BytesIO(data), **options)

    usual = table(125_000, 20, 6)
    german = usual.replace(b",", b";").replace(b".", b",")
    for name, data, rival in (
        ("125,000 × 21, over pandas", usual, by_pandas),
        ("with decimal commas", german, partial(by_pandas, sep=";", decimal=",")),
        ("1,000,000 × 6 short numbers", table(1_000_000, 5), by_pandas),
        ("11,000 × 500", table(11_000, 499), by_pandas),
        ("280,000 × 11, with quoted words", survey(280_000), by_pandas),
        ("xlsx, 50,000 × 21, over calamine", workbook(50_000, 20, 6), by_calamine),
    ):
        (ours, _), (theirs, _) = in_turn(3, partial(read_table, data), partial(rival, data))
        report(f"{name}, {len(data) / 1e6:.0f} MB in {ours:.2f} s", ours / theirs, most=4)
    for name, data in (
        ("too many rows", table(2_000_000, 1)),
        ("a quotation left open at the end", usual + b'"1,2\n3,4\n'),
        ("xlsx, too many rows", workbook(1_040_000, 3)),
        ("xlsx, too many cells", workbook(15_500, 399, 0)),
    ):
        report(f"Refusing {name}", timed(partial(refuse, data))[0], most=5, unit=" s")


if __name__ == "__main__":
    main()

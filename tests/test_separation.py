"""Complete separation, quasi-complete separation and overlap, against a linear program."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import optimize

from apdr.cli import main
from apdr.problems.data import SAMPLE, Data
from apdr.tables import model, readings
from apdr.tables.classes import Classes
from apdr.tables.model import TableError
from apdr.tables.nnls import nnls
from apdr.tables.reader import read_table
from apdr.tables.roles import label_columns
from apdr.tables.rule import separate
from tests.tables import choose

# The 79 patients of Heinze and Schemper, "A solution to the problem of separation in logistic
# regression", Statistics in Medicine 21 (2002).
ENDOMETRIAL = Path(__file__).with_name("fixtures") / "endometrial.csv"
SMOKERS = "y,smoker,age 0,no,30 0,no,50 0,no,70 1,yes,40 1,yes,60 1,yes,45"
SITES = "y,site,age 0,1,30 0,1,60 1,2,40 1,2,50 0,3,35 0,3,65"


def answer(lines, **choices):
    table = read_table(data := lines.replace(" ", "\n").encode())
    return separate(choose(table, "y", **choices), table, data)


def of_points(points, signs):
    sides = signs < 0, signs > 0
    columns = tuple(f"c{j}" for j in range(points.shape[1]))
    pairs = (tuple(each[side] for side in sides) for each in (points, np.arange(len(signs))))
    return separate(Classes(("p", "q"), *pairs, columns, ()))


def tied_by_highs(points, signs):
    """Give as many rows as possible a margin of 1, and none a negative one."""
    signed = np.c_[points, np.ones(len(points))] * signs[:, None]
    rows, columns = signed.shape
    margins = optimize.linprog(
        np.r_[np.zeros(columns), -np.ones(rows)],
        np.c_[-signed, np.eye(rows)],
        np.zeros(rows),
        bounds=[(None, None)] * columns + [(0, 1)] * rows,
    ).x[columns:]
    return margins < 0.5


def check(found, points, signs, tied):
    expected = "none" if tied.all() else "quasi" if tied.any() else "complete"
    assert (found.separation, found.tied_lines) == (expected, np.flatnonzero(tied).tolist())
    assert found.verdict == ("intersect" if tied.any() else "disjoint")
    if not tied.all():
        past = signs * (points @ found.plane.normal - found.plane.offset)
        error = 1e-13 * (np.abs(points) @ np.abs(found.plane.normal)).max()
        assert (past[~tied] > error).all()
        assert (np.abs(past[tied]) <= error).all()
    if tied.any():
        (u, v), (p, q) = found.overlap, found.classes.points
        assert (np.abs(u @ p - v @ q) <= 1e-9 * np.abs(points).max(axis=0)).all()
        assert min(u.min(), v.min()) >= 0


def in_other_units(points, random):
    shifted = points + random.integers(-999, 999, points.shape[1]) / 10
    scaled = shifted * 10.0 ** random.integers(-8, 8, points.shape[1])
    return np.char.mod("%.12g", scaled).astype(float)


SAME_ANSWER = {
    "as they are": lambda points, random: points,
    "with constant and repeated columns": lambda points, random: np.c_[
        np.full(len(points), 3.3), points, points[:, 0] / 3, points.sum(axis=1)
    ],
    "in other units": in_other_units,
    "mixed": lambda points, random: (
        points @ np.triu(random.integers(1, 9, (points.shape[1], points.shape[1] + 2))) / 7
    ),
}


@pytest.mark.parametrize("change", SAME_ANSWER)
def test_tables_with_many_ties(change):
    seen = set()
    for seed in range(60):
        random = np.random.default_rng(seed)
        shape = random.integers(6, 60), random.integers(1, 7)
        points = random.integers(-2, 3, shape) * (random.random(shape) < random.uniform(0.3, 1))
        heights = points @ random.integers(-3, 4, shape[1])
        signs = np.where(heights, np.sign(heights), random.choice([-1, 1], shape[0]))
        signs[0] *= random.choice([1, -1])
        signs[1] = -signs[0] if (signs == signs[0]).all() else signs[1]
        changed = SAME_ANSWER[change](points.astype(float), random)
        check(found := of_points(changed, signs), changed, signs, tied_by_highs(points, signs))
        seen.add(found.separation)
    assert seen == {"complete", "quasi", "none"}


def test_rare_levels_among_many():
    random = np.random.default_rng(0)
    levels = [np.eye(40)[random.geometric(0.12, 400) % 40] for _ in range(3)]
    points, signs = np.c_[*levels, random.normal(size=400)], random.choice([-1, 1], 400)
    check(found := of_points(points, signs), points, signs, tied_by_highs(points, signs))
    assert found.separation == "quasi"


@pytest.mark.parametrize(
    ("last", "separation"),
    [("3.999999999999", "complete"), ("4", "quasi"), ("4.000000000001", "none")],
)
def test_a_tie_is_told_from_a_near_miss(last, separation):
    assert answer(f"y,x 0,1 0,2 0,{last} 1,4 1,6 1,7").separation == separation


@pytest.mark.parametrize(
    ("lines", "rule"),
    [
        ("y,x 0,1 0,2 0,4 1,4 1,6 1,7", "is 0 whenever x < 4 (2 rows), and 1 whenever x > 4"),
        ("y,x 1,1 0,4 1,4 0,6", "is 1 whenever x < 4 (1 row), and 0 whenever x > 4"),
        (
            "y,a,b 0,0.1,0.2 0,0.3,0 1,0.2,0.1 1,0,0.3 1,1,1",
            "s = a + b, the class is 1 whenever s > 0.3",
        ),
        ("y,a,b 0,0,3 0,1,0 1,2,-3 1,-1,6 1,1,1", "s = 3 × a + b, the class is 1 whenever s > 3"),
        ("y,t 0,1700000000001 0,1700000000002 1,1700000000002", "t < 1700000000002"),
        ("y,x,z 0,1,1e15 0,2,3 1,2,1 1,2,5 1,3,4", "x < 2"),
        (
            "y,arm 0,a 1,a 1,b 1,b 0,c 0,c",
            "0 whenever arm is “c” (2 rows), and 1 whenever arm is “b”",
        ),
    ],
)
def test_a_rule_is_given_in_the_tables_own_numbers(lines, rule):
    found = answer(lines)
    assert found.separation == "quasi"
    assert rule in found.evidence


@pytest.mark.parametrize("seed", range(30))
def test_a_column_that_repeats_others_in_single_precision(seed):
    random = np.random.default_rng(seed)
    a, b = random.normal(size=(2, 200)).astype(np.float32)
    signs, marker = random.choice([-1, 1], 200), np.arange(200) < 3
    signs[marker] = 1
    points = np.c_[a, b, a - b / 3, marker].astype(float)
    assert of_points(points[:, :3], signs).separation == "none"
    assert of_points(points, signs).causes == ["c3"]


def test_nnls_against_scipy():
    for seed in range(20):
        random = np.random.default_rng(seed)
        rows, start = random.normal(0.3, 1, (40, 8)), random.normal(size=8)
        weights, residual = nnls(rows, start, 1e-12)
        assert weights.min() >= 0
        assert start + weights @ rows == pytest.approx(residual, abs=1e-10)
        assert np.linalg.norm(residual) == pytest.approx(
            optimize.nnls(rows.T, -start)[1], abs=1e-10
        )


def command(*arguments, lines=None):
    return CliRunner().invoke(
        main, ["separate", *arguments], input=lines and lines.replace(" ", "\n")
    )


def test_the_endometrial_data():
    """As published: all 13 patients with NV = 1 have HG = 1, and only NV has no finite estimate."""
    fields = json.loads(command(str(ENDOMETRIAL), "--label=HG", "--json").stdout)
    frame = pd.read_csv(ENDOMETRIAL)
    assert (fields["verdict"], fields["separation"]) == ("intersect", "quasi")
    assert fields["separator"] is None
    assert fields["quasi"] == {
        "normal": [1, 0, 0],
        "offset": 0,
        "columns": ["NV"],
        "lines": (frame.index[frame.NV == 0] + 2).tolist(),
    }
    assert "is 1 whenever NV > 0 (13 rows)" in fields["message"]
    assert fields["message"].endswith("by NV: a logistic regression has no finite fit.")
    without = json.loads(command(str(ENDOMETRIAL), "--label=HG", "--leave-out=NV", "--json").stdout)
    assert without["separation"] == "none"
    assert "has a finite fit" in without["message"]


def test_the_page_draws_and_saves_the_tied_rows():
    table = read_table(ENDOMETRIAL.read_bytes())
    shown = Data(classes=choose(table, label_columns(table)[0].name)).answer()
    drawn = {mark.name: mark.points for mark in shown.film.rows[0][0].marks}
    assert shown.yes_or_no == "yes"
    assert np.abs(drawn["0"][:, 0]).max() < 1e-12
    assert (drawn["1"][:, 0] > 0.5).sum() == 13
    rows = list(csv.reader(io.StringIO(shown.csv.decode("utf-8-sig"))))
    assert sum(row[0] == "line on the plane" for row in rows) == 66


def test_text_stays_out_but_says_what_it_would_change():
    fields = json.loads(command("-", "--label=y", "--json", lines=SMOKERS).stdout)
    assert (fields["separation"], fields["columns"]) == ("none", ["age"])
    assert fields["would_change"] == {"columns": ["smoker"], "separation": "complete"}
    assert "add: --category smoker" in command("-", "--label=y", lines=SMOKERS).stdout
    fields = json.loads(
        command("-", "--label=y", "--category=smoker", "--json", lines=SMOKERS).stdout
    )
    assert (fields["separation"], fields["columns"]) == ("complete", ["smoker = yes", "age"])
    assert answer(SMOKERS, leave_out=["smoker"]).others == ()


@pytest.mark.parametrize(
    ("lines", "change"),
    [
        ("y,x,u,v 0,1,a,p 1,1,a,p 0,2,b,p 1,2,b,p 1,1,a,q 1,2,b,q", (("v",), "quasi")),
        ("y,x,u,v 0,1,a,p 1,1,a,q 0,1,a,q 1,1,b,p 0,1,b,p 1,1,b,q", (("u", "v"), "quasi")),
        ("y,x,u 0,1,a 0,2,b 0,9,NA 1,5,a 1,6,b", (("u",), "complete")),
        ("y,x,u 0,1,a 1,1,a 0,2,b 1,2,b 0,2,a 1,2,a", None),
        ("y,x,name 0,1,ann 1,1,bob 0,2,cy 1,2,di", None),
    ],
    ids=["one of two", "only together", "by its missing values", "no change", "names"],
)
def test_which_columns_would_change_it(lines, change):
    found = [(other.categories, other.separation) for other in answer(lines).others]
    assert found == ([change] if change else [])


def test_a_category_that_lacks_values_says_how_many_rows_would_remain():
    (other,) = answer("y,x,u 0,1,a 0,2,b 0,9,? 1,5,a 1,6,b").others
    assert other.message.endswith("would be complete separation, in the 4 rows that would remain.")


def test_categories_too_large_to_try_are_named(monkeypatch):
    monkeypatch.setattr(readings, "_MOST_CELLS", 0)
    (other,) = answer(SMOKERS).others
    assert other.message == "With “smoker” as a category, the answer could not be settled."
    table = read_table(SITES.replace(" ", "\n").encode())
    monkeypatch.setattr(model, "CELLS", 20)
    with pytest.raises(TableError, match="Each level of a category counts as a column"):
        choose(table, "y", categories=["site"])


def test_codes_can_be_a_category():
    assert answer(SITES).separation == "none"
    found = answer(SITES, categories=["site"], leave_out=["age"])
    assert "the class is 0 exactly when site is “1” or “3”" in found.evidence


@pytest.mark.parametrize("label", ["sex", "island"])
def test_categories_against_pandas_and_highs(label):
    words = sorted({"species", "sex", "island"} - {label})
    found = separate(choose(read_table(SAMPLE.read_bytes()), label, categories=words))
    frame = pd.read_csv(io.BytesIO(SAMPLE.read_bytes())).dropna()
    points = pd.get_dummies(frame.drop(columns=label), drop_first=True).to_numpy(float)
    tied = tied_by_highs(points, np.where(frame[label] == frame[label].iloc[0], -1, 1))
    assert found.tied_lines == (frame.index[tied] + 2).tolist()
    assert found.separation == {"sex": "none", "island": "quasi"}[label]


def test_the_headline_says_what_it_does_not_cover():
    assert answer("y,x a,1 b,2").headline == "A plane separates a from b."
    assert answer("y,x,u ill,1,p ill,3,p ill.,2,p well,7,q well,,q odd,,q").headline == (
        "No plane separates ill from the rest. The rest is “ill.” and “well”. "
        "Left out: “u” and 2 rows."
    )


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"categories": ["y"]}, "“y” is given two roles"),
        ({"categories": ["age"], "leave_out": ["age"]}, "“age” is given two roles"),
        ({"numbers": ["smoker"]}, "“smoker” has no numbers"),
        ({"categories": ["colour"]}, "no column “colour”"),
    ],
)
def test_a_role_that_cannot_be(choices, message):
    with pytest.raises(TableError, match=message):
        answer(SMOKERS, **choices)

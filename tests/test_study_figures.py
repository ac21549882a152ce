"""`studies.plot` and `studies.to_latex`. tests/latex.py compiles the documents."""

import csv
import io
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import apdr
from apdr import studies
from apdr.figures.tables import to_csv
from apdr.plotting.tex import escape
from tests.scenes import E1, E2, H1, START
from tests.study_tables import AWKWARD, STUDIES, table_of

each_study = pytest.mark.parametrize("study", STUDIES)


@each_study
def test_a_table_gives_one_figure_however_it_was_stored(study):
    table, text = table_of(study), to_csv(table_of(study))
    stored = [
        pd.DataFrame(table).set_axis(range(5, 5 + len(table["finished"]))),
        pd.read_csv(io.StringIO(text)),
        list(csv.DictReader(io.StringIO(text))),
        pickle.loads(pickle.dumps(table)),
    ]
    for copy in stored:
        assert studies.to_latex(copy, sets=(E1, E2)) == studies.to_latex(table)
    assert studies.plot(stored[2], sets=(E1, E2)).to_json() == studies.plot(table).to_json()


@each_study
@pytest.mark.parametrize("rows", [1, 2, 7])
def test_any_few_rows_can_be_drawn(study, rows):
    table = pd.DataFrame(table_of(study))
    if study == "sweep":
        table = table[table.epsilon > 0]
    few = table.sample(rows, random_state=rows)
    assert studies.plot(few).data
    assert not re.search(r"\bnan\b", studies.to_latex(few))


def test_a_race_shows_the_gap_against_oracle_calls_and_says_who_has_none():
    figure, run = studies.plot(table_of("race")), apdr.solve(E1, E2, START, tolerance=1e-3)
    assert_array_equal(figure.data[0].x, run.cumulative_oracle_calls)
    assert_array_equal(figure.data[0].y[:-1], run.gaps[:-1])  # the last is 0
    assert figure.data[-1].name == "own_apdr(weight=1.5)"
    assert "no curve: Exact DR" in figure.layout.xaxis.title.text
    shuffled = pd.DataFrame(table_of("race")).sample(frac=1, random_state=0)
    lanes = {trace.name: trace for trace in studies.plot(shuffled, "iterations").data}
    assert len(lanes) == 5
    assert lanes["ApDR"].x.tolist() == list(range(1, run.iterations + 1))


@pytest.mark.parametrize(
    ("a", "b", "options", "bound"),
    [
        (E1, E2, {}, 0.25),
        (E1, E2, {"delta": 0.1}, 0.4),
        (E1, E2, {"delta": 0.6}, None),
        (E1, H1, {}, 0.5),
        (H1, E1, {}, None),
        (E1, E2, {"method": "ap_condg"}, None),
        (E1, apdr.Ball((9, 9)), {}, None),
    ],
)
def test_the_bound_is_drawn_where_the_theorem_applies(a, b, options, bound):
    table = studies.sweep(a, b, [START], [0.1, 0.3], max_iterations=20, **options)
    for drawn in (table, studies.summarise(table)):
        assert [line.x0 for line in studies.plot(drawn).layout.shapes] == [bound] * bool(bound)
    assert not studies.plot(dict(table)).layout.shapes


def test_a_fixed_delta_is_named_and_its_first_row_is_not_called_exact():
    figure = studies.plot(studies.sweep(E1, E2, [START], [0, 0.1, 0.3], delta=0.01))
    assert figure.layout.xaxis.title.text.endswith("= 0.01")
    assert not [trace for trace in figure.data if "exact" in trace.name]
    assert re.fullmatch(
        r"exact DR: \d+ exact projections", studies.plot(table_of("sweep")).data[-1].name
    )


def test_a_filtered_map_has_holes_that_are_not_unfinished_runs():
    whole = pd.DataFrame(table_of("starts"))
    column = whole.start_x.unique()[3]
    full = studies.plot(whole).data[0].z
    cells, *others = studies.plot(whole[whole.start_x != column]).data
    assert_array_equal(full.ravel(), whole.oracle_calls.where(whole.finished))
    assert_array_equal(np.delete(cells.z, 3, axis=1), np.delete(full, 3, axis=1))
    assert np.isnan(cells.z[:, 3]).all()
    assert np.isnan(others[0].z[:, 3]).all()


def test_a_map_that_holds_zero_has_linear_axes():
    figure = studies.plot(studies.epsilon_delta_map(E1, E2, [START], [0, 0.2]), "iterations")
    assert figure.layout.xaxis.type == "linear"
    assert figure.data[0].z[0, 0] == apdr.solve(E1, E2, START, "dr").iterations


def test_a_table_pickles_even_if_its_sets_do_not():
    a = apdr.CustomSet((0, 0), lmo=lambda d: E1.lmo(d))
    assert pickle.loads(pickle.dumps(studies.sweep(a, E2, [START], [0.2])))["start"] == [0]


def test_names_stay_text():
    names = [trace.name for trace in studies.plot(table_of("compare")).data]
    assert not set("<>$") & set("".join(names))
    document = studies.to_latex(table_of("compare"))
    assert all(document.count(escape(name)) >= 2 for name in AWKWARD)
    assert r"\input" not in document
    assert escape("ε² ≤ a--b") == r"$\varepsilon$$^2$ $\leq$ a-{}-b"


@pytest.mark.parametrize(
    ("table", "cost", "words"),
    [
        ([1, 2], None, "must be a study's dict of columns"),
        ({"x": [1]}, None, "must come from compare"),
        ({"variant": []}, None, "no rows"),
        ({"variant": ["a"], "start": [0, 1]}, None, "equally long"),
        ({"variant": ["a"], "start": [0]}, None, "no column 'exact_projections'"),
        ({"variant": ["a"], "start": [np.nan]}, None, "'start' has a missing value"),
        ({"variant": ["a"], "finished": ["maybe"]}, None, "True or False"),
        ({"variant": ["a"]}, "seconds", "cost must be one of"),
    ],
)
def test_a_bad_table_is_explained(table, cost, words):
    with pytest.raises((TypeError, ValueError), match=words):
        studies.plot(table, cost)

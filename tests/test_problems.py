"""The applications, against answers that are found in other ways."""

import base64
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import linprog

from apdr.problems import race, shape, steer
from apdr.problems.base import ProblemError
from apdr.problems.catalogue import PROBLEMS
from apdr.problems.data import SAMPLE, Data
from apdr.problems.ellipsoids import Ellipsoids
from apdr.problems.race import Timing
from apdr.problems.script import script
from apdr.problems.shape import Shape
from apdr.problems.steer import Steer
from apdr.studies.specialists import cholesky_search
from apdr.tables.classes import Classes
from apdr.tables.reader import read_table
from tests.tables import choose

PENGUINS = read_table(SAMPLE.read_bytes())


def own_table(data, *choices, **roles):
    table = read_table(data)
    return Data(classes=choose(table, *choices, **roles), table=table, data=data)


USUAL = [Shape(), Steer(), Ellipsoids(), own_table(SAMPLE.read_bytes(), "species", "Adelie")]
each_problem = pytest.mark.parametrize("problem", USUAL, ids=PROBLEMS)


def marks(answer):
    return {m.name: m.points for row in answer.film.rows for panel in row for m in panel.marks}


def two_classes(p, q):
    p, q = np.array(p, float), np.array(q, float)
    lines = np.arange(len(p)), len(p) + np.arange(len(q))
    columns = tuple(f"c{i}" for i in range(p.shape[1]))
    return Data(classes=Classes(("p", "q"), (p, q), lines, columns, ()))


@each_problem
def test_a_film_is_small_and_has_every_frame(problem):
    film = problem.answer().film
    sent, frames = film.to_json(), len(film.gaps) + len(film.epilogue)
    assert len(json.dumps(sent, allow_nan=False)) < 1e6
    assert len(problem.controls) <= 3
    for panel in (panel for row in sent["rows"] for panel in row):
        window = np.frombuffer(base64.b64decode(panel["window"]["data"]), "<f4").reshape(-1, 2, 2)
        assert len(window) in (1, frames)
        assert (window[:, 1] > window[:, 0]).all()
        for mark in panel["marks"]:
            form = mark["points"]["shape"]
            assert form[0] == frames or (len(form) == 2 and mark["kind"] != "trail")


TIED = "-y,“x”'),z\n0,1,5\n0,4,5\n1,4,5\n1,6,9\n".encode()


@pytest.mark.parametrize(
    ("problem", "conclusion"),
    [
        (Shape(epsilon=0.35), "The word is found."),
        (Shape(known=1), "The word is lost."),
        (Steer(epsilon=0.35), "There is a plan."),
        (Steer(distance=39), "No plan exists."),
        (Ellipsoids(n=20), "They meet."),
        (Ellipsoids(n=20, overlap=-2), "They do not meet."),
        (replace(USUAL[-1], epsilon=0.35), "No plane separates Adelie"),
        (own_table(TIED, "-y", "1", leave_out=["z"]), "Except for 2 rows on it"),
    ],
)
def test_the_script_repeats_the_run_and_its_conclusion_on_public_names(
    problem, conclusion, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    for name, make in problem.files().items():
        (tmp_path / name).write_bytes(make())
    text, names, answer = script(problem), {}, problem.answer()
    exec(text, names)
    assert "from apdr." not in text
    assert names["result"].gaps[-1] == pytest.approx(answer.film.gaps[-1], rel=1e-6)
    assert answer.headline.startswith(conclusion)
    assert capsys.readouterr().out.startswith(answer.headline)


@pytest.mark.parametrize("word", ["'''\")#", "$x^2$", "i", "Ωж", "."])
def test_a_word_is_only_ever_drawn(word):
    names = {}
    exec(script(Shape(word=word)).split("result =")[0], names)
    assert (names["inputs"][0] == Shape(word=word).inputs()[0]).all()
    assert len(np.unique(names["inputs"][0], axis=0)) == shape.POINTS


@pytest.mark.parametrize(("word", "message"), [(" \u200b", "Type a word"), ("a椭", "for 椭")])
def test_a_word_that_cannot_be_drawn(word, message):
    with pytest.raises(ProblemError, match=message):
        Shape(word=word).answer()


def test_the_word_is_found_with_the_distances_that_were_hidden():
    problem = Shape(word="Hi")
    answer, (_, squared, mask, _) = problem.answer(), problem.inputs()
    last = answer.film.rows[0][0].marks[1].points[-1]
    found = np.linalg.norm(last[:, None] - last, axis=2)
    assert answer.headline == "The word is found."
    assert np.abs(found - np.sqrt(squared))[~mask].mean() < 0.01 * found.mean()
    assert f"From {np.triu(mask, 1).sum():,} of" in answer.detail


@pytest.mark.parametrize(
    ("word", "known"), [("recurrence", 70), ("mmmmmmmmmm", 70), ("minimum", 50)]
)
def test_a_long_word_is_run_until_its_height_shows(word, known):
    assert Shape(word=word, known=known).answer().headline == "The word is found."


def test_too_few_distances_fail_and_say_so():
    answer = Shape(known=1).answer()
    assert (answer.headline, "too few" in answer.detail) == ("The word is lost.", True)


def farthest():
    """By HiGHS: the greatest distance whose box can be reached."""
    effects, target = steer.linear_model(1.0)
    rows = np.c_[effects, -target]
    bounds = [(-1, 1)] * steer.STEPS + [(0, None)]
    cost = np.r_[np.zeros(steer.STEPS), -1]
    return -linprog(cost, np.r_[rows, -rows], np.full(40, steer.MARGIN), bounds=bounds).fun


def test_the_chain_is_steered_exactly_as_far_as_it_can_be():
    assert farthest() == pytest.approx(38.62, abs=0.005)
    for distance in (1, 20, 38.6):
        assert Steer(distance=distance).answer().headline == "There is a plan."
    for distance in (38.7, 45):
        answer = Steer(distance=distance).answer()
        assert (answer.headline, "separating plane" in marks(answer)) == ("No plan exists.", True)


def test_the_plan_on_show_works_in_another_integrator():
    answer = Steer().answer()
    forces = answer.film.rows[1][1].marks[0].points[::2, 1]
    springs = np.diag([1, *[2] * 8, 1]) - np.eye(10, k=1) - np.eye(10, k=-1)
    state = np.zeros(20)
    for force in forces:

        def rate(_, s, force=force):
            return np.r_[s[10:], force * np.eye(10)[0] - springs @ s[:10]]

        state = solve_ivp(rate, (0, 0.02), state, first_step=0.02).y[:, -1]
    assert np.abs(forces).max() <= 1 + 1e-12
    assert np.abs(state - np.repeat([38.2, 0], 10)).max() <= 0.05 + 1e-6
    assert marks(answer)["masses"][-1, :, 0] - marks(answer)["start"][:, 0] == pytest.approx(
        state[:10], abs=1e-4
    )


@pytest.mark.parametrize("n", [2, 20, 200])
@pytest.mark.parametrize("overlap", Ellipsoids.controls[1].options)
def test_ellipsoids(n, overlap):
    problem = Ellipsoids(n=n, overlap=overlap)
    assert cholesky_search(problem.inputs()[0]) == (overlap > 0)
    assert problem.answer().yes_or_no == ("yes" if overlap > 0 else "no")


def test_rows_are_drawn_either_side_of_the_rule():
    drawn = marks(Data(classes=choose(PENGUINS, "species", "Adelie", "Chinstrap")).answer())
    assert drawn["Adelie"][:, 0].max() < drawn["the rule"][0, 0] < drawn["Chinstrap"][:, 0].min()
    assert (len(drawn["Adelie"]), len(drawn["Chinstrap"])) == (151, 68)


@pytest.mark.parametrize(
    ("p", "q", "verdict"),
    [
        ([[0]], [[1]], "disjoint"),
        ([[0], [2]], [[1]], "intersect"),
        ([[5, 5]], [[5, 5]], "intersect"),
        ([[1, 7, 0], [2, 7, 0]], [[3, 7, 0]], "disjoint"),
        ([[1.7e12, 1e-9], [1.7e12 + 9, 2e-9]], [[1.7e12 + 4, 3e-9]], "disjoint"),
        (np.linspace([0, 0], [1, 1], 5000), [[0, 1], [1, 2]], "disjoint"),
    ],
)
def test_odd_tables_have_a_picture(p, q, verdict):
    answer = two_classes(p, q).answer()
    (panel,) = answer.film.rows[0]
    assert answer.yes_or_no == {"disjoint": "yes", "intersect": "no"}[verdict]
    assert all(len(mark.points) <= 2000 for mark in panel.marks)
    assert (np.diff(panel.window, axis=0) > 0).all()


def test_an_address_sets_only_what_a_control_can():
    asked = {"n": "1e9", "overlap": "nan", "epsilon": "0.5", "title": "x"}
    assert Ellipsoids().but(asked) == Ellipsoids(n=1000, epsilon=0.49)
    assert Ellipsoids().but({"overlap": "-0.0001"}).overlap < 0
    assert Shape().but({"word": "x" * 99, "known": "many"}) == Shape(word="x" * 10)


def test_a_race_counts_the_run_on_show():
    problem = Ellipsoids(n=20, overlap=2)
    timings = [race.time_entrant(problem, entrant) for entrant in race.entrants(problem)]
    assert [timing.label for timing in timings[:2]] == ["ApDR", "Exact DR"]
    assert (timings[-1].label, timings[-1].ending) == ("Cholesky search", "done")
    assert f"{timings[0].oracle_calls} oracle calls" in problem.answer().run


def test_a_rival_runs_out_of_time():
    timing = race.time_entrant(Steer(), "alm", limit=0.01)
    assert (timing.ending, timing.time) == ("out of time", math.inf)


def test_the_standing_is_plain():
    ours, late = Timing("ApDR", 1, "done"), Timing("L", 5, "out of time")
    assert race.standing([ours, Timing("S", 0.25, "done"), Timing("D", 3, "done"), late]) == (
        "**S wins.** ApDR is slower than S (4.0×). "
        "ApDR is faster than D (3.0×) and L (out of time)."
    )
    assert race.standing([ours, Timing("T", 1.1, "done")]) == "**ApDR and T tie.**"
    assert race.standing([late, ours._replace(label="D")]).endswith("ApDR did not get there.")
    assert race.standing([late]) == "**No method got there.**"
    assert race.better_epsilon({0.1: ours, 0.2: Timing("", 0.9, "done")}, 0.1) is None
    assert (
        race.better_epsilon({0.1: Timing("", 2e-3, "done"), 1: Timing("", 1e-3, "done")}, 0.1)
        is None
    )
    assert race.better_epsilon({0.1: late, 0.2: ours}, 0.1) == 0.2

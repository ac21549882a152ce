"""The published numbers."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose

import apdr
from apdr.cli import main
from apdr.paper import timing
from apdr.paper.comparison import compare_all
from apdr.paper.experiments import EXPERIMENTS

DATA = json.loads((Path(apdr.__file__).parent / "paper/published.json").read_text("utf-8"))
KINDS = {"ellipse": apdr.Ellipse, "half_space": apdr.HalfSpace}


def build(name):
    arguments = dict(DATA["sets"][name])
    return KINDS[arguments.pop("kind")](**arguments)


@pytest.mark.parametrize("run", DATA["runs"], ids=lambda run: f"{run['b']}-{run['epsilon']}")
def test_published_run(run):
    options = {"epsilon": run["epsilon"]} if run["method"] == "apdr" else {"method": "dr"}
    result = apdr.solve(
        build("E1"), build(run["b"]), (-1, 1.5), tolerance=1e-3, first_inner_tolerance=10, **options
    )
    n = run["iterations"]
    assert result.converged
    assert result.iterations == n
    for name in ("x", "y_a", "gaps"):
        if run[name] is not None:
            assert_allclose(getattr(result, name), run[name][:n], rtol=0, atol=1e-8)


def test_brackets_that_differ_are_these_three():
    differing = {
        (b, c.published.epsilon): c.cells
        for b, runs in compare_all().items()
        for c in runs
        if c.remark
    }
    assert differing == {
        ("E2", None): ("24 (2)", "24 (6)"),
        ("H2", 0.245): ("5 (4)", "5"),
        ("H2", 0.12): ("5 (4)", "5"),
    }


def test_algorithm_2_as_printed():
    counts = [[c.result.iterations for c in runs] for runs in compare_all(as_printed=True).values()]
    assert counts == [[39, 25, 24], [19, 12, 11], [14, 14, 15], [4, 4, 6]]


def test_the_baseline_of_table_2_makes_more_oracle_calls():
    assert all(0 < timing.measure(run, repeats=1).oracle_ratio < 0.5 for run in timing.INEXACT_RUNS)


def test_command_passes():
    outcome = CliRunner().invoke(main, ["paper"])
    assert outcome.exit_code == 0
    assert "12 of 12" in outcome.output
    assert "bracket differs" in outcome.output


@pytest.mark.parametrize(("field", "error"), [("iterations", 1), ("x", 1e-7), ("y_a", 1e-7)])
def test_command_fails_when_a_number_is_off(monkeypatch, field, error):
    experiment = EXPERIMENTS["E3"]
    first, *rest = experiment.runs
    wrong = replace(first, **{field: getattr(first, field) + error})
    monkeypatch.setitem(EXPERIMENTS, "E3", replace(experiment, runs=[wrong, *rest]))
    outcome = CliRunner().invoke(main, ["paper"])
    assert outcome.exit_code == 1
    assert "11 of 12" in outcome.output


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_figure_is_one_run_and_two_pins(name):
    experiment = EXPERIMENTS[name]
    for shown in experiment.runs:
        pinned = [pin.applied_to(shown.scene()).solve() for pin in experiment.pins_beside(shown)]
        published = [run.iterations for run in experiment.runs if run is not shown]
        assert [run.iterations for run in pinned] == published

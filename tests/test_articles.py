"""The front page and Paper: what their text claims, and how a server hands out their parts."""

import json
import re
from concurrent.futures import BrokenExecutor, Future
from urllib.parse import parse_qsl

import numpy as np
import pytest

from apdr.articles import front, paper, results
from apdr.content.examples import OPENING
from apdr.lessons.check import warnings
from apdr.lessons.prose import plain_text
from apdr.paper import timing
from apdr.paper.experiments import EXPERIMENTS
from apdr.problems import shape
from apdr.scene import link
from apdr.server import runner
from apdr.server.once import Once
from apdr.server.shared import SharedSession, SharedState
from apdr.session.article_requests import ArticlePart
from apdr.session.report import RunQuery
from apdr.session.view_options import read_view_options
from apdr.solver.theorem import epsilon_bound

STOPS = {stop.name: stop for stop in front.lesson().stops}


def says(stop, words):
    return words in plain_text(STOPS[stop].parts)


def within(value):
    """Every dictionary in a description."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for each in value:
            yield from within(each)


def test_the_front_page_is_a_sound_lesson_whose_every_picture_has_a_caption():
    assert warnings(front.lesson()) == []
    described = front.article().to_json()
    pictures = 0
    for blocks in (described["opening"], *(each["blocks"] for each in described["sections"])):
        is_picture = ["kind" in block for block in blocks]
        assert [False, *is_picture] == [b.get("tag") == "blockquote" for b in blocks] + [False]
        pictures += sum(is_picture)
    assert pictures == 6


def test_the_opening_shadow_stays_in_a_and_ends_in_b():
    run = STOPS["run"].figure.scene.solve()
    assert any(not (run.a.contains(x) or run.b.contains(x)) for x in run.x[1:])
    assert all(run.a.contains(y) for y in run.y_a)
    assert run.b.contains(run.y_a[-1])


def test_the_first_step_projects_exactly():
    assert says("problem", "with exact projections")
    assert STOPS["problem"].figure.scene.solve().oracle_calls == 0


def test_a_looser_projection_accepts_more_and_takes_fewer_calls():
    figure = STOPS["projection"].figure
    least, greatest, _ = figure.slider
    assert says("projection", "ε < 1/4")
    assert greatest < epsilon_bound(figure.scene.a.build(), figure.scene.b.build()) == 1 / 4
    calls, widths = [], []
    for epsilon in (least, figure.scene.epsilon, greatest):
        closeup = RunQuery(figure.scene.but(epsilon=epsilon), inside=(1, "a")).answer()["closeup"]
        region = np.array(closeup["regions"][0])
        assert np.hypot(*(region - closeup["exact"]).T).max() <= closeup["radius"]
        calls.append(closeup["steps"]["calls"])
        widths.append(np.ptp(region[:, 0]))
    assert calls[0] > calls[1] > calls[2]
    assert widths[0] < widths[1] < widths[2]


def test_the_loose_end_of_the_slider_takes_under_a_third_of_the_calls():
    figure = STOPS["saving"].figure
    tight, loose = (figure.scene.but(epsilon=epsilon).solve() for epsilon in figure.slider[:2])
    assert says("saving", "a few more iterations, and under a third of the oracle calls")
    assert 0 < loose.iterations - tight.iterations < 6
    assert loose.oracle_calls < tight.oracle_calls / 3


def test_the_papers_runs_take_a_third_to_a_twelfth_of_the_baselines_calls():
    pairs = {
        (run.b, run.epsilon): (timing.counts(run), timing.baseline_counts(run))
        for run in timing.INEXACT_RUNS
    }
    assert [ours.iterations for ours, _ in pairs.values()] == [
        run.iterations for run in timing.INEXACT_RUNS
    ]
    savings = [baseline.oracle_calls / ours.oracle_calls for ours, baseline in pairs.values()]
    assert (len(savings), round(min(savings)), round(max(savings))) == (8, 3, 12)
    assert says("saving", "about a third to a twelfth of the baseline’s oracle calls")
    assert says("saving", f"to a gap of 10^{np.log10(timing.BASELINE_INNER_GAP):.0f}")

    iterations = {key: [each.iterations for each in pair] for key, pair in pairs.items()}
    assert all(ours > theirs for (b, _), (ours, theirs) in iterations.items() if b[0] == "E")
    ours, theirs = max(iterations.values(), key=lambda pair: pair[0] / pair[1])
    assert says("saving", f"at worst {ours} against {theirs}")

    (chart,) = (each for each in within(front.article().to_json()) if each.get("kind") == "bars")
    for b, group in zip(EXPERIMENTS, chart["groups"], strict=True):
        epsilons = [float(name.rpartition("=")[2]) for name in chart["series"][1:]]
        counts = [pairs[b, epsilons[0]][1], *(pairs[b, epsilon][0] for epsilon in epsilons)]
        assert group["counts"] == [list(each) for each in counts]


def test_the_word_is_recovered_with_about_one_call_an_iteration():
    problem = shape.Shape()
    inputs = problem.inputs()
    run = problem.run(inputs)
    assert problem.conclusion(inputs, run) == "The word is found."
    assert says("word", f"{shape.POINTS} points spell a word, and only {problem.known:g}%")
    assert says("word", f"In {run.x[0].size:,} dimensions")
    assert round(run.oracle_calls / run.iterations) == 1


@pytest.mark.parametrize("conventions", ["published", "printed"])
def test_each_figure_opens_its_run_with_the_other_two_pinned(conventions):
    (experiments,) = results.figures().blocks[-1].cases[conventions]
    for b, blocks in experiments.cases.items():
        runs = EXPERIMENTS[b].runs
        addresses = [each["href"] for each in within(list(blocks)) if "href" in each]
        for address, run in zip(addresses, [*runs, runs[0]], strict=True):
            parameters = dict(parse_qsl(address.removeprefix("Playground?")))
            assert link.decode(parameters["s"]) == run.scene(as_printed=conventions == "printed")
            assert read_view_options(parameters).pins == EXPERIMENTS[b].pins_beside(run)


def test_the_parts_and_anchors_that_the_articles_name_are_there_and_distinct():
    articles = [front.article(), paper.article(is_stored=False)]
    nodes = list(within(json.loads(json.dumps([a.to_json() for a in articles], allow_nan=False))))
    asked = [each["part"] for each in nodes if each.get("kind") == "later"]
    assert asked == [name for article in articles for name in article.parts()]
    assert len({*asked, "front", "paper"}) == len(asked) + 2
    names = [name for a in articles for name in (a.name, *(each.name for each in a.sections))]
    assert len(set(names)) == len(names)
    assert {each["href"][1:] for each in nodes if re.match("#", each.get("href", ""))} <= {*names}


def test_a_site_has_no_button_to_measure_and_a_server_measures_afresh():
    for is_stored in (True, False):
        parts = paper.article(is_stored=is_stored).parts()
        measured = [name for name, part in parts.items() if part.is_measurement]
        assert measured == ([] if is_stored else ["times-published", "times-printed"])


class Workers:
    """In place of a server's. The test ends their jobs."""

    def __init__(self):
        self.jobs = []

    def add(self, visitor, work, *, can_wait):
        self.jobs.append(Future())
        return self.jobs[-1]


@pytest.fixture
def workers(monkeypatch):
    monkeypatch.setattr(runner, "_turns", found := Workers())
    monkeypatch.setattr(runner, "_article_parts", Once())
    return found


def ask(name):
    """As a new visitor."""
    session = SharedSession(SharedState(OPENING))
    session.article_parts.update(
        film=ArticlePart(dict), times=ArticlePart(dict, is_measurement=True)
    )
    return session, session.handle({"article": {"id": "1", "name": name}})


def test_a_server_makes_a_part_once_though_its_first_visitor_leaves(workers):
    (first, _), (_, second) = ask("film"), ask("film")
    first.stop()
    (job,) = workers.jobs
    job.set_result({"blocks": []})
    for reply in (second, ask("film")[1]):
        assert reply.result(0)["article"] == {"id": "1", "status": "done", "part": {"blocks": []}}
    assert workers.jobs == [job]


def test_a_part_that_has_failed_says_so_and_is_made_again(workers):
    _, reply = ask("film")
    workers.jobs[0].set_exception(BrokenExecutor())
    assert reply.result(0)["article"]["cause"] == "BrokenExecutor"
    ask("film")
    assert len(workers.jobs) == 2


def test_each_visitor_has_a_measurement_of_their_own(workers):
    ask("times"), ask("times")
    assert len(workers.jobs) == 2


@pytest.mark.parametrize("name", ["nothing", None, ["film"]])
def test_an_unknown_part_is_refused(workers, name):
    assert ask(name)[1].result(0)["article"]["status"] == "failed"
    assert workers.jobs == []

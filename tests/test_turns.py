"""Whose curve a server computes next, and when it declines one."""

from concurrent.futures import BrokenExecutor, Future

import pytest

from apdr.content.examples import OPENING
from apdr.server import load, runner
from apdr.server.cache import Cache
from apdr.server.turns import Turns, Visitor
from apdr.session.jobs import Busy
from apdr.session.report import RunQuery
from apdr.session.study_requests import read_study_request
from apdr.studies.scene_sweeps import SWEEP_EPSILONS
from tests.test_live_studies import request

PAST_ONE = SWEEP_EPSILONS.index(1.5)


class Workers:
    """A pool of two that ends a job when the test says so. A job here is only a name."""

    workers = 2

    def __init__(self):
        self.sent = []

    def send(self, job):
        self.sent.append((job, Future()))
        return self.sent[-1][1]

    def stop(self, future):
        future.cancel()

    @property
    def running(self):
        return [job for job, future in self.sent if not future.done()]

    def finish_oldest(self):
        job, future = next(each for each in self.sent if not each[1].done())
        future.set_result({"job": job})


@pytest.fixture
def pool():
    return Workers()


def test_everyones_first_part_comes_before_anyones_next(pool):
    turns, visitors = Turns(pool), [Visitor() for _ in range(4)]
    for i, visitor in enumerate(visitors):
        turns.add(visitor, f"first {i}", can_wait=False)
        turns.add(visitor, f"rest {i}", can_wait=True)
    ended = []
    while pool.running:
        ended.append(pool.running[0])
        pool.finish_oldest()
    assert [job for job in ended if job != "rest 0"][:4] == [f"first {i}" for i in range(4)]
    assert len(ended) == 8


def test_one_who_keeps_asking_takes_no_one_elses_turn(pool):
    turns, eager, other = Turns(pool), Visitor(), Visitor()
    for i in range(4):
        turns.add(eager, f"eager {i}", can_wait=False)
    turns.add(other, "replaced", can_wait=False).cancel()
    result = turns.add(other, "other", can_wait=False)
    pool.finish_oldest()
    assert pool.running == ["eager 1", "other"]
    pool.finish_oldest()
    pool.finish_oldest()
    assert result.result(0) == {"job": "other"}


def test_a_refinement_gives_up_its_worker_and_is_done_later(pool):
    turns = Turns(pool)
    results = [turns.add(Visitor(), name, can_wait=True) for name in ("sharp map", "rest")]
    turns.add(Visitor(), "first", can_wait=False)
    assert pool.running == ["sharp map", "first"]
    for _ in range(3):
        pool.finish_oldest()
    assert [result.result(0)["job"] for result in results] == ["sharp map", "rest"]


def test_a_running_job_that_is_cancelled_frees_its_worker_and_a_failure_is_passed_on(pool):
    turns = Turns(pool)
    results = [turns.add(Visitor(), name, can_wait=False) for name in "abc"]
    results[0].cancel()
    assert pool.running == ["b", "c"]
    pool.sent[1][1].set_exception(MemoryError())
    assert isinstance(results[1].exception(0), MemoryError)


@pytest.mark.parametrize("deaths", [1, 2])
def test_a_job_whose_worker_dies_is_tried_once_more(pool, deaths):
    result = Turns(pool).add(Visitor(), "curve", can_wait=False)
    for _ in range(deaths):
        pool.sent[-1][1].set_exception(BrokenExecutor())
    assert result.done() == (deaths == 2)
    assert len(pool.sent) == 2


@pytest.fixture
def edit(monkeypatch, pool):
    """On a fresh server, has visitors ask for runs that take this share of a core for 3 seconds."""
    clocks = {"monotonic": 0, "process_time": 0}
    monkeypatch.setattr(
        load, "time", type("Clocks", (), {n: lambda n=n: clocks[n] for n in clocks})
    )
    monkeypatch.setattr(runner.RunScheduler, "start", lambda *_, **__: None)
    for name, value in {"_load": load.Load(), "_turns": Turns(pool), "_parts": Cache(9)}.items():
        monkeypatch.setattr(runner, name, value)

    def edit(visitors, share):
        for visitor in visitors:
            visitor.start(RunQuery(OPENING))
            clocks["monotonic"] += 2.99 / len(visitors)
            clocks["process_time"] += 3 * share / len(visitors)

    return edit


def accepts(visitor, **more):
    try:
        visitor.start(read_study_request(request(**more)))
    except Busy:
        return False
    return True


@pytest.mark.parametrize(
    ("share", "first", "rest"), [(0.1, True, True), (0.5, True, False), (0.9, False, False)]
)
def test_a_server_sheds_by_its_load_and_not_by_the_number_of_visitors(edit, share, first, rest):
    visitors = [runner.ServerRunner() for _ in range(100)]
    edit(visitors, share)
    me = visitors[0]
    assert (accepts(me, kind="curve"), accepts(me, columns=40), not me.is_busy()) == (first,) * 3
    assert (accepts(me, kind="curve", offset=PAST_ONE), accepts(me, columns=128)) == (rest,) * 2


def test_a_visitors_own_drag_does_not_count_and_load_is_forgotten(edit):
    me, other = runner.ServerRunner(), runner.ServerRunner()
    edit([me] * 100, 1)
    assert (me.is_busy(), other.is_busy()) == (False, True)
    edit([me], 0)
    assert not other.is_busy()


def test_a_busy_server_gives_what_it_has_computed(edit, pool):
    me = runner.ServerRunner()
    assert accepts(me)
    pool.finish_oldest()
    edit([runner.ServerRunner()] * 100, 1)
    assert (accepts(me), accepts(me, rows=5)) == (True, False)

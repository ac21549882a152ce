"""The Python of a site's workers, run natively."""

import json
import signal

import pytest

from apdr.content.examples import FIRST
from apdr.scene import link
from apdr.site.engine import Engine
from apdr.site.runner import BrowserRunner, attempt, attempt_pickled
from tests.test_session import file, run


class Worker:
    def __init__(self):
        self.answers, self.handed, self.count = {}, {}, 0
        self.runner = BrowserRunner(self.handed.__setitem__, self.handed.pop)
        self.engine = Engine(self.runner, lambda n, *answer: self.answers.update({n: answer}))

    def order(self, session="page", **order):
        self.count += 1
        self.engine.receive(self.count, session, json.dumps(order))
        return self.count

    def reply(self, number):
        status, text = self.answers[number]
        assert status == "done", text
        return json.loads(text)


@pytest.fixture
def worker():
    handler = signal.getsignal(signal.SIGINT)
    yield Worker()
    signal.signal(signal.SIGINT, handler)


def test_the_latest_run_of_each_session_goes_before_any_other_job(worker):
    export, old = worker.order(message=file()), worker.order(message=run(epsilon=0.1))
    new, other = worker.order(message=run(epsilon=0.2)), worker.order("other", current=True)
    while worker.runner.has_work():
        worker.runner.work()
    assert list(worker.answers) == [old, new, other, export]
    assert worker.answers[old][0] == "replaced"
    assert worker.reply(new)["scene"]["epsilon"] == 0.2
    assert not worker.reply(other)["touched"]


def test_other_jobs_go_to_the_helper_and_are_taken_back(worker):
    worker.order(message=file("csv"))
    worker.runner.use_helper()
    wanted = worker.order(message=file("py"))
    ((job, query),) = worker.handed.items()
    assert not worker.runner.has_work()
    worker.runner.finish(job, attempt_pickled(query))
    assert worker.reply(wanted)["file"]["status"] == "done"


def test_an_interrupted_job_has_no_outcome_and_a_late_signal_does_nothing(worker):
    class Query:
        def answer(self):
            signal.raise_signal(signal.SIGINT)
            return {}

    assert attempt(Query()) is None
    signal.raise_signal(signal.SIGINT)


def test_an_address_sets_the_scene_or_says_what_is_wrong(worker):
    replies = []
    for address in ({"map": "on"}, {"s": link.encode(FIRST), "compare": "dr"}, {"s": "v1"}):
        number = worker.order(address=address)
        if worker.runner.has_work():
            worker.runner.work()
        replies.append(worker.reply(number))
    bare, opened, damaged = replies
    assert (bare["showMap"], bare["touched"]) == (True, False)
    assert (opened["link"], len(opened["pins"])) == (link.encode(FIRST), 1)
    assert damaged["link"] == opened["link"]
    assert damaged["error"].startswith("This link could not be opened. The link is cut off")


def test_a_message_from_no_canvas_fails_alone(worker):
    assert worker.answers[worker.order(message={"what": 1})][0] == "failed"

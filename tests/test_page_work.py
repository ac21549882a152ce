"""A page's work, when a worker dies under it."""

from concurrent.futures import BrokenExecutor, Future

import pytest

from apdr import studies
from apdr.content.examples import FIRST
from apdr.ui import workers


@pytest.fixture
def failures(monkeypatch):
    """The errors with which the next jobs fail. Later jobs are run here."""
    errors = []

    def send(job):
        future = Future()
        if errors:
            future.set_exception(errors.pop(0))
        else:
            future.set_result(job())
        return future

    monkeypatch.setattr(workers.STUDIES, "send", send)
    return errors


def test_a_job_is_tried_again_when_its_worker_dies(failures):
    failures.append(BrokenExecutor())
    assert workers.one("Working", lambda: 7) == 7


def test_a_batch_is_tried_again_when_its_worker_dies(failures):
    failures.append(BrokenExecutor())
    a, b = FIRST.a.build(), FIRST.b.build()
    table = workers.Task("Solving").run(lambda task: studies.start_map(a, b, 3, executor=task))
    assert (len(table["iterations"]), failures) == (9, [])


def test_a_job_that_fails_by_itself_is_not_tried_again(failures):
    failures.append(MemoryError())
    with pytest.raises(workers.WorkError, match="MemoryError"):
        workers.one("Working", lambda: 7)

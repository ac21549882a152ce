"""A page's work, when a worker dies under it."""

import sys
from concurrent.futures import BrokenExecutor, Future

import pytest
from streamlit.testing.v1 import AppTest

from apdr import studies
from apdr.content.examples import FIRST
from apdr.ui import workers

TABLE_2 = """
from apdr.ui.paper import results

results.table_2(as_printed=False)
"""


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


def test_table_2_says_so_when_two_workers_die(failures, monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a page replaces it
    failures.extend(BrokenExecutor() for _ in range(3))
    page = AppTest.from_string(TABLE_2, default_timeout=60).run().button[0].click().run()
    assert page.warning[0].value.startswith("This failed (BrokenExecutor).")
    assert (len(failures), len(page.exception)) == (1, 0)

"""How a session has its work done. A host gives it a `Runner`."""

from concurrent.futures import Future
from typing import Any, Protocol

from apdr.session.article_requests import ArticlePart
from apdr.session.file_requests import FileQuery
from apdr.session.lesson_requests import LessonQuery, NumberQuery
from apdr.session.report import Json, RunQuery
from apdr.session.study_requests import StudyQuery

# Each holds all that decides its `answer()`, and can be pickled.
Query = RunQuery | StudyQuery | FileQuery | LessonQuery | NumberQuery | ArticlePart


class Busy(Exception):
    """The runner declines a job for now."""


class Runner(Protocol):
    """A way to run jobs."""

    def start(self, query: Query) -> Future[Json]:
        """Begin to answer the query. It may raise `Busy`, except for a run."""

    def stop(self, job: Future[Json]) -> None:
        """No one wants this job any more. It may have ended already."""

    def is_busy(self) -> bool:
        """Whether a curve or a map would be declined."""


class InPlace:
    """A runner that does each job before `start` returns."""

    def start(self, query: Query) -> Future[Json]:
        job = Future[Json]()
        try:
            job.set_result(query.answer())
        except Exception as error:
            job.set_exception(error)
        return job

    def stop(self, job: Future[Json]) -> None:
        job.cancel()

    def is_busy(self) -> bool:
        return False


def finished(value: Json) -> Future[Json]:
    """A future that has its result."""
    future = Future[Json]()
    future.set_result(value)
    return future


def succeeded(future: Future[Any]) -> bool:
    """Whether it has its result."""
    return future.done() and not future.cancelled() and future.exception() is None

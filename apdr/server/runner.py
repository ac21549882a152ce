"""How a server runs a session's jobs, and which it declines when it is busy."""

from concurrent.futures import Future
from functools import partial

from apdr.scene import limits
from apdr.server.cache import Cache
from apdr.server.load import Load
from apdr.server.once import Once
from apdr.server.pool import RUNS, STUDIES, killed_after
from apdr.server.scheduler import RunScheduler
from apdr.server.turns import Turns, Visitor
from apdr.session.article_requests import ArticlePart
from apdr.session.jobs import Busy, InPlace, Query, finished, succeeded
from apdr.session.lesson_requests import LessonQuery, NumberQuery
from apdr.session.report import Json, RunQuery
from apdr.session.study_requests import StudyQuery

# Loads past which parts are declined. The workers have a low priority, but every request and every
# reply still takes the server's own time, and beyond these its runs would begin to queue.
_LOAD_FOR_REFINEMENTS, _LOAD_FOR_ANY_PART = 0.3, 0.6

_load = Load()
_turns = Turns(STUDIES)
_article_parts = Once()
_parts = Cache[Json](128)  # the largest is under 100 kB; a class shares those of the examples


def _answer_in_time(query: Query) -> Json:
    with killed_after(limits.STUDY_SECONDS):
        return query.answer()


def _keep(key: str, job: Future[Json]) -> None:
    if succeeded(job):
        _parts.put(key, job.result())


class ServerRunner:
    """One canvas's `Runner`. Runs have workers of their own, and are never declined."""

    def __init__(self) -> None:
        self._visitor, self._runs = Visitor(), RunScheduler()

    def start(self, query: Query) -> Future[Json]:
        if isinstance(query, RunQuery):
            _load.note_run(self._visitor)
            return self._runs.start(query, crowded=self.is_busy())
        if isinstance(query, StudyQuery):
            return self._start_study(query)
        if isinstance(query, ArticlePart) and not query.is_measurement:
            return _article_parts.result(query, partial(self._start_job, query))
        return self._start_job(query)

    def _start_job(self, query: Query) -> Future[Json]:
        is_quick = isinstance(query, LessonQuery | ArticlePart) and query.is_quick
        if is_quick or isinstance(query, NumberQuery):
            return InPlace().start(query)
        return _turns.add(self._visitor, partial(_answer_in_time, query), can_wait=False)

    def _start_study(self, query: StudyQuery) -> Future[Json]:
        key = repr(query)
        if (part := _parts.get(key)) is not None:
            return finished(part)
        most = _LOAD_FOR_REFINEMENTS if query.is_refinement else _LOAD_FOR_ANY_PART
        if _load.of_others(self._visitor) > most:
            raise Busy
        work = partial(_answer_in_time, query)
        job = _turns.add(self._visitor, work, can_wait=query.is_refinement)
        job.add_done_callback(partial(_keep, key))
        return job

    def stop(self, job: Future[Json]) -> None:
        if not job.cancel() and not job.done():  # then it is a run that a worker has begun
            RUNS.stop(job)

    def is_busy(self) -> bool:
        return _load.of_others(self._visitor) > _LOAD_FOR_ANY_PART

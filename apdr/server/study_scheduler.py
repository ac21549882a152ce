"""Where a server computes the canvases' curves and maps: in the workers, and only if it is quiet.

They never use the workers of the canvas's runs, and are the first work that a busy server sheds.
"""

import threading
import time
from collections import OrderedDict
from concurrent.futures import Future
from functools import partial

from apdr.server.pool import STUDIES
from apdr.server.scheduler import succeeded
from apdr.session.report import Json
from apdr.session.study_requests import StudyQuery, read_study_request, study_part

_MOST_ACTIVE_VISITORS = 8
_ACTIVE_SECONDS = 5  # for which a visitor counts as active after asking for a run
_MOST_JOBS = 4
_CACHED_PARTS = 128  # the largest is under 100 kB; a class shares those of the examples

_lock = threading.RLock()
_last_active: OrderedDict[int, float] = OrderedDict()  # by visitor, the latest last
_jobs: set[Future[Json]] = set()
_cache: OrderedDict[str, Future[Json]] = OrderedDict()  # by the repr of the query


def is_crowded() -> bool:
    """Whether so many visitors are asking for runs that none should have a curve or a map."""
    now = time.monotonic()
    with _lock:
        while _last_active and now - next(iter(_last_active.values())) > _ACTIVE_SECONDS:
            _last_active.popitem(last=False)
        return len(_last_active) > _MOST_ACTIVE_VISITORS


def _keep(query: StudyQuery, future: Future[Json]) -> None:
    with _lock:
        _jobs.discard(future)
        if succeeded(future):
            _cache[repr(query)] = future
            if len(_cache) > _CACHED_PARTS:
                _cache.popitem(last=False)


class StudyScheduler:
    """One visitor's curve and map. A new request for either stops the last of its kind."""

    def __init__(self) -> None:
        self._last: dict[str, tuple[StudyQuery, Future[Json]]] = {}

    def note_run(self) -> None:
        """The visitor has asked for a run."""
        with _lock:
            _last_active[id(self)] = time.monotonic()
            _last_active.move_to_end(id(self))

    def ask(self, message: object) -> Future[Json] | None:
        """None if the server is busy. The future fails if the request is invalid, or replaced."""
        try:
            query = read_study_request(message)
        except ValueError as error:
            refused = Future[Json]()
            refused.set_exception(error)
            return refused
        asked, last = self._last.get(query.kind, (None, None))
        if last is not None:
            if asked == query and not last.cancelled():
                return last
            STUDIES.stop(last)
        with _lock:
            self._last.pop(query.kind, None)
            if (key := repr(query)) in _cache:
                _cache.move_to_end(key)
                return _cache[key]
            if is_crowded() or len(_jobs - {last}) >= _MOST_JOBS:
                return None
            future = STUDIES.send(partial(study_part, query))
            _jobs.add(future)
            self._last[query.kind] = query, future
        future.add_done_callback(partial(_keep, query))
        return future

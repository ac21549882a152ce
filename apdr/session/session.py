"""The one answerer of the browser's messages: `Message` and `Reply` in canvas/types.js."""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import suppress
from dataclasses import replace
from functools import partial

from apdr.lessons.limits import ANSWERS_BYTES, FILE_BYTES
from apdr.scene import limits
from apdr.session.article_requests import ArticlePart, read_article_request
from apdr.session.figure_requests import read_figure_request
from apdr.session.file_requests import read_file_request
from apdr.session.jobs import Busy, Query, Runner, finished, succeeded
from apdr.session.lesson_requests import NumberQuery, read_lesson_request
from apdr.session.report import Json
from apdr.session.scene_state import SceneState
from apdr.session.study_requests import read_study_request

MESSAGE_BYTES = 3 * (FILE_BYTES + ANSWERS_BYTES) // 2  # a lesson and students' files, in base 64


class UnknownMessage(ValueError):
    """It is not from a canvas."""


class Session:
    """One canvas's, or one lesson player's. It has at most one job of each kind, such as a run.

    A host passes each message to `handle`, one at a time, and sends on the reply when it comes.
    """

    def __init__(self, state: SceneState, runner: Runner, *, preview: bool = False) -> None:
        self.state, self._runner = state, runner
        self.preview = preview
        self.article_parts: dict[str, ArticlePart] = {}  # a host that shows an article adds them
        self._readers: dict[str, Callable[[object], Query]] = {
            "article": partial(read_article_request, parts=self.article_parts),
            "file": read_file_request,
            "figure": read_figure_request,
            "lesson": read_lesson_request,
            "number": NumberQuery.model_validate,
        }
        self._jobs: dict[str, tuple[Query, Future[Json]]] = {}
        self._replies: dict[str, Future[Json]] = {}
        self._pinned: Sequence[Json] = ()  # the pinned runs of the last finished report

    def handle(self, message: object) -> Future[Json]:
        """The reply to come. It is cancelled by a later message of the same kind.

        A job that is asked for again is not started again, and one that is replaced is stopped.
        """
        match message:
            case {"request": request}:
                self.state.receive(request)
                kind, reply = "run", self.current()
            case {
                "study": {"kind": "curve" | "map" | "spread" as kind, "id": str(name)} as request
            }:
                reply = self._part(kind, "study", name, partial(read_study_request, request))
            case _:
                kind, name, request = self._other_request(message)
                reply = self._part(kind, kind, name, partial(self._readers[kind], request))
        if kind in self._replies:
            self._replies[kind].cancel()
        self._replies[kind] = reply
        return reply

    def current(self) -> Future[Json]:
        """The reply about the scene as it stands, such as a new canvas begins with."""
        status, query = self.state.ask(preview=self.preview)
        if "run" in self._jobs and succeeded(last := self._jobs["run"][1]):
            self._pinned = last.result()["pinned"]
        job = self._job("run", replace(query, earlier=self._pinned))
        status["crowded"] = self._runner.is_busy()
        return _when_done(job, lambda: status | {"report": job.result()})

    def stop(self) -> None:
        """Stop every job, as when the canvas has left the screen."""
        for _, job in self._jobs.values():
            self._runner.stop(job)

    def _other_request(self, message: object) -> tuple[str, str, Json]:
        """The kind, the id and the content of a message that is neither a run nor a study."""
        for kind in self._readers:
            request = message.get(kind) if isinstance(message, dict) else None
            if isinstance(request, dict) and isinstance(request.get("id"), str):
                return kind, request["id"], request
        raise UnknownMessage

    def _job(self, kind: str, query: Query) -> Future[Json]:
        if kind in self._jobs:
            asked, job = self._jobs[kind]
            if asked == query and (succeeded(job) or not job.done()):
                return job
            self._runner.stop(job)
            del self._jobs[kind]
        job = self._runner.start(query)
        self._jobs[kind] = query, job
        return job

    def _part(self, kind: str, key: str, name: str, read: Callable[[], Query]) -> Future[Json]:
        """`PartReply` in types.js. Unlike a run's, it also tells of a failure."""

        def reply(status: str, **more: object) -> Json:
            return {key: {"id": name, "status": status, **more}}

        def outcome() -> Json:
            try:
                return reply("done", part=job.result())
            except CancelledError:
                raise
            except Exception as error:
                return reply("failed", cause=_cause(error))

        try:
            job = self._job(kind, read())
        except ValueError as error:
            return finished(reply("failed", cause=_cause(error)))
        except Busy:
            return finished(reply("busy"))
        return _when_done(job, outcome)


def _cause(error: Exception) -> str:
    """For the visitor, so with none of the text of an unexpected error."""
    if isinstance(error, TimeoutError):
        return f"it was stopped after {limits.STUDY_SECONDS} seconds"
    if isinstance(error, ImportError) and error.name:
        return f"it needs {error.name.partition('.')[0]}, which is not installed"
    return type(error).__name__


def _when_done(job: Future[Json], make_reply: Callable[[], Json]) -> Future[Json]:
    reply = Future[Json]()

    def finish(_: object) -> None:
        with suppress(InvalidStateError):  # the reply has been cancelled
            try:
                reply.set_result(make_reply())
            except CancelledError:
                reply.cancel()
            except Exception as error:
                reply.set_exception(error)

    job.add_done_callback(finish)
    return reply

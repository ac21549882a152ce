"""The processes that do the pages' long work."""

import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor, CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count

import numpy as np
import psutil
import pytest
from scipy.optimize import nnls

from apdr.problems import race
from apdr.problems.ellipsoids import Ellipsoids
from apdr.server.interruption import Interrupted, interrupted_when
from apdr.server.pool import Pool
from harness.waiting import until


@pytest.fixture
def pool():
    yield (workers := Pool(1))
    workers.close()


def test_all_visitors_share_the_workers(pool):
    def worker_of_a_new_visitor():
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(lambda: pool.send(os.getpid).result(60)).result(60)

    (worker,) = {worker_of_a_new_visitor() for _ in range(6)}
    assert worker != os.getpid()


def test_a_dead_worker_fails_its_job_and_is_replaced(pool):
    with pytest.raises(BrokenExecutor):
        pool.send(partial(os._exit, 1)).result(60)
    assert pool.send(partial(pow, 2, 5)).result(60) == 32


def test_endless_jobs_can_be_stopped_and_the_worker_lives_on(pool, tmp_path):
    def endless():
        (tmp_path / "begun").touch()
        return sum(n for n in count())

    worker, jobs = pool.send(os.getpid).result(60), [pool.send(endless) for _ in range(5)]
    until((tmp_path / "begun").exists)
    for job in jobs:
        pool.stop(job)
    assert pool.send(os.getpid).result(60) == worker
    with pytest.raises(CancelledError):
        jobs[0].result(60)


def test_a_dead_worker_fails_no_other_job(tmp_path):
    def wait_for_the_signal():
        (tmp_path / "begun").touch()
        return until((tmp_path / "go").exists)

    pool = Pool(2)
    other = pool.send(wait_for_the_signal)
    until((tmp_path / "begun").exists)
    assert isinstance(pool.send(partial(os._exit, 1)).exception(60), BrokenExecutor)
    (tmp_path / "go").touch()
    assert other.result(60)
    pool.close()


def test_a_races_limit_holds_inside_compiled_code(pool):
    def long_least_squares(_):
        signal.signal(signal.SIGINT, lambda *_: None)  # in case the limit comes before the call
        matrix = np.random.default_rng(0).uniform(size=(3000, 3000))
        while True:
            nnls(matrix, matrix.sum(axis=1))

    def job():
        Ellipsoids.specialists["slow"] = long_least_squares
        return race.time_entrant(Ellipsoids(n=20), "slow", limit=0.3)

    assert isinstance(pool.send(job).exception(60), TimeoutError)
    assert pool.send(partial(pow, 2, 5)).result(60) == 32


@contextmanager
def run_server(script, **options):
    """A process with a pool of one worker, whose id is the first line that it prints."""
    opening = """if True:
        import os, threading
        from apdr.server.pool import Pool
        pool = Pool(1)
        print(pool.send(os.getpid).result(60), flush=True)
        forever = lambda: threading.Event().wait()
    """
    command = [sys.executable, "-P", "-c", f"{opening}    {script}"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes, **options) as server:
        try:
            yield server
        finally:
            server.kill()  # or else a failed test would wait for it


@pytest.mark.parametrize("ending", ["pass", "os.kill(os.getpid(), 9)"])
def test_no_worker_outlives_its_server_even_without_nice_or_pgrep(ending, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import os\ndel os.nice")
    bare = os.environ | {"PATH": "", "PYTHONPATH": str(tmp_path)}
    with run_server(f"pool.send(forever); {ending}", env=bare) as server:
        worker = int(server.stdout.readline())
        server.wait(60)
        until(lambda: not alive(worker))


def test_closing_with_running_waiting_and_stopped_jobs_prints_nothing():
    script = "jobs = [pool.send(forever) for _ in range(6)]; pool.stop(jobs[-1]); pool.close()"
    with run_server(script, env=os.environ | {"PATH": ""}) as server:
        assert server.communicate(timeout=60)[1] == ""
    assert server.returncode == 0


def test_workers_import_nothing_from_the_current_folder(tmp_path):
    for module in ("random", "pickle", "signal"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('a student’s own file')")
    with run_server("print(pool.send(lambda: 6 * 7).result(60))", cwd=tmp_path) as server:
        printed, errors = server.communicate(timeout=60)
    assert (printed.split()[1:], errors) == (["42"], "")


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_import_is_left_to_finish(tmp_path, monkeypatch):
    """The module goes on until the interruption has been tried, and tried again."""
    (tmp_path / "slow.py").write_text("checks = []\nwhile len(checks) < 3: pass\nwhole = True")
    monkeypatch.syspath_prepend(tmp_path)

    def importing():
        checks = getattr(sys.modules.get("slow"), "checks", None)
        if checks is not None:
            checks.append(True)
        return checks is not None

    with (
        pytest.raises(Interrupted),
        interrupted_when(importing),
        interrupted_when(lambda: False),
    ):
        __import__("slow")
        sum(n for n in count())
    assert sys.modules.pop("slow").whole

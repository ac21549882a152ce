"""The processes that do the pages' long work."""

import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, CancelledError, ThreadPoolExecutor
from functools import partial
from itertools import count

import psutil
import pytest

from apdr.interruption import Interrupted, interrupted_when
from apdr.pool import Pool


@pytest.fixture
def pool():
    yield (workers := Pool(1))
    workers.close()


def test_all_visitors_share_the_workers(pool):
    def worker_of_a_new_visitor():
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(lambda: pool.send(os.getpid).result()).result()

    (worker,) = {worker_of_a_new_visitor() for _ in range(6)}
    assert worker != os.getpid()


def test_a_dead_worker_fails_its_job_and_is_replaced(pool):
    with pytest.raises(BrokenExecutor):
        pool.send(partial(os._exit, 1)).result()
    assert pool.send(partial(pow, 2, 5)).result() == 32


def test_endless_jobs_give_way_and_the_worker_lives_on(pool, tmp_path):
    def endless():
        (tmp_path / "begun").touch()
        return sum(n for n in count())

    worker, jobs = pool.send(os.getpid).result(), [pool.send(endless) for _ in range(5)]
    while not (tmp_path / "begun").exists():
        time.sleep(0.01)
    for job in jobs:
        pool.stop(job)
    assert pool.send(os.getpid).result(60) == worker
    with pytest.raises(CancelledError):
        jobs[0].result()


@pytest.mark.parametrize("ending", ["pass", "os.kill(os.getpid(), 9)"])
def test_no_worker_outlives_its_server(ending):
    script = f"""if True:
        import os, time
        from apdr.pool import Pool
        pool = Pool(1)
        print(pool.send(os.getpid).result(), flush=True)
        pool.send(lambda: time.sleep(600))
        {ending}"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as server:
        worker = int(server.stdout.readline())
        server.wait(60)
    for _ in range(600):
        if not alive(worker):
            break
        time.sleep(0.1)
    assert not alive(worker)


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_import_is_left_to_finish(tmp_path, monkeypatch):
    (tmp_path / "slow.py").write_text("import time\nfor _ in range(20): time.sleep(0.01)")
    monkeypatch.syspath_prepend(tmp_path)
    with (
        pytest.raises(Interrupted),
        interrupted_when(lambda: "slow" in sys.modules),
        interrupted_when(lambda: False),
    ):
        __import__("slow")
        sum(n for n in count())
    assert sys.modules.pop("slow")

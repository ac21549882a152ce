"""With the project's own settings, a test that hangs fails, and the run goes on to its end."""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the limit is a POSIX signal")
ROOT = Path(__file__).parents[1]


def run_pytest(folder, source, *options):
    """The exit code, all that was printed, and the sorted outcomes, such as "PASSED test_a"."""
    path = folder / "test_tiny.py"
    path.write_text(textwrap.dedent(source))
    settings = ["-c", ROOT / "pyproject.toml", "-p", "no:cacheprovider", "-rpfE"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *settings, f"--confcutdir={folder}", *options, path],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=120,
    )
    outcomes = re.findall(r"^(PASSED|FAILED|ERROR) \S*::(\w+)", done.stdout, re.MULTILINE)
    return done.returncode, done.stdout, sorted(map(" ".join, outcomes))


def test_hangs_and_dead_threads_fail_their_own_tests(tmp_path):
    source = """
        import threading
        import pytest

        forever = threading.Event().wait
        soon = pytest.mark.timeout(1)

        def stuck_helper():
            forever()

        @pytest.fixture
        def stuck_teardown():
            yield
            forever()

        @soon
        def test_join():
            (thread := threading.Thread(target=stuck_helper, daemon=True)).start()
            thread.join()

        @soon
        def test_finally():
            try:
                forever()
            finally:
                forever()

        @soon
        def test_teardown_after_failing(stuck_teardown):
            assert False

        def test_dead_thread():
            (thread := threading.Thread(target=lambda: 1 / 0)).start()
            thread.join()

        def test_the_usual_limit(request):
            assert 0 < float(request.config.getini("timeout")) < 600
    """
    code, printed, outcomes = run_pytest(tmp_path, source, "--numprocesses=1")
    assert outcomes == [
        "ERROR test_teardown_after_failing",
        "FAILED test_dead_thread",
        "FAILED test_finally",
        "FAILED test_join",
        "FAILED test_teardown_after_failing",
        "PASSED test_the_usual_limit",
    ], printed
    assert (code, "in stuck_helper" in printed, "ZeroDivisionError" in printed) == (1, True, True)
    assert "crashed" not in printed


def test_a_hang_in_compiled_code_costs_only_its_worker(tmp_path):
    source = """
        import signal, threading
        import pytest
        from tests import time_limit

        time_limit.KILL_SECONDS = 0.5

        @pytest.mark.timeout(1)
        def test_deaf():
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
            threading.Event().wait()

        def test_next():
            time_limit.KILL_SECONDS = 100
    """
    code, printed, outcomes = run_pytest(tmp_path, source, "--numprocesses=1", "--dist=worksteal")
    assert (code, outcomes) == (1, ["FAILED test_deaf", "PASSED test_next"]), printed
    assert "in test_deaf" in printed


def test_a_thread_that_is_left_behind_fails_the_run(tmp_path):
    source = """
        import threading
        from tests import time_limit

        def left_behind():
            threading.Event().wait()

        def test_careless():
            time_limit.KILL_SECONDS = 0.5
            threading.Thread(target=left_behind).start()
    """
    code, printed, _ = run_pytest(tmp_path, source)
    assert (code, "in left_behind" in printed) == (1, True), printed

"""A server asks no other host for anything, and does not need Linux."""

import ctypes
import http.server
import json
import os
import platform
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from apdr.server import pool, process

ROOT = Path(__file__).parents[1]


def health_check(env):
    """The exit code of the Dockerfile's own command, in that environment."""
    line = (ROOT / "Dockerfile").read_text().split("\n    CMD ")[1].splitlines()[0]
    command = [sys.executable, *json.loads(line)[1:]]
    return subprocess.run(command, env=env, capture_output=True, timeout=60).returncode


@contextmanager
def answering(status):
    """A server's port, and the paths that it has been asked for."""
    paths = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            paths.append(self.path)
            self.send_response(status)
            self.end_headers()

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server.server_port, paths
        finally:
            server.shutdown()


@pytest.mark.parametrize(("status", "exit_code"), [(200, 0), (503, 1)])
def test_the_health_check_asks_the_server_and_not_the_proxy(status, exit_code):
    with answering(status) as (port, asked), answering(200) as (proxy, proxied):
        env = dict.fromkeys(("http_proxy", "HTTP_PROXY"), f"http://127.0.0.1:{proxy}")
        assert health_check(env | {"STREAMLIT_SERVER_PORT": str(port)}) == exit_code
    assert (asked, proxied) == (["/_stcore/health"], [])


# As in the container, but with nothing listening, and mocks for both of Streamlit's look-ups.
ON_EVERY_ADDRESS = """
from streamlit import net_util
from streamlit.web import bootstrap
from streamlit.web.server import server_util
from streamlit.web.server.starlette.starlette_server import UvicornRunner
from apdr.server import launch

def run(_):
    bootstrap._print_url(is_running_hello=False)
    assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid")

net_util._make_blocking_http_get = lambda url, timeout: print("asked", url)
net_util.get_internal_ip = lambda: "192.0.2.1"
UvicornRunner.run = run
launch.serve("0.0.0.0", 8501, browser=False)
"""


def test_the_public_address_is_never_looked_up():
    command = [sys.executable, "-c", ON_EVERY_ADDRESS]
    printed = subprocess.check_output(command, cwd=ROOT, text=True, timeout=60)
    assert "http://192.0.2.1:8501" in printed
    assert "asked" not in printed


@pytest.mark.parametrize(
    ("system", "library"),
    [
        ("win32", TypeError()),
        ("darwin", AssertionError()),
        ("linux", OSError("Dynamic loading not supported")),
        ("linux", SimpleNamespace()),
    ],
    ids=["Windows", "macOS", "static", "musl"],
)
def test_memory_is_collected_without_glibc(monkeypatch, system, library):
    monkeypatch.setattr(process, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(process, "gc", collector := Mock())
    monkeypatch.setattr(platform, "libc_ver", Mock(side_effect=OSError))  # as in Microsoft's store
    if isinstance(library, Exception):
        monkeypatch.setattr(ctypes, "CDLL", Mock(side_effect=library))
    else:
        monkeypatch.setattr(ctypes, "CDLL", Mock(return_value=library))
    process.limit_idle_memory()
    process.release_memory()
    collector.collect.assert_called_once()


@pytest.mark.skipif(not Path("/etc/ld.so.conf").exists(), reason="needs glibc")
def test_glibc_is_found():
    assert process._glibc().malloc_trim(0) in (0, 1)


def test_a_worker_has_one_blas_thread_on_any_system_and_needs_no_nice(tmp_path, monkeypatch):
    names = ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
    for name in names:
        monkeypatch.setenv(name, "8")
    refusal = "import os\ndef nice(_): raise PermissionError\nos.nice = nice"
    (tmp_path / "sitecustomize.py").write_text(refusal)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    workers = pool.Pool(1)
    try:
        assert workers.send(lambda: [os.environ[name] for name in names]).result(60) == ["1"] * 3
    finally:
        workers.close()

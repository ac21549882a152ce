"""The app as a process of its own, on loopback."""

import os
import socket
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from harness.waiting import until

APDR = (sys.executable, "-m", "apdr", "--no-browser", "--port={port}")
STREAMLIT = (
    sys.executable,
    "-m",
    "streamlit",
    "run",
    "--server.headless=true",
    "--server.port={port}",
)
ROUTES: dict[str, Sequence[str | Path]] = {
    "socket": APDR,
    "reruns": (*STREAMLIT, Path(__file__).parents[1] / "app.py"),
}


def _left_in_mid_message(traceback: str) -> bool:
    """Streamlit logs one, to no harm, if a tab closes while something is being sent to it."""
    return "in _websocket_endpoint" in traceback and ".WebSocketDisconnected: " in traceback


class Server:
    """As a context manager, it fails if the server has logged a traceback.

    `{port}` in the command or the environment stands for a free port.
    """

    def __init__(
        self,
        command: Sequence[str | Path] = APDR,
        cwd: Path | None = None,
        env: Mapping[str, str] | None = None,
        path: str = "",
        health: str = "_stcore/health",
    ) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port: int = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}/{path}"
        self._command, self._cwd = [str(part).format(port=self.port) for part in command], cwd
        own = {name: value.format(port=self.port) for name, value in (env or {}).items()}
        self._env, self._health = os.environ | own, health
        self._log = tempfile.TemporaryFile()  # noqa: SIM115

    def start(self) -> Self:
        """Returns once it answers its health check."""
        self.process = subprocess.Popen(
            self._command,
            cwd=self._cwd,
            env=self._env,
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
        )
        try:
            until(self._answers, lambda: f"The server did not start:\n{self.log()}", timeout=120)
        except BaseException:  # a test's time limit and Ctrl+C too
            self.stop()
            raise
        return self

    def _answers(self) -> bool:
        assert self.process.poll() is None, f"The server has ended:\n{self.log()}"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            direct.open(self.url + self._health, timeout=2).close()
        except OSError:
            return False
        return True

    def stop(self) -> None:
        """By SIGTERM, or by force if that fails."""
        self.process.terminate()
        try:
            self.process.wait(15)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait(15)

    def log(self) -> str:
        """All that it has printed."""
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *error: object) -> None:
        self.stop()
        log = self.log()
        self._log.close()
        assert all(map(_left_in_mid_message, log.split("Traceback")[1:])), log

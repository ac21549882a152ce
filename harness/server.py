"""The app as a process of its own, on loopback."""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

APDR = (sys.executable, "-m", "apdr", "--no-browser", "--port={port}")
STREAMLIT = (
    sys.executable,
    "-m",
    "streamlit",
    "run",
    "--server.headless=true",
    "--server.port={port}",
)
ROUTES = {"socket": APDR, "reruns": (*STREAMLIT, Path(__file__).parents[1] / "app.py")}


def _left_in_mid_message(traceback):
    """Streamlit logs one, to no harm, if a tab closes while something is being sent to it."""
    return "in _websocket_endpoint" in traceback and ".WebSocketDisconnected: " in traceback


class Server:
    def __init__(self, command=APDR, cwd=None, env=None, path="", health="_stcore/health"):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}/{path}"
        self._command, self._cwd = [str(part).format(port=self.port) for part in command], cwd
        own = {name: value.format(port=self.port) for name, value in (env or {}).items()}
        self._env, self._health = os.environ | own, health
        self._log = tempfile.TemporaryFile()  # noqa: SIM115

    def start(self):
        self.process = subprocess.Popen(
            self._command,
            cwd=self._cwd,
            env=self._env,
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(600):
            with suppress(OSError):
                direct.open(self.url + self._health, timeout=2).close()
                return self
            if self.process.poll() is not None:
                break
            time.sleep(0.1)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log()}")

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(15)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def log(self):
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        self.stop()
        log = self.log()
        self._log.close()
        assert all(map(_left_in_mid_message, log.split("Traceback")[1:])), log

"""Start the web app, from a checkout or from an installed wheel."""

import errno
import os
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING, Any

from apdr.lessons.shelf import SERVED
from apdr.server import process
from apdr.server.pool import RUNS, STUDIES

if TYPE_CHECKING:
    from starlette.types import ASGIApp

DEFAULT_PORT = 8501
_PORTS_TRIED = 1000  # Windows reserves ports by the hundred
_GRACE_SECONDS = 3


def app_path() -> Path:
    """app.py, with its pages and settings beside it. A wheel carries them inside the package."""
    package = Path(__file__).parents[1]
    bundled = package / "_app" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def free_port(address: str, wanted: int | None) -> int:
    """The wanted port, or else the first free one from 8501. Raises OSError with the cause."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    for port in [wanted] if wanted else range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED):
        with socket.socket(family) as probe:
            if os.name != "nt":  # a server that has just stopped does not hold its port
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((address, port))
            except OSError as error:
                reserved = error.errno == errno.EACCES and not wanted
                if error.errno != errno.EADDRINUSE and not reserved:
                    raise OSError(f"Cannot listen on {address}:{port}: {error.strerror}.") from None
            else:
                return port
    raise OSError(f"Port {port} is in use. Stop what holds it, or choose another with --port.")


def _settings() -> dict[str, Any]:
    """What the STREAMLIT_* variables set, which only Streamlit's own command reads."""
    from streamlit.web.cli import main_run

    given = main_run.make_context("apdr", [str(app_path())]).params
    return {
        name.replace("_", "."): value
        for name, value in given.items()
        if "_" in name and value not in (None, ())
    }


def _limit_shutdown_time(number: int) -> None:
    """At this signal the server waits for its connections, but only for a few seconds."""
    usual = signal.getsignal(number)
    deadline = threading.Timer(_GRACE_SECONDS, os._exit, [0])  # workers end when their server does
    deadline.daemon = True
    started = threading.Lock()  # not a flag: a second signal can interrupt the handler anywhere

    def handle(number: int, frame: FrameType | None) -> None:
        if started.acquire(blocking=False):
            deadline.start()
        if callable(usual):
            usual(number, frame)

    signal.signal(number, handle)


def _compress_static_files(app: "ASGIApp") -> "ASGIApp":
    import streamlit as st
    from streamlit.file_util import get_static_dir

    from apdr.server.compression import CompressedFiles

    base = st.get_option("server.baseUrlPath").strip("/")
    prefix = f"/{base}/static" if base else "/static"
    return CompressedFiles(app, Path(get_static_dir()) / "static", prefix)


def _never_look_up_public_address() -> None:
    """Streamlit would ask another host, at its start and for a socket from another origin.

    No setting stops both.
    """
    from streamlit import net_util

    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def serve(address: str, port: int, *, browser: bool) -> None:
    """Run Streamlit in this process, with the direct socket, until it is stopped."""
    import streamlit as st
    from starlette.middleware import Middleware

    from apdr.server import websocket

    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        for number in (signal.SIGINT, signal.SIGTERM):
            _limit_shutdown_time(number)
        if not st.get_option("server.headless"):
            host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
            scheme = "https" if st.get_option("server.sslCertFile") else "http"
            base = st.get_option("server.baseUrlPath").strip("/")
            url = f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}/{base}"
            if os.environ.get(SERVED):
                url = f"{url.rstrip('/')}/Learn"
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        yield
        for pool in (STUDIES, RUNS):
            pool.close()

    sys.argv = [str(app_path())]  # Streamlit looks for its settings beside this
    own = {"server.address": address, "server.port": port}
    own |= {} if browser else {"server.headless": True}
    # Having stopped, the server raises its signal again. That is a clean end.
    signal.signal(signal.SIGTERM, lambda *_: None)
    process.raise_open_file_limit()
    _never_look_up_public_address()
    app = st.App(
        app_path(),
        routes=[websocket.route()],
        middleware=[Middleware(_compress_static_files)],
        lifespan=lifespan,
    )
    with suppress(KeyboardInterrupt):
        app.run(config=_settings() | own)

"""Find a browser for the tests. Run as a module, this installs one if there is none."""

import os
import shutil
import subprocess
import sys

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_LIGHT = "chromium-headless-shell"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def on_path() -> str | None:
    return next(filter(None, map(shutil.which, _NAMES)), None)


def launch(playwright, *, light=False):
    """The browser on PATH, or else Playwright's own. With neither, this fails; it never skips.

    The `light` build is the same engine with no window around it, and opens a page a third sooner.
    """
    path = (light and shutil.which(_LIGHT)) or on_path()
    return playwright.chromium.launch(executable_path=path, args=_QUIET)


def install() -> None:
    if on_path():
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        subprocess.run(["apt-get", "install", "-y", "-qq", "chromium"], check=True, env=quiet)
        subprocess.run(["apt-get", "install", "-y", "-qq", _LIGHT], check=False, env=quiet)
    else:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    install()

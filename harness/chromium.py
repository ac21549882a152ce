"""Find a browser for the tests. Run as a module, this installs one if there is none."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import Browser, Playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_LIGHT = "chromium-headless-shell"
_INSTALL_SECONDS = 3600
# The first three are pages of the address bar, which each new window would load unseen. This list
# replaces Playwright's, so the rest repeats those of its entries that matter here.
_UNWANTED_FEATURES = (
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "AimEnabled",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
    "SuppressFullscreenFromUnfocusedView",
)
_ARGUMENTS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    f"--disable-features={','.join(_UNWANTED_FEATURES)}",
]


def on_path() -> str | None:
    return next(filter(None, map(shutil.which, _NAMES)), None)


def launch(playwright: Playwright, *, light: bool = False) -> Browser:
    """The browser on PATH, or else Playwright's own. With neither, this fails; it never skips.

    The `light` build is the same engine with no window around it, and opens a page a third sooner.
    """
    path = shutil.which(_LIGHT) if light else None
    return playwright.chromium.launch(executable_path=path or on_path(), args=_ARGUMENTS)


def _run(*command: str, check: bool = True) -> None:
    quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run(command, check=check, env=quiet, timeout=_INSTALL_SECONDS)


def install() -> None:
    if on_path():
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        _run("apt-get", "update", "-qq")
        _run("apt-get", "install", "-y", "-qq", "chromium")
        _run("apt-get", "install", "-y", "-qq", _LIGHT, check=False)
    else:
        _run(sys.executable, "-m", "playwright", "install", "chromium")


if __name__ == "__main__":
    install()

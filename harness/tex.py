"""Compile LaTeX for the tests. Run as a module, this installs TeX if it is missing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

# With nothing that they only recommend. The standalone class is in texlive-latex-extra.
_PACKAGES = ("texlive-latex-extra", "texlive-pictures", "poppler-utils")
_PROGRAMS = ("pdflatex", "kpsewhich", "pdftotext", "pdftoppm")
_FILES = ("standalone.cls", "pgfplots.sty", "booktabs.sty")
_INSTALL_SECONDS = 3600
_COMPILE_SECONDS = 240


def missing() -> list[str]:
    """The programs that are not on PATH, or else the files that TeX cannot find."""
    if programs := [name for name in _PROGRAMS if shutil.which(name) is None]:
        return programs
    found = subprocess.run(["kpsewhich", *_FILES], capture_output=True, text=True, check=False)
    return [name for name in _FILES if name not in found.stdout]


def compile_document(text: str, folder: Path) -> Path:
    """The PDF, with its log beside it. Without TeX this fails; it never skips."""
    (folder / "figure.tex").write_text(text, "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape"]
    done = subprocess.run(
        [*command, "figure.tex"],
        cwd=folder,
        capture_output=True,
        timeout=_COMPILE_SECONDS,
        check=False,
    )
    if done.returncode:
        raise RuntimeError(done.stdout.decode(errors="replace")[-2000:])
    return folder / "figure.pdf"


def install() -> None:
    if not missing():
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for step in (["update"], ["install", "-y", "--no-install-recommends", *_PACKAGES]):
            command = ["apt-get", "-qq", *step]
            subprocess.run(command, check=True, env=quiet, timeout=_INSTALL_SECONDS)
    if absent := missing():
        sys.exit(
            f"These tests need {', '.join(absent)}. Install TeX Live and Poppler; on Debian:\n"
            f"  sudo apt-get install --no-install-recommends {' '.join(_PACKAGES)}"
        )


if __name__ == "__main__":
    install()

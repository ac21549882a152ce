"""Every kind of LaTeX document compiles, and shows what it should. `make test-latex` runs this."""

import subprocess

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import apdr
from apdr import studies
from apdr.content.examples import OPENING, PRESETS
from apdr.plotting import tex
from apdr.session.exports import export
from harness.tex import compile_document
from tests.scenes import E1, E2, H1, START
from tests.study_tables import STUDIES, table_of


def rendered(document, folder):
    """The text of the one page with no white space, and its pixels."""
    pdf = compile_document(document, folder)
    assert "Missing character" not in pdf.with_suffix(".log").read_text("latin-1")
    text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, check=True).stdout
    assert text.count(b"\f") == 1
    subprocess.run(["pdftoppm", "-r", "60", "-singlefile", pdf, folder / "page"], check=True)
    with Image.open(folder / "page.ppm") as page:
        return "".join(text.decode().split()), np.asarray(page)


@pytest.mark.parametrize("study", STUDIES)
def test_a_study_is_in_black_and_white_and_fits_a_page(study, tmp_path):
    text, pixels = rendered(studies.to_latex(table_of(study)), tmp_path)
    assert "oraclecalls" in text.lower()
    assert np.ptp(pixels, axis=2).max() == 0
    assert 4 * 60 < pixels.shape[1] < 7 * 60


@pytest.mark.parametrize(
    ("study", "which"),
    [(study, "one row") for study in STUDIES]
    + [(study, "unfinished") for study in STUDIES if study != "race"],
)
def test_a_filtered_study(study, which, tmp_path):
    table = pd.DataFrame(table_of(study))
    table = table[-1:] if which == "one row" else table[~table.finished]
    rendered(studies.to_latex(table, sets=(E1, E2)), tmp_path)


def test_names_are_printed_and_never_obeyed(tmp_path):
    text, _ = rendered(studies.to_latex(table_of("compare")), tmp_path)
    for words in ("b%#1&c", "\\input{x}", "ε=1/k2,δ≤λ", "</b>--", "[U+692D]"):
        assert text.count(words) >= 2, words  # in the legend, and in the table


def test_every_character_that_is_let_through_can_be_set(tmp_path):
    characters = "".join(map(chr, [*range(0x250), *range(0x370, 0x400), *range(0x2000, 0x2300)]))
    kept = [c for c in characters if "[U+" not in tex.escape(c)]
    assert len(kept) > 250
    rendered(tex.standalone([tex.escape("".join(kept))]), tmp_path)


FAR = np.array([1e6, -1e6])
LARGE = {
    "a fine map": lambda: studies.start_map(E1, E2, 256, epsilon=0.05, tolerance=1e-3),
    "a map far away": lambda: studies.start_map(E1 + FAR, H1 + FAR, 8),
    "a tiny map": lambda: studies.start_map(1e-9 * E1, 1e-9 * E2, 8),
    "a map with 0": lambda: studies.epsilon_delta_map(E1, E2, [START], [0, 0.2, 0.4]),
    "a logarithmic sweep": lambda: studies.sweep(E1, E2, [START], [0.01, 0.2, 3, 5], delta=0.01),
    "a long race": lambda: studies.race(
        E1, apdr.HalfSpace((-1, 0), -(2.02**0.5)), START, tolerance=0
    ),
    "many variants": lambda: studies.compare(
        [(E1, E2, studies.random_starts(E1, E2, 3000))],
        {f"ε = {e:.3g}": {"epsilon": e} for e in np.geomspace(0.001, 1, 12)},
    ),
}


@pytest.mark.parametrize("name", LARGE)
def test_a_study_of_extreme_size(name, tmp_path):
    _, pixels = rendered(studies.to_latex(LARGE[name]()), tmp_path)
    assert max(pixels.shape) < 9 * 60


SCENES = {
    "shadow": OPENING.but(title=r"\input{x} 50% $a_1$ ε"),
    "zigzag": OPENING.but(method="ap"),
    "long zigzag": PRESETS["H2"].but(method="ap", tolerance=1e-9),
    "direct": OPENING.but(method="ccrm"),
    "separator": PRESETS["disjoint"],
    "lines": PRESETS["spiral"],
}


@pytest.mark.parametrize("name", SCENES)
def test_a_runs_export(name, tmp_path):
    text, _ = rendered(export(SCENES[name], "tex", "alm").decode(), tmp_path)
    assert "iterationk" in text
    assert ("path" in text) == name.endswith("zigzag")

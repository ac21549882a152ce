"""Colours and notation. The palette is Okabe and Ito's, safe for colour-blind viewers."""

from typing import NamedTuple

BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
VERMILION = "#D55E00"
# Plotly figures cannot ask for the page's theme, so they use tones that read on light and dark.
GREY, AZURE = "#7C8591", "#2A8CCB"
INK = "#22272E"
# The shadow's path, which must stand out from both sets.
CRIMSON = "#C4005F"
# Pinned runs.
VIOLET, TEAL, OLIVE = "#7D6BD0", "#00899B", "#7A7F00"
# In each picture's metadata, so that a later export knows it from a picture of the user's.
GENERATOR = "Exported by apdr"
# Of a browser's tab. Streamlit would fetch a Material icon or an emoji from another host.
ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">'
    '<ellipse cx="12" cy="17" rx="14" ry="6" transform="rotate(55 12 17)" fill="#0072B2"/>'
    '<ellipse cx="21" cy="16" rx="14" ry="6" transform="rotate(-62 21 16)" fill="#E69F00" '
    'fill-opacity="0.85"/></svg>'
)


class PinLook(NamedTuple):
    """How a pinned run is drawn. The canvas has the same in state/pins.js and marks.css."""

    colour: str
    dashes: tuple[float, ...]  # on and off in turn, in points
    marker: str  # Matplotlib's
    tikz_mark: str


PIN_LOOKS = (
    PinLook(VIOLET, (5, 2.5), "^", "triangle*"),
    PinLook(TEAL, (1.2, 1.8), "X", "x"),
    PinLook(OLIVE, (6, 2, 1.2, 2), "s", "square*"),
)


# Plotly reads a small part of HTML, and needs no MathJax for these.
X = "<i>x<sup>k</sup></i>"
Y_A = "<i>y<sub>A</sub><sup>k</sup></i>"
Y_B = "<i>y<sub>B</sub><sup>k</sup></i>"
NEXT_X = "<i>x</i><sup><i>k</i>+1</sup>"
GAP = "‖<i>y<sub>A</sub></i> \N{MINUS SIGN} <i>y<sub>B</sub></i>‖"
ITERATION = "iteration <i>k</i>"


def translucent(colour: str, alpha: float) -> str:
    """A hex colour as CSS rgba."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{alpha})"

"""Colours and notation. The palette is Okabe and Ito's, safe for colour-blind viewers."""

BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
VERMILION, PURPLE = "#D55E00", "#CC79A7"
# Plotly figures cannot ask for the page's theme, so they use tones that read on light and dark.
GREY, AZURE = "#7C8591", "#2A8CCB"
INK = "#22272E"
# The shadow's path, which must stand out from both sets, and a run that is laid over another.
CRIMSON, VIOLET = "#C4005F", "#7D6BD0"

METHOD_COLOURS = {
    "apdr": AZURE,
    "dr": PURPLE,
    "ap": ORANGE,
    "ap_condg": GREEN,
    "alm": GREY,
    "ccrm": VERMILION,
}

# Plotly reads a small part of HTML, and needs no MathJax for these.
X = "<i>x<sup>k</sup></i>"
Y_A = "<i>y<sub>A</sub><sup>k</sup></i>"
GAP = "‖<i>y<sub>A</sub></i> \N{MINUS SIGN} <i>y<sub>B</sub></i>‖"
ITERATION = "iteration <i>k</i>"


def translucent(colour: str, alpha: float) -> str:
    """A hex colour as CSS rgba."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{alpha})"

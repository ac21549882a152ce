"""Results as figures and files. Nothing here imports Streamlit."""

from typing import TYPE_CHECKING

from apdr.solver.result import Result

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def animate(result: Result, title: str = "") -> "Figure":
    """A run as an animated Plotly figure, beside its gap plot.

    Outside two dimensions the picture is a projection, and says so. A result of `decide` gives
    a still picture. In a notebook, leave it as the last line of a cell.
    """
    from apdr.figures.animation import animation  # `import apdr` must not load Plotly

    return animation(result, title)

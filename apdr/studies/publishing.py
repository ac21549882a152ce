"""`plot` and `to_latex`: any study's table as a figure."""

from typing import TYPE_CHECKING, Any

from apdr.plotting.tex import escape, standalone
from apdr.solver.methods.projector import Method
from apdr.studies.charts import booktabs, pgf_curves, pgf_maps
from apdr.studies.charts.choice import Sets, chart_of
from apdr.studies.charts.contents import ForcingMap, Race, StartMap, Sweep
from apdr.studies.charts.performance import Profile

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def plot(
    table: Any,
    cost: str | None = None,
    *,
    sets: Sets | None = None,
    method: str | Method | None = None,
) -> "Figure":
    """A study's Plotly figure, as the Tune page shows it.

    That is a performance profile for `compare`, the gap against the cost for `race`, the cost
    against epsilon for `sweep`, and a map for `epsilon_delta_map` and `start_map`.

    Parameters
    ----------
    table : as the study returned it, or some of its rows; a DataFrame will do.
    cost : "oracle_calls", "iterations", "exact_projections" or "first_common_iteration". By
        default oracle calls, or iterations if there are none. By default, a comparison counts
        each exact projection as one oracle call, and says so.
    sets, method : (a, b) and the method that the study ran, for the sets' outlines and the
        theorem's bound. Only a table that was rebuilt, as by pandas, has forgotten them.
    """
    from apdr.studies.charts import plotly_curves, plotly_maps  # `import apdr` loads no Plotly

    match chart := chart_of(table, cost, sets, method):
        case Profile():
            return plotly_curves.profile(chart)
        case Race():
            return plotly_curves.race(chart)
        case Sweep():
            return plotly_curves.sweep(chart)
        case ForcingMap():
            return plotly_maps.forcing_map(chart)
        case StartMap():
            return plotly_maps.start_map(chart)


def to_latex(
    table: Any,
    cost: str | None = None,
    *,
    sets: Sets | None = None,
    method: str | Method | None = None,
) -> str:
    """`plot`'s figure in black and white, over a table of its numbers, as a standalone document.

    It is for pdfLaTeX, with pgfplots and booktabs. The arguments are those of `plot`.
    """
    notes: list[str] = []
    match chart := chart_of(table, cost, sets, method):
        case Profile():
            axis, numbers, notes = pgf_curves.profile(chart), booktabs.profile(chart), chart.notes
        case Race():
            axis, numbers, notes = pgf_curves.race(chart), booktabs.race(chart), chart.notes
        case Sweep():
            axis, numbers = pgf_curves.sweep(chart), booktabs.sweep(chart)
        case ForcingMap():
            axis, numbers = pgf_maps.forcing_map(chart), booktabs.forcing_map(chart)
        case StartMap():
            axis, numbers = pgf_maps.start_map(chart), booktabs.start_map(chart)
            if (step := pgf_maps.stride(chart.cells)) > 1:
                notes = [f"The map shows one row and one column in {step}."]
    body = [
        r"\begin{tabular}{@{}c@{}}",
        r"\begin{tikzpicture}",
        *axis,
        r"\end{tikzpicture} \\[1ex]",
    ]
    if notes:
        body.append(
            rf"\parbox{{12cm}}{{\centering\footnotesize {escape(' '.join(notes))}\par\medskip}} \\"
        )
    body += [r"\small", *numbers, r"\end{tabular}"]
    return standalone(body, [r"\usepackage{booktabs}", r"\usetikzlibrary{patterns}"])

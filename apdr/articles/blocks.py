"""What an article is made of. canvas/article/blocks.js shows each kind."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

import numpy as np

from apdr.checks import Array
from apdr.lessons.errors import Findings, LessonError
from apdr.lessons.model import Node, Stop
from apdr.lessons.prose import Prose
from apdr.lessons.source import Line
from apdr.problems.film import Film, Panel
from apdr.scene import link
from apdr.scene.model import Scene
from apdr.session.config import config
from apdr.session.figure_requests import figure_request, read_figure_request
from apdr.session.report import Json

_TRIM = 0.05  # of a live figure's window, whose margin is otherwise for numbers and buttons


def prose(text: str) -> list[Node]:
    """A lesson's Markdown. A quotation is shown as a caption."""
    findings = Findings()
    reader = Prose(findings)
    lines = [Line(number, line) for number, line in enumerate(text.split("\n"), 1)]
    nodes = reader.nodes(reader.passage(lines))
    if faults := findings.faults + findings.warnings:
        raise LessonError(faults)
    return nodes


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Node]:
    """Its cells are Markdown. The first column names the rows, and the others hold numbers."""
    rule = [":--"] + ["--:"] * (len(header) - 1)
    return prose("\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows)))


def boxes(*contents: Sequence[Node]) -> Json:
    """Side by side, if there is room."""
    return {"kind": "boxes", "boxes": [list(each) for each in contents]}


def choice(parameter: str, label: str, options: Mapping[str, str]) -> Json:
    """Buttons that set a parameter of the address, for `Cases`. Their texts are Markdown."""
    texts = [[word, prose(text)] for word, text in options.items()]
    return {"kind": "choice", "parameter": parameter, "label": label, "options": texts}


def playground_link(text: str, scene: Scene, pinned_epsilons: Sequence[float] = ()) -> Json:
    """A paragraph that is a link to a scene."""
    pins = {f"pin{place}": f"{epsilon:g}" for place, epsilon in enumerate(pinned_epsilons, 1)}
    address = f"Playground?{urlencode({'s': link.encode(scene)} | pins)}"
    return {"tag": "p", "children": [{"tag": "a", "href": address, "children": [text]}]}


def live_figure(stop: Stop) -> Json:
    """A lesson's figure with its first reply, so that it needs Python only when it is changed."""
    first = read_figure_request(figure_request(stop)).answer()
    corners = np.array(first["report"]["window"])
    trimmed = corners + _TRIM * np.ptp(corners, axis=0).max() * np.array([[1], [-1]])
    first["report"]["window"] = trimmed.tolist()
    return {
        "kind": "figure",
        "stop": stop.to_json() | {"parts": []},
        "first": first,
        "config": config("article", "lesson"),
    }


def film(animation: Film) -> Json:
    """It plays when it comes into view."""
    return {"kind": "film", "film": animation.to_json()}


class Still(NamedTuple):
    """A panel whose marks do not move, with prose over it and under it."""

    above: Sequence[Node]
    panel: Panel
    below: Sequence[Node]


def stills(*pictures: Still) -> Json:
    """A row of them, with one legend."""
    described = [
        {"above": list(above), "panel": panel.to_json(), "below": list(below)}
        for above, panel, below in pictures
    ]
    return {"kind": "stills", "stills": described}


def chart(panel: Panel) -> Json:
    """One small panel whose marks do not move, with its legend."""
    return {"kind": "chart", "panel": panel.to_json()}


class Gaps(NamedTuple):
    """One run's, as computed and as published. `style` holds classes of drawing/marks.css."""

    name: str
    style: str
    computed: Array
    published: Array


def gap_chart(runs: Sequence[Gaps], tolerance: float) -> Json:
    """The published gaps are rings round the computed ones."""
    described = [
        run._asdict() | {"computed": run.computed.tolist(), "published": run.published.tolist()}
        for run in runs
    ]
    return {"kind": "gaps", "runs": described, "tolerance": tolerance}


def bars(
    measures: Sequence[str], series: Sequence[str], groups: Mapping[str, Sequence[Sequence[int]]]
) -> Json:
    """A chart for each measure. A group has a row of counts for each series, the baseline first."""
    rows = [{"name": name, "counts": [list(row) for row in own]} for name, own in groups.items()]
    return {"kind": "bars", "measures": list(measures), "series": list(series), "groups": rows}

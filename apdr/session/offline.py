"""A run as one HTML file: the canvas itself, read-only, with its reply stored beside it."""

import base64
import html
import json

import numpy as np

from apdr.canvas.sources import bundle
from apdr.figures.solved_scene import caption, method_name
from apdr.plotting.style import GENERATOR
from apdr.scene.model import Scene
from apdr.scene.pins import Pins
from apdr.session.config import config
from apdr.session.pinned import pinned_row_bytes
from apdr.session.report import ROW_BYTES, Json
from apdr.session.scene_state import SceneState
from apdr.session.study_requests import packed_costs
from apdr.session.view_options import Cost, ViewOptions, Window
from apdr.studies.scene_costs import grid_of_starts, whole_map
from apdr.studies.scene_sweeps import is_vectorised

ROWS = 2000  # of all runs together, which adds at most 150 kB to the file
_VECTORISED_CELLS, _LOOPED_CELLS = 160, 32  # across the map of starts
_MAP_REACH = 0.75  # from its middle, as a share of the longer side of the view
_STYLE = """
:root { color-scheme: light dark; font: 15px/1.35 system-ui, sans-serif; }
body { display: flex; flex-direction: column; gap: 8px; box-sizing: border-box; height: 100dvh;
  min-height: 420px; max-width: 1700px; margin: auto; padding: 10px 16px;
  background: light-dark(#fff, #12161c); color: light-dark(#22272e, #e9edf2); }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 14px; }
h1, p { margin: 0; overflow-wrap: anywhere; }
h1 { font-size: 1.25em; }
main { flex: 1; min-height: 0; }
"""


def _shorten(report: Json) -> str:
    """Cut the longest runs, to `ROWS` in all. Returns what a reader must then be told."""
    runs = [(report, ROW_BYTES), *((run, pinned_row_bytes(run)) for run in report["pinned"])]
    counts = [len(base64.b64decode(run["trace"])) // row_bytes for run, row_bytes in runs]
    kept = ROWS
    while sum(min(count, kept) for count in counts) > ROWS:
        kept -= 1
    for run, row_bytes in runs:
        run["trace"] = base64.b64encode(base64.b64decode(run["trace"])[: kept * row_bytes]).decode()
    if max(counts) <= kept:
        return ""
    return f" This file holds the first {kept:,} of {max(counts):,} iterations."


def _stored_map(scene: Scene, window: Window) -> Json:
    """`StoredMap` in types.js. It is square, so that it fills a canvas of any usual shape."""
    corners = np.array(window)
    reach = _MAP_REACH * np.ptp(corners, axis=0).max() * np.array([[-1], [1]])
    square = corners.mean(axis=0) + reach
    cells = _VECTORISED_CELLS if is_vectorised(scene) else _LOOPED_CELLS
    costs = whole_map(scene, grid_of_starts(square, cells, cells))
    return {"window": square.tolist(), "cells": cells, "costs": packed_costs(costs)}


def page(
    scene: Scene, pins: Pins = (), start_map: Cost | None = None, window: Window | None = None
) -> str:
    """It asks nothing of any server. The title is only ever text in it."""
    view = ViewOptions(pins=pins, window=window, show_map=start_map is not None, cost=start_map)
    reply, query = SceneState(scene, view).ask()
    reply["report"] = report = query.answer()
    if start_map is not None:
        reply["storedMap"] = _stored_map(scene, window or report["window"])
    settings = config("file", "reader", owns_page=True)
    notice = _shorten(report)
    stored = json.dumps(reply | {"link": "", "config": settings}, allow_nan=False)
    stored = stored.replace("<", "\\u003c")
    title = html.escape(scene.title or method_name(scene))
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="{GENERATOR}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><link rel="icon" href="data:,"><style>{_STYLE}</style></head>
<body><header><h1>{title}</h1><p>{caption(scene, pins)}.{notice}</p></header>
<main></main><noscript>{html.escape(report["message"])}</noscript>
<script type="module">
{bundle("file")}host.show(document.querySelector("main"), css, {stored});
</script></body></html>
"""

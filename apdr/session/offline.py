"""A run as one HTML file: the canvas itself, read-only, with its reply stored beside it."""

import base64
import html
import json

from apdr.canvas.sources import bundle
from apdr.figures.solved_scene import caption
from apdr.figures.style import GENERATOR
from apdr.scene.model import Scene
from apdr.scene.pins import Pins
from apdr.session.config import config
from apdr.session.pinned import PINNED_ROW_BYTES
from apdr.session.report import ROW_BYTES, Json
from apdr.session.scene_state import SceneState
from apdr.session.view_options import ViewOptions

ROWS = 2000  # of all runs together, which keeps the file under 300 kB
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
    runs = [(report, ROW_BYTES), *((run, PINNED_ROW_BYTES) for run in report["pinned"])]
    counts = [len(base64.b64decode(run["trace"])) // row_bytes for run, row_bytes in runs]
    kept = ROWS
    while sum(min(count, kept) for count in counts) > ROWS:
        kept -= 1
    for run, row_bytes in runs:
        run["trace"] = base64.b64encode(base64.b64decode(run["trace"])[: kept * row_bytes]).decode()
    if max(counts) <= kept:
        return ""
    return f" This file holds the first {kept:,} of {max(counts):,} iterations."


def page(scene: Scene, pins: Pins = ()) -> str:
    """It asks nothing of any server. The title is only ever text in it."""
    reply = SceneState(scene, ViewOptions(pins=pins)).reply()
    report, settings = reply["report"], config("file", "reader", owns_page=True, slider=None)
    notice = _shorten(report)
    stored = json.dumps(reply | {"link": "", "config": settings}, allow_nan=False)
    stored = stored.replace("<", "\\u003c")
    title = html.escape(scene.title or "Approximate Douglas–Rachford")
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

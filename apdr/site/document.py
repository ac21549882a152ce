"""The HTML of a page. Every page has the same bar and script, which then shows any of them."""

import html
import json
from collections.abc import Sequence
from urllib.parse import quote

from apdr.figures.style import GENERATOR, ICON
from apdr.session.report import Json
from apdr.site.pages import Page

# A cached page may name a script that a later build has removed. A reload fetches the new page.
_ON_MISSING_SCRIPT = (
    "if (performance.getEntriesByType('navigation')[0]?.type !== 'reload') location.reload();"
    "else document.querySelector('main').textContent = 'This page could not be loaded. Reload it.'"
)


def title(page: Page) -> str:
    """That of the browser's tab."""
    return f"{page.name} · apdr"


def document(page: Page, path: str, pages: Sequence[Page], style: str, site: Json) -> str:
    """The page, as it is served at `path`. `site` is `Manifest` in canvas/site/types.js."""
    root = "../" * path.count("/") or "./"
    home = "./" if any(each.path == "" for each in pages) else pages[0].path
    links = "".join(
        f'<a href="{each.path}" data-page-link>{html.escape(each.name)}</a>'
        for each in pages
        if each.in_bar
    )
    manifest = json.dumps(site, separators=(",", ":")).replace("<", "\\u003c")
    heading, description = html.escape(title(page)), html.escape(page.description)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="{GENERATOR}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<base href="{root}"><title>{heading}</title><meta name="description" content="{description}">
<meta property="og:title" content="{heading}">
<meta property="og:description" content="{description}">
<link rel="icon" href="data:image/svg+xml,{quote(ICON)}"><style>{style}</style>
<script type="application/json" id="manifest">{manifest}</script>
<script defer src="{site["script"]}" onerror="{_ON_MISSING_SCRIPT}"></script></head>
<body><header><nav aria-label="Pages">
<a class="name" href="{home}" data-page-link>apdr</a>{links}</nav>
<div data-testid="engine" data-state="loading"></div></header>
<main><noscript><p>{description} This page needs JavaScript.</p></noscript></main></body></html>
"""

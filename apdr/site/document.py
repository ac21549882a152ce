"""The HTML of a page. Every page has the same bar and script, which then shows any of them."""

import html
import json
from collections.abc import Sequence
from urllib.parse import quote

from apdr.plotting.style import GENERATOR, ICON
from apdr.session.report import Json
from apdr.site.articles import front_title
from apdr.site.pages import Page

# A cached page may name a script that a later build has removed. A reload fetches the new page.
_ON_MISSING_SCRIPT = (
    "if (performance.getEntriesByType('navigation')[0]?.type !== 'reload') location.reload();"
    "else document.querySelector('main').textContent = 'This page could not be loaded. Reload it.'"
)


def title(page: Page) -> str:
    """That of the browser's tab."""
    return f"{page.name} · apdr" if page.path else front_title()


def document(page: Page, pages: Sequence[Page], style: str, site: Json, preview: str) -> str:
    """`site` is `Manifest` in canvas/site/types.js, and `preview` the picture for links to it.

    That is a whole address, if the site's is known, or else a path from the site's root.
    """
    root = "../" * page.path.count("/") or "./"
    picture = html.escape(preview if "://" in preview else root + preview)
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
<meta property="og:type" content="website"><meta property="og:image" content="{picture}">
<meta property="og:image:alt" content="Two ellipses, and a run that ends in both">
<meta name="twitter:card" content="summary_large_image">
<link rel="icon" href="data:image/svg+xml,{quote(ICON)}"><style>{style}</style>
<script type="application/json" id="manifest">{manifest}</script>
<script defer src="{site["script"]}" onerror="{_ON_MISSING_SCRIPT}"></script></head>
<body><header><nav aria-label="Pages">
<a class="name" href="./" data-page-link>apdr</a>{links}</nav>
<div data-testid="engine" data-state="loading"></div></header>
<main><noscript><p>{description} This page needs JavaScript.</p></noscript></main></body></html>
"""

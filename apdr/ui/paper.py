"""The Paper page: the front page's article, and then the reproduction."""

from functools import cache

from apdr.articles import front, paper
from apdr.session.article_requests import ArticlePart
from apdr.ui import component


@cache
def _parts() -> dict[str, ArticlePart]:
    """The articles are parts too, so that a rerun need not send them again."""
    parts: dict[str, ArticlePart] = {}
    for article in (front.article(), paper.article(is_stored=False)):
        parts |= {article.name: ArticlePart(article.to_json, is_quick=True)} | article.parts()
    return parts


def show() -> None:
    """The browser reads the address itself, and asks for each part when it needs it."""
    component.articles(["front", "paper"], _parts())

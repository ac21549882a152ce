"""What a site stores for its front page and for Paper: all that they show."""

from apdr.articles import front, paper
from apdr.articles.model import Article
from apdr.figures.link_preview import link_preview
from apdr.lessons.prose import plain_text
from apdr.session.report import Json
from apdr.site.stored import Build


def _stored(build: Build, article: Article) -> Json:
    """The page's `data` in canvas/site/article.js."""
    parts = {name: build.add_json(name, part.answer()) for name, part in article.parts().items()}
    return {"article": article.to_json(), "parts": parts}


def front_page(build: Build) -> Json:
    """Its opening picture is in this, so that one file is enough for that to play."""
    return _stored(build, front.article())


def paper_page(build: Build) -> Json:
    """Table 2 is timed now."""
    return _stored(build, paper.article(is_stored=True))


def front_title() -> str:
    """That of the front page's text."""
    return front.lesson().title


def front_description() -> str:
    """The sentence under its title."""
    return plain_text(front.lesson().intro)


def add_link_preview(build: Build) -> str:
    """The opening picture, under the title. Returns the file's path."""
    figure = front.lesson().stops[0].figure
    assert figure is not None
    return build.add("preview.png", link_preview(figure.scene.solve(), front_title()))

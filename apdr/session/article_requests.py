"""An article's request for one of its parts, by name. apdr/articles makes them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from apdr.session.report import Json


@dataclass(frozen=True)
class ArticlePart:
    """A server makes a quick part in its own process, and any other on a worker.

    It makes a part once for all visitors, unless that is a measurement.
    """

    make: Callable[[], Json]
    is_quick: bool = False
    is_measurement: bool = False

    def answer(self) -> Json:
        """`Part` in canvas/article/types.js."""
        return self.make()


def read_article_request(message: object, parts: Mapping[str, ArticlePart]) -> ArticlePart:
    """Raises ValueError."""
    match message:
        case {"name": str(name)} if name in parts:
            return parts[name]
    raise ValueError("there is no such part")

"""The live canvas in a notebook."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from apdr.sets.base import ConvexSet

if TYPE_CHECKING:
    from apdr.notebook.widget import Playground


def playground(
    a: ConvexSet | None = None, b: ConvexSet | None = None, start: ArrayLike | None = None
) -> "Playground":
    """The Playground's canvas, as a widget. Leave it as the last line of a cell.

    Its `a`, `b`, `start`, `epsilon` and `result` follow what is on the screen.

    Parameters
    ----------
    a, b : sets in the plane: an `Ellipse`, `Ball`, `Ellipsoid`, `HalfSpace`, `ConvexHull`,
        bounded `Box`, or an `AffineSet` that is a line. By default, those that the app opens on.
    start : by default, a point beside them.

    Raises
    ------
    ImportError : without the `notebook` extra.
    ValueError, TypeError : naming an argument that the canvas cannot draw.
    """
    if find_spec("anywidget") is None:
        raise ImportError('apdr.playground needs anywidget: pip install "apdr[notebook]"')
    from apdr.notebook.scenes import scene_of  # `import apdr` must not load pydantic
    from apdr.notebook.widget import Playground

    return Playground(scene_of(a, b, start))

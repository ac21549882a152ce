"""Every file that a scene can become. The File menu and `apdr export` both come here."""

from pathlib import Path

from apdr.figures import tables, tikz
from apdr.figures.solved_scene import SolvedScene
from apdr.plotting.style import GENERATOR
from apdr.scene.file import SceneFile
from apdr.scene.model import LineShape, Scene
from apdr.scene.pins import Pins, comparison, distinct
from apdr.session import offline
from apdr.session.view_options import Cost, Window

EXPORTS = ("json", "svg", "png", "gif", "csv", "tex", "py", "html")


def script(scene: Scene) -> str:
    """Python that repeats the run. The title is only ever a string literal."""
    lines = ['"""Repeats a run from the apdr Playground."""', "", "import apdr", ""]
    lines.append(f"title = {scene.title!a}")
    for name, shape in (("a", scene.a), ("b", scene.b)):
        if isinstance(shape, LineShape):
            arguments = f"matrix=[{shape.normal!r}], values=[{shape.offset!r}]"
        else:
            arguments = ", ".join(f"{key}={value!r}" for key, value in shape if key != "kind")
        lines.append(f"{name} = apdr.{type(shape.build()).__name__}({arguments})")
    lines += ["result = apdr.solve(", "    a,", "    b,", f"    start={scene.start!r},"]
    lines += [f"    {key}={value!r}," for key, value in scene.options().items()]
    lines += [")", "print(result.verdict, result.iterations, result.oracle_calls, result.distance)"]
    lines.append("# apdr.animate(result, title).show()  # plays the run in a browser")
    return "\n".join(lines) + "\n"


def font_warning(scene: Scene) -> str | None:
    """A warning, if the font of a PNG or a GIF lacks some characters of the title."""
    if scene.title.isascii():
        return None
    from apdr.figures.picture import missing_glyphs

    if missing := missing_glyphs(scene.title):
        return f"The font of PNG and GIF pictures lacks {missing}, so the title shows boxes there."
    return None


def is_exported_picture(path: Path) -> bool:
    """Whether it is an SVG, PNG, GIF or HTML file that `export` made, and so can make again."""
    if path.suffix.lower() not in (".svg", ".png", ".gif", ".html"):
        return False
    with path.open("rb") as file:
        header = file.read(2048)
    # Inkscape keeps the metadata of a picture that it edits, and adds its own.
    return GENERATOR.encode() in header and b"xmlns:inkscape" not in header


def export(
    scene: Scene,
    extension: str,
    compare: str | None = None,
    *,
    pins: Pins = (),
    start_map: Cost | None = None,
    window: Window | None = None,
) -> bytes:
    """The file's contents. Matplotlib loads only when a picture is asked for.

    `compare` names a method to pin first, at the scene's epsilon.
    `start_map` names the cost that a picture is to show from every start, if any.
    `window` is the part of the plane to show, in place of the whole.
    """
    pins = distinct([*comparison(compare, scene.method), *pins])
    if extension == "json":
        return SceneFile(scene, pins, start_map).to_json().encode()
    if extension == "py":
        return script(scene).encode()
    if extension == "html":
        return offline.page(scene, pins, start_map, window).encode()
    solved = SolvedScene.of(scene, pins)
    if extension == "csv":
        return tables.to_csv(tables.iterates(solved)).encode()
    if extension == "tex":
        return tikz.document(solved).encode()
    from apdr.figures.picture import gif, picture

    if extension == "gif":
        return gif(solved, start_map, window=window)
    return picture(solved, extension, start_map, window=window)

"""`apdr site`: write the app as static files."""

import re
from pathlib import Path

import click

from apdr.cli.lesson import check_before_serving
from apdr.cli.shared import BadInput, warn

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--lesson", "lessons", type=_FILE, multiple=True, help="Add this lesson. May be repeated."
)
@click.option(
    "--runtime", type=_FILE, help="Pyodide's archive from `npm pack`, for a machine without npm."
)
@click.option("--url", help="Where the site will be. Link previews need it to show a picture.")
def site(folder: Path, lessons: tuple[Path, ...], runtime: Path | None, url: str | None) -> None:
    """Write a site that any file server can host. Its Python runs in the visitor's browser.

    FOLDER must be new, empty, or a site that this command made.
    """
    from apdr.site.build import build_site
    from apdr.site.errors import SiteError
    from apdr.site.stored import LessonFile

    if url is not None and not re.fullmatch(r"https?://[^\s/?#][^\s?#]*", url):
        raise BadInput("--url must be a folder's address, such as https://example.org/apdr/.")
    for path in lessons:
        check_before_serving(path)
    files = [LessonFile(path.stem, path.read_bytes()) for path in lessons]
    try:
        size = build_site(folder, files, runtime, warn, url)
    except SiteError as error:
        raise BadInput(str(error)) from None
    name = click.format_filename(folder)
    click.echo(f"Wrote a site of {size / 1e6:.1f} MB to {name}. To try it, run this there:")
    click.echo("  python3 -m http.server --bind 127.0.0.1")

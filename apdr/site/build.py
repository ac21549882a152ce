"""`apdr site`: gather a site's files, and write them."""

import hashlib
import importlib.util
import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from apdr.canvas import sources
from apdr.site import archives, runtime
from apdr.site.articles import add_link_preview
from apdr.site.document import document, title
from apdr.site.errors import SiteError
from apdr.site.folder import earlier_files, write_site
from apdr.site.learn import add_katex
from apdr.site.licences import licences
from apdr.site.pages import PAGES
from apdr.site.stored import Build, LessonFile


def build_site(
    folder: Path,
    lessons: Sequence[LessonFile] = (),
    archive: Path | None = None,
    tell: Callable[[str], object] = lambda _: None,
    url: str | None = None,
) -> int:
    """Returns the site's size in bytes. Raises SiteError or OutputError.

    `archive` is Pyodide's. `url` is where the site will be, for the picture in link previews.
    """
    try:
        earlier_files(folder)  # a refusal should not wait for the downloads
        fetched = runtime.fetch(archive, tell)
        files, name = site_files(archives.python_files(fetched, tell), lessons, url)
        files = {"licences.txt": licences(fetched).encode("utf-8-sig"), **files}
        write_site(folder, files, name, tell)
    except OSError as error:
        raise SiteError(f"Cannot use {error.filename or folder}: {error.strerror}.") from None
    return sum(map(len, files.values()))


def site_files(
    python: Mapping[str, bytes], lessons: Sequence[LessonFile] = (), url: str | None = None
) -> tuple[dict[str, bytes], str]:
    """The files by path, with the pages last, and a name for this build of them."""
    build = Build(lessons)
    script = f'(() => {{"use strict";\n{sources.bundle("site")}host.start(css);\n}})();\n'
    worker = f"{sources.bundle('worker')}host.serve();\n"
    # To a server, .gz may mean that the browser is to decompress the file.
    downloads = {"worker": ("worker.js", worker.encode())}
    downloads |= {name: (f"{name}.bin", contents) for name, contents in python.items()}
    site = {
        "script": build.add("site.js", script.encode()),
        "katex": add_katex(build),
        "python": {
            name: {"path": build.add(file, contents), "bytes": len(contents)}
            for name, (file, contents) in downloads.items()
        },
        "pages": [
            {
                "name": page.name,
                "path": page.path,
                "title": title(page),
                "data": build.add_json(page.name.lower(), page.stored(build)),
            }
            for page in PAGES
        ],
    }
    style = _font(build) + sources.text("site/page/page.css")
    name = hashlib.sha256(json.dumps([site, style]).encode()).hexdigest()[:12]
    preview = (f"{url.rstrip('/')}/" if url else "") + add_link_preview(build)
    manifest = site | {"build": name}
    pages = {
        f"{page.path}index.html": document(page, PAGES, style, manifest, preview).encode()
        for page in PAGES
    }
    return build.files | {".nojekyll": b""} | pages, name


def _font(build: Build) -> str:
    """The app's font, which Streamlit carries. Without it, the system's is used."""
    streamlit = importlib.util.find_spec("streamlit")
    if streamlit is None or streamlit.origin is None:
        return ""
    for path in Path(streamlit.origin).parent.glob("static/static/media/SourceSansVF-Upright*"):
        source = build.add("source-sans.woff2", path.read_bytes())
        return (
            f'@font-face {{ font-family: "Source Sans"; src: url({source}); '
            "font-weight: 200 900; font-display: swap; }\n"
        )
    return ""

"""The text in a file, however an editor saved it."""

import codecs
import json
import re
import unicodedata
from collections.abc import Callable

# Mark by mark, normalising a long run of accents takes quadratic time. No language has such runs.
_LONGEST_RUN = 256


def decode(data: bytes, warn: Callable[[str], object]) -> str:
    """Composed, with line feeds alone. Raises ValueError with a sentence if it is not text."""
    if data.startswith((b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise ValueError("The file is a document or an archive, and not plain text.")
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise ValueError(
                f"The file starts as {encoding.upper()} text, but is cut off or damaged."
            ) from None
        text = _mixed(data.removeprefix(codecs.BOM_UTF8))
        warn("The file is not UTF-8, so it was read as Windows-1252. Some letters may be wrong.")
    text = re.sub(r"\r+\n|\r", "\n", re.sub(r"\r{3,}", lambda run: "\n" * len(run[0]), text))
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("The file is not plain text.")
    return composed(text)


def composed(text: str) -> str:
    """In Unicode's form NFC, in linear time."""
    if text.isascii():
        return text
    return re.sub(
        rf"[\0-\x7f]?[^\0-\x7f]{{1,{_LONGEST_RUN}}}",
        lambda run: unicodedata.normalize("NFC", run[0]),
        text,
    )


def _mixed(data: bytes) -> str:
    """UTF-8 where it is valid, as when text was pasted in, and Windows-1252 elsewhere."""
    escaped = data.decode("utf-8", "surrogateescape")
    letters = bytes(range(0x80, 0x100)).decode("cp1252", "replace")
    return escaped.translate(dict(enumerate(letters, start=0xDC80)))

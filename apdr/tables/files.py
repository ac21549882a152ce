"""What a file is, by its contents, and its text in any encoding."""

import json
import re
from itertools import islice

from apdr.tables.model import TableError

_UNPACK, _EXPORT = "Unpack it first.", "Save the table as CSV."
_OTHER_FORMATS = {  # by how they begin
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or has a password. Save it as xlsx or CSV.",
    rb"\x1f\x8b": f"compressed with gzip. {_UNPACK} If it is R’s .rds or .RData, use write.csv.",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": f"a compressed file. {_UNPACK}",
    rb"PAR1[\0-\x1f]": f"a Parquet file. {_EXPORT}",
    rb"ARROW1\0|FEA1\0": f"a Feather file. {_EXPORT}",
    rb"<stata_dta>|[f-s][\x01\x02]\x01\0": "a Stata file. Save it with “export delimited”.",
    rb"\$FL[23]": f"an SPSS file. {_EXPORT}",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": f"a SAS file. {_EXPORT}",
    rb"(?i)(?>(?:\s+|%.*)*)@relation\s": f"an ARFF file, from Weka or OpenML. {_EXPORT}",
    rb"\s*(?:\[\s*[\[{]|\{\s*\")": f"JSON. {_EXPORT}",
    rb"(?i)\s*<(?:!doctype|html|table\b|\?xml)": f"HTML or XML. {_EXPORT}",
    rb"%PDF-": f"a PDF. {_EXPORT}",
    rb"(?s)\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP": "a picture, not a table.",
}
_DAMAGED_SHARE = 0.5  # with less of its non-ASCII text unreadable, a file is still UTF-8
_ENCODING_SAMPLE_WORDS = 2000


def text_of(data: bytes, notes: list[str]) -> bytes:
    """In UTF-8, with one ending on each line. A file of another format is refused by name."""
    for start, kind in _OTHER_FORMATS.items():
        if re.match(start, data.removeprefix(b"\xef\xbb\xbf")):
            raise TableError(f"This is {kind}")
    text = _decoded(data, notes).replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise TableError(f"This is not a table, or is damaged: line {line:,} holds a NUL byte.")
    text = text.replace("\ufeff", "").strip(" \x1a")
    return text.encode() if text.endswith("\n") else text.encode() + b"\n"


def _decoded(data: bytes, notes: list[str]) -> str:
    """Numbers read alike in every code page, so a wrong guess garbles only names."""
    unicode = json.detect_encoding(data)
    try:
        return data.decode(unicode)
    except UnicodeDecodeError:
        if not unicode.startswith("utf-8"):
            raise TableError(f"This is not a table, or is damaged {unicode.upper()}.") from None
    text = data.decode(unicode, "replace")
    if text.count("\ufffd") < _DAMAGED_SHARE * (len(text) - len(text.encode("ascii", "ignore"))):
        notes.append("The file is UTF-8 with some stray bytes, which show as \ufffd.")
        return text
    from charset_normalizer import from_bytes

    matches = re.finditer(rb"[A-Za-z ]{0,20}[\x80-\xff][^\r\n,;\t]{0,80}", data)
    words = islice(matches, _ENCODING_SAMPLE_WORDS)
    guesses = list(from_bytes(b" ".join(dict.fromkeys(word[0] for word in words))))
    plausible = [guess for guess in guesses if guess.chaos <= guesses[0].chaos]
    western = not plausible or any("cp1252" in g.could_be_from_charset for g in plausible)
    single = (g.encoding for g in guesses if not g.encoding.startswith("utf"))
    encoding = "cp1252" if western else next(single, "cp1252")
    notes.append(f"The file is not UTF-8. It was read as {encoding}, so names may look wrong.")
    return data.decode(encoding, "replace")

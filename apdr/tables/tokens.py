"""What one cell is: a number, a word or missing. The patterns suit both `re` and pyarrow."""

import re
import unicodedata
from collections.abc import Sequence

from apdr.tables.model import TableError
from apdr.tables.phrases import listed, quoted

MARKS = {".": ",", ",": "."}  # a decimal mark, and the one that groups thousands beside it
NO_LABEL = r"|na|n/a|nan|null|\?|<na>|#n/a|\.[a-z]?|#[a-z/0]+[!?]"  # with Stata's and Excel's
NO_NUMBER = NO_LABEL + r"|[+-]?inf(?:inity)?|none|n\.a\.|-+|—"
ID_NAME = re.compile(
    r"(?i:(?<![a-z])(?:id|nr|index)(?![a-z])|^(?:no\.?|#|obs|row.?(?:names?)?)$)|[a-z]I[dD]$"
)
UNIT = r"[%$€£¥]|[A-Za-zµμ°][A-Za-z/²³]{0,7}$"
PLAIN = dict(zip("\u2212\u2013\xa0\u202f\u2009\u2019", "--   '", strict=True)) | {"\u200b": ""}
PLAIN |= {chr(0xFEE0 + ord(sign)): sign for sign in "0123456789.,+-"}  # of full width
_TO_PLAIN = str.maketrans(PLAIN)


def number_pattern(mark: str, unit: str) -> str:
    """A number with this decimal mark and unit. Zero needs no unit, and (5) is −5."""
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{MARKS[mark]} '][0-9]{{3}})+|[0-9]+)"
    digits = rf"(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    before = rf"(?:{unit}) ?" if unit else ""
    amount = rf"(?:{before}{digits}|{digits} ?(?:{unit}))"
    return rf"^(?:[+-]?{amount}|\({amount}\)|{before}(?:[+-]{digits}|\({digits}\))|0[{mark}]?0*)$"


_NUMBER = re.compile("|".join(number_pattern(mark, f"{UNIT}|") for mark in MARKS))
_MISSING = re.compile(NO_NUMBER, re.IGNORECASE)


def is_number(cell: str) -> bool:
    """By either decimal mark, and with any unit."""
    return bool(_NUMBER.match((cell if cell.isascii() else cell.translate(_TO_PLAIN)).strip()))


def is_word(cell: str) -> bool:
    """Whether the cell is neither a number nor missing."""
    return not is_number(cell) and not _MISSING.fullmatch(cell.strip())


def spelling(text: str) -> str:
    """A name or a label, less what cannot be seen: spacing and invisible marks."""
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_TO_PLAIN)
    return " ".join(plain.split())


def comparison_key(text: str) -> str:
    """Its spelling, less the case too."""
    return spelling(text).casefold()


def find(wanted: str, among: Sequence[str], noun: str) -> int:
    """The place of a name that the user gave. One in the same case comes first."""
    for key in (spelling, comparison_key):
        if key(wanted) in (keys := [key(name) for name in among]):
            return keys.index(key(wanted))
    choices = listed([quoted(name) for name in among]) or "none"
    raise TableError(f"There is no {noun} {quoted(wanted)}. There are: {choices}.")

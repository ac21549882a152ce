"""Numbers as students type them. Nothing is evaluated."""

import re
import unicodedata
from fractions import Fraction

from apdr.lessons import limits

_SIGNS = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u2044\u2215", "/")
    | {"\u066b": ".", "\u3002": ".", "\u2019": "'", "\u066c": "'"}
)
_SUPERSCRIPTS = "[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+"
_VULGAR_FRACTION = "[¼-¾⅐-⅞]"
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[\d.,](?:[\d.,' ]*[\d.,])?)"
    r"(?: ?(?:e|[x×*·⋅] ?10 ?\^) ?(?P<power>[-+]?\d+))?",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"([1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_ADVICE = "Write one number, such as 0.25, 1e-3 or 1/3."


def read_number(text: str) -> Fraction:
    """The exact value. A ValueError says, to the student, why there is none.

    A comma or a point may be the decimal mark. So 1,000 could be two numbers, and is refused.
    """
    if len(text) > limits.NUMBER_CHARACTERS:
        raise ValueError(f"That is too long. {_ADVICE}")
    top, slash, bottom = _plain(text).partition("/")
    if not slash:
        return _decimal(top)
    if (divisor := _decimal(bottom)) == 0:
        raise ValueError("That divides by zero.")
    return _decimal(top) / divisor


def is_right(text: str, number: float, within: float) -> bool:
    """Whether the text is a number near enough. The floats count as the decimals that they show."""
    try:
        value = read_number(text)
    except ValueError:
        return False
    return abs(value - Fraction(str(number))) <= Fraction(str(within))


def _plain(text: str) -> str:
    # Normalising would run these into the digits before them: 10² would be 102.
    text = re.sub(_SUPERSCRIPTS, r"^\g<0>", text)
    text = re.sub(rf"(?<=\d)\s*(?={_VULGAR_FRACTION})", "+", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    visible = (c for c in text if unicodedata.category(c) != "Cf")
    text = "".join(str(unicodedata.decimal(c, c)) for c in visible)
    return " ".join(text.split()).lstrip("=≈~ ")


def _decimal(text: str) -> Fraction:
    match = _NUMBER.fullmatch(re.sub(r"^([-+]?)10\^", r"\g<1>1e", text.strip()))
    if match is None:
        raise ValueError(f"That is not a number. {_ADVICE}")
    power = int(match["power"] or 0)
    if abs(power) > limits.EXPONENT:
        raise ValueError(f"The exponent must lie between -{limits.EXPONENT} and {limits.EXPONENT}.")
    return Fraction(match["sign"] + _with_point(match["digits"])) * Fraction(10) ** power


def _with_point(digits: str) -> str:
    """With a point as the decimal mark, and no groups of thousands."""
    if doubt := re.fullmatch(r"([1-9]\d{0,2}),(\d{3})", digits):
        whole, rest = doubt.groups()
        raise ValueError(
            f"{digits} can be read in two ways. Write {whole}{rest} or {whole}.{rest}."
        )
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"\d*[.,]\d+\.", digits):  # a sentence's full stop
        return _with_point(digits[:-1])
    if grouped := _GROUPED.fullmatch(digits):
        return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    raise ValueError(f"That is not a number. {_ADVICE}")

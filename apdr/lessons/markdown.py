"""The Markdown parser: CommonMark with tables and mathematics, no HTML, and bounded work."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, table
from markdown_it.rules_inline import StateInline
from mdit_py_plugins.dollarmath import dollarmath_plugin

from apdr.lessons import limits

_CLOSING = {"$$": "$$", "\\[": "\\]", "\\(": "\\)"}
_ENVIRONMENT = re.compile(r"\\begin(\{(?:equation|align|alignat|gather)\*?\})")
_DOLLARS = re.compile(r"(?<![\d\\])\$(?=\S)[^$\n]*(?<=\S)\$(?!\d)")
_BAR = "\0"  # stands for a formula's | while a table is cut into cells; no parsed text has one
_CITATION = re.compile(r"[\d,\s\u2013-]*")  # editors write [1] as \[1\]


class LimitError(Exception):
    """`row` counts from the first line that the parser was given."""

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


class Parser(MarkdownIt):
    """For one lesson: it counts its steps, and raises LimitError past the limit."""

    def __init__(self) -> None:
        options = {"store_labels": True, "inline_definitions": True, "maxNesting": 24}
        super().__init__("js-default", options)
        self._steps = 0
        self._tokens_seen = 0
        self._without_bars = ("", "")  # a source, and the same with _BAR in its formulas
        self.use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
        self.core.ruler.disable("inline")  # prose.py does that, a paragraph at a time
        interrupts = ["paragraph", "reference", "blockquote", "list"]
        self.block.ruler.at("math_block", _display_math, {"alt": interrupts})
        self.block.ruler.at("table", self._table, {"alt": ["paragraph", "reference"]})
        self.block.ruler.before("table", "limits", self._limit_block, {"alt": interrupts})
        self.inline.ruler.before("escape", "math_brackets", _bracketed_math)
        self.inline.ruler.after("text", "limits", self._limit_inline)

    def validateLink(self, url: str) -> bool:
        """Every link is parsed. prose.py decides which stay links."""
        return True

    def spend(self, steps: int, row: int | None = None) -> None:
        """Count work against the lesson's limit."""
        self._steps += steps
        if self._steps > limits.MARKUP:
            raise LimitError("The lesson has too much markup. Divide it into several.", row)

    def _table(self, state: StateBlock, row: int, end: int, silent: bool) -> bool:
        """Markdown's rule, except that a bar in a formula is mathematics, and ends no cell."""
        source, first_token = state.src, len(state.tokens)
        if self._without_bars[0] is not source:
            self._without_bars = source, _DOLLARS.sub(lambda m: m[0].replace("|", _BAR), source)
        state.src = self._without_bars[1]
        is_table = table(state, row, end, silent)
        state.src = source
        for token in state.tokens[first_token:]:
            token.content = token.content.replace(_BAR, "|")
        return is_table

    def _limit_block(self, state: StateBlock, row: int, end: int, silent: bool) -> bool:
        # A table can make many tokens in one step.
        self.spend(1 + max(len(state.tokens) - self._tokens_seen, 0) // 3, row)
        self._tokens_seen = len(state.tokens)
        if state.level > 2 * limits.NESTING:  # a list and its item are a level each
            raise LimitError(f"Lists and quotations go at most {limits.NESTING} deep.", row)
        return False

    def _limit_inline(self, state: StateInline, silent: bool) -> bool:
        self.spend(1)
        return False


def _display_math(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """From $$ or \\[ at the start of a line to its closing mark at the end of one.

    An environment such as align needs no marks, as in LaTeX.
    Unlike the plugin's rule it may interrupt a paragraph, and it looks only so far ahead.
    """
    start = state.bMarks[first] + state.tShift[first]
    environment = _ENVIRONMENT.match(state.src, start)
    opening = environment[0] if environment else state.src[start : start + 2]
    if not (environment or opening in ("$$", "\\[")) or state.is_code_block(first):
        return False
    ending = f"\\end{environment[1]}" if environment else _CLOSING[opening]
    rows = []
    for row in range(first, min(end, first + limits.FORMULA_LINES)):
        if state.isEmpty(row):
            return False
        begin = start + len(opening) if row == first else state.bMarks[row] + state.tShift[row]
        text, closing, rest = state.src[begin : state.eMarks[row]].partition(ending)
        rows.append(text.rstrip())
        if closing:
            tex = "\n".join(rows)
            if rest.strip() or not _is_formula(opening, tex):
                return False
            if environment:
                tex = opening + tex + ending
            if not silent:
                token = state.push("math_block", "math", 0)
                token.content, token.map, state.line = tex, [first, row + 1], row + 1
            return True
    return False


def _bracketed_math(state: StateInline, silent: bool) -> bool:
    """LaTeX's \\(…\\) and \\[…\\]."""
    opening = state.src[state.pos : state.pos + 2]
    if opening not in ("\\(", "\\["):
        return False
    start = state.pos + 2
    reach = min(state.posMax, start + 2 * limits.FORMULA_CHARACTERS)
    end = state.src.find(_CLOSING[opening], start, reach)
    if end < 0 or not _is_formula(opening, state.src[start:end]):
        return False
    if not silent:
        token = state.push("math_inline" if opening == "\\(" else "math_inline_double", "math", 0)
        token.content = state.src[start:end]
    state.pos = end + 2
    return True


def _is_formula(opening: str, tex: str) -> bool:
    return bool(tex.strip()) and not (opening == "\\[" and _CITATION.fullmatch(tex))

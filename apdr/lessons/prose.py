"""Markdown as a tree of plain values, with only the links that are safe to follow."""

import re
import unicodedata
from collections import ChainMap
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager
from typing import Any, NamedTuple
from urllib.parse import unquote

from markdown_it.token import Token

from apdr.lessons import limits
from apdr.lessons.errors import Findings, quoted
from apdr.lessons.markdown import LimitError, Parser
from apdr.lessons.model import Json, Node
from apdr.lessons.source import Line

_ALLOWED = re.compile(
    r"(?i:https?://[^/\s]|mailto:)\S*|#\S+|(?:Playground|Learn|Tune|Applications|Paper)(?:\?\S*)?"
)
_HEADINGS = {"h1": "h3", "h2": "h3", "h5": "h4", "h6": "h4"}
_CHARACTERS_A_STEP = 20  # of an address, which one definition can give to many links


class Passage(NamedTuple):
    """Lines whose blocks have been parsed. A private passage is not in the students' copy."""

    lines: list[Line]
    tokens: list[Token]
    references: MutableMapping[str, Any]
    is_private: bool


class Prose:
    """The Markdown of one lesson.

    A link may be defined anywhere, so make every `passage` before asking for any one's `nodes`.
    """

    def __init__(self, findings: Findings) -> None:
        self.stop_links: list[tuple[int, str]] = []  # a line, and the name that it links to
        self._findings = findings
        self._parser = Parser()
        self._references: dict[str, Any] = {}
        self._definitions: list[tuple[str, list[int]]] = []  # a label, and its lines
        self._public_labels: set[str] = set()

    def passage(self, lines: list[Line], *, is_private: bool = False) -> Passage:
        """A link that is defined in a private passage is known only there."""
        references = ChainMap({}, self._references) if is_private else self._references
        text = "".join(f"{line.text}\n" if line.text.strip() else "\n" for line in lines)
        with self._limited(lines):
            tokens = self._parser.parse(text, {"references": references})
            self._parser.spend(len(tokens) // 10)
        for token in tokens:
            if token.type == "definition" and token.map and not is_private:
                numbers = [line.number for line in lines[slice(*token.map)]]
                self._definitions.append((token.meta["id"], numbers))
        return Passage(lines, tokens, references, is_private)

    def nodes(self, passage: Passage) -> list[Node]:
        """Its paragraphs, lists and other blocks."""
        stack: list[list[Node]] = [[]]
        row = 0
        for token in passage.tokens:
            row = token.map[0] if token.map else row
            line = passage.lines[row]
            if token.hidden or token.type == "definition":  # a tight list hides its paragraphs
                continue
            if token.nesting == 1:
                element = self._block_element(token, line.number)
                stack[-1].append(element)
                stack.append(element["children"])
            elif token.nesting == -1:
                stack.pop()
            elif token.type == "inline":
                stack[-1] += self._inline(token.content, passage, row)
            elif token.type == "math_block" or token.info.strip() == "math":  # as on GitHub
                stack[-1].append(self._math(token, line.number))
            elif token.type == "hr":
                stack[-1].append(_element("hr"))
            else:
                code = "\n".join(each.rstrip() for each in token.content.splitlines())
                stack[-1].append(_element("pre", _element("code", code)))
        return stack[0]

    def inline_nodes(self, lines: list[Line]) -> list[Node]:
        """A heading or a choice."""
        text = "\n".join(line.text.strip() for line in lines).strip()
        return self._inline(text, Passage(lines, [], self._references, False), 0)

    def private_definitions(self) -> frozenset[int]:
        """The lines of the definitions that the students' copy does not use."""
        unseen, private = set(self._public_labels), set()
        for label, numbers in self._definitions:
            if label not in unseen:
                private.update(numbers)
            unseen.discard(label)  # only the first definition counts
        return frozenset(private)

    @contextmanager
    def _limited(self, lines: list[Line]) -> Iterator[None]:
        try:
            yield
        except LimitError as error:
            line = lines[min(error.row or 0, len(lines) - 1)].number if lines else None
            self._findings.refuse(line, str(error))

    def _block_element(self, token: Token, line: int) -> Json:
        element = _element(_HEADINGS.get(token.tag, token.tag))
        if token.tag in ("h1", "h2"):
            self._findings.warn(line, "This heading begins no stop. A stop's line starts with ##.")
        if "start" in token.attrs:
            element["start"] = int(token.attrs["start"])
        if "style" in token.attrs:
            element["align"] = str(token.attrs["style"]).removeprefix("text-align:")
        return element

    def _inline(self, text: str, passage: Passage, row: int) -> list[Node]:
        line = passage.lines[row]
        if len(text) > limits.PARAGRAPH_CHARACTERS:
            message = f"A paragraph has at most {limits.PARAGRAPH_CHARACTERS:,} characters."
            self._findings.refuse(line.number, message)
        if re.match(r"##[^#\s]", text):
            self._findings.warn(line.number, "To begin a stop, put a space after ##.")
        with self._limited([line]):
            env = {"references": passage.references}
            tokens = self._parser.inline.parse(text, self._parser, env, [])
            return self._inline_tree(tokens, passage, row)

    def _inline_tree(self, tokens: list[Token], passage: Passage, row: int) -> list[Node]:
        stack: list[list[Node]] = [[]]
        in_link = False
        for token in tokens:
            line = passage.lines[min(row, len(passage.lines) - 1)].number
            row += token.type.endswith("break") + token.content.count("\n")
            if not passage.is_private:
                labelled = [token, *(token.children or [])]
                self._public_labels.update(t.meta["label"] for t in labelled if "label" in t.meta)
            if token.nesting == 1:
                element = self._link(token, line) if token.tag == "a" else _element(token.tag)
                if element is not None:
                    stack[-1].append(element)
                stack.append(stack[-1] if element is None else element["children"])
                if len(stack) > limits.NESTING + 1:
                    raise LimitError(f"Emphasis goes at most {limits.NESTING} deep.")
            elif token.nesting == -1:
                stack.pop()
            else:
                _append(stack[-1], self._leaf(token, line, in_link))
            if token.tag == "a":
                in_link = token.nesting == 1
        return stack[0]

    def _leaf(self, token: Token, line: int, in_link: bool) -> Node:
        if token.tag == "math":
            return self._math(token, line)
        if token.type == "code_inline":
            return _element("code", token.content)
        if token.type == "hardbreak":
            return _element("br")
        if token.type == "softbreak":
            return " "
        if token.type != "image":
            return token.content
        self._findings.warn(line, "Images are not shown. This one's description takes its place.")
        text, address = token.content or "image", str(token.attrs["src"])
        self._parser.spend(len(address) // _CHARACTERS_A_STEP)
        if in_link or not re.match(r"https?://[^/\s]", address, re.IGNORECASE):
            return text
        return _element("a", text) | {"href": address}

    def _link(self, token: Token, line: int) -> Json | None:
        address = str(token.attrs["href"])
        self._parser.spend(len(address) // _CHARACTERS_A_STEP)
        if not _ALLOWED.fullmatch(address):
            kinds = "https://…, mailto:…, #stop or a page of the app"
            self._findings.warn(line, f"{quoted(address)} is shown as text. A link is {kinds}.")
            return None
        if address.startswith("#"):
            address = unquote(address)
            self.stop_links.append((line, address[1:]))
        return _element("a") | {"href": re.sub(r"^\w+:", lambda m: m[0].lower(), address)}

    def _math(self, token: Token, line: int) -> Json:
        if len(token.content) > limits.FORMULA_CHARACTERS:
            message = f"A formula has at most {limits.FORMULA_CHARACTERS:,} characters."
            self._findings.fault(line, message)
        tex = "\n".join(row.strip() for row in token.content.strip().split("\n"))
        return {"math": tex, "display": token.type != "math_inline"}


def _element(tag: str, *children: Node) -> Json:
    return {"tag": tag, "children": list(children)}


def _append(nodes: list[Node], node: Node) -> None:
    if isinstance(node, str) and nodes and isinstance(nodes[-1], str):
        nodes[-1] += node
    elif node:
        nodes.append(node)


def plain_text(nodes: list[Node]) -> str:
    """Without markup, on one line. In mathematics, Greek letters replace their commands."""
    return " ".join("".join(map(_text, nodes)).split())


def _text(node: Node) -> str:
    if isinstance(node, str):
        return "".join(" " if unicodedata.category(c) == "Cc" else c for c in node)
    if "math" in node:
        return _text(re.sub(r"\\(?:var)?([A-Za-z]+)|[{}\\]", _command_text, node["math"]))
    return " " if node["tag"] == "br" else "".join(map(_text, node["children"]))


def _command_text(command: re.Match[str]) -> str:
    name = command[1] or ""
    size = "CAPITAL" if name.istitle() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {size} LETTER {name.replace('ambda', 'amda')}")
    except KeyError:
        return name

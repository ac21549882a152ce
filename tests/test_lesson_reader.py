"""What a lesson's text becomes, however it is written and saved."""

import json
import pickle
import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apdr.content.examples import PRESETS
from apdr.lessons import limits, link
from apdr.lessons.errors import LessonError
from apdr.lessons.handout import students_copy
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import SERVED, shelf
from apdr.scene.link import encode
from tests.lessons import FIXTURES, LESSON, TEXT, by_name, faults, read


def tag(name, *children, **more):
    return {"tag": name, "children": list(children), **more}


def math(tex, display=False):
    return {"math": tex, "display": display}


def figure(block):
    return read(f"## A\n```figure\n{block}\n```").stops[0].figure


def test_format_1():
    seen = json.loads(json.dumps(LESSON.to_json()))
    lines, cost, cycle = seen["stops"]
    assert (seen["title"], seen["hasAnswers"]) == ("Méthodes de projection", True)
    assert seen["intro"][0]["children"][1] == tag(
        "a", "the notes", href="https://example.org/notes"
    )
    assert [(stop["name"], stop["label"]) for stop in seen["stops"]] == [
        ("lines", "Lines"),
        ("cost", "Price"),
        ("a-cycle", "A cycle"),
    ]
    _, formula, path, between, rate = lines["parts"]
    assert formula == math(r"\|x^{k+1}\| = \cos\theta\,\|x^k\|.", display=True)
    assert between == tag("p", "Now measure it.")
    assert path["question"]["choices"] == [
        {"text": "In a zig-zag", "label": ["In a zig-zag"], "isRight": False},
        {"text": "In a *spiral*", "label": ["In a ", tag("em", "spiral")], "isRight": True},
    ]
    assert rate["question"] == {
        "id": "rate",
        "isPrediction": False,
        "kind": "number",
        "prompt": [tag("p", "By what factor does its distance shrink?")],
        "choices": [],
        "number": {"value": 0.928, "within": 0.005},
        "goal": None,
        "explanation": None,
    }
    assert cost["figure"] == {
        "scene": PRESETS["opening"].but(title="").model_dump(mode="json"),
        "view": {},
        "change": ["start", "epsilon"],
        "slider": [0.01, 0.5, 0.01],
        "region": False,
        "descent": True,
    }
    assert lines["figure"]["view"] == {"show": "iteration", "compare": "ap"}
    assert cycle["figure"]["view"] == {"pin1": "dr", "k": "3"}
    assert cycle["figure"]["change"] == ["a", "b", "start", "epsilon", "method"]
    assert cycle["parts"][0]["question"]["goal"] == {"cycles": True}
    assert LESSON.warnings == []
    assert pickle.loads(pickle.dumps(LESSON)) == LESSON


SAVED = {
    "BOM and CRLF": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": TEXT.replace("\n", "\r").encode(),
    "CR CR LF": TEXT.replace("\n", "\r\r\n").encode(),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 with no BOM": TEXT.encode("utf-16-be"),
    "cp1252": TEXT.encode("cp1252"),
    "NFD": unicodedata.normalize("NFD", TEXT).encode(),
    "trailing blanks": TEXT.replace("\n", " \n").encode(),
    "tabs": TEXT.replace(" = 0", "\t=\t0").replace("::: ", ":::\t").replace("- [", "-\t[").encode(),
    "no-break spaces": TEXT.replace("number = ", "number\xa0=\xa0")
    .replace("## ", "##\xa0")
    .encode(),
    "other boxes": TEXT.replace("- [x]", "* [X]").replace("- [ ]", "1. []").encode(),
    "other colons": TEXT.replace("::: q", "::::Q").replace("::: e", "  :::E").encode(),
    "Pandoc's": TEXT.replace("::: question why", "::: {.question #why}").encode(),
    "capitals": TEXT.replace("```answer", "``` Answer").replace("```", "~~~").encode(),
    "indented": TEXT.replace("```answer\nnumber", "    ```answer\n    number").encode(),
    "front matter": f"---\ntitle: Draft\n# a comment\n---\n{TEXT}".encode(),
    "closed headings": TEXT.replace(" {#cost}", " ## {#cost}").rstrip().encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_files_as_editors_save_them(way):
    lesson = read_lesson(SAVED[way])
    assert lesson == LESSON
    assert read(students_copy(lesson)) == read(students_copy(LESSON))


@pytest.mark.parametrize(
    ("text", "children"),
    [
        ("$5 and $6, or $x$", ["$5 and $6, or ", math("x")]),
        (r"\(a_1\) \[b_1\] \[1\]", [math("a_1"), " ", math("b_1", True), " [1]"]),
        ("<script>a</script> &lt;", ["<script>a</script> <"]),
        ("a<!-- b\n\n## c -->d `<!-- e -->`", ["ad ", tag("code", "<!-- e -->")]),
        ("a  \nb\nc ~~d~~", ["a", tag("br"), "b c ", tag("s", "d")]),
        ("[a](javascript:b()) [c](//d.example) [e](Tune/../f) [g](data:,h)", ["a c e g"]),
        ("[a](Tune?s=1)[b](#a)", [tag("a", "a", href="Tune?s=1"), tag("a", "b", href="#a")]),
        ("![a](https://b.example/c)![d](e.png)", [tag("a", "a", href="https://b.example/c"), "d"]),
        ("[![a](http://b.example)](mailto:c)", [tag("a", "a", href="mailto:c")]),
    ],
)
def test_a_paragraph(text, children):
    assert read(f"## A\n{text}").stops[0].parts == [tag("p", *children)]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("a\n$$\nb\n- c\n$$", [tag("p", "a"), math("b\n- c", True)]),
        ("```math\na\n```", [math("a", True)]),
        ("3. a\n\n---", [tag("ol", tag("li", "a"), start=3), tag("hr")]),
        ("> ###### a", [tag("blockquote", tag("h4", "a"))]),
        (
            "````md\n## B\n:::\n```answer\n```\n<!--\n````",
            [tag("pre", tag("code", "## B\n:::\n```answer\n```\n<!--"))],
        ),
        ("|a|\n|-:|", [tag("table", tag("thead", tag("tr", tag("th", "a", align="right"))))]),
    ],
)
def test_blocks(text, parts):
    assert read(f"## A\n{text}").stops[0].parts == parts


def test_names_and_labels():
    lesson = read("## Small $\\varepsilon$\n## B\n## B\n## C {#b}\n## D {#thin_one}\n## ?")
    assert list(by_name(lesson)) == ["small-ε", "b-2", "b-3", "b", "thin_one", "stop"]
    assert [stop.label for stop in lesson.stops] == ["Small ε", "B", "B", "B", "Thin one", "?"]
    assert lesson.title == "Small ε"


def test_a_figure_from_an_example_or_a_link():
    assert figure('example = "zigzag"').view == {"show": "projection", "k": "4"}
    assert figure('example = "cycle"').slider == (0, 2.2, 0.005)
    word = encode(PRESETS["spiral"])
    for address in (f"s={word}&map=on", f"?s={word}&amp;map=on", f"http://a/b?map=on&s={word}#c"):
        found = figure(f'link = "{address}"')
        assert (found.scene, found.view) == (PRESETS["spiral"], {"map": "on"})


PIECES = [*TEXT.splitlines(), "<!--", "-->", "```", ":::", "> ", "$$", "[scene.a]", "change = [[]]"]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 95), st.integers(0, 1), st.sampled_from(PIECES))))
def test_an_edited_lesson_is_read_or_has_faults(edits):
    lines = TEXT.splitlines()
    for place, replaced, piece in edits[:3]:
        lines[place : place + replaced] = [piece]
    try:
        lesson = read("\n".join(lines))
    except LessonError as error:
        assert all(line is None or 1 <= line <= len(lines) for line, _ in error.faults)
    else:
        copy = students_copy(lesson)
        assert not read(copy).has_answers
        assert "0.928" not in copy
        assert students_copy(read(copy)) == copy


def test_links():
    assert link.decode((FIXTURES / "lesson-1.link").read_text()) == TEXT.encode()
    word = link.encode(TEXT)
    assert word.isalnum()
    for broken, cause in (
        (word[:-9], "cut off after .* of its lesson"),
        (f"{word[:40]}!{word[40:]}", "damaged"),
        (link.encode(" " * 5_000_000), "over 500 kB"),
    ):
        with pytest.raises(LessonError, match=cause):
            link.decode(broken)


def test_a_served_file_comes_first_and_is_read_afresh(tmp_path, monkeypatch):
    assert list(shelf()) == ["apdr", "homework"]
    path = tmp_path / "week.md"
    monkeypatch.setenv(SERVED, str(path))
    assert list(shelf()) == ["served", "apdr", "homework"]
    ((_, message),) = faults(shelf()["served"])
    assert "cannot be read" in message
    assert "week.md" not in message
    path.write_bytes(b"a" * 2 * limits.FILE_BYTES)
    assert len(shelf()["served"]) == limits.FILE_BYTES + 1


def test_what_each_part_imports():
    code = (
        "import sys; from apdr.lessons import goals, limits, link, marking, numbers, shelf\n"
        "assert 'markdown_it' not in sys.modules\n"
        "from apdr.lessons import check, handout, reader\n"
        "assert not {'scipy', 'pandas', 'charset_normalizer'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_bar_in_a_formula_ends_no_cell():
    rows = "| $|x|$ | price |\n|---|---|\n| $\\|P_B P_A\\|$ | a \\| b |\n| $5 | $6 |\n"
    ((head, body),) = (part["children"] for part in read(f"## A\n\n{rows}").stops[0].parts)
    cells = [
        [c["children"] for c in row["children"]] for row in head["children"] + body["children"]
    ]
    assert cells == [
        [[{"math": "|x|", "display": False}], ["price"]],
        [[{"math": r"\|P_B P_A\|", "display": False}], ["a | b"]],
        [["$5"], ["$6"]],
    ]


def test_an_environment_needs_no_dollars():
    tex = "\\begin{align*}\na &= b \\\\\n&= c\n\\end{align*}"
    parts = read(f"## A\n\nSo\n{tex}\nholds.\n").stops[0].parts
    assert parts == [tag("p", "So"), {"math": tex, "display": True}, tag("p", "holds.")]

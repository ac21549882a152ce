"""Scene files as people save them, and the fixtures that every version must open."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apdr.scene import limits, link
from apdr.scene.errors import SceneError
from apdr.scene.model import Scene
from apdr.scene.reader import read_scene

FIXTURES = Path(__file__).parent / "fixtures"
TEXT = (FIXTURES / "format-1.json").read_text("utf-8")
CLEAN = read_scene(TEXT.encode())


@pytest.mark.parametrize("name", ["format-1", "format-1-every-key"])
def test_format_1_opens_whole(name):
    """Never edit these fixtures: they stand for files and links that people hold."""
    data = (FIXTURES / f"{name}.json").read_bytes()
    for scene in (read_scene(data), link.decode((FIXTURES / f"{name}.link").read_text())):
        read = scene.model_dump(mode="json")
        assert {key: read[key] for key in json.loads(data)} == json.loads(data)


def test_format_1_keeps_its_defaults_and_its_run():
    assert Scene(a=CLEAN.a, b=CLEAN.b, start=(0, 0)).options() == {
        "method": "apdr",
        "epsilon": 0.245,
        "delta": None,
        "tolerance": 1e-6 * 2,  # of the larger radius
        "max_iterations": 1000,
        "first_inner_tolerance": None,
        "stop_at_proof": False,
        "inner": "auto",
        "max_inner_iterations": 1000,
        "max_oracle_calls": 250_000,
    }
    assert CLEAN.solve().iterations == 10


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings(encoding, newline):
    assert read_scene(TEXT.replace("\n", newline).encode(encoding)) == CLEAN


@pytest.mark.parametrize(("title", "encoding"), [("Эллипс", "cp1251"), ("表", "cp932")])
def test_other_code_pages_give_the_same_run_and_a_warning(title, encoding):
    warnings = []
    scene = read_scene(TEXT.replace("Two sets, café", title).encode(encoding), warnings.append)
    assert scene.but(title=CLEAN.title) == CLEAN
    assert "not UTF-8" in warnings[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"epsilon"', '" Epsilon "'),
        ('"semi_axes"', '"SemiAxes"'),
        ('"center"', '"CENTRE"'),
        ('"a"', '"A"'),
        ('"a"', '"\N{FULLWIDTH LATIN SMALL LETTER A}"'),
        ('"ellipse"', '" ELLIPSE"'),
        ('"half_space"', '"Half-Plane"'),
        ("0.245", '" 0.245 "'),
        ("-45", '"−45"'),
        ('"format": 1', '"format": "1"'),
        ('"format": 1,', ""),
        (": [0, 0]", ':\u00a0["0",\t"0.0"]'),
        ('"start"', '"max_iterations": "1000", "stop_at_proof": " False", "start"'),
    ],
)
def test_spellings(old, new):
    assert old in TEXT
    assert read_scene(TEXT.replace(old, new).encode()) == CLEAN


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"epsilon"', '"epsilom"', 'unknown key "epsilom"; did you mean "epsilon"?'),
        ('"center"', '"centr"', 'a: unknown key "centr"; did you mean "center"?'),
        ('"ellipse"', '"blob"', 'a: unknown kind "blob"'),
        ('"kind": "ellipse",', "", 'a: needs a "kind"'),
        ('"start": [-1, 1.5],', "", "start: this key is required"),
        ("[-1, 1.5]", "[-1, NaN]", "start[1]: must be a finite number, not NaN"),
        ("[-1, 1.5]", "[-1, 1, 5]", "start: must be a list of two numbers"),
        ("[-1, 1.5]", "[1e10, 0]", "start[0]: must be at most 1e+09"),
        ("[-1, 1.5]", f"[{'9' * 5000}, 0]", "start[0]: must be"),
        ("[2, 0.2]", "[2, 0]", "a.semi_axes[1]: must be at least 1e-09, not 0"),
        ("[-1, 0]", "[0, 0]", "b: normal must not be zero"),
        ("[-1, 0]", "[1e-300, 0]", "b: offset puts the edge"),
        ("0.245", "-1", "epsilon: must be at least 0"),
        ("0.245", "true", "epsilon: must be a number, not true"),
        ("0.245", '"0,245"', "write it with no comma"),
        ("0.245", '0.2, "EPSILON": 0.3', 'The key "epsilon" is given twice'),
        ("0.245", '0.2, "max_iterations": 1e9', "max_iterations: must be at most 10000"),
        ("0.245", '0.2, "method": "magic"', "method: must be one of"),
        ("0.245", "[" * 20 + "]" * 20, "nested more than 8 deep"),
        ("0.245", "[" * 100_000, "nested more than 8 deep"),
        ('"format": 1', '"format": 2, "c": 3', "format 2, newer"),
        ("café", "x" * 300, "title: has 310 characters"),
        ("café", "x" * limits.FILE_BYTES, "over 256 kB"),
        ("10}", "10", "may be cut off"),
        ("10}", "10,}", "a comma is followed by nothing"),
        ('"start"', "“start”", "line 4, column 2: JSON needs straight double quotes"),
        (TEXT, f"```json\n{TEXT}```", "Markdown backticks"),
        (TEXT, " ", "empty"),
        (TEXT, "[]", "A scene is a JSON object"),
    ],
    ids=lambda value: value[:24],
)
def test_errors_name_the_place_and_the_cause(old, new, message):
    with pytest.raises(SceneError) as caught:
        read_scene(TEXT.replace(old, new).encode())
    assert message in str(caught.value)


def test_too_many_corners():
    fields = json.loads(TEXT) | {"a": {"kind": "polygon", "points": [[0, 0]] * 201}}
    with pytest.raises(SceneError, match=r"a\.points: has 201 entries; the limit is 200"):
        read_scene(json.dumps(fields).encode())


def opens_or_explains(data):
    try:
        scene = read_scene(data)
    except SceneError as error:
        assert 0 < len(str(error).encode()) < 1500
    else:
        assert read_scene(scene.to_json().encode()) == scene
        json.dumps(scene.but(max_iterations=20).solve().to_dict(), allow_nan=False)


anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(st.characters()),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)


@settings(max_examples=400)
@given(st.data(), anything)
def test_fuzz_values(data, value):
    holder = fields = CLEAN.model_dump(mode="json")
    key = data.draw(st.sampled_from(list(fields)))
    while isinstance(holder[key], dict | list) and data.draw(st.booleans()):
        inner = holder[key]
        keys = list(inner) if isinstance(inner, dict) else [0, 1]
        holder, key = inner, data.draw(st.sampled_from(keys))
    holder[key] = value
    opens_or_explains(json.dumps(fields).encode())


@settings(max_examples=400)
@given(
    st.integers(0, 300),
    st.integers(0, 9),
    st.binary(max_size=6),
    st.sampled_from(["utf-8", "utf-16"]),
)
def test_fuzz_bytes(place, cut, junk, encoding):
    data = TEXT.encode(encoding)
    opens_or_explains(data[:place] + junk + data[place + cut :])


def test_a_scene_keeps_the_formats_tolerance():
    huge = {"kind": "ellipse", "center": [0, 0], "semi_axes": [1e7, 1]}
    scene = Scene(a=huge, b=huge | {"center": [0, 2]}, start=(3e6, 5), method="dr")
    assert (scene.solve().tolerance, scene.solve().iterations) == (10, 1)

"""The browser's Python gives the native answers, and lacks no module that any input needs."""

import ast
import base64
import itertools
import json

import numpy as np
import pytest

from apdr.content.examples import OPENING, PRESETS
from apdr.lessons.shelf import shelf
from apdr.paper.comparison import ALLOWED_DEVIATION
from apdr.paper.experiments import EXPERIMENTS
from apdr.session.exports import EXPORTS
from apdr.session.jobs import InPlace
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.site.own_files import own_files
from apdr.solver.methods.catalogue import METHODS
from tests import test_links, test_scene_files
from tests.site.helpers import ask, in_python, new_session
from tests.test_numpy_alone import ABSENT, nearly_parallel, pairs, run

PUBLISHED = [each for experiment in EXPERIMENTS.values() for each in experiment.runs]
GRID = {"window": [[-2, -2], [2, 2]], "columns": 2, "rows": 2}
ONLY_ELSEWHERE = {*ABSENT, "anywidget", "traitlets", "distributed"}


@pytest.fixture
def post(running):
    return new_session(running)


def native(message):
    return json.loads(json.dumps(Session(SceneState(OPENING), InPlace()).handle(message).result()))


def encoded(data):
    return base64.b64encode(data).decode()


def cases(module, *names):
    """The values of these parameters, in every test of the module that begins with them."""
    return [
        values[: len(names)]
        for test in vars(module).values()
        for mark in getattr(test, "pytestmark", [])
        if mark.name == "parametrize" and tuple(mark.args[0][: len(names)]) == names
        for values in mark.args[1]
    ]


def test_the_twelve_published_runs(post):
    assert len(PUBLISHED) == 12
    for published in PUBLISHED:
        report = post(run(published.scene()))["report"]
        rows = np.frombuffer(base64.b64decode(report["trace"])).reshape(-1, 7)
        assert len(rows) == published.iterations
        for ours, theirs in ((rows[:, :2], published.x), (rows[:, 6], published.gaps)):
            assert np.abs(ours[: len(theirs)] - theirs[: len(ours)]).max() <= ALLOWED_DEVIATION


def test_every_pair_of_sets_by_every_method_and_from_inside(post):
    views = itertools.cycle([(0, "a"), (1, "a"), (2, "b")])
    methods = itertools.cycle(METHODS)
    scenes = [scene.but(method=next(methods)) for gap in (0.5, -0.3) for _, scene in pairs(gap)]
    for scene in [*scenes, *PRESETS.values()]:
        k, side = next(views)
        reply = post(run(scene, closeup={"k": k, "side": side}))
        assert (reply["error"], reply["report"]["verdict"]) == (None, scene.solve().verdict), scene
    for scene in nearly_parallel():
        assert post(run(scene.but(max_iterations=5)))["error"] is None


def test_every_kind_of_set_can_be_made_tangent_and_studied(running):
    for name, scene in pairs(0.5):
        post = new_session(running)
        scene = scene.but(max_iterations=3)
        assert post(run(scene, action={"tangent": True}))["revision"] > 0, name
        for kind in ("curve", "map") if name.startswith("line") else ():
            request = {"id": "1", "kind": kind, "scene": scene.brief(), "offset": 0} | GRID
            assert post({"study": request})["study"]["status"] == "done", name


@pytest.mark.parametrize("extension", sorted({*EXPORTS} - {"svg", "png", "gif"}))
def test_an_export(post, extension):
    scene = OPENING.but(max_iterations=3, title="Эллипс & <b>")
    request = {"id": "1", "extension": extension, "scene": scene.brief(), "map": "iterations"}
    message = {"file": request | {"pins": [{"method": "ccrm"}]}}
    ours, theirs = (
        base64.b64decode(send(message)["file"]["part"]["contents"]) for send in (post, native)
    )
    assert ours.count(b"\n") == theirs.count(b"\n")


def test_every_kind_of_file(running):
    text = test_scene_files.TEXT
    files = [text.replace(old, new).encode() for old, new in cases(test_scene_files, "old", "new")]
    assert len(files) > 30
    files += [
        text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    ]
    titles = {"Эллипс": "cp1251", "表": "cp932", "乗": "gbk", "功": "cp950"}
    files += [text.replace("café", title).encode(name) for title, name in titles.items()]
    files += [b"", b"\x89PNG\r\n\x1a\n\0", b"PK\3\4", bytes(range(256)), b"[]", b"{'a': 1}"]
    for data in files:
        message = run(OPENING, action={"open": encoded(data[:256_001])})
        ours, theirs = new_session(running)(message), native(message)
        assert ours["scene"] == theirs["scene"]
        # Python's versions word some faults of JSON differently.
        assert (ours["error"] or "")[:50] == (theirs["error"] or "")[:50]


def test_every_kind_of_bad_link(running):
    view = {"pin1": "?", "k": "-1", "window": "1_2"}
    for word, words in cases(test_links, "word", "message"):
        assert words in ask(running, "links", {"address": view | {"s": word}})["error"]


def test_lessons_can_be_read_and_marked(post):
    answers = json.dumps({"format": 1, "name": "Zoë", "answers": {"x": "1"}}, ensure_ascii=False)
    files = [
        {"name": "a.json", "contents": encoded(data)} for data in (answers.encode("cp1252"), b"{")
    ]
    for name, task in itertools.product(shelf(), ("read", "handout", "mark")):
        message = {"lesson": {"id": "1", "task": task, "source": {"name": name}, "files": files}}
        ours, theirs = (send(message)["lesson"]["part"] for send in (post, native))
        assert ours.keys() == theirs.keys()
        assert ours.get("text") == theirs.get("text")
    broken = "## Caf\xe9 &eacute; <http://b\xfccher.example>\n```figure\nexampel = \n```\n"
    source = {"file": encoded(broken.encode("cp1252"))}
    assert post({"lesson": {"id": "1", "task": "read", "source": source}})["lesson"]["part"][
        "faults"
    ]


def test_every_module_that_apdr_names_can_be_imported(running):
    names = set()
    for path, source in own_files().items():
        for node in ast.walk(ast.parse(source)) if path.endswith(".py") else ():
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                names.add(node.module)
    names = {name for name in names if name.partition(".")[0] not in {"apdr", *ONLY_ELSEWHERE}}
    code = f"import importlib\nfor name in {sorted(names)}: importlib.import_module(name)"
    in_python(running, code)

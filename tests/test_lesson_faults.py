"""Each fault and warning of a lesson, with its line."""

import pickle

import pytest

from apdr.lessons import limits
from apdr.lessons.check import warnings
from apdr.lessons.errors import Fault, LessonError
from tests.lessons import FIGURE, LESSON, TEXT, faults, read


def line_of(text, piece):
    return text[: text.index(piece)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "at", "message"),
    [
        ("within =", "witin =", "witin", 'did you mean "within"'),
        ("accepted_region", "accept_region", "accept_", 'did you mean "accepted_region"'),
        ("example =", "exampel =", "exampel", 'did you mean "example"'),
        ("semi_axes = [2.2", "semi_axis = [2.2", "semi_axis", 'did you mean "semi_axes"'),
        ("[2.2, 0.5]", "[2.2, -1]", "[2.2, -1]", "b.semi_axes[1]: must be at least"),
        ("max_oracle_calls", "max_calls", "max_calls", 'did you mean "max_oracle_calls"'),
        ("tolerance = 1e-3", "show = 'run'", "show = 'run", "above [scene]"),
        ('"spiral"', '"spirl"', "spirl", 'did you mean "spiral"'),
        ('"spiral"', "“spiral”", "“", "straight quotes"),
        ('"spiral"', "spiral", "= spiral", "in quotes"),
        ('["start"]', '["strat"]', "strat", 'did you mean "start"'),
        ("0.928", "0,928", "0,928", "0.5"),
        ("0.928", "nan", "nan", "finite"),
        ("= 0.005", "= -1", "within = -1", "0 or more"),
        ("step = 0.01", "step = 0", "step = 0", "steps"),
        ("?s=v1", "?s=v1a", "link =", "damaged"),
        ("question why", "question RATE", "RATE", "used on line 35"),
        ("question why", "question Total", "Total", "column"),
        ("question why", "question __proto__", "__", "cannot be an ID"),
        (" why\n", " \n", "question \n", "needs an ID"),
        ("{#cost}", "{#lines} ", "{#lines} ", "used on line 7"),
        ("- [ ]", "- [x]", "- [x] In a *", "second tick"),
        ("In a zig-zag", "In  a *spiral*", "- [x]", "twice"),
        ("*spiral*\n:::", "*spiral*", "::: prediction", "never closed"),
        ("0.005\n```", "0.005", "```answer", "never closed"),
        ("week 3. -->", "week 3.", "<!--", "never closed"),
        ("::: explanation\nEach p", "::: explanaton\nEach p", "naton", 'mean "explanation"'),
        ("::: explanation\nEach p", ":: explanation\nEach p", ":: explanation\nEach p", "three"),
        ("::: explanation\nEach p", "> ::: explanation\nEach p", "> :::", "quotation"),
        ("```answer\nn", "```anwser\nn", "anwser", 'did you mean "answer"'),
        ("```answer\nn", "```toml\nn", "toml", "Begin it with ```answer"),
        ("```answer\nn", "> ```answer\nn", "> ```", "quotation"),
        ("Now measure it.", "- [x] This", "This", "outside a question"),
        ("Now measure it.", "number = 3", "number = 3", "outside an ```answer"),
        ("Now measure it.", "```answer \n```", "answer \n", "inside its question"),
        ("Now measure it.", FIGURE, FIGURE, "already has a figure"),
        ("Now measure it.", "::: explanation \n:::", "explanation \n", "of its own"),
        ("Why is that cheaper?", "Why?\n> - [x] So", "So", "outside any other list"),
        ("- [ ] In a zig-zag", "- [ ] A\n- [v] B", "[v]", "Write a choice as"),
        ("In a zig-zag", "In a zig-zag [x]", "zag [x]", "would see this tick"),
        ('["epsilon", "start"]', "[]", "::: question cheap", "lets nothing change"),
        ("question cycle", "prediction cycle", "prediction cycle", "cannot have a goal"),
        ("cycles = true", "cycles = true, max_iterations = 5", "cycles", "No run can meet"),
        ("cycles = true", "cycles = 1", "cycles", "true or false"),
    ],
)
def test_one_mistake_is_one_fault(old, new, at, message):
    text = TEXT.replace(old, new, 1)
    ((line, said),) = faults(text)
    assert message in said
    assert line == line_of(text, at)


def test_all_faults_come_at_once_in_order():
    text = TEXT.replace("within =", "witin =").replace("- [ ]", "- [x]").replace("label", "lable")
    found = faults(text)
    assert [line for line, _ in found] == [line_of(text, p) for p in ("*sp", "witin", "lable")]
    assert pickle.loads(pickle.dumps(LessonError(found))).faults == found
    assert len(faults("## A\n" + ":::\n" * 500)) == limits.FAULTS + 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "empty"),
        (b"# Title", "no stop"),
        (b"PK\x03\x04", "not plain text"),
        ("## A".encode("utf-16")[:-1], "cut off"),
        ("## A\n::: prediction a\nWhat?\n:::", "needs a figure"),
        ("a" * (limits.FILE_BYTES + 1), "500 kB"),
        ("a\n" * (limits.LINES + 1), "lines"),
        ("## A\n" * (limits.STOPS + 1), "stops"),
        ("## A\n" + "::: question a\n:::\n" * (limits.QUESTIONS + 1), "questions"),
        ("## A\n::: question a\n" + "- [ ] a\n" * (limits.CHOICES + 1), "choices"),
        ("## A\n" + "> " * 1000, "deep"),
        ("## A\n" + "*a " * 500 + "a* " * 500, "deep"),
        (f"## A\n${'a' * 5000}$", "formula"),
        ("## A\n" + "[" * 40_000, "paragraph"),
        ("## A\n[a]: https://" + "a" * 20_000 + "\n\n" + "[a] " * 1000, "too much markup"),
        ("## A\n```figure\n" + "a." * 10_000 + "a = 1\n```", "nested"),
        ("## A\n```figure\na = " + "[" * 10_000 + "\n```", "nested"),
    ],
    ids=lambda value: str(value[:16]),
)
def test_refusals(text, message):
    assert message in faults(text)[-1].message


@pytest.mark.parametrize(
    ("old", "new", "at", "message"),
    [
        ("epsilon = 0.05", "epsilon = 0.24", "::: question cheap", "already meets"),
        ("- [x]", "- [ ]", "::: prediction", "No choice is ticked"),
        ("within = 0.005", "", "number =", "no within"),
        ("number = 0.928\nwithin = 0.005", "", "::: question rate", "no number"),
        ("(#a-cycle)", "(#a-cycl)", "#a-cycl", 'did you mean "a-cycle"'),
        ("Now measure it.", "Now\n![it](a.png)", "![it]", "Images"),
        ("Now measure it.", "[it](a.pdf)", "[it]", "shown as text"),
        ("Now measure it.", "Next\n----", "Next", "begins no stop"),
    ],
)
def test_warnings(old, new, at, message):
    assert warnings(LESSON) == []
    text = TEXT.replace(old, new, 1)
    (warning,) = warnings(read(text))
    assert warning == Fault(line_of(text, at), warning.message)
    assert message in warning.message

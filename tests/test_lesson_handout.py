"""The students' copy holds no secret, and all the rest."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from apdr.lessons.handout import students_copy
from tests.lessons import LESSON, TEXT, read

PROSE = [
    "Plain <!-- SECRET --> text with a [link][public].",
    "<!--\n::: question SECRET\n```answer\n\n## SECRET\n-->",
    "[//]: # (SECRET)",
    "[public]: https://example.org/SECRET",
    "[private]: https://example.org/SECRET\n  'SECRET'",
    "- a <!-- SECRET -->\n  - b\n\n> c <!-- SECRET\n> SECRET -->",
    "```python <!-- SECRET -->\n::: shown\n\n\n## shown\n``` <!-- SECRET -->",
    "$$\na <!-- SECRET -->\n$$",
]
ANSWERS = [
    "",
    "- [x] a <!-- SECRET -->\n- [ ] b\n  c",
    "1. [ ] a\n\n   * [X] b\n\nThen.",
    "```answer\nnumber = 98765 # SECRET\nwithin = 0.98765\n```",
    "  ~~~ Answer\n  number = 98765\n  ~~~",
    "```answer\n# SECRET\ngoal = { finishes = true } # SECRET\n```",
]
EXPLANATIONS = [
    "",
    "::: explanation\nSECRET [SECRET][private]\n:::",
    "Between.\n:::: Explanation\n```\nSECRET\n:::\n```\n- [x] SECRET\n::::\nAfter.",
    "::: explanation\n[SECRET]\n\n[SECRET]: https://example.org/SECRET\n:::",
]
OPENING = """---
answer: SECRET
---
[public]: https://example.org

## A [stop][public] <!-- SECRET -->
```figure
example = "opening" # SECRET
label = "No. #1"
```
"""
questions = st.tuples(*map(st.sampled_from, (PROSE, ANSWERS, EXPLANATIONS)))


def without_answers(lesson):
    seen = json.loads(json.dumps(lesson.to_json())) | {"hasAnswers": False}
    for stop in seen["stops"]:
        for question in (part["question"] for part in stop["parts"] if "question" in part):
            question.update(number=None, explanation=None)
            for choice in question["choices"]:
                choice["isRight"] = False
    return seen


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.lists(questions, max_size=4))
def test_planted_secrets(parts):
    text = OPENING + "".join(
        f"\n{prose}\n\n::: question q{i} <!-- SECRET -->\nWhat?\n{answer}\n:::\n{explanation}\n"
        for i, (prose, answer, explanation) in enumerate(parts)
    )
    lesson = read(text)
    copy = students_copy(lesson)
    assert [word for word in ("secret", "98765", "[x]", "<!--") if word in copy.lower()] == []
    assert read(copy).to_json() == without_answers(lesson)
    assert students_copy(read(copy)) == copy


def test_the_copy_is_the_same_whichever_choice_is_right():
    other = TEXT.replace("- [x]", "- [ ]").replace("- [ ] In a zig", "*  [X]  In a zig")
    assert students_copy(read(other)) == students_copy(LESSON)


def test_the_rest_is_as_written():
    kept = iter(TEXT.replace("[x]", "[ ]").splitlines())
    for line in students_copy(LESSON).splitlines():
        assert any(original.startswith(line) for original in kept)

"""What a teacher and a student do on Learn, in the app and on a site."""

import csv
import json

from playwright.sync_api import expect

LESSON = """# Week 3

## Two lines {#lines}

They cross at an angle $\\theta$.

```figure
example = "spiral"
change = ["start"]
```

::: prediction path
How does $x^k$ reach the crossing?

- [ ] In a zig-zag
- [x] In a spiral
:::

::: explanation
Each step turns it about the crossing.
:::

::: question rate
By what factor does its distance shrink?

```answer
number = 0.928
within = 0.005
```
:::

## What accuracy costs {#cost}

```figure
change = ["epsilon"]

[scene]
a = { kind = "ellipse", center = [0, 0], semi_axes = [2.1, 0.7], angle_deg = -20 }
b = { kind = "ellipse", center = [0.8, 0.9], semi_axes = [2.2, 0.5], angle_deg = 145 }
start = [-3, -0.5]
epsilon = 0.05
tolerance = 1e-3
```

::: question cheap
Finish in at most 100 oracle calls.

```answer
goal = { within_theorem = true, max_oracle_calls = 100 }
```
:::

::: question why
Why is that cheaper?
:::
"""


def as_file(text, name="week3.md"):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def choose_lesson(me, text):
    me.page.locator("input[accept^='.md']").set_input_files(as_file(text))


def open_lesson(me, text=LESSON, heading="Two lines"):
    choose_lesson(me, text)
    at_heading(me, heading)
    return me


def at_heading(me, heading):
    expect(me.page.get_by_role("heading", name=heading, exact=True)).to_be_visible()


def from_menu(me, item):
    me.button("Lesson").click()
    me.button(item).click()


def feedback(me, question):
    return me[f"question-{question}"].get_by_role("status")


def predict(me, choice):
    me.page.get_by_role("radio", name=choice).check()
    me.button("Confirm my prediction").click()


def write(me, question, text):
    field = me[f"question-{question}"].get_by_role("textbox")
    field.fill(text)
    field.blur()


def open_answers(me):
    me.page.get_by_role("button", name="Your answers").click()


def hand_in(me, name):
    """The text of the student's file."""
    open_answers(me)
    me.field("Your name").fill(name)
    text = me.download("Download my answers").read_text("utf-8")
    me.button("Close").click()
    return text


def homework_is_set_done_and_marked(teacher, visit_link):
    """`visit_link` opens an address in another browser."""
    from_menu(open_lesson(teacher), "Set as homework…")
    link = teacher.field("Link for students").input_value()
    copy = teacher.download("Download the students’ copy").read_text("utf-8")
    assert not any(secret in copy for secret in ("[x]", "0.928", "Each step turns"))
    teacher.button("Close").click()

    student = visit_link(link)
    student.button("Present").click()
    for _ in range(3):
        student.keyboard.press("PageDown")
    expect(student.canvas_shown()["question-rate"]).to_be_visible()
    expect(student["verdict"]).to_have_count(0)
    student.button("Leave the slides").click()
    predict(student, "In a spiral")
    expect(student["verdict"]).to_be_visible()
    write(student, "rate", "about one")
    expect(feedback(student, "rate")).to_contain_text("number")
    open_answers(student)
    expect(student.text("Still open: 3 (a goal not met), 4.")).to_be_visible()
    expect(student.text("Question 2 would get no mark")).to_be_visible()
    student.button("Close").click()
    write(student, "rate", "0,93")
    expect(feedback(student, "rate")).to_be_empty()
    assert "0.928" not in student.page.locator(".player").inner_text()
    expect(student["remark"]).to_be_hidden()
    expect(student.text("Show the answer").first).to_be_hidden()
    student.button("Next: Cost").click()
    expect(feedback(student, "cheap")).to_contain_text("Not met yet")
    student["epsilon"].fill("0.24")
    expect(feedback(student, "cheap")).to_have_text("Met. This figure is your answer.")
    expect(student["remark"]).to_be_hidden()
    write(student, "why", "=1+1, née")
    assert student.page.url.endswith(f"?stop=cost#{link.partition('#')[2]}")
    honest = hand_in(student, "Zoë")

    cheat = json.loads(honest)
    cheat["answers"]["cheap"]["tolerance"] = 1
    from_menu(teacher, "Mark answers…")
    files = [
        as_file(honest, "1.json"),
        as_file(json.dumps(cheat), "2.json"),
        as_file("{", "10.json"),
    ]
    teacher.page.locator("dialog input[type=file]").set_input_files(files[::-1])
    expect(teacher.text("2 files marked, out of 3. 1 could not be read.")).to_be_visible()
    expect(teacher.text("A locked part was changed: tolerance.")).to_be_visible()
    text = teacher.download("Download the marks").read_text("utf-8-sig")
    header, first, second, broken = csv.reader(text.splitlines())
    assert header == ["file", "name", "path", "rate", "cheap", "why", "total"]
    assert first == ["1.json", "Zoë", "1", "1", "1", "'=1+1, née", "3"]
    assert second == ["2.json", "Zoë", "1", "1", "0", "'=1+1, née", "2"]
    assert (broken[0], broken[1][:11], broken[-1]) == ("10.json", "Broken file", "")

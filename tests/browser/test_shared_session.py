"""Several live figures and their one session, with no server."""

import pytest

# A step is "a asks a1", "a repeats a1", "a leaves" or "python answers a1".
PLAY = """async (steps) => {
  const { SharedSession } = await import("/modules/lesson/shared_session.js");
  const [sent, received] = [[], []];
  const session = new SharedSession(({ request }) => sent.push(request.seq));
  const figures = Object.fromEntries(["a", "b"].map((name) => {
    const life = new AbortController();
    const post = session.join(({ seq }) => received.push(`${name}:${seq}`), life.signal);
    return [name, { post, life }];
  }));
  for (const [who, verb, seq] of steps.map((step) => step.split(" "))) {
    if (verb === "answers") session.receive({ seq });
    else if (verb === "leaves") figures[who].life.abort();
    else figures[who].post({ request: { seq } }, verb === "repeats");
  }
  return [sent.join(" "), received.join(" ")];
}"""


@pytest.mark.parametrize(
    ("steps", "sent", "received"),
    [
        ("python answers b1, python answers a1", "a1 b1 a1", "b:b1 a:a1"),
        ("python answers a1, python answers b1", "a1 b1", "a:a1 b:b1"),
        ("a repeats a2, python answers b1", "a1 b1 a2", "b:b1"),
        ("b leaves, python answers a1", "a1 b1 a1", "a:a1"),
        ("a leaves, python answers b1", "a1 b1", "b:b1"),
    ],
)
def test_a_displaced_request_is_sent_again_if_it_is_still_wanted(blank_page, steps, sent, received):
    played = blank_page().evaluate(PLAY, ["a asks a1", "b asks b1", *steps.split(", ")])
    assert played == [sent, received]

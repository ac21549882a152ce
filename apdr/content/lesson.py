"""The lesson: its words and its scenes. tests/test_lesson.py checks each claim on its scene."""

from dataclasses import dataclass
from typing import Any, Literal

from apdr.content.examples import PRESETS
from apdr.plane.tangent import make_tangent
from apdr.scene.model import Scene

Slider = tuple[float, float, float]  # least and greatest epsilon, and the step
FULL_SLIDER = (0.0, 1.0, 0.005)


@dataclass(frozen=True, kw_only=True)
class Stop:
    """A section of the lesson: text, a scene and a challenge. Its last five fields set the view."""

    name: str
    heading: str
    text: str
    challenge: str
    answer: str
    scene: Scene
    mode: Literal["run", "step", "inside"] = "run"
    slider: Slider | None = FULL_SLIDER
    region: bool = True
    descent: bool = False
    compare: str | None = None


def _ellipse(x: float, y: float, a: float, b: float, angle: float = 0) -> dict[str, Any]:
    return {"kind": "ellipse", "center": [x, y], "semi_axes": [a, b], "angle_deg": angle}


def _scene(title: str, a: object, b: object, start: tuple[float, float], **more: Any) -> Scene:
    fields = {"title": f"Lesson: {title}", "a": a, "b": b, "start": start, "tolerance": 1e-3}
    return Scene.model_validate(fields | more)


_WIDE, _UPRIGHT = _ellipse(0, 0, 1.9, 0.7, -15), _ellipse(2.2, 0.1, 1.3, 0.6, 75)

STOPS = {
    "reflect": Stop(
        name="Reflect",
        heading="Project, reflect, average",
        text=r"""
We want a point that lies in two convex sets, $A$ and $B$. All we can do is **project**: find the
point of one set that is nearest to where we stand.

Douglas–Rachford goes twice as far. From $x^k$ it passes through the projection $y_A^k$ to the
mirror image $r_A$. From there it reflects through $B$ in the same way. The next iterate is
halfway between $x^k$ and that second reflection.

Press play, or step with the arrows, to build each iteration.
""",
        challenge="Drag the start into the overlap of the two sets. What is left of the method?",
        answer=r"""
Nothing moves. A point of a set is its own projection, so both reflections return it, the gap
$\|y_A - y_B\|$ is 0, and the run ends at its first iteration.
""",
        scene=_scene("reflections", _WIDE, _UPRIGHT, (-0.6, 1.7), epsilon=0),
        mode="step",
        slider=None,
    ),
    "shadow": Stop(
        name="Shadow",
        heading="The shadow is the answer",
        text=r"""
These sets touch at a single point. The iterates $x^k$ settle, but not there: they come to rest
outside both sets.

Watch instead the **shadow** $y_A^k$, the projection of $x^k$ onto $A$. The iterate moves by
$y_B^k - y_A^k$, so it can rest only where $y_A = y_B$. That is a point of both sets, and it is
the shadow that goes to it.

The verdict says only *near*: the shadow approaches that point without landing on it.
""",
        challenge="Drag the start to the right. Does $x^k$ end somewhere else? Does its shadow?",
        answer="""
Only $x^k$ does. Its end slides along the line that leaves the touching point at a right angle to
both sets. Every point there has the same shadow, the one point that the sets share.
""",
        scene=make_tangent(
            _scene(
                "the shadow",
                _ellipse(-1.2, -0.2, 1.6, 0.9, -35),
                _ellipse(0.4, 0.5, 0.8, 0.35, -75),
                (-1.4, 2.2),
                epsilon=0,
            )
        ),
        slider=None,
    ),
    "oracle": Stop(
        name="Oracle",
        heading="Projecting with only a linear oracle",
        text=r"""
For many sets a projection is costly, while one question is cheap: *which of your points lies
farthest in this direction?* Whatever answers it is a **linear oracle**.

The conditional gradient method, **CondG**, projects $u$ with nothing else. Standing at $w_\ell$,
it asks for the point $z_\ell$ farthest in the direction of $u$. Then it walks towards $z_\ell$ for
as long as that brings it closer to $u$.

The **inner gap** $g_\ell$ is 0 only at the exact projection. CondG stops when it is small enough.
""",
        challenge="Press play. Does $w$ ever leave $A$? Does $z$ ever leave its edge?",
        answer="""
Neither. Each $z$ is where a line touches $A$, and each $w$ lies between two points of $A$. So
wherever CondG is stopped, its answer is in the set, and nearer to $u$ than the step before.
""",
        scene=_scene("the oracle", _WIDE, _UPRIGHT, (0.8, 1.1), epsilon=0.005),
        mode="inside",
        slider=None,
        region=False,
    ),
    "epsilon": Stop(
        name="Error",
        heading="How wrong a projection may be",
        text=r"""
Far from the answer, a precise projection is wasted work. So the paper accepts any $y$ in $A$ with

$$
\max_{z \in A}\,\langle u - y,\, z - y\rangle \le \varepsilon\,\|y_A - y_B\|^2,
$$

where $\|y_A - y_B\|$ is the last gap; at iteration 1, the distance between the centres stands in.
The accepted points are the **green region**. It is convex, it holds the exact projection, and it
stays within the circle of radius $\sqrt{2\varepsilon}\,\|y_A - y_B\|$.

As the gap closes, the region closes with it. That is the whole idea of ApDR.
""",
        challenge="Slide $ε$ down to 0.01, then up to 1. How many oracle calls does it take?",
        answer="""
At 0.01 the region is a sliver, and CondG needs several calls to land in it. At 1 it has swallowed
the warm start $w_0$: one call confirms that, and CondG does not move at all.
""",
        scene=_scene("the accepted region", _WIDE, _UPRIGHT, (-0.8, 1.4), epsilon=0.2),
        mode="inside",
        slider=(0.01, 1.0, 0.01),
    ),
    "descent": Stop(
        name="Descent",
        heading="Why it still converges",
        text=r"""
Take any common point $\bar x$. Exact steps never move away from it. Inexact ones can, but by an
amount that the last gap has paid for. So the paper follows

$$
V_k = \|x^{k+1} - \bar x\|^2 + \bar\varepsilon\,\|y_A^k - y_B^k\|^2,
$$

with $\bar\varepsilon = 2(\varepsilon + \delta)$, where $\delta$ is $B$'s own $\varepsilon$. If
$\bar\varepsilon < 1$, then $V_k$ never rises: each step takes at least
$(1 - \bar\varepsilon)\|y_A^k - y_B^k\|^2$ off it. It cannot fall below 0, so the gap must vanish.
""",
        challenge="The plain distance rises in this run. Can you drag anything so that $V_k$ does?",
        answer=r"""
Not while the sets meet and the theorem's tick is showing. Slide $\varepsilon$ to 0 and the two
curves become one: with exact projections, the plain distance never rises either.
""",
        scene=_scene(
            "descent",
            _ellipse(-0.8, 0, 1.8, 0.6, -30),
            _ellipse(1.1, -0.4, 1.5, 0.6, 95),
            (0.6, 1.7),
            epsilon=0.24,
        ),
        descent=True,
    ),
    "bound": Stop(
        name="Bound",
        heading="Past the bound, it can cycle",
        text=r"""
With $\delta = \varepsilon$, the theorem needs $\varepsilon < 0.25$. Here $\varepsilon$ is 2.2, and
$x^k$ walks round an overlap that it never enters. It is in a **cycle** of four iterations.

The error allowed grows with the last gap. At each step it is now so large that one of $y_A$ and
$y_B$ is accepted where it already stands. So the gap stays wide, and allows the same error again.

The proof fails too: with $\bar\varepsilon > 1$, nothing makes $V_k$ fall. It repeats with the run.
""",
        challenge="Slide $ε$ down until the cycle ends. How far is that from the theorem's bound?",
        answer=r"""
At 1.6 the run ends in five iterations, and that is over six times the bound. The bound is
sufficient, not necessary: below it every run on sets that meet converges, while above it that
depends on the sets and the start.
""",
        scene=PRESETS["cycle"].but(title="Lesson: past the bound"),
        slider=(0.0, 3.0, 0.05),
        descent=True,
    ),
    "disjoint": Stop(
        name="Disjoint",
        heading="When the sets do not meet",
        text=r"""
Now no point can be a resting place, and $x^k$ would run off for ever. The shadows still settle, on
the nearest points of the two sets, and the run is stopped once their distance is known to 1%.

A gap that stops falling proves nothing: in the paper's first experiment it stalls for some forty
iterations, and the sets do meet. A **separating line** is a proof. Two oracle calls find how far
each set reaches along the direction in which $x^k$ runs off. If room is left between them, no
point lies in both.
""",
        challenge="Where does the gap level off? Now drag $B$ onto $A$: where is the line?",
        answer="""
The gap levels off at the distance between the sets: every gap bounds it from above, and the room
bounds it from below. Once the sets overlap no line can part them, and the proof is a common point.
""",
        scene=_scene(
            "disjoint sets",
            _ellipse(-1, 0, 1.5, 0.6, -50),
            _ellipse(1.1, 0.4, 1.4, 0.5, 60),
            (-2, 1.9),
        ),
    ),
    "zigzag": Stop(
        name="Zig-zag",
        heading="Flat faces, and a cure",
        text=r"""
On a polygon the oracle answers with corners. When the projection lies in the middle of a side,
plain CondG can only walk towards one end of it and then the other. It **zig-zags**, in ever
shorter steps.

The cure is to remember the corners seen so far, the **active set**, and after each call to move
to the best point between them. That method stops by the same test, so the theorem still holds.
It is what apdr uses on polygons.
""",
        challenge="Slide $ε$ from 0.015 down to 0.005. What does that cost each method?",
        answer="""
Plain CondG needs over three times the calls. The active set needs no more than before: once it
has both ends of the side, it lands on the exact projection.
""",
        scene=_scene(
            "the zig-zag",
            {"kind": "convex_hull", "points": [[0, 0], [2, 0], [2, 2], [0, 2]]},
            _ellipse(2.8, 0, 1.2, 0.5, -30),
            (2.25, 1.05),
            epsilon=0.015,
            inner="condg",
        ),
        mode="inside",
        slider=(0.005, 0.03, 0.001),
        region=False,
    ),
    "pays": Stop(
        name="Payoff",
        heading="When all this pays",
        text=r"""
ApDR pays when two things hold. First, **an oracle is far cheaper than a projection**. That is
never so in the plane. It is so for large matrices and dense ellipsoids, where a projection takes
a whole decomposition and an oracle call takes a few products.

Second, **the sets barely meet**. The violet run has the same oracles, but only goes back and forth
between the sets. In this thin overlap it needs over five times ApDR's calls, and still finds no
common point.

A method written for one problem is usually faster yet. ApDR needs only your sets' oracles.
""",
        challenge="Drag $B$ halfway down into $A$. Does reflecting still win?",
        answer="""
No. In a wide overlap both finish within a few iterations, and going back and forth is done first.
""",
        scene=_scene(
            "a thin overlap",
            _ellipse(0, -0.6, 2.2, 0.7),
            _ellipse(0.3, 0.55, 1.9, 0.5),
            (-2.6, 0.9),
        ),
        compare="ap_condg",
    ),
}

# Links gave these stops by number before "bound" was added, and each number keeps its stop.
_NUMBERED = ("reflect", "shadow", "oracle", "epsilon", "descent", "disjoint", "zigzag", "pays")


def linked_stop(wanted: str) -> str:
    """The stop that a link asks for, by name or by number; the first, if there is no such stop."""
    if wanted in STOPS:
        return wanted
    by_number = {str(number): slug for number, slug in enumerate(_NUMBERED, start=1)}
    return by_number.get(wanted, _NUMBERED[0])

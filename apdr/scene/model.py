"""Scene format 1. Its defaults are part of the format: changing one changes saved scenes."""

import json
import math
import unicodedata
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from apdr import checks
from apdr.rounding import SLACK
from apdr.scene import limits
from apdr.sets.affine import AffineSet
from apdr.sets.base import ConvexSet
from apdr.sets.ellipse import Ellipse
from apdr.sets.geometry import geometry
from apdr.sets.half_space import HalfSpace
from apdr.sets.hull import ConvexHull
from apdr.solver.driver import Callback, solve
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result

FORMAT = 1
_RELATIVE_TOLERANCE = 1e-6


def _numeric(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {json.dumps(value)}")
    return value.strip().replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else value


def _two(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("must be a list of two numbers, such as [1, 0.5]: scenes lie in the plane")
    return value


def _one_line(title: str) -> str:
    """Control characters would break out of an SVG, a TeX comment or a terminal."""
    unsafe = ("Cc", "Cs", "Zl", "Zp")
    return "".join(
        " " if unicodedata.category(c) in unsafe or c in "\ufffe\uffff" else c for c in title
    ).strip()


Numeric = BeforeValidator(_numeric)
Coordinate = Annotated[float, Field(ge=-limits.COORDINATE, le=limits.COORDINATE), Numeric]
Axis = Annotated[float, Field(ge=limits.SHORTEST_AXIS, le=limits.COORDINATE), Numeric]
Point = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_two)]
Forcing = Annotated[float, Field(ge=0, le=limits.FORCING), Numeric]
Tolerance = Annotated[float, Field(ge=0, le=limits.COORDINATE**2), Numeric]
Method = Annotated[str, AfterValidator(lambda name: checks.choice("it", name, METHODS))]


class Model(BaseModel):
    """Immutable, finite, and with no unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class EllipseShape(Model):
    """The arguments of `Ellipse`."""

    kind: Literal["ellipse"]
    center: Point
    semi_axes: Annotated[tuple[Axis, Axis], BeforeValidator(_two)]
    angle_deg: Coordinate = 0.0

    def build(self) -> Ellipse:
        return Ellipse(self.center, self.semi_axes, self.angle_deg)


class LinearShape(Model):
    """A set that is given by the line <normal, x> = offset: that line, or one side of it."""

    set_name: ClassVar[str]  # these two are for error messages
    line_name: ClassVar[str]

    kind: str
    normal: Point
    offset: Annotated[float, Numeric]

    @model_validator(mode="after")
    def _has_a_line(self) -> Self:
        length = math.hypot(*self.normal)
        if length == 0:
            raise ValueError(f"normal must not be zero: it gives the {self.set_name} its direction")
        if abs(self.offset) > limits.COORDINATE * length:
            raise ValueError(
                f"offset puts the {self.line_name} over {limits.COORDINATE:g} from the origin"
            )
        return self


class HalfPlaneShape(LinearShape):
    """The arguments of `HalfSpace`."""

    set_name = "half-plane"
    line_name = "edge"

    kind: Literal["half_space"]

    def build(self) -> HalfSpace:
        return HalfSpace(self.normal, self.offset)


class LineShape(LinearShape):
    """The one equation of an `AffineSet`."""

    set_name = "line"
    line_name = "line"

    kind: Literal["line"]

    @model_validator(mode="after")
    def _can_be_scaled(self) -> Self:
        if 0 < math.hypot(*self.normal) < limits.SHORTEST_NORMAL:
            raise ValueError(
                f"normal is shorter than {limits.SHORTEST_NORMAL:g}: multiply it and offset by "
                "one large number, which gives the same line"
            )
        return self

    def build(self) -> AffineSet:
        return AffineSet([self.normal], [self.offset])


class PolygonShape(Model):
    """The arguments of `ConvexHull`."""

    kind: Literal["convex_hull"]
    points: Annotated[list[Point], Field(min_length=1, max_length=limits.CORNERS)]

    def build(self) -> ConvexHull:
        return ConvexHull(self.points)


Shape = Annotated[
    EllipseShape | HalfPlaneShape | LineShape | PolygonShape, Field(discriminator="kind")
]


class Scene(Model):
    """A title, and the arguments of `solve` under the same names."""

    format: Literal[1] = 1
    title: Annotated[str, Field(max_length=limits.TITLE_CHARACTERS), AfterValidator(_one_line)] = ""
    a: Shape
    b: Shape
    start: Point
    method: Method = "apdr"
    epsilon: Forcing = 0.245
    delta: Forcing | None = None
    tolerance: Tolerance | None = None
    max_iterations: Annotated[int, Field(ge=1, le=limits.ITERATIONS), Numeric] = 1000
    first_inner_tolerance: Tolerance | None = None
    stop_at_proof: bool = False
    inner: Literal["auto", "condg"] = "auto"
    max_inner_iterations: Annotated[int, Field(ge=1, le=limits.INNER_ITERATIONS), Numeric] = 1000
    max_oracle_calls: Annotated[int, Field(ge=1, le=limits.ORACLE_CALLS), Numeric] = 250_000

    def options(self, *without: str) -> dict[str, Any]:
        """The keyword arguments of `solve`, less any that are named."""
        fields = dict(self)
        if self.tolerance is None:  # the format fixes its default, whatever `solve` prefers
            fields["tolerance"] = self._default_tolerance() or None
        unwanted = ("format", "title", "a", "b", "start", *without)
        return {name: value for name, value in fields.items() if name not in unwanted}

    def _default_tolerance(self) -> float:
        """A share of the larger set's size, or 0 to leave the choice to `solve`.

        A line and another set with no size take the start's distance from the farther one, so
        that their run is the same wherever they lie, as far as rounding allows.
        """
        sets = self.a.build(), self.b.build()
        size = max(geometry(s).size for s in sets)
        if size > 0 or "line" not in (self.a.kind, self.b.kind):
            return _RELATIVE_TOLERANCE * size
        distance = max(math.dist(self.start, s.project(self.start)) for s in sets)
        return max(_RELATIVE_TOLERANCE * distance, SLACK * math.hypot(*self.start))

    def solve(
        self, callback: Callback | None = None, sets: tuple[ConvexSet, ConvexSet] | None = None
    ) -> Result:
        """Run the scene. Give its `sets` if they are already built."""
        sets = sets or (self.a.build(), self.b.build())
        return solve(*sets, self.start, callback=callback, **self.options())

    def but(self, **changes: Any) -> "Scene":
        """A checked copy with some fields changed."""
        return Scene.model_validate(dict(self) | changes)

    def brief(self) -> dict[str, Any]:
        """The scene as JSON values, without those at their default."""
        return {"format": FORMAT} | self.model_dump(mode="json", exclude_defaults=True)

    def to_json(self, **more: Any) -> str:
        """The text of a scene file, with a line for each key, and for each of `more`."""
        fields = self.brief() | more
        lines = (f'  "{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in fields.items())
        return "{\n" + ",\n".join(lines) + "\n}\n"

"""The settings of a run, checked once."""

from dataclasses import dataclass
from types import GeneratorType

from apdr import checks
from apdr.solver.methods.catalogue import METHODS, name_of
from apdr.solver.methods.projector import Forcing, Method

PAPER_EPSILON = 0.245
MAX_ITERATIONS = 1000
MAX_INNER_ITERATIONS = 1000


@dataclass
class Options:
    """The arguments of `solve` that shape a run; see there for their meaning."""

    method: str | Method = "apdr"
    epsilon: Forcing = PAPER_EPSILON
    delta: Forcing | None = None
    tolerance: float | None = None
    max_iterations: int = MAX_ITERATIONS
    first_inner_tolerance: float | None = None
    stop_at_proof: bool = False
    inner: str = "auto"
    max_inner_iterations: int = MAX_INNER_ITERATIONS
    max_oracle_calls: int | None = None
    inside_is_free: bool = True

    @property
    def method_name(self) -> str:
        """As a result and an error name it."""
        return name_of(self.method)

    def __post_init__(self) -> None:
        if isinstance(self.method, GeneratorType):
            raise TypeError("method must be the generator function itself: pass it, do not call it")
        if not callable(self.method):
            checks.choice("method", self.method, METHODS)
        if self.inside_is_free not in (True, False):
            raise ValueError(f"inside_is_free must be True or False, not {self.inside_is_free!r}")
        checks.choice("inner", self.inner, ("auto", "condg"))
        if not callable(self.epsilon):
            self.epsilon = checks.non_negative("epsilon", self.epsilon)
        if self.delta is not None and not callable(self.delta):
            self.delta = checks.non_negative("delta", self.delta)
        for name in ("tolerance", "first_inner_tolerance"):
            if getattr(self, name) is not None:
                setattr(self, name, checks.non_negative(name, getattr(self, name)))
        self.max_iterations = checks.count("max_iterations", self.max_iterations)
        self.max_inner_iterations = checks.count("max_inner_iterations", self.max_inner_iterations)
        if self.max_oracle_calls is not None:
            self.max_oracle_calls = checks.count("max_oracle_calls", self.max_oracle_calls)

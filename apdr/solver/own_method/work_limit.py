"""End an iteration that goes on calling the projectors and never yields."""

import math

from apdr.solver.methods.counting import CountingProjector
from apdr.solver.options import Options

# As with our methods, the iteration that spends the oracle budget is completed, if it needs no more
# requests than this. A request is one call of a projector.
REQUESTS_PAST_BUDGET = 100
# In one iteration, whatever the budget: requests and oracle calls together.
_LEAST_WORK_ALLOWED = 100_000


class OverBudget(BaseException):
    """The oracle budget is spent. Not an `Exception`, which the user's loop might catch."""


class NoYield(BaseException):
    """One iteration has done more work than any is allowed."""


class WorkLimit:
    """Counts the requests of the iteration in progress."""

    def __init__(self, a: CountingProjector, b: CountingProjector, options: Options) -> None:
        self._a, self._b = a, b
        self._budget = options.max_oracle_calls or math.inf
        self.allowed = max(_LEAST_WORK_ALLOWED, 100 * options.max_inner_iterations)
        self.begin_iteration()

    def begin_iteration(self) -> None:
        """Count afresh."""
        self._calls_before = self._oracle_calls()
        self._requests = self._requests_past_budget = 0

    def before_request(self) -> None:
        """Raise `OverBudget` or `NoYield`, if the iteration may not go on."""
        calls = self._oracle_calls()
        self._requests += 1
        if calls >= self._budget:
            self._requests_past_budget += 1
        if self._requests_past_budget > REQUESTS_PAST_BUDGET:
            raise OverBudget
        if self._requests + calls - self._calls_before > self.allowed:
            raise NoYield

    def _oracle_calls(self) -> int:
        return self._a.oracle_calls + self._b.oracle_calls

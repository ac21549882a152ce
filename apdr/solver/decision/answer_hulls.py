"""Prove that two sets meet from their oracles' answers alone: the hulls of the answers meet."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.corral import KEPT_NUMBERS, Atom, call_limit
from apdr.inner.mixture import Mixture
from apdr.sets.geometry import Geometry
from apdr.solver.decision.state import DecisionState

_GROWTH = 1.5  # in the number of answers, from one test to the next


class AnswerHulls:
    """Keeps what the oracles of `a` and `b` return. Those are the state's sets, with a record."""

    def __init__(self, state: DecisionState) -> None:
        self._state = state
        self._answers = [state.a.anchor], [state.b.anchor]
        self._count, self._next_test = 0, 4.0
        self._rows: list[Array] = []  # the answers as they were at the last test
        self._search = self._separations()
        self.a, self.b = map(self._recording, (state.a, state.b), self._answers)

    def _recording(self, s: Geometry, answers: list[Array]) -> Geometry:
        def lmo(direction: Array) -> Array:
            if len(answers) * direction.size > KEPT_NUMBERS:  # drop the older half
                del answers[1 : len(answers) // 2]
            answers.append(s.lmo(direction))
            self._count += 1
            return answers[-1]

        return replace(s, lmo=lmo)

    def test(self, *, only_if_due: bool) -> bool:
        """Go on with Wolfe's method on the two hulls, and say if there is a verdict."""
        if self._count >= self._next_test or not only_if_due:
            self._next_test = _GROWTH * self._count
            self._rows = [np.array(answers) for answers in self._answers]
            next(self._search)
        return self._state.proofs.found

    def _atom(self, direction: Array) -> Atom:
        rows_a, rows_b = self._rows
        own, other = rows_a[rows_a.dot(direction).argmin()], rows_b[rows_b.dot(direction).argmax()]
        return Atom.between(own, other)

    def _separations(self) -> Iterator[None]:
        """Wolfe's method, which pauses whenever a plane separates the hulls as they are."""
        state = self._state
        guess = state.a.anchor - state.b.anchor
        while True:
            widths = np.abs(guess) + np.sum([np.ptp(rows, axis=0) for rows in self._rows], axis=0)
            mixture = Mixture(self._atom, widths, state.proofs.slack / 2)
            for direction, atom in islice(mixture.search(guess), call_limit(guess.size)):
                state.seconds_left()
                if direction.dot(atom.vector) > 0:
                    yield
            if mixture.cancels:
                state.try_mixture(state.a, mixture, mixture.mixed(0), mixture.mixed(1))
            yield

"""What every study on the page starts from."""

import math
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NoReturn, TypeVar

import streamlit as st

from apdr.scene import limits
from apdr.scene.model import LinearShape, Scene
from apdr.scene.pins import Pins, with_pins
from apdr.session.config import STOCK_TITLES
from apdr.session.view_options import ViewOptions
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import is_bounded
from apdr.solver.decision.plan import decide
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.scene_advice import set_aside
from apdr.studies.scene_sweeps import is_vectorised, with_epsilon, within_budgets
from apdr.studies.sensitivity import start_with_cost
from apdr.studies.summary import COSTS
from apdr.ui import address, session
from apdr.ui.workers import Task, cached

T = TypeVar("T")

# Runs in one job for a worker: either way, about a second at worst.
_VECTORISED_CHUNK = 2048
_LOOPED_CHUNK = 16
_LAST_SEED = 10**6


@dataclass(frozen=True)
class Setting:
    """The scene that the studies run, the cost that they report, and the seed of their starts."""

    scene: Scene
    cost: str
    seed: int

    def but(self, **changes: Any) -> "Setting":
        """With some fields of the scene changed."""
        return replace(self, scene=self.scene.but(**changes))

    def for_sweeps(self) -> "Setting":
        """With a method that has an epsilon, and a switch for a fixed first inner tolerance."""
        swept = replace(self, scene=with_epsilon(self.scene))
        first = self.scene.first_inner_tolerance
        if first is not None:
            label = f"Let ε set the first step too (this scene fixes its tolerance at {first:g})"
            if st.toggle(label, key=address.key_among("first", {"fixed": False, "free": True})):
                swept = swept.but(first_inner_tolerance=None)
        if changes := set_aside(self.scene, swept.scene):
            st.caption(
                f"These runs are with {' and '.join(changes)}. So is a run that you open from here."
            )
        return swept

    def open_plotted_run(self, plotted: float, **changes: Any) -> NoReturn:
        """As `open_run`, with the start's last digits chosen to give the cost that is plotted."""
        scene = self.scene.but(**changes)
        search = partial(start_with_cost, scene, self.cost, plotted)
        key = ("start", scene.model_dump_json(), self.cost, plotted)
        changes["start"] = cached(key, "Opening the run", lambda task: task.result(search))
        self.open_run(**changes)

    def open_run(self, more_pins: Pins = (), **changes: Any) -> NoReturn:
        """Go to the Playground with a run of the study, under the visitor's budgets and pins.

        If there is no room for one more pin, it takes the last one's place.
        """
        pins = with_pins(session.playground().pins, more_pins)
        if len(pins) > limits.PINS:
            pins = (*pins[: limits.PINS - 1], pins[-1])
        own = session.playground().scene
        if changes and own.title in STOCK_TITLES:
            changes["title"] = ""
        budgets = {"max_iterations": own.max_iterations, "max_oracle_calls": own.max_oracle_calls}
        session.open_in_playground(self.scene.but(**budgets, **changes), ViewOptions(pins=pins))

    @cached_property
    def sets(self) -> tuple[ConvexSet, ConvexSet]:
        """A and B."""
        return self.scene.a.build(), self.scene.b.build()

    @cached_property
    def outside_theorem(self) -> str | None:
        """Why the theorem says nothing of these sets, whatever epsilon is."""
        if not METHODS[self.scene.method].has_theorem:
            return "it is about Douglas\N{EN DASH}Rachford, not this method"
        if not is_bounded(self.sets[0]):
            return "A is unbounded"
        return "the sets do not meet" if decide(*self.sets).verdict == "disjoint" else None

    def key(self, *ignored: str) -> str:
        """The scene as a cache key, less the fields that a study does not read."""
        return self.scene.model_dump_json(exclude={"title", *ignored})

    def solve(
        self, study: Callable[..., T], key: Hashable, runs: int, *swept: str, label: str = ""
    ) -> T:
        """A study of this many runs, on the workers, with the scene's options less the `swept`.

        `key` stands for all that its result depends on besides the scene.
        """
        looped = not is_vectorised(self.scene)
        limit = limits.STUDY_LOOPED_RUNS if looped else limits.STUDY_RUNS
        if runs > limit:
            st.error(f"That is {runs:,} runs; the limit for this scene is {limit:,}.")
            st.stop()
        chunk_size = _LOOPED_CHUNK if looped else _VECTORISED_CHUNK

        def work(task: Task) -> T:
            task.expected_jobs = math.ceil(runs / chunk_size)
            return study(executor=task, chunk_size=chunk_size, **self.scene.options(*swept))

        return cached((key, self.key("start", *swept)), label or f"Solving {runs:,} runs", work)


def inexact_sets(scene: Scene) -> int:
    """How many of the sets have an epsilon that matters."""
    return sum(not isinstance(shape, LinearShape) for shape in (scene.a, scene.b))


def _read_seed(text: str) -> int:
    return min(int(text), _LAST_SEED) if text.isdecimal() and len(text) < 10 else 0


def _budgets(own: Scene, bounded: Scene) -> str:
    text = (
        f"Each run may take {bounded.max_iterations:,} iterations and "
        f"{bounded.max_oracle_calls:,} oracle calls"
    )
    larger = []
    if own.max_iterations > bounded.max_iterations:
        larger.append(f"{own.max_iterations:,} iterations")
    if own.max_oracle_calls > bounded.max_oracle_calls:
        larger.append(f"{own.max_oracle_calls:,} oracle calls")
    return f"{text}, though the scene allows {' and '.join(larger)}." if larger else f"{text}."


def choose(scene: Scene, controls: Collection[str]) -> Setting:
    """Show those of "cost", "seed" and "budget" that are named. The others keep their values."""
    bounded = within_budgets(scene)
    costs = list(COSTS)
    if inexact_sets(scene) == 0:
        costs.remove("oracle_calls")  # neither set has an oracle
        # With a line, the default follows the start. A study's runs all keep the scene's.
        bounded = bounded.but(tolerance=scene.options()["tolerance"])
    cost, seed = costs[0], 0
    if "cost" in controls:
        key = address.key_among("measure", {cost: cost for cost in costs})
        cost = st.radio("Cost", costs, format_func=COSTS.__getitem__, key=key)
    if "seed" in controls:
        key = address.key("seed", _read_seed, str)
        seed = st.number_input("Seed of the random starts", 0, _LAST_SEED, key=key)
    if "budget" in controls:
        st.caption(_budgets(scene, bounded))
    return Setting(bounded, cost, seed)

"""What a visitor can ask for under a problem: a race, timings, and a script."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from apdr.problems import race
from apdr.problems.base import EPSILON, Control, Problem
from apdr.problems.script import script
from apdr.problems.timing_plots import curves
from apdr.ui import address, charts
from apdr.ui.files import saving
from apdr.ui.workers import Task, cached

_METHOD = "Timed on this server from the same inputs, with set-up, as the best of a few tries."


def _time_each(runs: Sequence[tuple[Problem, str]], task: Task) -> list[race.Timing]:
    task.expected_jobs, timings = len(runs), []
    for problem, entrant in runs:
        try:
            timings.append(task.result(partial(race.time_entrant, problem, entrant)))
        except TimeoutError:
            timings.append(race.out_of_time(entrant))
    return timings


def _timed(button: str, runs: Sequence[tuple[Problem, str]]) -> list[race.Timing] | None:
    """Their timings, once the button has been pressed for these very runs."""
    key, slot = repr(runs), f"asked-{button}"
    if st.session_state.get(slot) != key:
        st.button(button, type="primary", on_click=st.session_state.update, args=({slot: key},))
        return None
    work = partial(_time_each, runs)
    return cached(key, f"Timing {len(runs)} runs", work, private=runs[0][0].private)


def _two_digits(seconds: float) -> str:
    return np.format_float_positional(seconds, 2, fractional=False, trim="-")


def _race(problem: Problem) -> None:
    st.markdown(f"Which method is first to {problem.goal}? Each has {race.SECONDS} seconds.")
    timings = _timed("Run the race", [(problem, each) for each in race.entrants(problem)])
    if timings is None:
        return
    st.markdown(race.standing(timings))
    timings = sorted(timings, key=lambda timing: timing.time)
    counts = {"Oracle calls": "oracle_calls", "Exact projections": "exact_projections"}
    table = {
        "Method": [f"**{e.label}**" if e.label == "ApDR" else e.label for e in timings],
        "Seconds": [_two_digits(e.seconds) if e.ending == "done" else e.ending for e in timings],
    }
    for name, count in counts.items():
        table[name] = [f"{n:,}" if (n := getattr(timing, count)) else "–" for timing in timings]
    st.table(table, border="horizontal", hide_index=True)
    st.caption(f"{_METHOD} A specialist’s steps are of other kinds, and are not counted.")


def _against_epsilon(problem: Problem) -> None:
    st.markdown(f"A larger ε makes each step cheaper, but {problem.goal} may take more of them.")
    runs = [(replace(problem, epsilon=epsilon), "apdr") for epsilon in EPSILON.options]
    if (timed := _timed("Time each ε", runs)) is None:
        return
    timings = dict(zip(EPSILON.options, timed, strict=True))
    best = race.better_epsilon(timings, problem.epsilon)
    if best is None:
        st.info(f"No ε is clearly quicker here than {problem.epsilon:g}.")
    else:
        apply = partial(st.query_params.update, {"epsilon": str(best)})
        st.button(f"Apply ε = {best:g}", type="primary", on_click=apply)
    charts.show(curves([timings], "<i>ε</i>", problem.epsilon), "Time against epsilon")
    st.caption(_METHOD)


def _against_size(control: Control, problem: Problem) -> None:
    st.markdown("In the plane an exact projection is cheap. How does that change with size?")
    entrants, sizes = ["apdr", "dr", *problem.specialists], control.options
    sized = [problem.but({control.name: str(size)}) for size in sizes]
    if (timed := _timed("Time each size", [(p, e) for e in entrants for p in sized])) is None:
        return
    timings = iter(timed)
    series = [{size: next(timings) for size in sizes} for _ in entrants]
    figure = curves(series, control.label.lower(), getattr(problem, control.name))
    charts.show(figure, "Time against size")
    st.caption(_METHOD)


def _script(problem: Problem) -> None:
    text = script(problem)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        saving.button("Download the script", "repeat_apdr.py", "text/x-python", lambda: text)
        for name, make in problem.files().items():
            saving.button(f"Download {name}", name, "application/octet-stream", make)
            st.caption("Keep it in the script’s folder. It holds your whole table.")
    st.code(text, wrap_lines=True)


def offer(problem: Problem) -> None:
    """Only the open tab does any work."""
    contents: dict[str, Callable[[Problem], None]] = {
        "Race": _race,
        "Time against ε": _against_epsilon,
    }
    if problem.size is not None:
        contents[f"Time against {problem.size.name}"] = partial(_against_size, problem.size)
    contents["Script"] = _script
    key = address.key_among("tab", {label.split()[-1].lower(): label for label in contents})
    with st.container(key="trials"):
        tabs = st.tabs(list(contents), key=key, on_change="rerun")
    for tab, show in zip(tabs, contents.values(), strict=True):
        if tab.open:
            with tab:
                show(problem)

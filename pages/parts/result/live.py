"""A result while its run goes on. The reader keeps the answer that they are reading, and is offered a newer one."""

import time
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial

import streamlit as st

from linkgap.cases import jobs
from linkgap.cases.values import Case, Job
from linkgap.model.marks import Mark
from linkgap.model.result import Result
from linkgap.model.wording import number
from pages.parts.groups.way_out import offer_groups_that_hold
from pages.parts.saving import change_button
from pages.parts.state import can_edit, database, stop_job
from pages.parts.text import explained, literal

POLL_SECONDS = 1
# A run that ends this soon after its first answer was shown needs no click to show its last.
QUICK_SECONDS = 6
# A page that has not polled for this long was left, and opens again with the newest answer.
LEFT_AFTER_SECONDS = 20
# A run that finds an answer at all has usually found one by then.
STUCK_SECONDS = 10


@dataclass
class Held:
    """The answer that this tab is reading, and the run as it was when it had saved it."""

    run: Job
    result: Result
    marks: tuple[Mark, ...]
    since: float
    polled: float
    is_worked_on: bool = False
    """Whether the case's marks have changed since it came on show."""


def held_result(run: Job, marks: tuple[Mark, ...]) -> tuple[Job, Result | None]:
    """The result to show, and the run as it was then. Nothing while an active run has no answer."""
    held, now = _held(run), time.monotonic()
    if held and marks != held.marks:
        held.is_worked_on = True
    newest = jobs.load_result(database(), run)
    if held and not _gives_way(held, run, newest):
        return held.run, held.result
    st.session_state.pop("held", None)
    if run.active and newest and newest.answers:
        first = held or Held(run, newest, marks, since=now, polled=now)
        st.session_state["held"] = replace(first, run=run, result=newest, polled=now)
    elif run.active:
        return run, None
    return run, newest


@st.fragment(run_every=POLL_SECONDS)
def follow(run_id: str) -> None:
    """Say that the proof goes on, with Stop, and offer whatever the run has found since."""
    with explained():
        run = jobs.load_job(database(), run_id)
        held = st.session_state.get("held")
        if not run or not held:
            st.rerun()
        held.polled = time.monotonic()
        newest = jobs.load_result(database(), run)
        changed = (run.output_key, run.active) != (held.run.output_key, held.run.active)
        if changed and _gives_way(held, run, newest):
            st.rerun()
        # The buttons stay beside the words, or the rows below would jump by a whole row under the pointer.
        with st.container(horizontal=True, vertical_alignment="center", border=True, wrap=False):
            st.markdown(_state_words(run, held.result, newest if changed else None), width="stretch", wrap=True)
            if changed and st.button("Show the new answer", type="primary"):
                del st.session_state["held"]
                st.rerun()
            if run.active and can_edit():
                hint = "Keeps the best answer so far."
                stop = partial(stop_job, run.id)
                change_button("Stop", stop, icon=":material/stop:", help=hint, disabled=run.state == "stopping")


def offer_early_way_out(case: Case, run: Job) -> None:
    """Show the groups one by one, once a run has gone a while without any answer."""
    if run.kind != "add":
        return
    if _seconds_spent(run) >= STUCK_SECONDS:
        offer_groups_that_hold(case)
    else:
        _await_stuck(run.id)


@st.fragment(run_every=POLL_SECONDS)
def _await_stuck(run_id: str) -> None:
    with explained():
        run = jobs.load_job(database(), run_id)
        if run and _seconds_spent(run) >= STUCK_SECONDS:
            st.rerun()


def _held(run: Job) -> Held | None:
    held: Held | None = st.session_state.get("held")
    return held if held and held.run.id == run.id and time.monotonic() - held.polled < LEFT_AFTER_SECONDS else None


def _gives_way(held: Held, run: Job, newest: Result | None) -> bool:
    """Whether the newest result can be shown unasked."""
    if run.output_key == held.run.output_key:
        return True
    if newest is None:
        return False
    if held.is_worked_on:
        # Further answers would reorder who needs links, under the reader's hand.
        return _links_of(newest) == _links_of(held.result)
    ended_soon = not run.active and time.monotonic() - held.since < QUICK_SECONDS
    return ended_soon or _links_of(newest)[:1] == _links_of(held.result)[:1]


def _links_of(result: Result) -> list[set[tuple[str, str, float]]]:
    return [{(link.source, link.target, link.weight) for link in answer.links} for answer in result.answers]


def _state_words(run: Job, shown: Result, newer: Result | None) -> str:
    if not run.active:
        state = "**The run has ended.**"
    elif run.state == "stopping":
        state = "**Stopping…**"
    elif shown.status == "optimal" and not newer:
        return "**The run goes on**, to look for other equally small answers. You can work with this one."
    else:
        state = f"**The proof goes on** ({_seconds_spent(run):,.0f} s of at most {number(run.time_limit)} s)."
    if not newer:
        return f"{state} This is the best answer so far, and you can work with it."
    if newer.size is None or shown.size is None or newer.size > shown.size:
        return f"{state} **The answer below no longer stands.** Now: {literal(newer.sentence)}"
    if _links_of(newer)[0] == _links_of(shown)[0]:
        return f"{state} Other answers of the same size were found. {literal(newer.sentence)}"
    which = "A smaller answer" if newer.size < shown.size else "Another answer of the same size"
    return f"{state} {which} was found: {literal(newer.sentence)}"


def _seconds_spent(run: Job) -> float:
    spent = (datetime.now(UTC) - run.started).total_seconds() if run.started else 0
    return min(max(spent, 0), run.time_limit)

"""What an analyst can do with a result: feed findings back, overrule a placement, or take a suggested fix."""

from dataclasses import replace
from typing import NoReturn

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.network import name_order
from linkgap.model.problem import Problem
from linkgap.model.result import Fix, Result
from linkgap.model.wording import number
from pages.parts.marks import mark_answer, mark_existing, show_marks
from pages.parts.state import database, go_to, start_run
from pages.parts.text import explained, literal

FINDINGS = "Checked a link? Record what you found, and solve again."
LONGER = 5
FIX_LABELS = {
    "merge": "Merge and solve",
    "unknown": "Mark unknown and solve",
    "widen": "Widen and solve",
    "raise-cap": "Raise and solve",
    "reassign": "Move and solve",
    "more-time": "Solve for longer",
}


def show_next_steps(case: Case, result: Result, answer: int) -> None:
    if result.fixes:
        with st.container(border=True), explained():
            st.markdown("**What could help**")
            _offer_fixes(case, result, result.fixes, "fix")
    with st.container(border=True), explained():
        if result.links:
            st.markdown(f"**{FINDINGS}**")
        with st.container() if result.links else st.expander(FINDINGS, type="compact"):
            _offer_findings(case, result, answer)
        if case.marks:
            show_marks(case)
        _offer_rerun(case, result)
    if result.reassignments:
        with st.container(border=True), explained():
            st.markdown(
                "**Or is the belief wrong?** Of the moves tried, these save most. Taking one changes your groups."
            )
            _offer_fixes(case, result, result.reassignments, "reassign")


def _offer_findings(case: Case, result: Result, answer: int) -> None:
    own = "A suggested link" if result.problem.task == "add" else "An essential link"
    sections = {
        **({own: lambda: mark_answer(case, result, answer)} if result.links else {}),
        "Any existing link": lambda: mark_existing(case),
        **({"Someone who was placed": lambda: _overrule(case, result)} if result.placed else {}),
    }
    for tab, show in zip(st.tabs(list(sections)), sections.values(), strict=True):
        with tab:
            show()


def _overrule(case: Case, result: Result) -> None:
    titles = {name: f"{case.network.display(name)} (placed in {result.groups[name]})" for name in result.placed}
    labels = sorted({*result.groups.values(), *case.groups.values()}, key=name_order)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Placed person", titles, None, titles.__getitem__, placeholder="Choose a person")
        label = st.selectbox("Really belongs to", labels, None, placeholder="Choose a group")
        if st.button("Set their group", disabled=not (name and label)) and name and label:
            store.move_people(database(), case.id, {name: label})
            st.rerun()
    for name in [name for name in result.placed if name in case.groups][:20]:
        st.caption(literal(f"{case.network.display(name)} is now set to {case.groups[name]}."))


def _offer_rerun(case: Case, result: Result) -> None:
    asked = result.problem
    regrouped = case.groups != ({} if isinstance(asked.groups, str) else asked.groups)
    changes = [what for what, changed in (("marks", case.marks != asked.marks), ("groups", regrouped)) if changed]
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Solve again", type="primary" if changes else "secondary", icon=":material/refresh:"):
            _solve(case, _updated(case, result))
        _offer_next_question(case, result)
        if changes:
            st.caption(f"Your {' and '.join(changes)} have changed since this run. Solving again uses the new ones.")
        if regrouped and st.button("Go back to this run's groups", type="tertiary", icon=":material/undo:"):
            store.save_groups(database(), case.id, {} if isinstance(asked.groups, str) else asked.groups)
            st.rerun()


def _offer_next_question(case: Case, result: Result) -> None:
    """The other question when no link is missing, or more time when that ran out on an unfinished proof."""
    asked, limit = result.problem, result.problem.settings.time_limit
    if asked.task == "add" and result.size == 0:
        if st.button("Find the essential links", icon=":material/arrow_forward:"):
            _solve(case, replace(case, task="sparsify", settings=asked.settings).problem())
    elif result.status in ("verified", "unverified") and result.seconds > limit / 2:
        hint = "More time may find a smaller answer, or prove more about this one."
        if st.button(f"Solve for up to {number(LONGER * limit)} s", icon=":material/more_time:", help=hint):
            _solve(case, replace(_updated(case, result), settings=replace(asked.settings, time_limit=LONGER * limit)))


def _offer_fixes(case: Case, result: Result, fixes: tuple[Fix, ...], key: str) -> None:
    for position, fix in enumerate(fixes):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(literal(fix.text), width="stretch")
            if st.button(FIX_LABELS.get(fix.kind, "Apply and solve"), key=f"{key}_{position}"):
                _solve(case, replace(result, problem=_updated(case, result)).fixed_problem(fix))


def _updated(case: Case, result: Result) -> Problem:
    """The result's question and settings, with all that the analyst has recorded since."""
    return replace(case, task=result.problem.task, settings=result.problem.settings).problem()


def _solve(case: Case, problem: Problem) -> NoReturn:
    store.save_question(database(), case.id, problem.task, problem.settings)
    if not isinstance(problem.groups, str):
        store.save_groups(database(), case.id, problem.groups)
    go_to("Result", run=start_run(case, problem))

"""What an analyst can do next: solve again with their findings, take a fix, or move someone to another group."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import NoReturn

import numpy as np
import streamlit as st

from linkgap.cases import jobs, store
from linkgap.cases.values import Case
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.result import Fix, FixKind, Result
from linkgap.model.wording import count, listing, number
from linkgap.views import narrative
from linkgap.views.markup import fragment
from pages.parts.groups.way_out import offer_groups_that_hold
from pages.parts.network.advice import offer_trim
from pages.parts.result.shown import Shown
from pages.parts.saving import change_button
from pages.parts.state import database, go_to, start_run
from pages.parts.text import explained, literal

LONGER = 5
"""How many times as long a run may take when it is offered more time."""
FIX_LABELS: Mapping[FixKind, str] = {
    "merge": "Merge and solve",
    "unknown": "Mark unknown and solve",
    "widen": "Widen and solve",
    "raise-cap": "Raise and solve",
    "reassign": "Move and solve",
    "more-time": "Solve for longer",
    "free": "Leave them free and solve",
    "fit": "Fit and solve",
    "unweighted": "Ignore weights and solve",
}


def offer_fixes(shown: Shown) -> None:
    """What to try and, where the whole belief has no usable answer, the groups one by one."""
    if shown.result.fixes:
        with st.container(border=True), explained():
            st.markdown("**What could help**")
            _offer_each(shown, shown.result.fixes, "fix")
    case, result = shown.case, shown.result
    if not case or result.problem.task != "add":
        return
    with explained():
        if not result.answers or result.out_of_proportion:
            offer_groups_that_hold(case)
        elif result.links:
            offer_trim(case)


def offer_reassignments(shown: Shown) -> None:
    moves = shown.result.reassignments
    if moves:
        with st.expander(f"Or is the belief wrong? {count(len(moves), 'move')} would need fewer links"), explained():
            st.caption(narrative.REASSIGNMENTS + (" Taking one changes your groups." if shown.editable_case else ""))
            _offer_each(shown, moves, "reassign")


def offer_rerun(shown: Shown) -> None:
    case, result = shown.editable_case, shown.result
    if not case:
        return
    changes = _changes(case, result)
    with explained(), st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Solve again", "again", type="primary" if changes else "secondary", icon=":material/refresh:"):
            _solve(shown, case, _updated(case, result))
        _offer_next_question(shown, case)
        if changes:
            st.caption(f"Your {listing(changes)} have changed since this run. Solving again uses the new ones.")
        elif narrative.has_links_to_check(result):
            st.caption("Checked a link? Mark it in its row, and solve again.")
        if "groups" in changes:
            go_back = partial(_move, case, _groups_now(case, result), _groups_asked(result, case))
            change_button("Go back to this run's groups", go_back, type="tertiary", icon=":material/undo:")


def offer_catching_up(shown: Shown) -> None:
    """For the top of the page, which is all that someone sees who has marked a link on the first screen."""
    case = shown.editable_case
    if case and _changes(case, shown.result) and st.button("Solve with your changes", type="primary"):
        _solve(shown, case, _updated(case, shown.result))


def _changes(case: Case, result: Result) -> list[str]:
    """What is different in the case since the run."""
    differences = {
        "marks": set(case.marks) != set(result.problem.marks),
        "groups": _groups_now(case, result) != _groups_asked(result, case),
        "people and links": not _is_same(case.network, result.problem.network),
    }
    return [what for what, changed in differences.items() if changed]


def _offer_next_question(shown: Shown, case: Case) -> None:
    """The other question when no link is missing, or more time when that ran out on an unfinished proof."""
    result = shown.result
    asked, limit = result.problem, result.problem.settings.time_limit
    ran_out = result.seconds > limit / 2 and not (shown.run and shown.run.active)
    if asked.task == "add" and result.size == 0:
        if st.button("Find the essential links", icon=":material/arrow_forward:"):
            _solve(shown, case, replace(_updated(case, result), task="sparsify"))
    elif result.status in ("verified", "unverified") and ran_out and not result.out_of_proportion:
        hint = "More time may find a smaller answer, or prove more about this one."
        if st.button(f"Solve for up to {number(LONGER * limit)} s", icon=":material/more_time:", help=hint):
            longer = replace(asked.settings, time_limit=LONGER * limit)
            _solve(shown, case, replace(_updated(case, result), settings=longer))


def _offer_each(shown: Shown, fixes: tuple[Fix, ...], key: str) -> None:
    case = shown.editable_case
    if not case:
        st.html(fragment("bullets", [fix.text for fix in fixes]))
        return
    for position, fix in enumerate(fixes):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(literal(fix.text), width="stretch")
            if st.button(FIX_LABELS.get(fix.kind, "Apply and solve"), key=f"{key}_{position}"):
                fixed = replace(shown.result, problem=_updated(case, shown.result)).fixed_problem(fix)
                _keep_groups(case, shown.result, fixed)
                _solve(shown, case, fixed)


def _keep_groups(case: Case, result: Result, fixed: Problem) -> None:
    if isinstance(fixed.groups, str):
        return
    if case.groups:
        _move(case, _groups_now(case, result), fixed.groups)
    else:
        store.save_groups(database(), case.id, fixed.groups, groups_from=fixed.groups_from)


def _groups_now(case: Case, result: Result) -> Mapping[str, str]:
    """The case's groups, as far as the result asked about them."""
    if not result.problem.groups_left_out:
        return case.groups
    return {name: label for name, label in case.groups.items() if label in result.believed_groups}


def _groups_asked(result: Result, case: Case) -> Mapping[str, str]:
    """The result's groups, for the people who are still in the case."""
    groups = {} if isinstance(result.problem.groups, str) else result.problem.groups
    return {name: label for name, label in groups.items() if name in case.network.index}


def _move(case: Case, before: Mapping[str, str], after: Mapping[str, str]) -> None:
    """Change only those who differ, so that groups which the run left out stay in the case."""
    moves = {name: after.get(name, "") for name in {*before, *after} if before.get(name) != after.get(name)}
    if moves:
        store.move_people(database(), case.id, moves)


def _is_same(first: Network, second: Network) -> bool:
    """As `==`, but quick enough for every click on the largest network."""
    arrays = ((first.sources, second.sources), (first.targets, second.targets), (first.weights, second.weights))
    return first.names == second.names and all(np.array_equal(*pair) for pair in arrays)


def _updated(case: Case, result: Result) -> Problem:
    """The result's question and settings, with all that the analyst has recorded since."""
    asked = result.problem
    # A list of candidates follows the case's merges and set-asides.
    settings = asked.settings
    if isinstance(settings.candidates, tuple) and not _is_same(case.network, asked.network):
        settings = replace(settings, candidates=case.settings.candidates)
    problem = replace(case, task=asked.task, settings=settings).problem()
    return problem.only(result.believed_groups) if asked.groups_left_out and case.groups else problem


def _solve(shown: Shown, case: Case, problem: Problem) -> NoReturn:
    """Start the next run. One that is still proving the answer on show is no longer wanted."""
    store.save_question(database(), case.id, problem.task, problem.settings)
    if shown.run and shown.run.active:
        jobs.request_stop(database(), shown.run.id)
    go_to("Result", run=start_run(case, problem))

"""The groups one by one, and a run for those that can hold together where the whole belief cannot."""

from dataclasses import replace

import streamlit as st

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.findings import Assessment, able_to_hold
from linkgap.assessment.quick import waiting_rows
from linkgap.cases.values import Case
from linkgap.model.wording import count, listing
from pages.parts.groups.advice import show_advice
from pages.parts.groups.rows import POLL_SECONDS, Standing, current_standing, show_rows, show_standing, start_assessment
from pages.parts.state import can_edit, go_to, start_run
from pages.parts.text import explained, literal

MOST_NAMED = 12


def show_assessment(case: Case) -> None:
    """For the Groups page: the advice, the rows, and the way out if the rows call for one."""
    _follow(case, whole_failed=False)


def offer_groups_that_hold(case: Case) -> None:
    """For a result with no answer, or one out of proportion. It weighs the case's groups as they are now."""
    if case.groups:
        _follow(case, whole_failed=True)


def _follow(case: Case, whole_failed: bool) -> None:
    start_assessment(case)
    was_active = current_standing(case).active

    @st.fragment(run_every=POLL_SECONDS if was_active else None)
    def draw() -> None:
        with explained():
            standing = current_standing(case)
            if was_active and not standing.active:
                st.rerun()  # Only a whole run of the page ends the polling.
            _draw(case, standing, whole_failed)

    draw()


def _draw(case: Case, standing: Standing, whole_failed: bool) -> None:
    assessment = standing.assessment
    with st.container():
        if assessment:
            show_advice(case, assessment)
    st.markdown(
        "**Group by group.** Each is tried on its own, as if nobody else had a group. It *holds together* if the "
        "best division of the network into communities keeps all its people in one."
    )
    rows = assessment.by_group if assessment else waiting_rows(BelievedNetwork(case.network, case.groups))
    show_rows(case, rows, standing.active)
    show_standing(case, standing)
    if assessment and can_edit():
        _offer_run(case, assessment, whole_failed)


def _offer_run(case: Case, assessment: Assessment, whole_failed: bool) -> None:
    rows = assessment.by_group
    able = able_to_hold(rows, fewer_than_all=whole_failed)
    if not 0 < len(able) < len(rows) or (not whole_failed and any(row.status is None for row in rows)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Solve for the groups that can hold together", type="primary" if whole_failed else "secondary"):
            go_to("Result", run=start_run(case, replace(case, task="add").problem().only(able)))
        st.caption(
            f"If the whole belief has no answer, try {len(able):,} of your {count(len(rows), 'group')}: "
            f"{literal(listing(able, MOST_NAMED))}. In that one run everyone else counts as unknown. "
            "Your groups stay as they are."
        )

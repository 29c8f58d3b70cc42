"""The assessment of a case's groups, group by group, as its job finds them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

import streamlit as st

from linkgap.assessment.findings import Assessment, GroupRow
from linkgap.cases import analyses, jobs
from linkgap.cases.runner import shared_runner
from linkgap.cases.values import Case, Job
from linkgap.model.result import Status
from linkgap.model.settings import DEFAULT_TIME_LIMIT
from linkgap.model.wording import listing, number
from pages.parts.progress import waiting_text
from pages.parts.saving import change_button
from pages.parts.state import database, stop_job
from pages.parts.text import literal

MOST_LINKS_UNASKED = 100_000
"""A larger network would keep a worker busy for the whole time limit after every edit."""
LONGER = 5
POLL_SECONDS = 1.5
"""Each look costs the browser a fifth of a second, which on one machine is taken from the awaited job."""
ROW_HEIGHT = 35
MOST_ROWS_SHOWN = 6.5
"""Ends in mid-row, which shows that the table scrolls."""
PROOFS: dict[Status, str] = {
    "optimal": "Proven",
    "verified": "Proven to be enough",
    "unverified": "Not proven",
    "infeasible": "Proven",
    "no_answer": "Not proven",
}

# Widths are fixed, since the table would otherwise keep those of its first, empty state.
COLUMNS = {
    "People": st.column_config.NumberColumn(width=60),
    "On its own": st.column_config.TextColumn(width=270, help="The links that would bring this group together"),
    "Proof": st.column_config.TextColumn(width=130, help="Only “Proven” says that fewer links would not do"),
    "Then shares a community with": st.column_config.TextColumn(
        width=250, help="Other groups that have most of their people in its community, once those links are added"
    ),
    "Near it": st.column_config.NumberColumn(
        width=60, help="People of unknown group in that community. They are no members of the group."
    ),
}


@dataclass(frozen=True)
class Standing:
    """How far the assessment of a case's present groups has come."""

    job: Job | None
    assessment: Assessment | None

    @property
    def active(self) -> bool:
        return bool(self.job and self.job.active)


def start_assessment(case: Case) -> None:
    """Start an assessment unless these groups have one already, or the network is too large to do so unasked."""
    if not analyses.assessment_job(database(), case) and case.network.link_count <= MOST_LINKS_UNASKED:
        _queue(case, DEFAULT_TIME_LIMIT)


def current_standing(case: Case) -> Standing:
    job = analyses.assessment_job(database(), case)
    return Standing(job, jobs.load_output(database(), job) if job else None)


def show_rows(case: Case, rows: Sequence[GroupRow], active: bool) -> None:
    table: dict[str, Sequence[object]] = {
        "Group": [row.group for row in rows],
        "People": [row.size for row in rows],
        "On its own": [row.finding if row.status or active else "Not tried" for row in rows],
        "Proof": [PROOFS[row.status] if row.status else "" for row in rows],
    }
    if len(rows) > 1:
        table["Then shares a community with"] = [listing(row.shares_with, len(rows)) for row in rows]
    if len(case.groups) < len(case.network.names):
        table["Near it"] = [None if row.links_needed is None else row.near for row in rows]
    height = round(ROW_HEIGHT * (1 + min(len(rows), MOST_ROWS_SHOWN))) + 2
    st.dataframe(
        table,
        hide_index=True,
        height=height,
        row_height=ROW_HEIGHT,
        column_config=COLUMNS,
        placeholder="",
        alt="Group by group",
    )


def show_standing(case: Case, standing: Standing) -> None:
    """The clock and Stop while the job lasts. Afterwards, more time if it left anything open."""
    job, rows = standing.job, standing.assessment.by_group if standing.assessment else ()
    if job and job.active:
        with st.container(horizontal=True, vertical_alignment="center"):
            _show_clock(job, rows)
            stop = partial(stop_job, job.id)
            change_button("Stop", stop, icon=":material/stop:", key=f"stop_{job.id}", disabled=job.state == "stopping")
        return
    finished = bool(job and job.state == "finished")
    if finished and all(row.proven or row.status == "infeasible" for row in rows):
        return
    limit = job.time_limit * (LONGER if finished else 1) if job else DEFAULT_TIME_LIMIT

    def start() -> None:
        _queue(case, limit)
        st.rerun()  # Only a whole run of the page starts the polling.

    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Try each group{' again' if job else ''}, for up to {number(limit)} s"
        change_button(label, start, key="assess_again")
        if job and not finished:
            st.caption(literal(f"It did not finish. {job.message}"))


def _show_clock(job: Job, rows: Sequence[GroupRow]) -> None:
    if job.state != "running" or not job.started or not rows:
        st.progress(0.0, waiting_text(job))
        return
    spent = min(max((datetime.now(UTC) - job.started).total_seconds(), 0), job.time_limit)
    done = sum(row.status is not None for row in rows)
    text = f"{done:,} of {len(rows):,} groups tried · {spent:,.0f} s of at most {number(job.time_limit)} s"
    st.progress(spent / job.time_limit, text)


def _queue(case: Case, time_limit: float) -> None:
    analyses.queue_assessment(database(), case, time_limit)
    shared_runner().wake()

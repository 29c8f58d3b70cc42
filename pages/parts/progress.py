"""A run while it lasts: what it has found so far, and Stop."""

from datetime import UTC, datetime
from functools import partial

import streamlit as st

from linkgap.cases import jobs
from linkgap.cases.runner import core_count
from linkgap.cases.values import Job
from linkgap.model.wording import capitalise, count, number
from linkgap.views.charts import progress_chart
from pages.parts.case_list import run_title
from pages.parts.drawing import show_chart
from pages.parts.saving import change_button
from pages.parts.state import await_answer, can_edit, database, end_wait, go_to, stop_job
from pages.parts.text import explained, literal

# A run that ends within this many seconds goes straight to its result, without a chart being drawn first.
QUICK = 2.0
POLL_SECONDS = 0.4
# A shorter wait than these needs no explanation.
QUEUE_SECONDS = 1
LOADING_SECONDS = 5


def waiting_text(job: Job) -> str:
    if job.state == "queued" and _age(job.created) > QUEUE_SECONDS:
        return f"Waiting for its turn. This machine works on {count(core_count(), 'job')} at a time."
    if job.state == "stopping":
        return "Stopping…"
    slow = _age(job.created) > LOADING_SECONDS
    return "Getting ready…" + (" The first time on a machine, this can take a minute." if slow else "")


@st.fragment(run_every=POLL_SECONDS)
def show_progress(run_id: str) -> None:
    """Follow a run. Whoever was waiting for its first answer is taken to the result as soon as there is one."""
    with explained():
        run = jobs.load_job(database(), run_id)
        is_ready = not run or not run.active or run.output_key is not None
        if is_ready and end_wait(run_id):
            go_to("Result", run=run_id)
        if not run or not run.active:
            st.rerun()
        if not is_ready:
            await_answer(run_id)
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
                st.subheader(run_title(run), anchor=False, width="content")
                if is_ready and st.button("See the answer so far", key=f"see_{run.id}"):
                    go_to("Result", run=run_id)
                can_stop = can_edit() and run.state != "stopping"
                stop = partial(stop_job, run.id)
                change_button("Stop", stop, icon=":material/stop:", key=f"stop_{run.id}", disabled=not can_stop)
            _show_clock(run)
            if run.history:
                _show_findings(run)
            st.caption("Stop keeps the best answer so far. The run goes on if you leave this page or close the tab.")


def _show_clock(run: Job) -> None:
    if run.state != "running" or not run.started:
        st.progress(0.0, waiting_text(run))
        return
    spent = min(max(_age(run.started), 0), run.time_limit)
    activity = capitalise(run.history[-1].activity if run.history else "") or "Working"
    st.progress(spent / run.time_limit, f"{literal(activity)} · {spent:,.0f} s of at most {number(run.time_limit)} s")


def _show_findings(run: Job) -> None:
    latest = run.history[-1]
    figures, plot = st.columns([1, 3])
    figures.metric("Best answer so far", "None yet" if latest.size is None else number(latest.size))
    if latest.size is not None:
        proof = "Proven to work." if latest.verified else "Not yet proven to work."
        figures.caption(f"Links {'added' if run.kind == 'add' else 'kept'}, or their weight. {proof}")
    figures.metric("Lower bound", number(latest.lower_bound))
    figures.caption("What is proven so far to be needed. When the two meet, the search is over.")
    if latest.seconds > QUICK:
        with plot:
            show_chart(progress_chart(run.history), key=f"progress_{run.id}")


def _age(moment: datetime) -> float:
    return (datetime.now(UTC) - moment).total_seconds()

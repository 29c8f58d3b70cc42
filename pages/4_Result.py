"""One run's result. `?run=…` reopens it, and `?share=…` shows it alone."""

import streamlit as st

from linkgap.cases import activity, jobs
from pages.parts.case_list import run_outcome, run_title
from pages.parts.frame import link_to, require_case, start_page, stop_for
from pages.parts.progress import show_progress
from pages.parts.result.live import follow, held_result, offer_early_way_out
from pages.parts.result.next_steps import offer_catching_up
from pages.parts.result.sharing import share_dialog, show_shared
from pages.parts.result.shown import Shown
from pages.parts.result.view import DOWNLOADS, show
from pages.parts.state import database, go_to
from pages.parts.text import explained, literal

ENDINGS = {
    "finished": "",
    "stopped": "You stopped this run.",
    "interrupted": "This run was interrupted.",
    "failed": "This run could not be done.",
}

shared = "share" in st.query_params
start_page("Result", navigation=not shared)
if shared:
    with explained():
        show_shared(st.query_params["share"])
    st.stop()

with explained():
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.title("Result", anchor=False)
    if "run" in st.query_params and not jobs.load_job(database(), st.query_params["run"]):
        stop_for("This result is not saved here. Its case may have been deleted.", "Cases", "See the saved cases")
    case = require_case()
    runs = {run.id: run for run in jobs.list_runs(database(), case.id)}
    if not runs:
        stop_for("This case has no result yet. Choose a question and solve it.", "Solve", "Go to Solve")
    run = runs.get(st.query_params.get("run", ""), next(iter(runs.values())))
    if st.query_params.get("run") != run.id:
        st.query_params["run"] = run.id

    if len(runs) > 1:
        titles = {other.id: f"{run_title(other)} ({run_outcome(other)})" for other in runs.values()}
        picked = heading.selectbox(
            "Run", titles, list(runs).index(run.id), titles.__getitem__, label_visibility="collapsed", width=330
        )
        if picked != run.id:
            go_to("Result", run=picked)
    shown_run, result = held_result(run, case.marks)
    if run.active and not result:
        show_progress(run.id)
        offer_early_way_out(case, run)
        st.stop()

    with st.container():
        if shown_run.active:
            follow(run.id)
        elif run.state != "finished" or run.message:
            kept = "This is the best that it had found." if result and result.answers else "It had found no answer."
            st.warning(literal(f"{ENDINGS[run.state]} {run.message} {kept}"), icon=":material/warning:")
    if not result:
        link_to("Solve", "Back to Solve")
        st.stop()
    activity.record(database(), case.id, "view", f"run {run.number}")
    shown = Shown(result, run.id, case, shown_run)
    with heading:
        offer_catching_up(shown)
    heading.markdown(f"[Report and downloads](#{DOWNLOADS})", width="content")
    waiting = (
        "A result can be shared once its run has ended and its last answer is on show." if shown_run.active else None
    )
    if case.editable and heading.button("Share", icon=":material/share:", disabled=shown_run.active, help=waiting):
        share_dialog(run)
    show(shown)

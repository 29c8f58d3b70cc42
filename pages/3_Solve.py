"""Choose the question, start a run and watch it."""

import streamlit as st

from linkgap.cases import jobs
from linkgap.cases.values import Case, Job
from pages.parts.frame import link_to, require_case, start_page
from pages.parts.groups.editor import describe_groups
from pages.parts.marks import show_marks
from pages.parts.network.advice import offer_trim
from pages.parts.progress import show_progress
from pages.parts.result.live import offer_early_way_out
from pages.parts.solve.question import ask_advanced, ask_question, describe_changes
from pages.parts.state import await_answer, can_edit, database, start_run
from pages.parts.text import explained


def offer_start(case: Case, runs: list[Job]) -> str | None:
    """Draw the Solve button, and return the id of the run that it started."""
    if not case.groups and case.task == "add":
        st.info("To find missing links, linkgap needs the groups that you believe in.", icon=":material/info:")
        link_to("Groups", "Set the groups")
        return None
    problem = case.problem()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        pressed = st.button("Solve", type="primary", icon=":material/play_arrow:", width=160, disabled=not can_edit())
        stand_in = "You have set no groups, so the best communities of the network stand in for them."
        st.caption(f"{describe_groups(case) if case.groups else stand_in} {describe_changes(case)}")
        if ended := [run for run in runs if not run.active]:
            link_to("Result", "Last result", run=ended[0].id)
    if not pressed:
        return None
    run_id = start_run(case, problem)
    await_answer(run_id)
    return run_id


start_page("Solve")
st.title("Solve", anchor=False)

with explained():
    case = require_case()
    runs = jobs.list_runs(database(), case.id)
    followed = next((run.id for run in runs if run.active), None)
    # These two places are filled in last, so that settings which clash can still be changed.
    progress = st.container()
    offer_trim(case)
    ask_question(case)
    start = st.container()
    ask_advanced(case)
    if case.marks:
        with st.expander(f"Marked links ({len(case.marks):,}), which every run honours"):
            show_marks(case)

    with start, explained():
        followed = offer_start(case, runs) or followed
    if followed:
        with progress:
            show_progress(followed)
            if (run := jobs.load_job(database(), followed)) and not run.output_key:
                offer_early_way_out(case, run)

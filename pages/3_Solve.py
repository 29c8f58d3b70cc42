"""Choose the question, start a run and watch it."""

import streamlit as st

from linkgap.cases import jobs
from pages.parts.frame import link_to, require_case, start_page, stop_for
from pages.parts.group_editor import describe_groups
from pages.parts.marks import show_marks
from pages.parts.progress import show_progress
from pages.parts.question import ask_advanced, ask_question
from pages.parts.state import database, start_run
from pages.parts.text import explained

start_page("Solve")
st.title("Solve", anchor=False)

with explained():
    case = require_case()
    runs = jobs.list_runs(database(), case.id)
    with st.container():
        if active := [run for run in runs if run.active]:
            show_progress(active[0])

    ask_question(case)
    # Filled in last, so that settings which clash can still be changed.
    start = st.container()
    ask_advanced(case)
    if case.marks:
        with st.expander(f"Marked links ({len(case.marks):,}), which every run honours"):
            show_marks(case)

    with start, explained():
        if not case.groups and case.task == "add":
            stop_for("To find missing links, linkgap needs the groups that you believe in.", "Groups", "Set the groups")
        problem = case.problem()
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            if st.button("Solve", type="primary", icon=":material/play_arrow:", width=160):
                start_run(case, problem)
                st.rerun()
            stand_in = "You have set no groups, so the best communities of the network stand in for them."
            st.caption(describe_groups(case) if case.groups else stand_in)
            if ended := [run for run in runs if not run.active]:
                link_to("Result", "Last result", run=ended[0].id)

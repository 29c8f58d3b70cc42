"""Saved cases and their runs."""

import streamlit as st

from linkgap.cases import jobs, store
from linkgap.cases.values import CaseEntry
from pages.parts.case_list import METHODS, describe_case, open_saved_case, run_outcome, run_title
from pages.parts.cases.actions import delete_dialog, export_button, import_dialog, rename_dialog
from pages.parts.cases.comparison import compare_runs
from pages.parts.frame import link_to, start_page
from pages.parts.state import case_address, database
from pages.parts.text import explained, literal, local_time

CASES_SHOWN = 20


def show_runs(entry: CaseEntry) -> None:
    runs = jobs.list_runs(database(), entry.id)
    for run in runs:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            with st.container(width=240):
                link_to("Result", run_title(run), case=entry.id, run=run.id)
            with st.container(gap=None):
                st.markdown(literal(run.sentence or run.message or "No answer so far."))
                st.caption(f"{run_outcome(run)} · {METHODS[run.method]} · {local_time(run.created)}")
    answered = [run for run in runs if run.status and not run.active]
    if len(answered) > 1 and st.toggle("Compare two runs", key=f"compare_{entry.id}"):
        compare_runs(answered)


start_page("Cases")
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Cases", anchor=False)
    if st.button("Import a case", icon=":material/upload:"):
        import_dialog()

with explained():
    entries, open_id = store.list_cases(database()), case_address().get("case")
    if not entries:
        st.info("No case is saved yet. Loading a network starts one.", icon=":material/info:")
        link_to("Network", "Load a network")
    if len(entries) > CASES_SHOWN:
        wanted = st.text_input("Find a case by name", type="search").casefold()
        entries = [entry for entry in entries if wanted in entry.name.casefold()]
    entries.sort(key=lambda entry: entry.id != open_id)

    for entry in entries[:CASES_SHOWN]:
        with st.container(border=True, key=f"case_{entry.id}"), explained():
            with st.container(horizontal=True, vertical_alignment="center"):
                describe_case(entry)
                if st.button("Open", key=f"open_{entry.id}", type="primary" if entry.id == open_id else "secondary"):
                    open_saved_case(entry.id)
                if st.button("Rename", key=f"rename_{entry.id}"):
                    rename_dialog(entry)
                export_button(entry)
                if st.button("Delete", key=f"delete_{entry.id}"):
                    delete_dialog(entry)
            if entry.runs:
                details = st.expander("Runs", entry.id == open_id, key=f"runs_{entry.id}", on_change="rerun")
                if details.open:
                    with details:
                        show_runs(entry)
    if len(entries) > CASES_SHOWN:
        st.caption(f"These are the latest {CASES_SHOWN} of {len(entries):,}. Search by name for the others.")
    st.caption(literal(f"Cases are saved in {database().path}"))

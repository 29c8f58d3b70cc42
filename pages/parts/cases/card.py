"""One case on the Cases page: what can be done with it, and its detail one click away."""

from collections.abc import Callable

import streamlit as st

from linkgap.cases import activity, jobs
from linkgap.cases.values import CaseEntry
from linkgap.model.settings import SETTINGS
from pages.parts.case_list import describe_case, open_saved_case, run_outcome, run_title
from pages.parts.cases.actions import delete_dialog, export_button, rename_dialog
from pages.parts.cases.comparison import compare_runs
from pages.parts.cases.log import show_log
from pages.parts.cases.members import show_links, show_members
from pages.parts.frame import link_to
from pages.parts.state import database
from pages.parts.text import explained, literal, local_time


def show_case(entry: CaseEntry, *, is_open: bool) -> None:
    with st.container(border=True, key=f"case_{entry.id}"), explained():
        with st.container(horizontal=True, vertical_alignment="center"):
            describe_case(entry)
            _show_actions(entry, is_open)
        sections = _sections(entry)
        chosen = st.pills(
            "More about this case",
            list(sections),
            default="Runs" if is_open and entry.runs else None,
            key=f"section_{entry.id}",
            label_visibility="collapsed",
        )
        if chosen:
            sections[chosen](entry)


def _show_actions(entry: CaseEntry, is_open: bool) -> None:
    if st.button("Open", key=f"open_{entry.id}", type="primary" if is_open else "secondary"):
        open_saved_case(entry.id)
    if entry.editable:
        if st.button("Rename", key=f"rename_{entry.id}"):
            rename_dialog(entry)
        export_button(entry)
    if entry.role == "owner" and st.button("Delete", key=f"delete_{entry.id}"):
        delete_dialog(entry)


def _sections(entry: CaseEntry) -> dict[str, Callable[[CaseEntry], None]]:
    sections: dict[str, Callable[[CaseEntry], None]] = {}
    if entry.runs:
        sections["Runs"] = _show_runs
    if database().user.id:
        sections["Members"] = show_members
    if entry.runs and entry.editable:
        sections["Share links"] = show_links
    sections["Activity log"] = lambda entry: show_log(entry.id, entry.name)
    return sections


def _show_runs(entry: CaseEntry) -> None:
    activity.record(database(), entry.id, "view", "the list of runs")
    runs = jobs.list_runs(database(), entry.id)
    for run in runs:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            with st.container(width=240):
                link_to("Result", run_title(run), case=entry.id, run=run.id)
            with st.container(gap=None):
                st.markdown(literal(run.sentence or run.message or "No answer so far."))
                method = SETTINGS["method"].describe(run.method)
                st.caption(f"{run_outcome(run)} · {method} · {local_time(run.created)}")
    answered = [run for run in runs if run.status and not run.active]
    if len(answered) > 1 and st.toggle("Compare two runs", key=f"compare_{entry.id}"):
        compare_runs(answered)

"""Renaming, exporting, importing and deleting a case."""

import re
from functools import partial

import streamlit as st

from linkgap.cases import casefile, store
from linkgap.cases.values import CaseEntry
from linkgap.model.wording import count
from pages.parts.files import download_button
from pages.parts.state import close_case, database, open_case
from pages.parts.text import explained, literal

LONGEST_STEM = 60


@st.dialog("Rename the case")
def rename_dialog(entry: CaseEntry) -> None:
    with st.form("rename", border=False), explained():
        name = st.text_input("Name", entry.name, max_chars=store.LONGEST_NAME)
        if st.form_submit_button("Save the name", type="primary"):
            store.rename_case(database(), entry.id, name)
            st.rerun()


@st.dialog("Delete this case for good?")
def delete_dialog(entry: CaseEntry) -> None:
    st.markdown(
        f"**{literal(entry.name)}** will be erased, with its records, groups, marks, {count(entry.runs, 'run')} and "
        "share links. This cannot be undone. To keep a copy, export it first. Its activity log stays, without names."
    )
    with st.container(horizontal=True), explained():
        if st.button("Keep it"):
            st.rerun()
        if st.button("Delete for good", type="primary"):
            store.delete_case(database(), entry.id)
            st.cache_data.clear()
            st.cache_resource.clear()
            if st.session_state.get("case_id") == entry.id:
                close_case()
            st.rerun()


@st.dialog("Import a case")
def import_dialog() -> None:
    file = st.file_uploader("A case file, made with Export")
    st.caption("It becomes a new case. Its results are shown as the file states them, without being solved again.")
    if file:
        with explained():
            open_case(casefile.import_case(database(), file.getvalue()).id)
            st.rerun()


def export_button(entry: CaseEntry) -> None:
    download_button(
        "Export",
        partial(casefile.export_case, database(), entry.id),
        f"{file_stem(entry.name)}.linkgap.json",
        "application/json",
        key=f"export_{entry.id}",
        help="One file with the records, network, groups, marks and results, under their real names.",
    )


def file_stem(case_name: str) -> str:
    """The start of a download's name, with nothing that a file system would read as a path."""
    return re.sub(r"\W+", "-", case_name).strip("-")[:LONGEST_STEM] or "case"

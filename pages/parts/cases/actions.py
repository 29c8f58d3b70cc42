"""Renaming, exporting, importing and deleting a case."""

import re
from functools import partial

import streamlit as st

from linkgap.cases import casefile, store
from linkgap.cases.values import CaseEntry
from linkgap.model.wording import count
from pages.parts.state import close_case, database, open_case
from pages.parts.text import explained, literal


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
        f"**{literal(entry.name)}** will be erased, with its network, groups, marks, {count(entry.runs, 'run')} and "
        "share links. This cannot be undone. To keep a copy, export it first."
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
    stem = re.sub(r"\W+", "-", entry.name).strip("-")[:60] or "case"
    st.download_button(
        "Export",
        partial(casefile.export_case, database(), entry.id),
        f"{stem}.linkgap.json",
        "application/json",
        key=f"export_{entry.id}",
        help="One file with the network, groups, marks and results, under their real names.",
        on_click="ignore",
    )

"""Saved cases: their runs, who may open them, and who did what."""

import streamlit as st

from linkgap.cases import folder, store
from pages.parts.cases.actions import import_dialog
from pages.parts.cases.card import show_case
from pages.parts.cases.log import show_deleted_cases
from pages.parts.frame import link_to, start_page
from pages.parts.state import case_address, database
from pages.parts.text import explained, literal

CASES_SHOWN = 20


def show_storage() -> None:
    """Where the cases are kept, for those who look after that."""
    if not database().user.owns(None):
        return
    if folder.goes_with_python(database().folder):
        lasting = folder.lasting_folder()
        advice = (
            "Windows will delete these cases if Python from the Microsoft Store is removed. To keep them, make the "
            f"folder {lasting}, run “linkgap backup {lasting / folder.FILE_NAME}”, and start linkgap again."
        )
        st.warning(literal(advice), icon=":material/warning:")
    st.caption(literal(f"Cases are saved in {database().path}. To copy them all, run “linkgap backup FILE”."))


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
        show_case(entry, is_open=entry.id == open_id)
    if len(entries) > CASES_SHOWN:
        st.caption(f"These are the latest {CASES_SHOWN} of {len(entries):,}. Search by name for the others.")
    show_deleted_cases()
    show_storage()

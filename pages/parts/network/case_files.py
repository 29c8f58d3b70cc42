"""The files of an open case: what each holds, how it was read, and adding or removing one."""

import streamlit as st

from linkgap.cases import case_records
from linkgap.cases.values import Case
from linkgap.model.wording import count
from linkgap.records.derive import Derived
from linkgap.records.focus import file_dates
from linkgap.records.intake import Intake
from pages.parts.network.editing import attempt
from pages.parts.network.reading import read_with_progress
from pages.parts.network.report import show_list
from pages.parts.network.summary import day
from pages.parts.network.uploads import show_how_read, show_names, show_obstacles, uploader
from pages.parts.state import database
from pages.parts.text import literal, local_time

TABLE_HEIGHT = 300
ROWS_WITHOUT_SCROLLING = 7
_ADDING = "adding_files"


def show_files(case: Case, derived: Derived) -> None:
    with st.container():
        if case.editable:
            _add_files(case, derived)
    if case.files:
        table, details = st.columns([3, 2], gap="medium")
        with table:
            _show_table(case, derived)
        with details:
            _show_file(case, derived)
    if case.network.notes:
        with st.expander("All notes on reading" if case.files else "How it was read", expanded=not case.files):
            show_list(case.network.notes)


def _add_files(case: Case, derived: Derived) -> None:
    # The intake knows the case's files and layouts, so it starts afresh when they change.
    made_for, intake = st.session_state.get(_ADDING, (None, None))
    if made_for != (case.id, case.files):
        intake = Intake(derived.records.files, case.shaping)
        st.session_state[_ADDING] = (case.id, case.files), intake
    with st.container(gap="xsmall"):
        uploader("Add files: one, several, or a zip", intake.add, key="more")
        show_names(intake, intake.given)
    read_with_progress(intake)
    is_ready = show_obstacles(intake) and intake.files
    if intake.known:
        label = f"Read {'them' if intake.known[1:] else 'it'} again, to change the layout"
        st.button(label, on_click=intake.read_known_again, type="tertiary", icon=":material/refresh:")
    if is_ready:
        _offer_adding(case, intake)
    if intake.given:
        with st.expander("How the new files were read", expanded=not intake.files or _is_read_again(case, intake)):
            show_how_read(intake, with_rules=False)


def _is_read_again(case: Case, intake: Intake) -> bool:
    return not {entry.sha256 for entry in case.files}.isdisjoint(given.sha256 for given in intake.given)


def _offer_adding(case: Case, intake: Intake) -> None:
    hashes = {file.sha256 for file in intake.files}
    replaced = [entry.id for entry in case.files if entry.sha256 in hashes]
    records = len(intake.records)
    content = count(records, "record") if records else "details of people"
    label = f"Add {count(len(hashes), 'file')} with {content} to the case"

    def add() -> None:
        case_records.add_files(database(), case.id, intake.files, replacing=replaced)

    st.button(label, on_click=attempt, args=(case, add), type="primary", icon=":material/add:")
    if replaced:
        st.caption("What is read again takes the place of its earlier reading.")


def _show_table(case: Case, derived: Derived) -> None:
    spans = file_dates(derived.records, case.shaping)
    table: dict[str, list[object]] = {
        "File": [file.title for file in derived.records.files],
        "Records": [entry.rows for entry in case.files],
        "First day": [day(days[0]) if days else "" for days in spans],
        "Last day": [day(days[1]) if days else "" for days in spans],
        "Added": [local_time(entry.added) for entry in case.files],
    }
    shown = {title: cells for title, cells in table.items() if any(cells)}
    st.dataframe(shown, hide_index=True, height=TABLE_HEIGHT if case.files[ROWS_WITHOUT_SCROLLING:] else "auto")


def _show_file(case: Case, derived: Derived) -> None:
    files = derived.records.files
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        key = f"file_{hash(case.files)}"
        position = st.selectbox("How a file was read", range(len(files)), 0, lambda at: files[at].title, key)
        file, entry = files[position], case.files[position]

        def remove() -> None:
            case_records.remove_file(database(), case.id, entry.id)

        if case.editable and files[1:]:
            with st.popover("Remove", icon=":material/delete:", key=f"remove_{entry.id}"):
                st.markdown(
                    f"This erases the {count(len(file), 'record')} of **{literal(file.title)}** from the case. "
                    "**There is no Undo**: to have them back, you need the file itself. People who are in no other "
                    "file leave the network, unless they have a group. Earlier runs keep their networks."
                )
                st.button("Remove this file from the case", on_click=attempt, args=(case, remove), type="primary")
    show_list((file.summary, *file.notes))
    st.caption(f"SHA-256 {literal(file.sha256)}")

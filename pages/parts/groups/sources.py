"""Taking all of a case's groups at once: from a file, a column or a method."""

from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.files.apart import Apart
from linkgap.files.groups import read_groups
from linkgap.files.limits import MAX_FILE_BYTES, MEGABYTE
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.sources import Upload
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.problem import Detection
from linkgap.model.result import Communities
from pages.parts.groups.editor import remember_for_undo, show_group_sizes
from pages.parts.groups.methods import METHODS
from pages.parts.saving import change_button
from pages.parts.state import database
from pages.parts.text import explained, literal, show_notes

TABLE_CHOICES = {"people_sheet": "Sheet", "name_column": "Column of names", "group_column": "Column of groups"}


def take_groups(case: Case, found: Mapping[Detection, Communities]) -> None:
    st.markdown("**Take the groups from**")
    file, column, method = st.tabs(["A file", "A column", "A method"])
    with file, explained():
        _from_file(case)
    with column, explained():
        _from_column(case)
    with method, explained():
        _from_method(case, found)


def _from_column(case: Case) -> None:
    columns = case.network.attributes
    if not columns:
        st.caption("This network came without a people sheet, so it has no columns to choose from.")
        return
    key = f"column_{case.id}"
    name = st.selectbox("Column of the people sheet", list(columns), key=key)
    show_group_sizes(columns[name])
    change_button("Use this column", lambda: _replace_groups(case, columns[st.session_state[key]]))


def _from_method(case: Case, found: Mapping[Detection, Communities]) -> None:
    st.caption(
        "Start from the communities that a method finds, then move people in the table. "
        "Such groups come from the links, so the links cannot test them."
    )
    key = f"method_{case.id}_{'_'.join(found)}"
    chosen = st.radio("Method", list(found), format_func=lambda method: METHODS[method].title, horizontal=True, key=key)

    def use() -> None:
        method = st.session_state[key]
        _replace_groups(case, found[method].groups, groups_from=method)

    change_button("Use these communities", use, disabled=not chosen)


def _from_file(case: Case) -> None:
    label = "A table with a column of names and a column of groups"
    file = st.file_uploader(label, max_upload_size=MAX_FILE_BYTES // MEGABYTE, key=f"group_file_{case.id}")
    if not file:
        return
    choices: dict[str, Any] = {}
    with st.expander("Choose the sheet or the columns"):
        for option, title in TABLE_CHOICES.items():
            typed = st.text_input(
                title, placeholder="Guess; or type its name or number", key=f"{option}_{file.file_id}"
            )
            choices[option] = typed or None
    while isinstance(outcome := _read(case, file, choices), InputError):
        if not isinstance(outcome, ChoiceNeeded) or not outcome.answers or choices.get(outcome.option) is not None:
            raise outcome
        answers, key = outcome.answers, f"answer_{outcome.option}_{file.file_id}"
        answer = st.selectbox(literal(outcome.question), answers, None, answers.__getitem__, key)
        if answer is None:
            return
        choices |= outcome.options_for(answer)
    network, groups = outcome
    show_group_sizes(groups)
    show_notes(note for note in network.notes if note not in case.network.notes)
    if groups == case.groups:
        st.success("These are now your groups.", icon=":material/check:")
    else:
        change_button("Use these groups", lambda: _replace_groups(case, groups, network), type="primary")


def _read(case: Case, file: UploadedFile, choices: Mapping[str, Any]) -> tuple[Network, dict[str, str]] | InputError:
    """Read in a child process, which a damaged file cannot take the server down with, and not again on every click."""
    basis = (file.file_id, case.network_key)
    if st.session_state.get("group_readings", (None,))[0] != basis:
        st.session_state["group_readings"] = (basis, {})
    outcomes, key = st.session_state["group_readings"][1], repr(choices)
    if key not in outcomes:
        upload = Upload(file.name, file.getvalue())
        try:
            with Apart() as apart:
                outcomes[key] = apart.call(file.name, read_groups, upload, case.network, ReadOptions(**choices))
        except InputError as error:
            outcomes[key] = error
    return outcomes[key]


def _replace_groups(
    case: Case, groups: Mapping[str, str], network: Network | None = None, groups_from: Detection | None = None
) -> None:
    store.save_groups(database(), case.id, groups, network, groups_from=groups_from)
    remember_for_undo(case)

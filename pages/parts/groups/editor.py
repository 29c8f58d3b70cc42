"""Setting a case's groups: from a file, a column or a method, and by hand."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.files.groups import read_groups
from linkgap.files.limits import MAX_FILE_BYTES, MEGABYTE
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.sources import Upload
from linkgap.model.network import Network, name_order
from linkgap.model.result import Communities
from linkgap.model.wording import count, listing
from pages.parts.groups.communities import TITLES
from pages.parts.state import database
from pages.parts.text import explained, literal, show_notes

TABLE_CHOICES = {"people_sheet": "Sheet", "name_column": "Column of names", "group_column": "Column of groups"}


def describe_groups(case: Case) -> str:
    unknown = len(case.network.names) - len(case.groups)
    text = f"{count(len(case.groups), 'person', 'people')} in {count(len(set(case.groups.values())), 'group')}."
    return text + (f" The group of {count(unknown, 'other')} is unknown; solving places them." if unknown else "")


def show_group_sizes(groups: Mapping[str, str]) -> None:
    sizes = sorted(Counter(groups.values()).items(), key=lambda size: name_order(size[0]))
    st.caption(literal(listing((f"{label} ({size:,})" for label, size in sizes), most=12)))


def take_groups(case: Case, found: Mapping[str, Communities]) -> None:
    st.markdown("**Take the groups from**")
    file, column, method = st.tabs(["A file", "A column", "A method"])
    with file, explained():
        _from_file(case)
    with column, explained():
        if case.network.attributes:
            name = st.selectbox("Column of the people sheet", list(case.network.attributes), key=f"column_{case.id}")
            show_group_sizes(case.network.attributes[name])
            if st.button("Use this column"):
                _replace_groups(case, case.network.attributes[name])
        else:
            st.caption("This network came without a people sheet, so it has no columns to choose from.")
    with method:
        st.caption("Start from the communities that a method finds, then move people in the table.")
        chosen = st.radio("Method", list(found), format_func=TITLES.__getitem__, horizontal=True)
        if st.button("Use these communities", disabled=not chosen) and chosen:
            _replace_groups(case, found[chosen].groups)
    if (earlier := st.session_state.get(f"undo_{case.id}")) and st.button(
        "Go back to the groups that this replaced", icon=":material/undo:", type="tertiary"
    ):
        _replace_groups(replace(case, groups={}), earlier)


def edit_groups(case: Case) -> None:
    network, key = case.network, f"editor_{case.id}_{st.session_state.get('group_sets', 0)}_{len(case.network.names)}"
    table = {
        "Person": [network.display(name) for name in network.names],
        "Group": [case.groups.get(name, "") for name in network.names],
    }
    st.data_editor(
        table,
        height=315,  # Ends in mid-row, which shows that it scrolls.
        hide_index=True,
        disabled=["Person"],
        placeholder="",
        key=key,
        on_change=_save_edits,
        args=(case, key),
    )


def _save_edits(case: Case, key: str) -> None:
    # Typing "harbour" for "Harbour" should not found a group of one.
    labels = {label.casefold(): label for label in case.groups.values()}
    moves = {}
    for row, cells in st.session_state[key]["edited_rows"].items():
        label = " ".join((cells.get("Group") or "").split())
        known = label in case.groups.values()
        moves[case.network.names[row]] = label if known else labels.setdefault(label.casefold(), label)
    store.move_people(database(), case.id, moves)


def _from_file(case: Case) -> None:
    label = "A table with a column of names and a column of groups"
    file = st.file_uploader(label, max_upload_size=MAX_FILE_BYTES // MEGABYTE, key=f"group_file_{case.id}")
    if not file:
        return
    with st.expander("Choose the sheet or the columns"):
        choices: dict[str, Any] = {
            option: st.text_input(
                title, placeholder="Guess; or type its name or number", key=f"{option}_{file.file_id}"
            )
            or None
            for option, title in TABLE_CHOICES.items()
        }
    upload = Upload(file.name, file.getvalue())
    while True:
        try:
            network, groups = read_groups(upload, case.network, ReadOptions(**choices))
            break
        except ChoiceNeeded as need:
            if not need.answers or choices.get(need.option) is not None:
                raise
            key = f"answer_{need.option}_{file.file_id}"
            answers = need.answers
            choices[need.option] = st.selectbox(literal(need.question), answers, None, answers.__getitem__, key)
            if choices[need.option] is None:
                return
    show_group_sizes(groups)
    show_notes(note for note in network.notes if note not in case.network.notes)
    if groups == case.groups:
        st.success("These are now your groups.", icon=":material/check:")
    elif st.button("Use these groups", type="primary"):
        _replace_groups(case, groups, network)


def _replace_groups(case: Case, groups: Mapping[str, str], network: Network | None = None) -> None:
    store.save_groups(database(), case.id, groups, network)
    st.session_state[f"undo_{case.id}"] = case.groups
    # A new key, or the table would lay its earlier edits over the new groups.
    st.session_state["group_sets"] = st.session_state.get("group_sets", 0) + 1
    st.rerun()

"""Editing the groups by hand: a table with the known people first, a search, and many people assigned at once."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import streamlit as st

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.quick import person_rows
from linkgap.cases import store
from linkgap.cases.values import Case, new_id
from linkgap.model.network import name_order
from linkgap.model.wording import count, listing
from pages.parts.groups.search import search_people
from pages.parts.saving import change_button
from pages.parts.state import can_edit, database
from pages.parts.text import explained, literal

TABLE_HEIGHT = 315
"""Ends in mid-row, which shows that the table scrolls."""
MOST_OPTIONS = 5_000
"""A longer drop-down list is slow to open. The search reaches everyone."""
MOST_SIZES = 12
COLUMNS = {
    "Links": st.column_config.NumberColumn(width=60),
    "Inside": st.column_config.NumberColumn(width=60, help="Links to people of their own group"),
    "Outside": st.column_config.NumberColumn(width=70, help="Links to anyone else, people of unknown group included"),
}


@dataclass
class _Listing:
    """The table's rows. They keep their order while cells are edited, or the cursor would lose its place."""

    key: str
    basis: tuple[str, str]
    """The network's key and the search."""
    names: list[str]
    groups: dict[str, str]
    """As the table last showed or saved them. Groups that differ were changed somewhere else."""


def describe_groups(case: Case) -> str:
    unknown = len(case.network.names) - len(case.groups)
    text = f"{count(len(case.groups), 'person', 'people')} in {count(len(set(case.groups.values())), 'group')}."
    return text + (f" No group is known for {count(unknown, 'person', 'people')}." if unknown else "")


def show_group_sizes(groups: Mapping[str, str]) -> None:
    sizes = sorted(Counter(groups.values()).items(), key=lambda size: name_order(size[0]))
    st.caption(literal(listing((f"{label} ({size:,})" for label, size in sizes), MOST_SIZES)))


def edit_groups(case: Case) -> None:
    network = case.solved_network
    search = st.text_input(
        "Search for people",
        type="search",
        placeholder="Search: part of a name or number, a group, or a list with commas",
        label_visibility="collapsed",
        key=f"search_{case.id}",
    ).strip()
    links = np.bincount(np.concatenate([network.sources, network.targets]), minlength=len(network.names))
    link_counts = dict(zip(network.names, links.tolist(), strict=True))
    listed = _listing(case, search, link_counts)
    if not listed.names:
        text = "Nobody matches this search. Try a shorter part of the name."
        if network.shaping and network.shaping.is_filtered:
            text += " People who are filtered out or set aside on the Network page are not listed."
        st.info(text, icon=":material/search_off:")
        return
    rows = {row.person: row for row in person_rows(BelievedNetwork(network, case.groups))}
    table = {
        "Person": [network.display(name) for name in listed.names],
        "Group": [case.groups.get(name, "") for name in listed.names],
        "Links": [link_counts[name] for name in listed.names],
        "Inside": [rows[name].inside if name in rows else np.nan for name in listed.names],
        "Outside": [rows[name].outside if name in rows else np.nan for name in listed.names],
    }
    st.data_editor(
        table,
        height=TABLE_HEIGHT,
        hide_index=True,
        column_config=COLUMNS,
        disabled=[column for column in table if column != "Group" or not can_edit()],
        placeholder="",
        key=listed.key,
        on_change=_save_cells,
        args=(case, listed),
        alt="People and their groups",
    )
    if can_edit():
        _assign_many(case, listed, searched=bool(search))


def remember_for_undo(case: Case) -> None:
    st.session_state[f"undo_{case.id}"] = (case.groups, case.groups_from)


def offer_undo(case: Case) -> None:
    groups, groups_from = st.session_state.get(f"undo_{case.id}", ({}, None))

    def undo() -> None:
        store.save_groups(database(), case.id, groups, groups_from=groups_from)
        st.session_state.pop(f"undo_{case.id}", None)

    if groups:
        change_button("Go back to the groups that this replaced", undo, icon=":material/undo:", type="tertiary")


def _listing(case: Case, search: str, link_counts: Mapping[str, int]) -> _Listing:
    """Known people by group, then the others from the best connected down."""
    slot, basis = f"listing_{case.id}", (case.network_key, search)
    earlier: _Listing | None = st.session_state.get(slot)
    if earlier and earlier.key in st.session_state and (earlier.basis, earlier.groups) == (basis, case.groups):
        return earlier
    found = search_people(case.network, case.groups, search) if search else case.network.index
    names = [name for name in case.network.names if name in found]
    group_order = {label: name_order(label) for label in set(case.groups.values())}
    known = sorted((name for name in names if name in case.groups), key=lambda name: group_order[case.groups[name]])
    others = sorted((name for name in names if name not in case.groups), key=lambda name: -link_counts[name])
    # A new key, or the table would lay its earlier edits over other people's rows.
    st.session_state[slot] = _Listing(f"editor_{new_id()}", basis, known + others, dict(case.groups))
    return st.session_state[slot]


def _save_cells(case: Case, listed: _Listing) -> None:
    """The table reports every cell that was ever edited. Only those that differ from what it showed are news."""
    edits = st.session_state[listed.key]["edited_rows"]
    typed = {listed.names[row]: _label(case, cells.get("Group") or "") for row, cells in edits.items()}
    moves = {name: label for name, label in typed.items() if label != listed.groups.get(name, "")}
    with explained():
        store.move_people(database(), case.id, moves)
        listed.groups = {name: label for name, label in (listed.groups | moves).items() if label}


def _assign_many(case: Case, listed: _Listing, searched: bool) -> None:
    everyone_found = f"All {len(listed.names):,} found" if len(listed.names) > 1 else "The person found"
    people_key, group_key = f"chosen_{listed.key}", f"assign_to_{case.id}"

    # A choice may have changed since the buttons were drawn, so a click reads both afresh.
    def people() -> list[str]:
        return st.session_state[people_key] or (listed.names if searched else [])

    def label() -> str:
        return _label(case, st.session_state[group_key] or "")

    def assign() -> None:
        if label():
            _move(case, people(), label())

    st.multiselect(
        "People to assign",
        listed.names[:MOST_OPTIONS],
        format_func=case.network.display,
        placeholder=f"{everyone_found}, or choose some" if searched else "Choose people to assign at once",
        label_visibility="collapsed",
        filter_mode="contains",
        key=people_key,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Their group",
            sorted(set(case.groups.values()), key=name_order),
            index=None,
            placeholder="Choose or type a group",
            accept_new_options=True,
            label_visibility="collapsed",
            filter_mode="contains",
            key=group_key,
        )
        title = f"Assign {count(len(people()), 'person', 'people')}" if people() else "Assign"
        change_button(title, assign, disabled=not (people() and label()), key="assign")
        any_known = any(name in case.groups for name in people())
        change_button("Make unknown", lambda: _move(case, people(), ""), disabled=not any_known)


def _move(case: Case, people: list[str], label: str) -> None:
    store.move_people(database(), case.id, dict.fromkeys(people, label))
    remember_for_undo(case)


def _label(case: Case, typed: str) -> str:
    """Typing "harbour" for "Harbour" should not found a group of one."""
    label = " ".join(typed.split())
    labels = set(case.groups.values())
    alike = (other for other in sorted(labels) if other.casefold() == label.casefold())
    return label if label in labels else next(alike, label)

"""One panel for a person or a link that was picked in a graph: contacts, group and the records behind it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from linkgap.cases import activity, case_records
from linkgap.cases.values import Case
from linkgap.model.network import Network
from linkgap.model.wording import count, listing, number
from linkgap.records.behind import Behind, Record, records_behind
from linkgap.records.derive import Derived
from pages.parts.drawing import Picked, pick
from pages.parts.network.editing import set_aside, show_refusal
from pages.parts.network.people import NO_GROUP, select_group
from pages.parts.network.summary import span
from pages.parts.state import database
from pages.parts.text import literal

PANEL_WIDTH = 380
TABLE_HEIGHT = 225
ROWS_WITHOUT_SCROLLING = 5


def show_panel(case: Case, subject: Picked, *, key: str, suggested: Callable[[], None] | None = None) -> None:
    """Show what the case now holds on a person or a link. `key` is the graph's, whose pick the panel can change.

    The subject may come from an earlier run, and so have been merged or set aside since. `suggested` draws what
    that run suggests for them.
    """
    derived = case_records.load_derived(database(), case.id)
    names = [derived.person(name) for name in ((subject,) if isinstance(subject, str) else subject)]
    title = " – ".join(map(case.network.display, names))
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{literal(title)}**", width="stretch")
            st.button(
                "Close", f"close_{key}", on_click=pick, args=(key, None), type="tertiary", icon=":material/close:"
            )
        show_refusal(case)
        if len(names) == 1:
            _show_person(case, derived, names[0], key, suggested)
        else:
            _describe_link(case, *names)
            if suggested:
                suggested()
            _show_records(case, derived, names, key)


def contacts_of(network: Network, person: str) -> dict[str, float]:
    """Whom a person is linked with and how heavily, the heaviest first."""
    at = network.index[person]
    links = np.flatnonzero((network.sources == at) | (network.targets == at))
    links = links[np.argsort(-network.weights[links], kind="stable")]
    others = network.sources[links] + network.targets[links] - at
    return {
        network.names[other]: network.weight_of(units)
        for other, units in zip(others.tolist(), network.weights[links].tolist(), strict=True)
    }


def _show_person(case: Case, derived: Derived, person: str, key: str, suggested: Callable[[], None] | None) -> None:
    network = case.network
    details = [f"{column}: {values[person]}" for column, values in network.attributes.items() if person in values]
    if spellings := [spelling for spelling in derived.spellings(person) if spelling != person]:
        details.insert(0, f"Also written {listing(spellings)}")
    if details:
        st.caption(literal(" · ".join(details)))
    tabs = {"Suggested links": suggested} if suggested else {}
    if case.files:
        tabs["Records"] = partial(_show_records, case, derived, [person], key)
    if person in network.index:
        _show_group(case, person, key)
        contacts = contacts_of(network, person)
        tabs[count(len(contacts), "contact")] = partial(_show_contacts, case, contacts)
    else:
        st.caption("This person is set aside or filtered out now. The Network page brings them back.")
    for tab, show in zip(st.tabs(list(tabs)) if tabs else (), tabs.values(), strict=True):
        with tab, st.container(gap="xsmall"):
            show()


def _show_contacts(case: Case, contacts: dict[str, float]) -> None:
    network = case.network
    rows = [
        {"Contact": network.display(name), "Group": case.groups.get(name), "Weight": network.weighted and weight}
        for name, weight in contacts.items()
    ]
    _show_table(rows)


def _show_group(case: Case, person: str, key: str) -> None:
    if not case.editable:
        st.markdown(f"Group: {literal(case.groups.get(person, NO_GROUP.lower()))}")
        return
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        select_group(case, person, key=key)
        st.button(
            "Set aside",
            f"aside_{key}",
            help="Leaves this person and their links out. The Network page undoes it.",
            on_click=set_aside,
            args=(case, [person]),
        )


def _describe_link(case: Case, person: str, other: str) -> None:
    network = case.network
    contacts = [contacts_of(network, name) if name in network.index else {} for name in (person, other)]
    groups = " and ".join(case.groups.get(name, NO_GROUP.lower()) for name in (person, other))
    facts = [f"Groups: {groups}."]
    if other not in contacts[0]:
        facts.append("They are not linked in the network.")
    elif network.weighted:
        facts.append(f"The link weighs {number(contacts[0][other])}.")
    if shared := [network.display(name) for name in contacts[0] if name in contacts[1]]:
        facts.append(f"They share {count(len(shared), 'contact')}: {listing(shared)}.")
    st.caption(literal(" ".join(facts)))


def _show_records(case: Case, derived: Derived, names: list[str], key: str) -> None:
    if not case.files:
        st.caption("This case was saved without the rows behind its links. Files that you add keep theirs.")
        return
    behind = records_behind(derived, names[0], names[1] if names[1:] else None)
    if not behind.total:
        st.caption("No record passes the filters." if case.shaping.is_filtered else "There is no record of this.")
        return
    activity.record(database(), case.id, "view", "records", " and ".join(names))
    st.markdown(_sentence(behind))
    _show_table([_brief(case.network, record, names) for record in behind.records])
    if st.button("Show every column", f"cells_{key}", type="tertiary", icon=":material/table:"):
        _show_cells(behind)


def _sentence(behind: Behind) -> str:
    when = f" {span(behind.first, behind.last)}" if behind.first and behind.last else ""
    repeats = behind.total - behind.counted
    again = f" The list also has {count(repeats, 'copy', 'copies')} from other files." if repeats else ""
    cut = f" The first {len(behind.records):,} are listed." if len(behind.records) < behind.total else ""
    return f"**{count(behind.counted, 'record')}**{when}.{again}{cut}"


def _brief(network: Network, record: Record, names: list[str]) -> dict[str, Any]:
    other = record.target if record.source == names[0] else record.source
    return {
        "When": record.when,
        "With": network.display(other) if len(names) == 1 else "",
        "File": record.file,
        "Sheet": record.sheet,
        "Row": record.row,
        "Counted": "" if record.counted else "no, a copy",
    }


def _show_table(rows: list[dict[str, Any]]) -> None:
    if rows:
        scrolls = len(rows) > ROWS_WITHOUT_SCROLLING
        st.dataframe(
            _without_blank_columns(rows), hide_index=True, height=TABLE_HEIGHT if scrolls else "auto", placeholder=""
        )


def _without_blank_columns(rows: list[dict[str, Any]]) -> dict[str, list[Any]]:
    titles = dict.fromkeys(title for row in rows for title in row)
    columns = {title: [row.get(title) for row in rows] for title in titles}
    return {title: cells for title, cells in columns.items() if any(cells)}


@st.dialog("Records", width="large")
def _show_cells(behind: Behind) -> None:
    """Files differ in their columns, so there is a table for each layout."""
    st.markdown(_sentence(behind))
    layouts: dict[tuple[str, ...], list[dict[str, Any]]] = {}
    for record in behind.records:
        place = {"File": record.file, "Sheet": record.sheet, "Row": record.row}
        cells = {f"{title} (in the file)" if title in place else title: cell for title, cell in record.cells.items()}
        link = {"Person": record.source, "Linked with": record.target, "Weight": record.weight}
        layouts.setdefault(tuple(record.cells), []).append({**place, **(cells or link)})
    for rows in layouts.values():
        st.dataframe(_without_blank_columns(rows), hide_index=True)

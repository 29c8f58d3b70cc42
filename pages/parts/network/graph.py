"""The case's graph, where a click or a search opens the panel of a person or a link."""

import streamlit as st

from linkgap.cases.values import Case
from linkgap.records.derive import Derived
from pages.parts.drawing import pick, picked, show_network
from pages.parts.network.editing import mirror_key
from pages.parts.network.panel import PANEL_WIDTH, contacts_of, show_panel
from pages.parts.network.people import select_person


def show_graph(case: Case, derived: Derived) -> None:
    key = f"case-{case.id}"
    _show_pickers(case, derived, key)
    with st.container(horizontal=True, wrap=False):
        with st.container():
            subject = show_network(case.network, groups=case.groups, key=key)
        if subject:
            with st.container(width=PANEL_WIDTH):
                show_panel(case, subject, key=key)
    with st.expander("All links", on_change="rerun", key=f"links_{case.id}") as links:
        if links.open:
            network = case.network
            rows = [(network.display(a), network.display(b), weight) for a, b, weight in network.links()]
            columns = dict(zip(("Person", "Linked with", "Weight"), zip(*rows, strict=True), strict=False))
            st.dataframe(columns, hide_index=True)


def _show_pickers(case: Case, derived: Derived, key: str) -> None:
    """What a click does, by keyboard."""
    network = case.network
    subject = picked(network, key)
    person, other = (subject, None) if isinstance(subject, str) else subject or (None, None)
    contacts = list(contacts_of(network, person)) if person else []
    person_key, other_key = (mirror_key(case, name, subject) for name in ("person", "other"))

    def pick_link() -> None:
        chosen = st.session_state[other_key]
        pick(key, (person, chosen) if person and chosen else person)

    with st.container(horizontal=True):
        select_person(
            "Person",
            case,
            derived,
            person,
            key=person_key,
            on_change=lambda: pick(key, st.session_state[person_key]),
            placeholder="Click a person or a link for its records, or type a name",
            label_visibility="collapsed",
        )
        st.selectbox(
            "Their link with",
            contacts,
            contacts.index(other) if other in contacts else None,
            network.display,
            other_key,
            on_change=pick_link,
            placeholder="Their link with…",
            disabled=not contacts,
            label_visibility="collapsed",
            width=PANEL_WIDTH,
        )

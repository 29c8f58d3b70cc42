"""Controls on one person, which several parts of the page share."""

from typing import Any

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.network import name_order
from linkgap.records.derive import Derived
from pages.parts.network.editing import attempt, mirror_key
from pages.parts.state import database

NO_GROUP = "Unknown"
MOST_SPELLINGS = 3


def select_person(label: str, case: Case, derived: Derived, chosen: str | None = None, **widget: Any) -> str | None:
    """A list of the case's people that finds them by their other spellings too. `widget` goes to `st.selectbox`."""
    network = case.network

    def title(name: str) -> str:
        others = [spelling for spelling in derived.spellings(name) if spelling != name]
        return " · ".join([network.display(name), *others[:MOST_SPELLINGS]])

    titles = derived.records.remember("titles", derived, lambda: {name: title(name) for name in derived.network.names})
    index = network.index[chosen] if chosen else None
    widget.setdefault("placeholder", "Type a name or a number")
    return st.selectbox(
        label, network.names, index, lambda name: titles.get(name, name), filter_mode="contains", **widget
    )


def select_group(case: Case, person: str, *, key: str) -> None:
    """Set a person's group: one that the case has, or a new one that is typed."""
    group, labels = case.groups.get(person), sorted(set(case.groups.values()), key=name_order)
    widget = mirror_key(case, f"group_{key}", (person, group))

    def move() -> None:
        typed = " ".join((st.session_state[widget] or "").split())
        # Typing "harbour" for "Harbour" should not found a group of one.
        alike = (label for label in labels if label.casefold() == typed.casefold())
        label = typed if typed in labels else next(alike, typed)
        attempt(case, lambda: store.move_people(database(), case.id, {person: label}))

    st.selectbox(
        "Group",
        ["", *labels] if group else labels,
        labels.index(group) + 1 if group else None,
        lambda label: label or NO_GROUP,
        widget,
        on_change=move,
        placeholder=f"{NO_GROUP}: choose or type one",
        accept_new_options=True,
    )

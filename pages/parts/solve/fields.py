"""Controls whose choice is saved with the case at once, so that no page change or refresh loses it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.errors import InputError
from pages.parts.state import can_edit, database
from pages.parts.text import show_error

Changes = Callable[[Any], Mapping[str, Any]]
"""From a control's value to the settings that it changes."""


def field(widget: Callable[..., Any], case: Case, name: str, label: str, disabled: bool = False, **rest: Any) -> None:
    """A control for the question or for one setting."""
    key = key_for(case, name, case.task if name == "task" else getattr(case.settings, name))
    widget(label, disabled=disabled or not can_edit(), **saving(case, key, lambda value: {name: value}), **rest)


def key_for(case: Case, name: str, saved: object) -> str:
    """A control's key, with the control set to what is saved: another tab or a fix may have changed that."""
    key = f"{name}_{case.id}"
    if key not in st.session_state or st.session_state[key] != saved:
        st.session_state[key] = saved
    return key


def saving(case: Case, key: str, changes: Changes) -> dict[str, Any]:
    """The keywords that make a control save itself."""
    return {"key": key, "on_change": _save, "args": (case.id, key, changes)}


def show_refusal() -> None:
    if error := st.session_state.pop("setting_error", None):
        show_error(error)


def _save(case_id: str, key: str, changes: Changes) -> None:
    try:
        changed = dict(changes(st.session_state[key]))
        if case := store.load_case(database(), case_id):
            task = changed.pop("task", case.task)
            store.save_question(database(), case_id, task, replace(case.settings, **changed))
    except InputError as error:
        st.session_state["setting_error"] = error

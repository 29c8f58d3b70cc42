"""Changing an open case from a callback. A change that the case refuses is kept, and shown on the next run."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from linkgap.cases import case_records
from linkgap.cases.values import Case
from linkgap.files.options import ChoiceNeeded
from linkgap.model.errors import InputError
from linkgap.records.shaping import Shaping
from pages.parts.network.questions import ask
from pages.parts.network.report import without_flags
from pages.parts.state import database


def attempt(case: Case, action: Callable[[], object]) -> None:
    """The action comes first, since a second click can end a callback wherever it touches the session's state."""
    try:
        action()
        st.session_state.pop(_refusal_key(case), None)
    except InputError as error:
        st.session_state[_refusal_key(case)] = error, action
        st.session_state["refusals"] = st.session_state.get("refusals", 0) + 1


def reshape(case: Case, change: Callable[[Shaping], Shaping]) -> None:
    attempt(case, lambda: case_records.change_shaping(database(), case.id, change))


def set_shaping(case: Case, values: dict[str, Any]) -> None:
    reshape(case, lambda shaping: replace(shaping, **values))


def set_aside(case: Case, names: list[str]) -> None:
    reshape(case, lambda shaping: shaping.setting_aside(names))


def mirror_key(case: Case, name: str, value: object) -> str:
    """The key of a control that shows a stored value. It starts afresh when that changes, or a change is refused."""
    return f"{name}_{case.id}_{hash(value)}_{st.session_state.get('refusals', 0)}"


def show_refusal(case: Case) -> None:
    """Say why the last change was not made, or ask the question that it raised."""
    error, action = st.session_state.pop(_refusal_key(case), (None, None))
    if isinstance(error, ChoiceNeeded):
        with st.container(border=True):
            ask(error, partial(_answer, case, action), key=f"change_{case.id}")
    elif error:
        st.toast("Nothing was changed.", icon=":material/error:")  # The reason may be scrolled out of view.
        st.error(f"Nothing was changed. {without_flags(error)}", icon=":material/error:")


def _answer(case: Case, action: Callable[[], object], answer: dict[str, Any]) -> None:
    def answer_and_retry() -> None:
        case_records.change_shaping(database(), case.id, lambda shaping: replace(shaping, **answer))
        action()

    attempt(case, answer_and_retry)


def _refusal_key(case: Case) -> str:
    return f"refusal_{case.id}"

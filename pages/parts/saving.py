"""Buttons that change a case.

A second click ends the page's run wherever it is, so `if st.button(...): save()` can lose the first. A callback comes
before the page is drawn.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from linkgap.model.errors import InputError
from pages.parts.text import literal

_REFUSED = "refused_change"


def change_button(label: str, change: Callable[[], object], **looks: Any) -> None:
    """A button that calls `change` as soon as its click arrives.

    `change` calls `database()` itself, so that it acts as whoever is signed in at the click. It should save before it
    touches the session's state, where a second click can end it too.
    """
    st.button(label, on_click=_attempt, args=(change,), **looks)


def show_refused_change() -> None:
    if error := st.session_state.pop(_REFUSED, None):
        st.toast("That could not be done.", icon=":material/error:")  # The reason may be scrolled out of view.
        st.error(literal(error), icon=":material/error:")


def _attempt(change: Callable[[], object]) -> None:
    try:
        change()
    except InputError as error:
        st.session_state[_REFUSED] = error
        st.rerun()  # The whole page, even if the button is in a fragment.

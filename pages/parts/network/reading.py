"""The files that this tab is about to put into a case, kept so that a click does not read them again."""

import streamlit as st

from linkgap.records.intake import Intake
from pages.parts.text import literal

_KEY = "intake"


def new_case_intake() -> Intake:
    return st.session_state.setdefault(_KEY, Intake())


def current_reading() -> Intake | None:
    """The files for a new case, if any were given."""
    intake = st.session_state.get(_KEY)
    return intake if intake and intake.given else None


def forget_reading() -> None:
    st.session_state.pop(_KEY, None)


def read_with_progress(intake: Intake) -> None:
    bar = st.empty()

    def show(done: int, total: int, name: str) -> None:
        position = f" ({done + 1:,} of {total:,})" if total > 1 else ""
        bar.progress(done / total, f"Reading {literal(name)}{position}…")

    try:
        intake.read(show)
    finally:
        bar.empty()

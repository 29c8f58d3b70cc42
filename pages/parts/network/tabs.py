"""The tabs of an open case's Network page."""

import streamlit as st

from linkgap.cases.values import Case

GRAPH, FILES, SAME_PERSON, FOCUS, CHANGES = TABS = ("Graph", "Files", "Same person", "Focus", "Changes")


def tabs_key(case: Case) -> str:
    return f"network_tab_{case.id}"


def open_tab(case: Case, tab: str) -> None:
    """Call it from a callback."""
    st.session_state[tabs_key(case)] = tab

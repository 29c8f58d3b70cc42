"""The Network page of an open case: its size, what is worth a look, and a tab for each kind of detail."""

from functools import partial

import streamlit as st

from linkgap.cases import case_records
from linkgap.cases.values import Case
from linkgap.model.wording import count
from linkgap.records.derive import Derived
from pages.parts.network import tabs
from pages.parts.network.advice import show_advice
from pages.parts.network.case_files import show_files
from pages.parts.network.changes import show_changes
from pages.parts.network.editing import show_refusal
from pages.parts.network.focus import show_focus
from pages.parts.network.graph import show_graph
from pages.parts.network.same_person import show_same_person
from pages.parts.network.summary import origin, size
from pages.parts.state import close_case, database, go_to

_SHOW = {
    tabs.GRAPH: show_graph,
    tabs.FILES: show_files,
    tabs.SAME_PERSON: show_same_person,
    tabs.FOCUS: show_focus,
    tabs.CHANGES: show_changes,
}


def show_case(case: Case) -> None:
    derived = case_records.load_derived(database(), case.id)
    _show_headline(case, derived)
    # One container for all that comes and goes, so that the tabs keep their place and the graph its zoom.
    with st.container(gap="xsmall"):
        show_refusal(case)
        show_advice(case, derived)
    for title, tab in zip(tabs.TABS, st.tabs(tabs.TABS, key=tabs.tabs_key(case), on_change="rerun"), strict=True):
        if tab.open:
            with tab:
                _SHOW[title](case, derived)


def _show_headline(case: Case, derived: Derived) -> None:
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"#### {size(case.network, case.groups)}", anchors=False, width="stretch")
            if steps := case.shaping.steps():
                label = f"{count(len(steps), 'change')}: see{' or undo' if case.editable else ''}"
                show = partial(tabs.open_tab, case, tabs.CHANGES)
                st.button(label, "see_changes", on_click=show, type="tertiary", icon=":material/history:")
            if st.button("Load another network", icon=":material/upload_file:", help="This case stays saved."):
                close_case()
                st.rerun()
            if st.button("Next: groups", type="primary", icon=":material/arrow_forward:"):
                go_to("Groups")
        st.caption(origin(derived) if case.files else "This case was saved without the rows behind its links.")

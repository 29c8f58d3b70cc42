"""Reading and exporting the activity log of a case, or of a deleted one."""

from functools import partial

import streamlit as st

from linkgap.cases import activity
from linkgap.cases.activity import ACTIONS, Action
from pages.parts.cases.actions import file_stem
from pages.parts.files import download_button
from pages.parts.state import database
from pages.parts.text import local_time

EVENTS_SHOWN = 500
COLUMN_WIDTHS = {"When": 135, "Who": 170, "What": 330, "Detail": 380}
LOOKS: tuple[Action, ...] = ("view", "download", "opening")
SELECTIONS: dict[str, tuple[Action, ...]] = {
    "Everything": ACTIONS,
    "Changes and runs": tuple(action for action in ACTIONS if action not in LOOKS),
    "Who saw it": LOOKS,
}


def show_log(case_id: str, case_name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        selection = st.radio(
            "Events to show", list(SELECTIONS), key=f"events_{case_id}", horizontal=True, label_visibility="collapsed"
        )
        download_button(
            "Export the log",
            partial(activity.export_log, database(), case_id),
            f"{file_stem(case_name)}-activity.csv",
            "text/csv",
            key=f"log_{case_id}",
            icon=":material/download:",
            help="Every event, with its time in UTC, as a CSV file.",
        )
    events = activity.list_events(database(), case_id, actions=SELECTIONS[selection], most=EVENTS_SHOWN)
    rows = [
        {"When": local_time(event.time), "Who": event.user, "What": event.summary, "Detail": event.detail}
        for event in events
    ]
    if rows:
        columns = {title: st.column_config.TextColumn(width=width) for title, width in COLUMN_WIDTHS.items()}
        st.dataframe(rows, hide_index=True, column_config=columns)
    else:
        st.caption("Nothing of this kind has been logged.")
    if len(rows) == EVENTS_SHOWN:
        st.caption(f"These are the latest {EVENTS_SHOWN} events. The export has them all.")


def show_deleted_cases() -> None:
    deleted = {case.id: case for case in activity.list_deleted_cases(database())}
    if not deleted:
        return
    logs = st.expander("Logs of deleted cases", key="deleted_cases", on_change="rerun")
    if logs.open:
        with logs:
            st.caption("A deleted case keeps its events, but no name of the case or from it.")
            titles = {case.id: f"Deleted {local_time(case.deleted)} (case {case.id})" for case in deleted.values()}
            case_id = st.selectbox("Deleted case", titles, format_func=titles.__getitem__)
            show_log(case_id, f"deleted-{case_id}")

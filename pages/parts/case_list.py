"""Cases and runs as they appear in lists."""

from typing import NoReturn, cast

import streamlit as st

from linkgap.cases import jobs
from linkgap.cases.values import CaseEntry, Job
from linkgap.model.settings import TASKS, Task
from linkgap.model.wording import count
from pages.parts.state import database, go_to, open_case
from pages.parts.text import literal, local_time


def describe_case(entry: CaseEntry) -> None:
    with st.container(gap=None):
        st.markdown(f"**{literal(entry.name)}**")
        sizes = count(entry.people, "person", "people"), count(entry.links, "link"), count(entry.runs, "run")
        st.caption(f"{', '.join(sizes)} · changed {local_time(entry.updated)}{_standing(entry)}")


def _standing(entry: CaseEntry) -> str:
    """Whose case it is, unless it is the user's own."""
    user = database().user
    if not user.id or entry.owner == user.id:
        return ""
    owner = f"owned by {literal(entry.owner)}" if entry.owner else "no owner"
    return f" · {owner}" + {"reader": " · you can read it", "editor": " · you can edit it", "owner": ""}[entry.role]


def open_saved_case(case_id: str) -> NoReturn:
    """Go to where the work was left: the latest run, or else the groups."""
    open_case(case_id)
    for run in jobs.list_runs(database(), case_id):
        go_to("Result", run=run.id)
    go_to("Groups")


def run_title(run: Job) -> str:
    return f"Run {run.number}: {TASKS[cast(Task, run.kind)].lower()}"


def run_outcome(run: Job) -> str:
    """The status of its result, and how it ended unless that was as planned."""
    if run.active:
        return "waiting" if run.state == "queued" else "running"
    words = [(run.status or "").replace("_", " "), run.state if run.state != "finished" else ""]
    return ", ".join(filter(None, words)) or "no answer"

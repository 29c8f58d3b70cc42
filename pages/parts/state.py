"""Which case a browser tab is on. It is kept in the address, so a refresh keeps it and tabs never share it."""

from typing import NoReturn

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from linkgap.cases import jobs, store
from linkgap.cases.database import Database
from linkgap.cases.runner import shared_runner
from linkgap.cases.values import Case
from linkgap.model.problem import Problem
from pages.parts.signin import current_user, note_open_case

PAGES = {
    "Home": "streamlit_app.py",
    "Network": "pages/1_Network.py",
    "Groups": "pages/2_Groups.py",
    "Solve": "pages/3_Solve.py",
    "Result": "pages/4_Result.py",
    "Cases": "pages/5_Cases.py",
}


def database() -> Database:
    """The store as this tab's user may use it. Call it while the page is drawn, not from a download's callable."""
    return shared_runner().database.as_user(current_user())


def current_case() -> Case | None:
    """The case in the address. Where a link left it out, the one that this tab was last on."""
    run = jobs.load_job(database(), st.query_params["run"]) if "run" in st.query_params else None
    case_id = run.case_id if run else st.query_params.get("case") or st.session_state.get("case_id")
    case = store.load_case(database(), case_id) if case_id else None
    if case:
        open_case(case.id)
    else:
        note_open_case(None)
    st.session_state["editable"] = case is None or case.editable
    return case


def can_edit() -> bool:
    """False while this tab is on a case that its user may only read."""
    return st.session_state.get("editable", True)


def open_case(case_id: str) -> None:
    st.session_state["case_id"] = case_id
    note_open_case(case_id)
    if st.query_params.get("case") != case_id:
        st.query_params["case"] = case_id


def close_case() -> None:
    st.session_state.pop("case_id", None)
    st.session_state.pop("editable", None)
    note_open_case(None)
    st.query_params.clear()


def start_run(case: Case, problem: Problem) -> str:
    run_id = jobs.queue_run(database(), case.id, problem)
    shared_runner().wake()
    return run_id


def enter_page(title: str) -> None:
    """Whoever leaves a page has stopped waiting there, and must not be sent away from it when they come back."""
    if st.session_state.get("page_title") != title:
        st.session_state["page_title"] = title
        st.session_state.pop("awaited_run", None)


def await_answer(run_id: str) -> None:
    st.session_state["awaited_run"] = run_id


def end_wait(run_id: str) -> bool:
    """Whether this page was waiting for the run's first answer."""
    return st.session_state.pop("awaited_run", None) == run_id


def stop_job(job_id: str) -> None:
    jobs.request_stop(database(), job_id)


def case_address() -> dict[str, str]:
    """The query that keeps a link on this tab's case."""
    return {"case": st.session_state["case_id"]} if "case_id" in st.session_state else {}


def go_to(page: str, **query: str) -> NoReturn:
    # A timer of this page may tick once more while the next is drawn. Streamlit would then come back here and draw
    # nothing at all, unless it has forgotten the timer's fragment.
    if context := get_script_run_ctx():
        context.fragment_storage.clear()
    st.switch_page(PAGES[page], query_params={**case_address(), **query})

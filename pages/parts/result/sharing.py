"""Making and revoking share links, and the page that one opens."""

from urllib.parse import urlsplit

import streamlit as st

from linkgap.cases import access, jobs, shares, store
from linkgap.cases.values import Job
from linkgap.model.anonymous import anonymise
from linkgap.model.result import Result
from pages.parts.result.view import show_result
from pages.parts.signin import exposure
from pages.parts.state import database
from pages.parts.text import explained, literal, local_time


@st.dialog("Share this result", width="medium")
def share_dialog(run: Job) -> None:
    st.markdown("A share link shows this one result and nothing else. Nothing can be changed through it.")
    st.info(_reach(), icon=":material/visibility:")
    with explained():
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            anonymous = st.toggle("Replace names with codes")
            if st.button("Make a link", type="primary", icon=":material/link:"):
                shares.create_share(database(), run.id, anonymous=anonymous)
        for share in reversed(shares.list_shares(database(), run.id)):
            with st.container(border=True, gap="xsmall"):
                st.code(f"{st.context.url}?share={share.token}", language=None, wrap_lines=True)
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.caption(f"With {'codes' if share.anonymous else 'real names'}, made {local_time(share.created)}")
                    if st.button("Revoke", key=f"revoke_{share.token}"):
                        shares.revoke_share(database(), share.token)
                        st.rerun(scope="fragment")


def show_shared(token: str) -> None:
    share = shares.find_share(database(), token)
    run = share and jobs.load_job(database(), share.job_id)
    result = run and jobs.load_result(database(), run)
    if not (share and run and result):
        st.title("Nothing to show", anchor=False)
        st.markdown("This link is incomplete, or has been revoked. Ask whoever sent it for a new one.")
        return
    case = None if share.anonymous else store.load_case(database(), run.case_id)
    st.title(literal(case.name) if case else "Shared result", anchor=False)
    st.caption("A read-only result from linkgap." + (" Names are replaced with codes." if share.anonymous else ""))
    if run.state != "finished":
        st.caption("The run was cut short. This is the best answer that it had found.")
    show_result(_coded(token, result) if share.anonymous else result, key=f"shared_{token}", downloads=False)
    _close_when_revoked(token)


def _reach() -> str:
    if not exposure() or access.is_loopback(urlsplit(st.context.url or "").hostname or ""):
        place = (
            "**The link opens only on this computer**, while linkgap is running. Anyone here "
            f"{'who knows the passphrase ' if access.passphrase() else ''}can also open the rest of the app."
        )
        if exposure():
            place += " For a link that colleagues can use, open linkgap by the address that they use."
    else:
        place = (
            "**The link opens for anyone who can reach this server and knows its passphrase.** "
            "That passphrase also opens every other case here, with real names."
        )
    return f"{place} To show the result to anyone else, download the report and send that."


@st.cache_resource(max_entries=8, show_spinner=False)
def _coded(token: str, _result: Result) -> Result:
    return anonymise(_result)


@st.fragment(run_every=3)
def _close_when_revoked(token: str) -> None:
    with explained():
        if not shares.find_share(database(), token):
            st.rerun()

"""Making and revoking share links, and the page that a link opens if it needs a sign-in."""

from urllib.parse import urlsplit

import streamlit as st

from linkgap.cases import access, members, shares
from linkgap.cases.shares import Share
from linkgap.cases.values import Job
from linkgap.server import addresses
from linkgap.server.shared_results import describe
from pages.parts.result.view import show_result
from pages.parts.saving import change_button
from pages.parts.signin import current_user, exposure, has_gate
from pages.parts.state import database
from pages.parts.text import explained, literal, local_time

# Seconds for which an open page may outlive its link.
WATCH_INTERVAL = 3
PUBLIC_ELSEWHERE = "While linkgap is started with `linkgap app`, this link also opens without signing in."


@st.dialog("Share this result", width="medium")
def share_dialog(run: Job) -> None:
    st.markdown(
        "A share link shows this one result, with the whole network in its graphs. Nothing can be changed through it."
    )
    otherwise = "To show the result to anyone else, download the report and send that."
    st.info(f"{_who_can_open(public=has_gate())} {otherwise}", icon=":material/visibility:")
    with explained():
        with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
            days = st.number_input("Days until it expires", 1, shares.MOST_DAYS, shares.DEFAULT_DAYS, width=150)
            anonymous = st.toggle(
                "Replace names with codes",
                help="The page then names no person, group or case. Someone who knows the network may still "
                "recognise people by their links.",
            )
            if st.button("Make a link", type="primary", icon=":material/link:"):
                shares.create_share(database(), run.id, anonymous=anonymous, days=days, public=has_gate())
        for share in reversed(shares.list_shares(database(), run.id)):
            _show_link(share)


def share_address(share: Share) -> str:
    """The link, under the name by which this browser knows the server."""
    page = urlsplit(st.context.url or "")
    path = f"{addresses.SHARED}{share.token}" if share.public and has_gate() else f"/Result?share={share.token}"
    return f"{page.scheme}://{page.netloc}{addresses.base()}{path}"


def show_shared(token: str) -> None:
    """A link's result inside Streamlit. Only someone who may read its case sees it this way."""
    shared = _is_open(token) and shares.open_share(database(), token)
    if not shared:
        st.title("Nothing to show", anchor=False)
        st.markdown(access.DEAD_LINK)
        return
    st.title(literal(shared.case_name or "Shared result"), anchor=False)
    st.caption(literal(describe(shared)))
    show_result(shared.result, key=f"shared_{token}", downloads=False)
    _close_with_link(token)


def _show_link(share: Share) -> None:
    facts = [f"With {'codes' if share.anonymous else 'real names'}, made {local_time(share.created)}."]
    if not share.expires:
        facts.append("It does not expire.")
    else:
        facts.append(f"It {'expired' if share.expired else 'expires'} on {local_time(share.expires)}.")
    with st.container(border=True, gap="xsmall"):
        if not share.expired:
            st.code(share_address(share), language=None, wrap_lines=True)
        if not share.expired and share.public != has_gate():
            st.caption(PUBLIC_ELSEWHERE if share.public else _who_can_open(public=False))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(" ".join([*facts, f"The activity log calls it link {share.label}."]))
            label = "Remove" if share.expired else "Revoke"
            change_button(label, lambda: shares.revoke_share(database(), share.token), key=f"revoke_{share.token}")


def _who_can_open(*, public: bool) -> str:
    """Exactly who can open a link that is copied from this tab."""
    opened_locally = access.is_loopback(urlsplit(st.context.url or "").hostname or "")
    if opened_locally and not exposure():
        return (
            "**The link opens only on this computer**, while linkgap is running, "
            f"for {_audience(public)}. {_what_else(public)}"
        )
    reach = f"**The link opens for {_audience(public)}**, from any computer that can reach this server."
    if opened_locally:
        reach += " To get an address that works there, open linkgap by the name that your colleagues use."
    return f"{reach} {_what_else(public)}"


def _audience(public: bool) -> str:
    if public or not (current_user().id or access.passphrase()):
        return "anyone who has it, without signing in"
    with_passphrase = "anyone who has it and knows the passphrase"
    if not current_user().id:
        return with_passphrase
    insiders = "this case's members and the administrators"
    return f"{insiders}, and {with_passphrase}" if access.passphrase() else insiders


def _what_else(public: bool) -> str:
    if current_user().id or (public and access.passphrase()):
        return "It opens nothing else."
    if access.passphrase():
        return "That passphrase also opens every other case that has no owner, with real names."
    return "Anyone here can also open the rest of the app."


def _is_open(token: str) -> bool:
    share = shares.find_share(database(), token)
    return bool(share and members.role_in(database(), share.case_id))


@st.fragment(run_every=WATCH_INTERVAL)
def _close_with_link(token: str) -> None:
    with explained():
        if not _is_open(token):
            st.rerun()

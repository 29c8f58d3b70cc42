"""Who is using this tab. `linkgap app` has a gate that says so. Under plain `streamlit run` the pages check alone."""

import time
from typing import NoReturn
from urllib.parse import urlsplit

import streamlit as st
from streamlit import config
from streamlit.runtime.scriptrunner import get_script_run_ctx

from linkgap.cases import access
from linkgap.cases.users import LOCAL, VISITOR, User
from linkgap.model.errors import InputError
from linkgap.server import sign_ins
from linkgap.server.entrance import PASSPHRASE_USER
from linkgap.server.sign_ins import SignIn
from pages.parts.text import explained, literal

THROTTLE = access.Throttle()


def has_gate() -> bool:
    return sign_ins.current is not None


def current_user() -> User:
    """Someone whose sign-in has ended is a visitor, to whom the store shows no case."""
    if not _gate_signs_in():
        return PASSPHRASE_USER if access.passphrase() else LOCAL
    sign_in = _sign_in()
    return sign_in.user if sign_in else VISITOR


def note_open_case(case_id: str | None) -> None:
    """Tell the gate which case this tab shows, so that it can clear the tab when its user loses the case."""
    if (sign_in := _sign_in()) and (context := get_script_run_ctx()):
        sign_in.tab(context.session_id).case_id = case_id


def exposure() -> str:
    """Read from the running server, so that it holds however Streamlit was started."""
    origins = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    hosts = [urlsplit(origin if "//" in origin else f"//{origin}").hostname or origin for origin in origins]
    return access.exposure(
        st.get_option("server.address"),
        st.get_option("server.allowedHosts") or access.LOOPBACK_NAMES,
        hosts if st.get_option("server.enableCORS") else ["*"],
    )


def require_access() -> None:
    """Return only if this session may see cases."""
    _require_own_name()
    if _gate_signs_in():
        if not _sign_in():
            _lock("Your sign-in has ended. Refresh the page to sign in again.")
    elif access.passphrase():
        if not st.session_state.get("signed_in"):
            _ask()
            st.stop()
    elif reason := exposure():
        _lock(access.refusal(reason))


def show_sign_in() -> None:
    """Who is signed in, and the way out."""
    if sign_in := _sign_in():
        with st.container(gap="xsmall"):
            st.caption(f"Signed in as {literal(sign_in.user.id)}" if sign_in.user.id else "Signed in")
            if sign_in.user.administrator:
                st.caption("Administrator")
            # The gate sees this before it sends the tab anything more, and has all the sign-in's tabs reload.
            st.button("Sign out", on_click=sign_in.sign_out, icon=":material/logout:")


def _gate_signs_in() -> bool:
    return sign_ins.current is not None and sign_ins.current.required


def _sign_in() -> SignIn | None:
    context = get_script_run_ctx(suppress_warning=True)
    if not (context and sign_ins.current):
        return None
    # `st.user` holds the same, but searches the disk for Streamlit's secrets each time that it is read.
    sign_in = sign_ins.current.by_id(context.user_info.get(sign_ins.USER_KEY))
    return sign_in if sign_in and sign_in.valid else None


def _require_own_name() -> None:
    """Without a list of hosts, answer only to loopback's names. A web page can point its own name at 127.0.0.1."""
    if st.get_option("server.allowedHosts") or config.get_option("global.appTest"):  # AppTest has no request.
        return
    host = st.context.headers.get("host", "")
    if not access.answers_to(host, access.LOOPBACK_NAMES):
        _lock(access.host_refusal(host))


def _lock(reason: str) -> NoReturn:
    st.title("linkgap is locked", anchor=False)
    st.error(literal(reason), icon=":material/lock:")
    st.stop()


def _ask() -> None:
    with st.container(horizontal_alignment="center"), st.form("sign_in", clear_on_submit=True, width=420):
        st.title("linkgap", anchor=False)
        guess = st.text_input("Passphrase", type="password", autocomplete="current-password")
        st.caption("Ask whoever runs this server for it.")
        if st.form_submit_button("Sign in", type="primary"):
            client = str(st.context.ip_address)
            with explained(), THROTTLE.turn(client) as pause:
                time.sleep(pause)
                if not THROTTLE.admits(client, guess):
                    raise InputError(access.WRONG_PASSPHRASE)
                st.session_state["signed_in"] = True
                st.rerun()

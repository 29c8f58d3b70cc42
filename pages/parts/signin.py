"""The check that stands before every page."""

from urllib.parse import urlsplit

import streamlit as st

from linkgap.cases import access
from pages.parts.text import literal

GATE = access.Gate()


def exposure() -> str:
    """Read from the running server, so that it holds however Streamlit was started."""
    origins = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    hosts = [urlsplit(origin if "//" in origin else f"//{origin}").hostname or origin for origin in origins]
    return access.exposure(
        st.get_option("server.address"),
        st.get_option("server.allowedHosts"),
        hosts if st.get_option("server.enableCORS") else ["*"],
    )


def require_access() -> None:
    """Return only if this session may see cases."""
    if not access.passphrase():
        if reason := exposure():
            st.title("linkgap is locked", anchor=False)
            st.error(literal(access.refusal(reason)), icon=":material/lock:")
            st.stop()
    elif not st.session_state.get("signed_in"):
        _ask()
        st.stop()


def _ask() -> None:
    with st.container(horizontal_alignment="center"), st.form("sign_in", clear_on_submit=True, width=420):
        st.title("linkgap", anchor=False)
        guess = st.text_input("Passphrase", type="password", autocomplete="current-password")
        st.caption("Ask whoever runs this server for it.")
        if st.form_submit_button("Sign in", type="primary"):
            if GATE.admits(guess):
                st.session_state["signed_in"] = True
                st.rerun()
            st.error("That is not the passphrase. Each wrong try makes the next one slower.")

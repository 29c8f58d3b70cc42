"""What every page begins with. A deep link runs its page alone, so nothing can be left to the home page."""

from typing import NoReturn

# Plotly uses pandas if it is in sys.modules, even while another session is still importing it. This waits for that.
import pandas  # noqa: F401
import streamlit as st

from linkgap.cases import activity
from linkgap.cases.values import Case
from linkgap.model.errors import InputError
from linkgap.model.wording import count
from linkgap.server.launcher import stay_offline
from pages.parts.network.reading import current_reading
from pages.parts.saving import show_refused_change
from pages.parts.signin import require_access, show_sign_in
from pages.parts.state import PAGES, case_address, close_case, current_case, database, enter_page
from pages.parts.text import literal, show_error

ICONS = {
    "Home": "home",
    "Network": "hub",
    "Groups": "groups",
    "Solve": "play_circle",
    "Result": "fact_check",
    "Cases": "folder_open",
}
# A visit to one of these is a look at the open case. The Result page logs the run that it shows.
CASE_PAGES = ("Network", "Groups", "Solve")
STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 2.6rem 2.5rem 4rem; max-width: 1500px; }
[data-testid="stMainBlockContainer"] h1 { padding-top: 0; }
[data-testid="stHeader"] { background: transparent; pointer-events: none; }
[data-testid="stHeader"] [data-testid="stToolbar"] { pointer-events: none; }
[data-testid="stHeader"] button { pointer-events: auto; }
/* Streamlit's own Stop would not stop a run. */
[data-testid="stStatusWidget"] button { display: none; }
[data-testid="stSidebarHeader"] { height: 2.4rem; margin-bottom: 0; }
[data-testid="stCaptionContainer"] { opacity: 0.78; }
/* Streamlit only shades a focused link, exactly as it shades the open page's. The colour suits both themes. */
[data-testid="stPageLink-NavLink"]:focus-visible { outline: 2px solid #1F87AB; outline-offset: -2px; }
</style>"""


def start_page(title: str, *, navigation: bool = True) -> None:
    """Configure the page, stop unless the visitor may see cases, and draw the sidebar."""
    stay_offline()
    name = "linkgap" if title == "Home" else f"{title} · linkgap"
    st.set_page_config(name, page_icon="🔗", layout="wide", initial_sidebar_state=220)
    st.html(STYLE)
    require_access()
    enter_page(title)
    if not navigation:
        return
    try:
        case = current_case()
        if case and title in CASE_PAGES:
            activity.record(database(), case.id, "view", f"the {title} page")
    except InputError as error:
        close_case()  # One damaged case must not lock the user out of the others.
        _sidebar(None)
        show_error(error)
        st.stop()
    _sidebar(case)
    show_refused_change()


def link_to(page: str, label: str = "", **query: str) -> None:
    st.page_link(
        PAGES[page], label=label or page, icon=f":material/{ICONS[page]}:", query_params={**case_address(), **query}
    )


def stop_for(missing: str, page: str, label: str) -> NoReturn:
    """Say what a page that was opened too early lacks, and link to where it is made."""
    st.info(missing, icon=":material/info:")
    link_to(page, label)
    st.stop()


def require_case() -> Case:
    if case := current_case():
        return case
    if "case" in st.query_params:
        stop_for(
            "This address is of a case that is not saved here. It may have been deleted, or not be open to you.",
            "Cases",
            "See the saved cases",
        )
    if current_reading():
        stop_for("Your links are loaded, but no case has been started with them.", "Network", "Start the case")
    stop_for("There is no network yet. Load your links, or open a saved case.", "Network", "Load a network")


def _sidebar(case: Case | None) -> None:
    with st.sidebar:
        st.header("linkgap", anchor=False)
        for page, path in PAGES.items():
            st.page_link(
                path, label=page, icon=f":material/{ICONS[page]}:", query_params=case_address(), width="stretch"
            )
        if case:
            with st.container(border=True, gap="xxsmall"):
                st.caption("Open case")
                st.markdown(f"**{literal(case.name)}**")
                people = count(len(case.network.names), "person", "people")
                st.caption(f"{people}  \n{count(case.network.link_count, 'link')}")
                if not case.editable:
                    st.caption(":material/visibility: You can read this case, not change it.")
        show_sign_in()

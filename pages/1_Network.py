"""Load a network and check how it was read, or see the open case's network."""

import streamlit as st

from pages.parts.frame import start_page
from pages.parts.network.importing import import_network, show_case_network
from pages.parts.state import current_case
from pages.parts.text import explained

start_page("Network")
st.title("Network", anchor=False)

with explained():
    if case := current_case():
        show_case_network(case)
    else:
        import_network()

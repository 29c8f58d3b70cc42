"""Load files and check how they were read, or see and shape the open case's network."""

import streamlit as st

from pages.parts.frame import start_page
from pages.parts.network.case_view import show_case
from pages.parts.network.new_case import offer_new_case
from pages.parts.state import current_case
from pages.parts.text import explained

start_page("Network")
st.title("Network", anchor=False)

with explained():
    if case := current_case():
        show_case(case)
    else:
        offer_new_case()

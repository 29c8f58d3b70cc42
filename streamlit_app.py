"""The home page. Start the app with `linkgap app` or `streamlit run streamlit_app.py`."""

import importlib

import streamlit as st

from linkgap.cases import store
from linkgap.files.samples import SAMPLES
from linkgap.records.samples import RETURNS_SAMPLE
from pages.parts.case_list import describe_case, open_saved_case
from pages.parts.frame import link_to, start_page
from pages.parts.network.sources import start_sample
from pages.parts.state import close_case, database, go_to, start_run
from pages.parts.text import explained, literal

RECENT_CASES = 5
STEPS = {
    "Network": (
        "Load your links",
        "Call records, statements or any spreadsheet of who contacts whom: one file or many.",
    ),
    "Groups": ("Say who belongs where", "The groups that you believe in. Leave blank whoever you are unsure of."),
    "Solve": ("Ask, and get leads", "Which unseen links would show your groups, or which known links carry them."),
}

start_page("Home")
st.title("Does your network show the groups you believe in?", anchor=False)
st.markdown(
    "If it does not, linkgap finds the fewest **missing links** that would make it, and where to look for them. "
    "If it does, linkgap finds the few **essential links** that carry those groups, so that you can check them first.",
    width=820,
)

with explained():
    with st.container(horizontal=True):
        try_sample = st.button("Try the sample case", type="primary", icon=":material/play_arrow:")
        try_returns = st.button("Try a folder of call records", icon=":material/call:")
        use_own = st.button("Start with your own files", icon=":material/upload_file:")
    st.caption(
        f"The sample case is {literal(SAMPLES[0].title)}. {literal(SAMPLES[0].description)}  \n"
        f"The folder is {literal(RETURNS_SAMPLE.title)}. {literal(RETURNS_SAMPLE.description)}"
    )
    if try_sample:
        case = start_sample(SAMPLES[0])
        go_to("Result", run=start_run(case, case.problem()))
    if try_returns:
        start_sample(RETURNS_SAMPLE)
        go_to("Network")
    if use_own:
        close_case()
        go_to("Network")

    for column, (number, (page, (step, detail))) in zip(
        st.columns(3, border=True), enumerate(STEPS.items(), 1), strict=True
    ):
        column.markdown(f"**{number}. {step}**")
        column.caption(detail)
        with column:
            link_to(page)

    st.subheader("Recent cases", anchor=False)
    entries = store.list_cases(database())
    if not entries:
        st.caption(
            "None yet. Your work is saved as you go, on the machine that runs linkgap, and is sent nowhere else."
        )
    for entry in entries[:RECENT_CASES]:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            describe_case(entry)
            if st.button("Open", key=f"open_{entry.id}"):
                open_saved_case(entry.id)
    if len(entries) > RECENT_CASES:
        link_to("Cases", f"All {len(entries):,} cases")

# While the user reads, so that the first result does not wait for the drawing libraries.
importlib.import_module("pages.parts.result.view")

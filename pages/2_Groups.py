"""Do the links support the belief? The verdict, each group on its own, the groups to edit, and the communities."""

from typing import Literal

import streamlit as st

from pages.parts.frame import require_case, start_page
from pages.parts.groups.communities import show_communities
from pages.parts.groups.editor import describe_groups, edit_groups, offer_undo, show_group_sizes
from pages.parts.groups.methods import find_communities, show_methods
from pages.parts.groups.sources import take_groups
from pages.parts.groups.verdict import case_resolution, show_verdict, show_what_shaped
from pages.parts.groups.way_out import show_assessment
from pages.parts.state import can_edit, go_to
from pages.parts.text import explained

start_page("Groups")
heading = st.container(horizontal=True, vertical_alignment="center")
heading.title("Groups", anchor=False)

with explained():
    case = require_case()
    # Without a key it would be another button once there are groups, and a click just then would be lost.
    emphasis: Literal["primary", "secondary"] = "primary" if case.groups else "secondary"
    if heading.button("Next: solve", "next", type=emphasis, icon=":material/arrow_forward:"):
        go_to("Solve")

    # Each part has a container of its own, so that the editor keeps its focus while the parts above it come and go.
    with st.container():
        show_verdict(case)
        resolution = case_resolution(case)
        show_what_shaped(case, resolution)
    with st.container():
        has_a_pair = len(case.groups) > len(set(case.groups.values()))
        if resolution and has_a_pair:
            show_assessment(case)
    detected = find_communities(case, resolution or 1)

    st.subheader("Your groups", anchor=False)
    st.markdown("**Groups** are who you believe belongs together. Type in a cell to edit it; a blank means unknown.")
    table, source = st.columns([3, 2], gap="medium")
    with table, explained():
        edit_groups(case)
    with source, explained():
        with st.container(gap=None):
            st.markdown(describe_groups(case) if case.groups else "No groups yet.")
            show_group_sizes(case.groups)
        if can_edit():
            with st.container(border=True):
                take_groups(case, detected.found)
            offer_undo(case)

    st.subheader("What the links alone suggest", anchor=False)
    st.markdown(
        "**Communities** are computed from the links, knowing nothing of your groups. Three methods look for them."
    )
    show_methods(case, detected)
    if detected.found:
        show_communities(case, detected)

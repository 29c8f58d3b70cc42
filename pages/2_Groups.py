"""Set the believed groups, and see how they compare with the communities that the links suggest."""

import streamlit as st

from pages.parts.frame import require_case, start_page
from pages.parts.groups.communities import find_communities, show_comparison, show_methods
from pages.parts.groups.editor import describe_groups, edit_groups, show_group_sizes, take_groups
from pages.parts.state import go_to
from pages.parts.text import explained

start_page("Groups")
st.title("Groups", anchor=False)

with explained():
    case = require_case()
    stored, found = find_communities(case)

    st.markdown(
        "**Groups** are who you believe belongs together. Double-click a cell to edit it; a blank means unknown."
    )
    table, source = st.columns(2, gap="medium")
    with table:
        edit_groups(case)
    with source, st.container(border=True):
        take_groups(case, found)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(describe_groups(case) if case.groups else "No groups yet.")
            show_group_sizes(case.groups)
        if st.button("Next: solve", type="primary" if case.groups else "secondary", icon=":material/arrow_forward:"):
            go_to("Solve")

    st.subheader("What the links alone suggest", anchor=False)
    st.markdown(
        "**Communities** are computed from the links, knowing nothing of your groups. Three methods look for them."
    )
    show_methods(case, stored, found)
    if found:
        show_comparison(case, found)

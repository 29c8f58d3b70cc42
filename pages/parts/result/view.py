"""A result from top to bottom: its conclusion, what to check, the picture, and the detail.

Whatever may hold a name goes through the report's own escaped fragments, never through Markdown.
"""

import streamlit as st

from linkgap.model.result import Result
from linkgap.views import narrative
from linkgap.views.markup import fragment
from pages.parts.result.checklist import Checklist
from pages.parts.result.downloads import show_downloads
from pages.parts.result.lists import chosen_answer, show_lists
from pages.parts.result.more import show_more
from pages.parts.result.next_steps import offer_fixes, offer_reassignments, offer_rerun
from pages.parts.result.picture import show_picture
from pages.parts.result.shown import Shown

DOWNLOADS = "download"


def show_result(result: Result, *, key: str, downloads: bool = False) -> None:
    """Show the result that `key` identifies, apart from its case. Nothing can be changed through it."""
    show(Shown(result, key), downloads=downloads)


def show(shown: Shown, *, downloads: bool = True) -> None:
    """Show a result, with the controls that its user may use.

    Each part has a container even when it is empty, so that the picture never moves in the tree and loses its zoom.
    """
    result = shown.result
    checklist = Checklist(shown, chosen_answer(shown))
    st.html(fragment("style"))
    with st.container(gap="xsmall"):
        st.html(fragment("headline", result, narrative))
        st.html(fragment("background", shown.get(narrative.verdict), narrative.shaped_by(result)))
    with st.container():
        if result.explanation:
            st.subheader(narrative.explanation_title(result), anchor=False)
            st.html(fragment("paragraph", result.explanation))
        offer_fixes(shown)
    show_lists(checklist)
    with st.container():
        offer_rerun(shown)
    show_picture(checklist)
    offer_reassignments(shown)
    if result.notes:
        st.html(fragment("notes", result.notes))
    if not narrative.has_links_to_check(result):
        st.caption(narrative.caution(result))
    show_more(shown, checklist.answer)
    if downloads:
        st.subheader("Download", anchor=DOWNLOADS)
        show_downloads(shown, checklist.answer)

"""The network before and after, and beside it whoever is picked in it."""

import json
from functools import partial

import streamlit as st

from linkgap.model.result import Result
from linkgap.views import link_tables, narrative
from linkgap.views.grid import Grid
from linkgap.views.scene import result_scene
from pages.parts.drawing import Picked, names_in, show_scene
from pages.parts.marks import offer_keep_or_doubt
from pages.parts.network.panel import PANEL_WIDTH, contacts_of, show_panel
from pages.parts.result.checklist import Checklist
from pages.parts.result.lists import show_links
from pages.parts.text import explained

# The panel should be no taller than the picture. The list above it can be filtered for the rest.
MOST_SUGGESTED = 3


def show_picture(checklist: Checklist) -> None:
    shown = checklist.shown
    with st.container(horizontal=True):
        scene = shown.get(_scene, checklist.answer)
        subject = show_scene(scene, shown.result.problem.network, "The network before and after", key=shown.key)
        if subject and shown.case:
            with st.container(width=PANEL_WIDTH, key="picked"), explained():
                show_panel(shown.case, subject, key=shown.key, suggested=partial(_show_suggested, checklist, subject))


def _scene(result: Result, answer: int) -> str:
    return json.dumps(result_scene(result, [answer]))


def _show_suggested(checklist: Checklist, subject: Picked) -> None:
    """What the answer and the prediction say of a person, or what can be marked on a link."""
    shown = checklist.shown
    in_answer = False
    if narrative.has_links_to_check(shown.result):
        in_answer = _show_rows(checklist, shown.get(link_tables.link_table, checklist.answer), subject, "set")
    if isinstance(subject, str):
        likely = _show_rows(checklist, shown.get(link_tables.likely_table, subject), subject, "likely")
        if not in_answer and not likely:
            st.caption("No link is suggested for this person.")
    elif (case := shown.editable_case) and not in_answer:
        person, other = subject
        if person in case.network.index and other in contacts_of(case.network, person):
            with st.container(horizontal=True):
                offer_keep_or_doubt(case, lambda: subject, key="picked")


def _show_rows(checklist: Checklist, grid: Grid, subject: Picked, key: str) -> bool:
    """The rows of a list that concern a person or a link. Returns whether there are any."""
    pairs = zip(grid.fields["source"].cells, grid.fields["target"].cells, strict=True)
    positions = [position for position, pair in enumerate(pairs) if all(name in pair for name in names_in(subject))]
    if positions:
        part = f": {MOST_SUGGESTED} of their {len(positions):,}" if len(positions) > MOST_SUGGESTED else ""
        st.markdown(f"**{grid.title}**{part}")
        show_links(checklist, grid, positions[:MOST_SUGGESTED], key=f"picked-{key}", brief=True)
    return bool(positions)

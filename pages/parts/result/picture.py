"""The network before and after, and beside it whoever is picked in it."""

import json

import streamlit as st

from linkgap.model.result import Result
from linkgap.views import link_tables, narrative
from linkgap.views.scene import result_scene
from pages.parts.drawing import Picked, names_in, pick, show_scene
from pages.parts.result.checklist import Checklist
from pages.parts.result.lists import show_links

PANEL_WIDTH = 380
MOST_SUGGESTED = 8


def show_picture(checklist: Checklist) -> None:
    shown = checklist.shown
    with st.container(horizontal=True):
        scene = shown.get(_scene, checklist.answer)
        subject = show_scene(scene, shown.result.problem.network, "The network before and after", key=shown.key)
        if subject and shown.case:
            with st.container(width=PANEL_WIDTH, border=True, key="picked"):
                _show_suggested(checklist, subject)
                st.button("Close", on_click=pick, args=(shown.key, None), type="tertiary", icon=":material/close:")


def _scene(result: Result, answer: int) -> str:
    return json.dumps(result_scene(result, [answer]))


def _show_suggested(checklist: Checklist, subject: Picked) -> None:
    """The rows of the two lists that concern a person or a link."""
    shown, names = checklist.shown, set(names_in(subject))
    grids = {"likely": shown.get(link_tables.likely_table)}
    if narrative.has_links_to_check(shown.result):
        grids = {"set": shown.get(link_tables.link_table, checklist.answer), **grids}
    for key, grid in grids.items():
        pairs = zip(grid.fields["source"].cells, grid.fields["target"].cells, strict=True)
        positions = [position for position, pair in enumerate(pairs) if names <= set(pair)]
        if positions:
            part = f": {MOST_SUGGESTED} of their {len(positions):,}" if len(positions) > MOST_SUGGESTED else ""
            st.markdown(f"**{grid.title}**{part}")
            show_links(checklist, grid, positions[:MOST_SUGGESTED], key=f"picked-{key}")

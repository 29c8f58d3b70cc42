"""Advice that was tried, and taking it in one click."""

from dataclasses import replace
from functools import partial

import streamlit as st

from linkgap.assessment.findings import MIN_CONTACTS, Advice, Assessment, Change
from linkgap.cases import case_records, store
from linkgap.cases.values import Case
from pages.parts.saving import change_button
from pages.parts.state import can_edit, database
from pages.parts.text import literal

LABELS: dict[Change, str] = {
    "trim": "Set them aside",
    "unweighted": "Ignore weights",
    "resolution": "Use this resolution",
}


def show_advice(case: Case, assessment: Assessment) -> None:
    if not assessment.advice:
        return
    with st.container(border=True):
        for position, advice in enumerate(assessment.advice):
            words, action = st.columns([4, 1], vertical_alignment="center")
            words.markdown(f":material/lightbulb: {literal(advice.text)}")
            with action:
                label = LABELS[advice.changes[0]] if len(advice.changes) == 1 else "Make these changes"
                take = partial(_take, case, advice)
                change_button(label, take, key=f"advice_{position}", disabled=not can_edit(), width="stretch")
        meanings = ["**Misplaced** people fall outside the computed community that matches their group."]
        if any("resolution" in advice.changes for advice in assessment.advice):
            meanings.append("The **resolution** sets the scale of the communities: above 1 they are smaller.")
        st.caption(" ".join([*meanings, "Every later result says what was changed."]))


def _take(case: Case, advice: Advice) -> None:
    """The changes go into the case, so that they travel with every later result."""
    settings = case.settings
    if "trim" in advice.changes:
        case_records.change_shaping(database(), case.id, lambda shaping: replace(shaping, min_contacts=MIN_CONTACTS))
    if "unweighted" in advice.changes:
        # A step or a cap was chosen for the weights, and would make no sense without them.
        settings = replace(settings, unweighted=True, step=None, max_weight=None)
    if "resolution" in advice.changes:
        settings = replace(settings, resolution=advice.resolution)
    if settings != case.settings:
        store.save_question(database(), case.id, case.task, settings)
    st.rerun()  # The button is in a fragment, and the whole page changes.

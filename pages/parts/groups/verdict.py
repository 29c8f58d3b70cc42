"""The top of the Groups page: how far the links support the belief, and what shaped that."""

from dataclasses import replace
from typing import Any

import streamlit as st

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.verdict import Verdict, weigh
from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.wording import count, number
from linkgap.solvers.resolution import resolution_of
from pages.parts.saving import change_button
from pages.parts.state import can_edit, database
from pages.parts.text import explained, literal

CACHED_BELIEFS = 64
MEANING_OF_P = (
    "**p** is the share of {shuffles} random regroupings that fit the links as well as yours. "
    "Nearly any real grouping has a small p, so go by the two percentages."
)


def show_verdict(case: Case) -> None:
    verdict = _verdict(belief_key(case), case)
    if verdict.support == "strong":
        st.success(literal(verdict.sentence), icon=":material/check_circle:")
    elif verdict.support in ("weak", "none"):
        st.warning(literal(verdict.sentence), icon=":material/help:")
    else:
        st.info(literal(verdict.sentence), icon=":material/info:")
    if verdict.shuffles:
        st.caption(MEANING_OF_P.format(shuffles=number(verdict.shuffles)))


def case_resolution(case: Case) -> float | None:
    """None, after saying why, if it cannot be fitted or the case's marks leave no question to ask."""
    with explained():
        return _resolution(belief_key(case), case)
    return None


def show_what_shaped(case: Case, resolution: float | None) -> None:
    """Trying settings until a belief holds must be plain to whoever reads the page. None: it could not be fitted."""
    settings, facts = case.settings, case.network.shaping
    ignores_weights = settings.unweighted and case.network.weighted
    shaped = {
        f"At resolution {number(resolution or 1)}.": resolution not in (None, 1),
        "Weights are ignored.": ignores_weights,
        f"With {count(len(case.marks), 'marked link')}.": case.marks,
        "Some records or people are left out; see the Network page.": facts and facts.is_filtered,
    }
    sentences = [sentence for sentence, applies in shaped.items() if applies]
    if not sentences and resolution:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{' '.join(sentences)}**" if sentences else "", width="content")
        if not can_edit():
            return
        if settings.resolution != 1:
            _offer_undo(case, "Back to resolution 1", resolution=1)
        if ignores_weights:
            _offer_undo(case, "Use the weights again", unweighted=False)


def _offer_undo(case: Case, label: str, **settings: Any) -> None:
    def undo() -> None:
        if latest := store.load_case(database(), case.id):
            store.save_question(database(), case.id, latest.task, replace(latest.settings, **settings))

    change_button(label, undo, type="tertiary", icon=":material/undo:")


def belief_key(case: Case) -> str:
    """All that a figure about the belief depends on, as the key of a cache."""
    return repr((case.network_key, case.groups, case.groups_from, case.marks, case.belief_settings))


@st.cache_data(max_entries=CACHED_BELIEFS, show_spinner="Weighing your groups…")
def _verdict(key: str, _case: Case) -> Verdict:
    return weigh(BelievedNetwork(_case.solved_network, _case.groups, bool(_case.groups_from), seed=_case.settings.seed))


@st.cache_data(max_entries=CACHED_BELIEFS, show_spinner="Fitting the resolution…")
def _resolution(key: str, _case: Case) -> float:
    return resolution_of(_case.belief())

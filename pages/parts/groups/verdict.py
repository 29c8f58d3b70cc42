"""The top of the Groups page: how far the links support the belief, and what shaped that."""

from dataclasses import replace

import streamlit as st

from linkgap.assessment.belief import Belief
from linkgap.assessment.verdict import Support, Verdict, weigh
from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.problem import Problem
from linkgap.model.wording import count, number
from linkgap.solvers.resolution import resolution_of
from pages.parts.state import can_edit, database
from pages.parts.text import explained, literal

EXPLANATIONS = (
    "**Chance** keeps everyone's number of links and picks their contacts at random. **p** is the share of {shuffles} "
    "random regroupings that fit as well as yours. Nearly any real grouping has a small p, so go by the two shares."
)


def show_verdict(case: Case, belief: Belief) -> None:
    verdict = _verdict(case.network_key, repr((case.groups, case.groups_from, case.marks, case.settings)), belief)
    boxes: dict[Support, tuple] = {
        "strong": (st.success, "check_circle"),
        "weak": (st.warning, "help"),
        "none": (st.warning, "help"),
    }
    box, icon = boxes.get(verdict.support, (st.info, "info"))
    box(literal(verdict.sentence), icon=f":material/{icon}:")
    if verdict.shuffles:
        st.caption(EXPLANATIONS.format(shuffles=number(verdict.shuffles)))


def case_resolution(problem: Problem) -> float | None:
    """None, after saying why, if it is to be fitted and cannot be."""
    with explained():
        return resolution_of(problem)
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
        if settings.resolution != 1 and _undo_button("Back to resolution 1"):
            store.save_question(database(), case.id, case.task, replace(settings, resolution=1))
            st.rerun()
        if ignores_weights and _undo_button("Use the weights again"):
            store.save_question(database(), case.id, case.task, replace(settings, unweighted=False))
            st.rerun()


def _undo_button(label: str) -> bool:
    return st.button(label, type="tertiary", icon=":material/undo:")


@st.cache_data(max_entries=64, show_spinner="Weighing your groups…")
def _verdict(network_key: str, question: str, _belief: Belief) -> Verdict:
    """The arguments before `_belief` are the key of the cache."""
    return weigh(_belief)

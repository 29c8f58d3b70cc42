"""Recording what checking a link showed. Marks belong to the case, so every later run honours them."""

from collections.abc import Mapping

import numpy as np
import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.network import Network, exact, plain
from linkgap.model.problem import Mark, MarkKind
from linkgap.model.result import Link, Result
from linkgap.model.wording import number
from pages.parts.state import database
from pages.parts.text import literal

Pair = tuple[str, str]

KINDS: Mapping[MarkKind, tuple[str, str, str]] = {
    "confirmed": ("Confirmed", "green", "The link is real. It joins the network in later runs."),
    "ruled-out": ("Ruled out", "red", "The link does not exist. It is never suggested again."),
    "keep": ("Keep", "blue", "The link is part of every set of essential links."),
    "doubt": ("Doubt", "orange", "The link may be wrong. Later runs treat it as absent."),
}


def mark_answer(case: Case, result: Result, answer: int) -> None:
    """Offer the links of an answer: suggested ones to confirm or rule out, kept ones to keep or doubt."""
    links = {(link.source, link.target): link for link in result.answers[answer].links}
    if result.problem.task == "add":
        marks = {pair: (_confirmation(result, link), Mark(*pair, "ruled-out")) for pair, link in links.items()}
        _offer(case, "Suggested link", marks, ("confirmed", "ruled-out"))
    else:
        # A confirmed link is not among the case's own, and its mark already says what is known of it.
        confirmed = {frozenset(mark[:2]) for mark in result.problem.marks if mark.kind == "confirmed"}
        _offer_existing(case, "Essential link", [pair for pair in links if frozenset(pair) not in confirmed])


def mark_existing(case: Case) -> None:
    """Offer any link of the network, by way of one of its people, since there may be very many."""
    people = {case.network.display(name): name for name in case.network.names}
    person = st.selectbox("Person", people, None, placeholder="Choose or type a name", key=f"person_{case.id}")
    contacts = _contacts(case.network, people[person]) if person else []
    _offer_existing(case, "Their link", [(people[person], contact) for contact in contacts] if person else [])


def show_marks(case: Case) -> None:
    with st.container(gap=None, height=260 if len(case.marks) > 6 else "content", border=False):
        for position, mark in enumerate(case.marks):
            title, colour, _ = KINDS[mark.kind]
            weight = f", adding {number(mark.weight)}" if mark.weight else ""
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f":{colour}-badge[{title}] {literal(_title(case.network, mark[:2]))}{weight}", width="content"
                )
                if st.button(
                    "Remove", type="tertiary", icon=":material/close:", key=f"unmark_{case.id}_{position}_{hash(mark)}"
                ):
                    store.change_marks(database(), case.id, remove=[mark])
                    st.rerun()


def _offer_existing(case: Case, label: str, pairs: list[Pair]) -> None:
    _offer(case, label, {pair: (Mark(*pair, "keep"), Mark(*pair, "doubt")) for pair in pairs}, ("keep", "doubt"))


def _offer(case: Case, label: str, marks: Mapping[Pair, tuple[Mark, Mark]], kinds: tuple[MarkKind, MarkKind]) -> None:
    titles = {pair: _title(case.network, pair) for pair in marks}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pair = st.selectbox(label, titles, None, titles.__getitem__, placeholder="Choose a link", disabled=not titles)
        for position, kind in enumerate(kinds):
            title, _, meaning = KINDS[kind]
            if st.button(title, help=meaning, disabled=not pair, key=f"{kind}_{label}") and pair:
                store.change_marks(database(), case.id, add=[marks[pair][position]])
                st.rerun()


def _confirmation(result: Result, link: Link) -> Mark:
    """Confirm the suggested weight, on top of what was confirmed for this pair before the run."""
    pair, problem = (link.source, link.target), result.problem
    if problem.counts_links:
        return Mark(*pair, "confirmed")
    earlier = [m.weight or problem.step for m in problem.marks if m.kind == "confirmed" and {*m[:2]} == {*pair}]
    return Mark(*pair, "confirmed", plain(sum(map(exact, earlier), exact(link.weight))))


def _contacts(network: Network, name: str) -> list[str]:
    person = network.index[name]
    others = np.union1d(network.targets[network.sources == person], network.sources[network.targets == person])
    return [network.names[other] for other in others]


def _title(network: Network, pair: Pair) -> str:
    return " – ".join(map(network.display, pair))

"""Recording what checking a link showed. Marks belong to the case, so every later run honours them."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.marks import Mark, MarkKind
from linkgap.model.network import Network
from linkgap.model.wording import number
from pages.parts.network.panel import contacts_of
from pages.parts.saving import change_button
from pages.parts.state import database
from pages.parts.text import literal

# More marks than this scroll in a box.
MOST_UNBOXED = 6


class Kind(NamedTuple):
    """How one kind of mark is offered and shown."""

    title: str
    action: str
    sign: str
    colour: str
    meaning: str


KINDS: Mapping[MarkKind, Kind] = {
    "confirmed": Kind("Confirmed", "Confirm", "✓", "green", "The link is real. It joins the network in later runs."),
    "ruled-out": Kind("Ruled out", "Rule out", "✕", "red", "The link does not exist. It is never suggested again."),
    "keep": Kind("Keep", "Keep", "✓", "blue", "The link is part of every set of essential links."),
    "doubt": Kind("Doubt", "Doubt", "?", "orange", "The link may be wrong. Later runs treat it as absent."),
}


def mark_existing(case: Case) -> None:
    """Offer any link of the network, by way of one of its people, since there may be very many."""
    network = case.network
    people = {network.display(name): name for name in network.names}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        person = st.selectbox("Person", people, None, placeholder="Choose or type a name", key=f"person_{case.id}")
        pairs = [(people[person], contact) for contact in contacts_of(network, people[person])] if person else []
        titles = {pair: pair_title(network, *pair) for pair in pairs}
        key = f"their_link_{case.id}_{person}"
        st.selectbox(
            "Their link", titles, None, titles.__getitem__, key, placeholder="Choose a link", disabled=not titles
        )
        offer_keep_or_doubt(case, lambda: st.session_state.get(key), key="chosen")


def offer_keep_or_doubt(case: Case, chosen: Callable[[], tuple[str, str] | None], *, key: str) -> None:
    """Two buttons for the link that is chosen at the click. The one for a mark that it has already takes that off."""

    def marks() -> dict[MarkKind, Mark]:
        pair = frozenset(chosen() or ())
        return {mark.kind: mark for mark in case.marks if mark.pair == pair}

    def toggle(kind: MarkKind) -> None:
        if mark := marks().get(kind):
            _take_off(case, mark)
        elif pair := chosen():
            store.change_marks(database(), case.id, add=[Mark(*pair, kind)])

    for kind in ("keep", "doubt"):
        label = f"Take off “{KINDS[kind].title}”" if kind in marks() else KINDS[kind].action
        change_button(
            label, partial(toggle, kind), help=KINDS[kind].meaning, disabled=not chosen(), key=f"{kind}-{key}"
        )


def show_marks(case: Case) -> None:
    """Every mark of a case. One on people or a link that the case now leaves out waits for their return."""
    marks = [*case.marks, *case.waiting_marks]
    with st.container(gap=None, height=260 if len(marks) > MOST_UNBOXED else "content", border=False):
        for position, mark in enumerate(marks):
            kind, title = KINDS[mark.kind], pair_title(case.network, mark.source, mark.target)
            words = f":{kind.colour}-badge[{kind.title}] {literal(title)}"
            if mark.weight:
                words += f", adding {number(mark.weight)}"
            if position >= len(case.marks):
                words += " :gray[(waits: filtered out or set aside)]"
            key = f"unmark_{case.id}_{position}_{hash(mark)}"
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(words, width="content")
                if case.editable:
                    remove = partial(_take_off, case, mark)
                    change_button("Remove", remove, type="tertiary", icon=":material/close:", key=key)


def pair_title(network: Network, first: str, second: str) -> str:
    return f"{network.display(first)} – {network.display(second)}"


def _take_off(case: Case, mark: Mark) -> None:
    store.change_marks(database(), case.id, remove=[mark])

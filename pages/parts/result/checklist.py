"""Lists in which each pair of people can be marked where it stands, by mouse or by keyboard."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import streamlit as st

from linkgap.cases import store
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark, MarkKind
from linkgap.model.network import exact, plain
from linkgap.model.result import Result
from linkgap.views.markup import fragment, source
from pages.parts.marks import KINDS, pair_title
from pages.parts.result.shown import Shown
from pages.parts.state import database
from pages.parts.text import literal


class Markable(NamedTuple):
    """A pair as `checklist.html` shows it."""

    people: tuple[int, int]
    names: tuple[str, str]
    title: str
    choices: list[dict[str, object]]
    editable: bool
    aside: str


@dataclass
class _Granted:
    """The last wish of one list that was granted. A page's run may still be ending while the next has begun."""

    serial: int = 0
    lock: threading.Lock = field(default_factory=threading.Lock)


class Checklist:
    """Draws lists of pairs for one answer, and keeps the marks that are made in them."""

    def __init__(self, shown: Shown, answer: int) -> None:
        self.shown, self.answer = shown, answer
        self._problem = shown.result.problem
        self._before = {(mark.pair, mark.kind): mark for mark in self._problem.marks}

    def markable(self, first: str, second: str, aside: str = "") -> Markable:
        network, pair = self._problem.network, frozenset((first, second))
        choices = [
            {"kind": kind, "chosen": (pair, kind) in self._chosen, **KINDS[kind]._asdict()}
            for kind in self._kinds(pair)
        ]
        return Markable(
            people=(network.index[first], network.index[second]),
            names=(network.display(first), network.display(second)),
            title=pair_title(network, first, second),
            choices=choices,
            editable=self.shown.editable_case is not None,
            aside=aside,
        )

    def show(self, macro: str, rows: Sequence[object], *, key: str) -> None:
        """Draw rows with a macro of `checklist.html`."""
        # Streamlit keeps "__" in a component's key for itself.
        widget = f"checklist-{key}-{self.shown.key}".replace("__", "-")
        granted: _Granted = st.session_state.setdefault(f"{widget}-granted", _Granted())

        def take_wishes() -> None:
            for wish in st.session_state[widget].get("wished") or []:
                with granted.lock:
                    if wish["serial"] > granted.serial:
                        self._grant(wish)
                        granted.serial = wish["serial"]

        done = granted.serial
        data = {"markup": fragment(macro, rows, template="checklist.html"), "done": done}
        component = st.components.v2.component(
            "checklist", html='<div class="checklist"></div>', css=source("checklist.css"), js=source("checklist.js")
        )
        component(key=widget, data=data, on_wished_change=take_wishes)
        take_wishes()  # The next click can cut a callback short.
        if granted.serial != done:
            st.rerun()

    def _kinds(self, pair: frozenset[str]) -> tuple[MarkKind, ...]:
        if self._problem.task == "add":
            return "confirmed", "ruled-out"
        # A link that is only confirmed is not in the data, so there is nothing to doubt.
        return ("keep",) if (pair, "confirmed") in self._before else ("keep", "doubt")

    @cached_property
    def _chosen(self) -> set[tuple[frozenset[str], MarkKind]]:
        """Weight that was confirmed before the run is in its network already, so what it asks for now is still open."""
        case = self.shown.case
        marks = (*case.marks, *case.waiting_marks) if case else ()
        earlier = {(mark.pair, mark.weight) for mark in self._problem.marks if mark.kind == "confirmed"}
        return {
            (mark.pair, mark.kind)
            for mark in marks
            if mark.kind != "confirmed" or (mark.pair, mark.weight) not in earlier
        }

    def _grant(self, wish: dict[str, Any]) -> None:
        first, second, kind = wish["wish"].split()
        names = self._problem.network.names
        self.set_mark(Mark(names[int(first)], names[int(second)], kind), chosen=wish["chosen"])

    def set_mark(self, mark: Mark, *, chosen: bool) -> None:
        """Put a mark on, or take it off again."""
        case = self.shown.editable_case
        if not case or mark.kind not in self._kinds(mark.pair):
            return
        earlier = self._before.get((mark.pair, "confirmed"))
        try:
            if chosen:
                store.change_marks(database(), case.id, add=[self._weighed(mark, earlier)])
            elif earlier and self._problem.task == "add":
                store.change_marks(database(), case.id, add=[earlier])
            else:
                store.change_marks(database(), case.id, remove=[mark])
        except InputError as error:
            st.toast(literal(error), icon=":material/error:")

    def _weighed(self, mark: Mark, earlier: Mark | None) -> Mark:
        """Confirm the weight that the answer suggests, or one step, on top of what was confirmed before the run."""
        if mark.kind != "confirmed" or self._problem.counts_links:
            return mark
        step = self._problem.step
        weight = exact(self.shown.get(_suggested_weights, self.answer).get(mark.pair, step))
        if earlier:
            weight += exact(earlier.weight or step)
        return mark._replace(weight=plain(weight))


def _suggested_weights(result: Result, answer: int) -> dict[frozenset[str], float]:
    links = result.answers[answer].links if result.answers and not result.out_of_proportion else ()
    return {frozenset((link.source, link.target)): link.weight for link in links}

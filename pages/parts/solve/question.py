"""The question and its settings. Each choice is saved with the case at once, so no page change or refresh loses it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.files.limits import MAX_FILE_BYTES, MEGABYTE
from linkgap.files.pairs import read_candidates
from linkgap.files.sources import Upload
from linkgap.model.errors import InputError
from linkgap.model.problem import MOST_ANSWERS, Problem
from linkgap.model.wording import count, number
from pages.parts.case_list import METHODS, QUESTIONS
from pages.parts.state import database
from pages.parts.text import show_error

QUESTION_HINTS = (
    "The network does not show my groups. How few unseen links would make it, and where?",
    "Which few of the known links carry my groups, so that I can check those first?",
)
METHOD_HINTS = {
    "exact": "Recommended. Finds an answer, then tries in the time left to prove that no smaller one exists.",
    "search": "Finds a small answer and checks that it works, without proving that it is the smallest.",
    "published-heuristic": "The rule of thumb from the research paper behind linkgap, for comparison.",
    "published-ip": "The paper's exact method, for comparison. Slow, and only for small networks.",
    "published-ip-plus": "The paper's improved exact method, for comparison. Only for small networks.",
}
CANDIDATES = {
    "default": "The method's default",
    "any": "Any two people",
    "existing": "Only people who are already linked",
    "two-hop": "Only people with a shared contact",
    "published": "The paper's choice of 100 pairs",
}
ORDERS = {
    "given": "As listed",
    "random": "At random",
    "fixed": "By contribution, ranked once",
    "dynamic": "By contribution, ranked after each removal",
}


def ask_question(case: Case) -> None:
    question, how = st.columns([3, 2], border=True)
    with question:
        _choose(st.radio, case, "task", "What do you want to find?", QUESTIONS, captions=QUESTION_HINTS)
    with how:
        _choose(st.selectbox, case, "method", "Method", METHODS, filter_mode=None)
        st.caption(METHOD_HINTS[case.settings.method])
        hint = "The run ends sooner if it can. At the limit you get the best answer so far."
        _number(case, "time_limit", "Time limit, in seconds", step=30.0, help=hint)
    # Always there, so that a message does not shift the widgets below it and close Advanced.
    with st.container():
        if error := st.session_state.pop("setting_error", None):
            show_error(error)


def ask_advanced(case: Case) -> None:
    with st.expander("Advanced"):
        links, search, published = st.columns(3, gap="medium")
        with links:
            _ask_links(case)
        with search:
            _ask_search(case)
        with published:
            _ask_published(case)


def _ask_links(case: Case) -> None:
    st.markdown("**Links**")
    settings, adding = case.settings, case.task == "add"
    # The defaults depend on the weights alone, and are worth showing even while the settings clash.
    defaults = Problem(case.task, case.network, "exact", replace(settings, candidates=None, max_weight=None, step=None))
    if adding:
        _ask_candidates(case, str(defaults.candidates))
        hint = "No link may weigh more than this after adding. By default, the largest weight in the network."
        _number(case, "max_weight", "Cap on a link's weight", placeholder=f"Default: {number(defaults.cap)}", help=hint)
    else:
        hint = "Lets a link be kept in part, as the paper does. The size of an answer is then the weight kept."
        _field(st.checkbox, case, "stepwise", "Remove weight in steps, not whole links", help=hint)
    step = min(defaults.step, settings.max_weight) if adding and settings.max_weight else defaults.step
    hint, default = "Weight is added or removed in multiples of this.", f"Default: {number(step)}"
    _number(case, "step", "Step", placeholder=default, help=hint, disabled=not adding and not settings.stepwise)


def _ask_candidates(case: Case, default: str) -> None:
    chosen = case.settings.candidates
    choices = {**CANDIDATES, "default": f"Default: {CANDIDATES[default].lower()}"}
    if isinstance(chosen, tuple):
        choices["listed"] = f"The {count(len(chosen), 'pair')} in your file"
    shown = "listed" if isinstance(chosen, tuple) else chosen or "default"
    key = _key(case, "candidates", shown)

    def picked() -> Mapping[str, Any]:
        rule = st.session_state[key]
        return {"candidates": {"default": None, "listed": chosen}.get(rule, rule)}

    def uploaded() -> Mapping[str, Any]:
        file = st.session_state[f"{key}_file"]
        return {"candidates": read_candidates(Upload(file.name, file.getvalue()), case.network)} if file else {}

    label = "Candidates: who may get a new link"
    st.selectbox(label, choices, format_func=choices.__getitem__, key=key, on_change=_save, args=(case.id, picked))
    st.file_uploader(
        "Or list the candidates in a file",
        help="Two columns of names. A third may hold your own score: the higher, the more plausible.",
        max_upload_size=MAX_FILE_BYTES // MEGABYTE,
        key=f"{key}_file",
        on_change=_save,
        args=(case.id, uploaded),
    )


def _ask_search(case: Case) -> None:
    st.markdown("**Search**")
    hint = "Equally small answers show which links are firm and which are arbitrary."
    _field(st.number_input, case, "alternatives", "Answers to look for", min_value=1, max_value=MOST_ANSWERS, help=hint)
    hint = "The same seed gives the same answer, unless the time limit cuts the run short."
    _field(st.number_input, case, "seed", "Seed", min_value=0, max_value=2**32 - 1, help=hint)
    hint = "Among equally small answers, prefer pairs with shared contacts, your own scores or heavier links."
    _field(st.checkbox, case, "plausible", "Prefer plausible links", help=hint)
    hint = "Your groups must beat every other grouping. Without this, a tie is enough."
    _field(st.checkbox, case, "strict", "Strict: no ties", help=hint)
    _field(st.checkbox, case, "unweighted", "Ignore weights", help="Every link counts as 1.")


def _ask_published(case: Case) -> None:
    st.markdown("**Published heuristic**")
    unused = case.settings.method != "published-heuristic"
    if case.task == "add":
        _field(st.checkbox, case, "prune", "Prune added links that prove needless", disabled=unused)
    else:
        _choose(st.selectbox, case, "order", "Order in which links are tried", ORDERS, disabled=unused)
        _field(st.checkbox, case, "drop_between", "First drop the links between groups", disabled=unused)
    if unused:
        st.caption("Used only when the method is the published heuristic.")


def _choose(
    widget: Callable[..., Any], case: Case, name: str, label: str, choices: Mapping[str, str], **rest: Any
) -> None:
    _field(widget, case, name, label, options=choices, format_func=choices.get, **rest)


def _number(case: Case, name: str, label: str, step: float = 1.0, **rest: Any) -> None:
    """A decimal number. One with a placeholder may be left blank, for its default."""
    start = None if "placeholder" in rest else "min"
    _field(st.number_input, case, name, label, value=start, step=step, format="%g", **rest)


def _field(widget: Callable[..., Any], case: Case, name: str, label: str, **rest: Any) -> None:
    key = _key(case, name, case.task if name == "task" else getattr(case.settings, name))
    widget(label, key=key, on_change=_save, args=(case.id, lambda: {name: st.session_state[key]}), **rest)


def _key(case: Case, name: str, saved: object) -> str:
    """A widget's key, with the widget set to what is saved: another tab or a fix may have changed that."""
    key = f"{name}_{case.id}"
    if key not in st.session_state or st.session_state[key] != saved:
        st.session_state[key] = saved
    return key


def _save(case_id: str, read: Callable[[], Mapping[str, Any]]) -> None:
    try:
        changes = dict(read())
        if case := store.load_case(database(), case_id):
            task = changes.pop("task", case.task)
            store.save_question(database(), case_id, task, replace(case.settings, **changes))
    except InputError as error:
        st.session_state["setting_error"] = error

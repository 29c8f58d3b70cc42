"""The question and its settings, drawn from their declarations in `model.settings`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from linkgap.cases.values import Case
from linkgap.files.apart import Apart
from linkgap.files.limits import MAX_FILE_BYTES, MEGABYTE
from linkgap.files.pairs import read_candidates
from linkgap.files.sources import Upload
from linkgap.model.methods import BACKENDS
from linkgap.model.problem import Problem
from linkgap.model.settings import CANDIDATE_RULES, SETTINGS, TASKS, Settings
from linkgap.model.wording import count, number
from pages.parts.solve.fields import field, key_for, saving, show_refusal
from pages.parts.state import can_edit

QUESTION_HINTS = (
    "The network does not show my groups. How few unseen links would make it, and where?",
    "Which few of the known links carry my groups, so that I can check those first?",
)
UNKNOWN_HINTS = (
    "I know nothing about them. Someone who lands with a group is called near it, never a member.",
    "My groups are complete: nobody else belongs with them.",
    "Everyone here belongs with one of my groups. With few people known, this asks for far too many links.",
)
SECTIONS = {"links": "Links", "search": "Search", "published": "Published heuristic"}
SECONDS_A_CLICK = 30.0
RESOLUTION_A_CLICK = 0.1


def ask_question(case: Case) -> None:
    question, how = st.columns([3, 2], border=True)
    with question:
        choices: dict[str, Any] = {"options": TASKS, "format_func": TASKS.get, "captions": QUESTION_HINTS}
        field(st.radio, case, "task", "What do you want to find?", **choices)
    with how:
        _ask(case, "method", help=None)
        st.caption(BACKENDS[case.settings.method].help)
        _ask(case, "time_limit", step=SECONDS_A_CLICK)
    # Always there, so that what comes and goes does not shift the widgets below it and close Advanced.
    with st.container():
        _ask_unknown(case)
        show_refusal()


def ask_advanced(case: Case) -> None:
    with st.expander("Advanced"):
        columns = st.columns(len(SECTIONS), gap="medium")
        for column, (section, title) in zip(columns, SECTIONS.items(), strict=True):
            with column:
                st.markdown(f"**{title}**")
                for name, setting in SETTINGS.items():
                    if setting.section == section and setting.task in (None, case.task):
                        OWN_CONTROLS.get(name, _ask)(case, name)
        if case.settings.method != "published-heuristic":
            columns[-1].caption("Used only when the method is the published heuristic.")


def describe_changes(case: Case) -> str:
    """The settings under Advanced that change the question itself. Advice on another page may have set them."""
    settings, changes = case.settings, []
    if settings.resolution == "fit":
        changes.append("The resolution is fitted to your groups.")
    elif settings.resolution != 1:
        changes.append(f"The resolution is {number(settings.resolution)}.")
    if settings.unweighted:
        changes.append("Weights are ignored.")
    return " ".join(changes)


def _ask(case: Case, name: str, **own: Any) -> None:
    """The usual control for a setting of this kind."""
    setting = SETTINGS[name]
    rules: dict[str, Any] = {"help": setting.help, "disabled": not setting.concerns(case.task, case.settings.method)}
    widget: Any = st.number_input
    if setting.kind == "switch":
        widget = st.checkbox
    elif setting.kind == "choice":
        widget = st.selectbox
        rules |= {"options": setting.choices, "format_func": setting.choices.get, "filter_mode": None}
    elif setting.kind == "whole":
        rules |= {"min_value": setting.limits[0], "max_value": setting.limits[1]}
    else:
        may_be_blank = getattr(Settings(), name) is None
        rules |= {"value": None if may_be_blank else "min", "step": 1.0, "format": "%g"}
    field(widget, case, name, setting.title, **rules | own)


def _ask_unknown(case: Case) -> None:
    unknown = len(case.network.names) - len(case.groups)
    if not case.groups or not unknown:
        return
    choices = SETTINGS["unknown"].choices
    label = f"What about the {count(unknown, 'person', 'people')} whose group you do not know?"
    with st.container(border=True):
        field(st.radio, case, "unknown", label, options=choices, format_func=choices.get, captions=UNKNOWN_HINTS)


def _defaults(case: Case) -> Problem:
    """They depend on the weights alone, and are worth showing even while the settings clash."""
    plain = replace(case.settings, candidates=None, max_weight=None, step=None, resolution=1)
    return Problem(case.task, case.network, "exact", plain)


def _ask_resolution(case: Case, name: str) -> None:
    setting, is_fitted = SETTINGS[name], case.settings.resolution == "fit"
    number_key = key_for(case, name, None if is_fitted else float(case.settings.resolution))
    st.number_input(
        setting.title,
        value=None,
        step=RESOLUTION_A_CLICK,
        format="%g",
        placeholder="Fitted" if is_fitted else "Default: 1",
        help=setting.help,
        disabled=is_fitted or not can_edit(),
        **saving(case, number_key, lambda value: {name: 1 if value is None else value}),
    )
    st.checkbox(
        "Fit the resolution to my groups",
        disabled=not can_edit(),
        **saving(case, key_for(case, "fit", is_fitted), lambda fit: {name: "fit" if fit else 1}),
    )


def _ask_cap(case: Case, name: str) -> None:
    _ask(case, name, placeholder=f"Default: {number(_defaults(case).cap)}")


def _ask_step(case: Case, name: str) -> None:
    settings, step = case.settings, _defaults(case).step
    if case.task == "add" and settings.max_weight:
        step = min(step, settings.max_weight)
    _ask(case, name, placeholder=f"Default: {number(step)}", disabled=case.task != "add" and not settings.stepwise)


def _ask_candidates(case: Case, name: str) -> None:
    chosen = case.settings.candidates
    default = CANDIDATE_RULES[BACKENDS[case.settings.method].candidates]
    choices: dict[str, str] = {"default": f"Default: {default.lower()}"}
    choices.update(CANDIDATE_RULES.items())
    if isinstance(chosen, tuple):
        choices["listed"] = f"The {count(len(chosen), 'pair')} in your file"
    key = key_for(case, name, "listed" if isinstance(chosen, tuple) else chosen or "default")

    def picked(rule: str) -> Mapping[str, Any]:
        return {name: {"default": None, "listed": chosen}.get(rule, rule)}

    def uploaded(file: Any) -> Mapping[str, Any]:
        if not file:
            return {}
        with Apart() as apart:
            return {name: apart.call(file.name, read_candidates, Upload(file.name, file.getvalue()), case.network)}

    title = SETTINGS[name].title
    st.selectbox(title, choices, format_func=choices.__getitem__, disabled=not can_edit(), **saving(case, key, picked))
    st.file_uploader(
        "Or list the candidates in a file",
        help="Two columns of names. A third may hold your own score: the higher, the more plausible.",
        max_upload_size=MAX_FILE_BYTES // MEGABYTE,
        disabled=not can_edit(),
        **saving(case, f"{key}_file", uploaded),
    )


OWN_CONTROLS = {
    "resolution": _ask_resolution,
    "candidates": _ask_candidates,
    "max_weight": _ask_cap,
    "step": _ask_step,
}

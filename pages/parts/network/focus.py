"""Which records count, and who is set aside."""

from dataclasses import replace
from typing import Any

import streamlit as st

from linkgap.cases.values import Case
from linkgap.files.options import OPTIONS
from linkgap.files.sources import Upload
from linkgap.model.wording import capitalise, count
from linkgap.records.derive import Derived
from linkgap.records.focus import column_values, filter_columns
from linkgap.records.name_lists import read_names
from linkgap.records.shaping import Shaping
from pages.parts.network.advice import services_of
from pages.parts.network.choices import help_on
from pages.parts.network.editing import mirror_key, reshape, set_aside, set_shaping
from pages.parts.network.people import select_person
from pages.parts.network.period import show_period
from pages.parts.network.summary import people
from pages.parts.network.uploads import read_list, uploader
from pages.parts.text import literal

SWITCHES = ("count_repeats", "unweighted", "largest_component")
SERVICES_HEIGHT = 230
SERVICES_WITHOUT_SCROLLING = 4


def show_focus(case: Case, derived: Derived) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        with st.container(gap="xsmall"):
            show_period(case, derived)
        _show_values(case, derived)
        _show_rules(case)
    with right:
        _show_least_contacts(case, derived)
        _show_services(case, derived)
        if case.editable:
            _set_aside_by_hand(case, derived)
        _list_set_aside(derived)


def _show_values(case: Case, derived: Derived) -> None:
    records = derived.records
    headings = records.remember("filter columns", None, lambda: filter_columns(records))
    if not headings:
        return
    with st.container(horizontal=True, wrap=False):
        heading = st.selectbox("**Keep only records whose**", headings, key=f"filter_column_{case.id}", width=200)
        counts = dict(records.remember("column values", heading, lambda: column_values(records, heading)))
        kept = tuple(value for column, value in case.shaping.where if column == heading)
        key = mirror_key(case, "values", (heading, kept))

        def keep_values(shaping: Shaping) -> Shaping:
            others = [pair for pair in shaping.where if pair[0] != heading]
            return replace(shaping, where=(*others, *((heading, value) for value in st.session_state[key])))

        st.multiselect(
            "is one of",
            dict.fromkeys((*counts, *kept)),
            kept,
            lambda value: f"{value or 'blank'} ({counts[value]:,})" if value in counts else value,
            key,
            on_change=reshape,
            args=(case, keep_values),
            placeholder="Any value",
            disabled=not case.editable,
            accept_new_options=True,
        )


def _show_rules(case: Case) -> None:
    def wiring(option: str) -> dict[str, Any]:
        key = mirror_key(case, option, getattr(case.shaping, option))
        return {
            "key": key,
            "help": help_on(option),
            "on_change": lambda: set_shaping(case, {option: st.session_state[key]}),
            "disabled": not case.editable,
        }

    with st.container(gap=None):
        for option in SWITCHES:
            st.checkbox(OPTIONS[option].title, getattr(case.shaping, option), **wiring(option))
    if case.network.weighted:
        declared, chosen = OPTIONS["both_directions"], case.shaping.both_directions
        st.selectbox(
            declared.title,
            declared.choices,
            list(declared.choices).index(chosen) if chosen else None,
            lambda choice: capitalise(declared.choices[choice]),
            placeholder="As guessed",
            **wiring("both_directions"),
        )


def _show_least_contacts(case: Case, derived: Derived) -> None:
    least = case.shaping.min_contacts
    key = mirror_key(case, "min_contacts", least)
    with st.container(gap="xsmall"):
        st.number_input(
            "**Set aside people with fewer contacts than**",
            min_value=0,
            value=least,
            key=key,
            on_change=lambda: set_shaping(case, {"min_contacts": st.session_state[key]}),
            disabled=not case.editable,
        )
        effect = (
            f"This sets aside {people(len(derived.few_contacts))}. " if least else "2 leaves out one-off contacts. "
        )
        st.caption(f"{effect}It is repeated until everyone left has enough. People with a group stay.")


def _show_services(case: Case, derived: Derived) -> None:
    services = services_of(derived)
    if not services:
        return
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "**Likely services**",
                help="A voicemail or a taxi firm links people with nothing in common. A leader can look the same.",
                width="stretch",
            )
            if case.editable and services[1:]:
                names = [service.name for service in services]
                st.button(f"Set aside all {len(names)}", on_click=set_aside, args=(case, names))
        scrolls = len(services) > SERVICES_WITHOUT_SCROLLING
        with st.container(border=True, height=SERVICES_HEIGHT if scrolls else "content", gap="xsmall"):
            for name, contacts, reason in services:
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    facts = f"{capitalise(reason)}; {count(contacts, 'contact')} in all"
                    st.markdown(f"{literal(case.network.display(name))}  \n:small[:gray[{facts}]]", width="stretch")
                    if case.editable:
                        st.button(
                            "Set aside",
                            f"service_{hash(name)}",
                            on_click=set_aside,
                            args=(case, [name]),
                            type="tertiary",
                        )


def _set_aside_by_hand(case: Case, derived: Derived) -> None:
    def take(uploads: list[Upload]) -> None:
        set_aside(case, read_list(read_names, uploads, derived))

    key = mirror_key(case, "without", case.shaping.without)
    select_person(
        "**Set aside a person**", case, derived, key=key, on_change=lambda: set_aside(case, [st.session_state[key]])
    )
    uploader("Or a list of them, in one column", take, key="without", several=False)


def _list_set_aside(derived: Derived) -> None:
    reasons = dict.fromkeys(derived.set_aside, "By name") | dict.fromkeys(derived.few_contacts, "Few contacts")
    if reasons:
        with st.expander(f"{people(len(reasons))} set aside"):
            st.dataframe({"Person": list(reasons), "Why": list(reasons.values())}, hide_index=True)

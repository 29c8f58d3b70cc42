"""Who is the same person: phone numbers by region, an alias table, near matches, and what clashes after a merge."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.files.sources import Upload
from linkgap.model.marks import MARK_KINDS, Mark
from linkgap.model.wording import count
from linkgap.records.derive import Derived
from linkgap.records.following import Clash
from linkgap.records.hints import propose_region
from linkgap.records.name_lists import read_aliases
from linkgap.records.near_matches import NearMatch, near_matches
from linkgap.records.shaping import Shaping
from pages.parts.network.editing import attempt, mirror_key, reshape, set_shaping
from pages.parts.network.people import select_group, select_person
from pages.parts.network.uploads import read_list, uploader
from pages.parts.state import database
from pages.parts.text import literal

SHOWN_AT_ONCE = 6
NO_REGION = "None: take numbers as they are spelt"


def show_same_person(case: Case, derived: Derived) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        for clash in case.clashes[:SHOWN_AT_ONCE]:
            _show_clash(case, clash)
        _show_near_matches(case, derived)
        if case.editable:
            _merge_by_hand(case, derived)
    with right:
        _show_region(case, derived)
        _show_aliases(case, derived)


def _show_clash(case: Case, clash: Clash) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(f":orange[:material/warning:] {literal(clash.text)} Until then, neither applies.")
        if not case.editable:
            return
        if len(clash.people) == 1:
            select_group(case, clash.people[0], key="clash")
            return
        with st.container(horizontal=True):
            for kind in MARK_KINDS:
                settle = partial(_mark_anew, case, Mark(clash.people[0], clash.people[1], kind))
                st.button(f"Mark as {kind}", f"{kind}_{hash(clash)}", on_click=attempt, args=(case, settle))


def _mark_anew(case: Case, mark: Mark) -> None:
    """The pair's old marks come off first, since some would stand together with the new one."""
    store.change_marks(database(), case.id, remove=[mark._replace(kind=kind) for kind in MARK_KINDS])
    store.change_marks(database(), case.id, add=[mark])


def _show_near_matches(case: Case, derived: Derived) -> None:
    st.markdown("**Names that may be one person**")
    matches = near_matches(derived)
    if not matches:
        st.caption("No two names look alike. Names that differ only in capitals or spaces are one person already.")
        return
    more = f" These are the likeliest {SHOWN_AT_ONCE}." if matches[SHOWN_AT_ONCE:] else ""
    st.caption(f"None is merged until you say so.{more}")
    for match in matches[:SHOWN_AT_ONCE]:
        _show_match(case, derived, match)


def _show_match(case: Case, derived: Derived, match: NearMatch) -> None:
    pair = match.name, match.really
    name, really = (sum(derived.records.uses[spelling] for spelling in derived.spellings(one)) for one in pair)
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap=None):
            st.markdown(f"**{literal(match.name)}** and **{literal(match.really)}**")
            st.caption(f"{name:,} and {count(really, 'record')} · {match.reason}")
        if case.editable:
            for label, change in (("Same person", Shaping.merged), ("Different", Shaping.kept_apart)):
                st.button(label, f"{label}_{hash(pair)}", on_click=_decide, args=(case, change, *pair))


def _decide(case: Case, change: Callable[[Shaping, str, str], Shaping], name: str, really: str) -> None:
    reshape(case, lambda shaping: change(shaping, name, really))


def _merge_by_hand(case: Case, derived: Derived) -> None:
    with st.expander("Merge two people yourself", on_change="rerun", key=f"merge_{case.id}") as expander:
        if not expander.open:
            return
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name, really = (
                select_person(label, case, derived, key=mirror_key(case, label, case.shaping.merges))
                for label in ("This person", "is really")
            )
            is_ready = bool(name and really and name != really)
            st.button("Merge", on_click=_decide, args=(case, Shaping.merged, name, really), disabled=not is_ready)


def _show_region(case: Case, derived: Derived) -> None:
    import phonenumbers

    region, proposal = case.shaping.region, propose_region(derived.records)
    regions = ["", *sorted(phonenumbers.SUPPORTED_REGIONS)]
    key = mirror_key(case, "region", region)
    st.selectbox(
        "**Country of the phone numbers**",
        regions,
        regions.index(region or ""),
        lambda code: f"{code} (+{phonenumbers.country_code_for_region(code)})" if code else NO_REGION,
        key,
        on_change=lambda: set_shaping(case, {"region": st.session_state[key] or None}),
        disabled=not case.editable,
    )
    looks = f" These look like {proposal.region} numbers." if proposal and proposal.region != region else ""
    st.caption(f"With it, +44 7700 900123 and 07700900123 are one person, in every table.{looks}")


def _show_aliases(case: Case, derived: Derived) -> None:
    def take(uploads: list[Upload]) -> None:
        pairs = read_list(read_aliases, uploads, derived)
        reshape(case, lambda shaping: replace(shaping, aliases=(*shaping.aliases, *pairs)))

    aliases = case.shaping.aliases
    if case.editable:
        uploader("**Alias table**", take, key="aliases", several=False)
        st.caption("Two columns: a name or a number, and who that really is. A second table adds to the first.")
    if aliases:
        with st.expander(f"{count(len(aliases), 'alias', 'aliases')} in use"):
            names, people = zip(*aliases, strict=True)
            st.dataframe({"Name": names, "Is really": people}, hide_index=True)

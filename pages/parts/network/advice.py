"""What is worth a look before solving, each with the one click that sees to it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from linkgap.cases import case_records
from linkgap.cases.values import Case
from linkgap.model.wording import count, listing
from linkgap.records.derive import Derived
from linkgap.records.hints import Service, likely_services, one_contact_advice, propose_region
from linkgap.records.near_matches import near_matches
from linkgap.records.regions import Proposal
from pages.parts.network.editing import set_aside, set_shaping, show_refusal
from pages.parts.network.tabs import FOCUS, SAME_PERSON, open_tab
from pages.parts.state import database
from pages.parts.text import literal

TRIM = "Set aside people with one contact"
MOST_NAMED = 3


def show_advice(case: Case, derived: Derived) -> None:
    """In the order in which to act: who is who decides how many contacts each has."""
    proposal = _region_to_offer(case, derived)
    # Until their spellings are joined, many numbers are near matches, and no count of contacts is right.
    matches = [] if proposal else near_matches(derived)
    services = [] if proposal else [found for found in services_of(derived) if found.name not in case.groups]
    loners = None if proposal else _loners(case)
    if not (proposal or case.clashes or matches or services or loners):
        return
    with st.container(border=True, gap="xsmall"):
        if proposal:
            _offer_region(case, proposal)
        if case.clashes:
            text = f"**{count(len(case.clashes), 'clash', 'clashes')}**: merged names have different groups or marks."
            _row(case, "warning", text, "Settle", partial(open_tab, case, SAME_PERSON))
        if matches:
            example = literal(f"“{matches[0].name}” and “{matches[0].really}”")
            others = f" So may {count(len(matches) - 1, 'more pair')}." if matches[1:] else ""
            text = f"**Two names may be one person**: {example}.{others}"
            _row(case, "join", text, "Review the names", partial(open_tab, case, SAME_PERSON))
        if services:
            names = [service.name for service in services]
            looks = count(len(names), "contact looks like a service", "contacts look like services")
            shown = literal(listing(map(case.network.display, names), MOST_NAMED))
            text = f"**{looks}**, such as voicemail: {shown}. Check that none is a leader."
            if len(names) > MOST_NAMED:
                _row(case, "support_agent", text, "Review the services", partial(open_tab, case, FOCUS))
            else:
                _row(case, "support_agent", text, "Set aside the services", partial(set_aside, case, names))
        if loners:
            _offer_trim(case)


def offer_trim(case: Case) -> None:
    """For the Solve page: say so if most people have one contact, and set them aside in one click."""
    show_refusal(case)
    if advice := _loners(case):
        with st.container(border=True, gap="xsmall"):
            if proposal := _region_to_offer(case, case_records.load_derived(database(), case.id)):
                _offer_region(case, proposal)
            _offer_trim(case)
            st.caption(f"{advice} People with a group stay. The Network page undoes it.")


def services_of(derived: Derived) -> list[Service]:
    """Worked out once for each network, since every click on the page shows them."""
    return derived.records.remember("services", derived, lambda: likely_services(derived))


def _region_to_offer(case: Case, derived: Derived) -> Proposal | None:
    proposal = None if case.shaping.region else propose_region(derived.records)
    return proposal if proposal and proposal.joined else None


def _loners(case: Case) -> str | None:
    """The warning, unless the trim has been made or would keep these people for their groups."""
    is_idle = case.shaping.min_contacts > 1 or 2 * len(case.groups) > len(case.network.names)
    return None if is_idle else one_contact_advice(case.network)


def _offer_region(case: Case, proposal: Proposal) -> None:
    text = (
        f"**Phone numbers are spelt in several ways**, so one phone counts as several people. "
        f"Reading them as {proposal.region} numbers joins {count(proposal.joined, 'spelling')} with another."
    )
    join = partial(set_shaping, case, {"region": proposal.region})
    _row(case, "call", text, f"Read them as {proposal.region} numbers", join)


def _offer_trim(case: Case) -> None:
    text = "**Most people have only one contact.** Left in, they decide the answer more than your groups do."
    _row(case, "filter_alt", text, TRIM, partial(set_shaping, case, {"min_contacts": 2}))


def _row(case: Case, icon: str, text: str, label: str, act: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":material/{icon}: {text}", width="stretch")
        if case.editable:
            st.button(label, f"advice_{icon}", on_click=act)

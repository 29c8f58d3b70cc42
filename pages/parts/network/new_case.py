"""The Network page without a case: pick the files, check the reading, start a case."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from linkgap.cases import case_records
from linkgap.cases.store import LONGEST_NAME
from linkgap.files.groups import likely_groups, read_groups
from linkgap.files.options import ChoiceNeeded
from linkgap.model.errors import InputError
from linkgap.model.wording import count
from linkgap.records.derive import Derived, derive
from linkgap.records.hints import propose_region
from linkgap.records.intake import Intake
from linkgap.records.limits import NetworkTooLarge
from pages.parts.drawing import show_network
from pages.parts.network.questions import ask
from pages.parts.network.reading import new_case_intake, read_with_progress
from pages.parts.network.report import show_list, without_flags
from pages.parts.network.sources import forget_sources, pick_source
from pages.parts.network.summary import origin, size
from pages.parts.network.uploads import show_how_read, show_obstacles
from pages.parts.state import database, go_to, open_case
from pages.parts.text import explained, literal, show_error

NO_GROUPS = "Set them later"


def offer_new_case() -> None:
    st.markdown("A network is **people** and the **links** between them: who calls, pays or meets whom.")
    intake = new_case_intake()
    if not pick_source(intake):
        return
    read_with_progress(intake)
    network, groups = None, dict[str, str]()
    with st.container(), explained():
        derived = _derive_or_ask(intake) if show_obstacles(intake) and intake.files else None
        if derived and derived.network.link_count:
            network = derived.network
            with st.container(border=True):
                groups = _offer_case(intake, derived)
        elif derived:
            st.warning(
                "This file lists people but no links. Give it as the people file, beside a file of links; "
                "or, if it does hold links, change its layout below.",
                icon=":material/warning:",
            )

    st.subheader("How it was read", anchor=False)
    show_how_read(intake, with_rules=True)
    if network:
        st.subheader("The network", anchor=False)
        on_files = [note for file in intake.files for note in file.notes]
        show_list(note for note in network.notes if not note.endswith(tuple(on_files)))
        show_network(network, groups=groups, key="import")


def _derive_or_ask(intake: Intake) -> Derived | None:
    records, shaping = intake.records, intake.shaping
    try:
        derived = records.remember("derived", shaping, lambda: derive(records, shaping))
    except ChoiceNeeded as need:
        with st.container(border=True):
            ask(need, lambda answer: intake.choose(intake.given[0], answer), key="rules")
        return None
    except NetworkTooLarge as error:
        _offer_trim(intake, error)
        return None
    if derived.why_empty:
        intake.shaping = replace(shaping, min_contacts=0)
        raise InputError(derived.why_empty)
    return derived


def _offer_trim(intake: Intake, error: NetworkTooLarge) -> None:
    """Filters belong to a case, but a network that is too large to start one has to be trimmed first."""
    st.error(without_flags(error), icon=":material/error:")
    least = max(intake.shaping.min_contacts, 1) + 1
    proposal = propose_region(intake.records)
    # Spellings are joined first, or someone who is spelt two ways would seem to have fewer contacts than they do.
    region = proposal.region if proposal and proposal.joined else None
    joining = f"Join the spellings of {region} numbers, and set" if region else "Set"
    if st.button(f"{joining} aside people with fewer than {least} contacts", type="primary"):
        intake.shaping = replace(intake.shaping, min_contacts=least, region=region)
        st.rerun()


def _offer_case(intake: Intake, derived: Derived) -> dict[str, str]:
    """Sum up what was read and offer the next step. Returns the groups, if a column was taken for them."""
    network, summary = derived.network, st.container(gap=None)
    key = intake.given[0].sha256
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Name of the case",
            _proposed_name(intake),
            key=f"name_{key}",
            max_chars=LONGEST_NAME,
            persist_state="session",
        )
        columns = [None, *network.attributes]
        column = st.selectbox(
            "Column with the groups that you believe in",
            columns,
            columns.index(likely_groups(network)),
            lambda column: column or NO_GROUPS,
            placeholder=NO_GROUPS,
            disabled=not network.attributes,
            key=f"groups_{key}_{hash(tuple(columns))}",
            persist_state="session",
        )
        start = st.button("Start a case with this network", type="primary", icon=":material/arrow_forward:")
    groups: dict[str, str] = {}
    try:
        if column:
            groups = derived.records.remember("groups", (derived, column), lambda: read_groups(column, network)[1])
    except InputError as error:
        show_error(error)
        start = False
    needs_shaping = _needs_shaping(derived)
    following = "Next, you can join the spellings of one person and choose what to focus on." if needs_shaping else ""
    summary.markdown(f"#### {size(network, groups)}", anchors=False)
    summary.caption(literal(f"{origin(derived)} {following or 'Check how it was read, below.'}"))
    if start:
        with st.spinner("Saving the case…"):
            case = case_records.create_case_from_files(database(), name, intake.files, intake.shaping, groups)
        open_case(case.id)
        forget_sources()
        go_to("Network" if needs_shaping else "Groups")
    return groups


def _needs_shaping(derived: Derived) -> bool:
    """Whether the case should open on this page. One clean file goes straight on to its groups."""
    proposal = propose_region(derived.records)
    return derived.records.file_count > 1 or bool(proposal and proposal.joined)


def _proposed_name(intake: Intake) -> str:
    """One file's name, or the folder or the name that several share but for a number."""
    names = [given.name for given in intake.given if given.record_count]
    first = PurePath(names[0]).stem
    if len(names) == 1:
        return first
    stems = {PurePath(name.partition("/")[0]).stem.rstrip("0123456789 _-.") for name in names} - {""}
    return stems.pop() if len(stems) == 1 else f"{first} and {count(len(names) - 1, 'more file')}"

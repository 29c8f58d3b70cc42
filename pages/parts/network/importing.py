"""The Network page's steps: pick the files, check the reading, start a case."""

from pathlib import PurePath

import streamlit as st

from linkgap.cases.store import LONGEST_NAME
from linkgap.cases.values import Case
from linkgap.files.groups import likely_groups, read_groups
from linkgap.files.options import ChoiceNeeded
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import count, number
from pages.parts.drawing import show_network
from pages.parts.network.choices import ask, show_choices
from pages.parts.network.reading import Reading, forget_reading
from pages.parts.network.report import show_preview, show_report
from pages.parts.network.sources import forget_sources, pick_source
from pages.parts.state import close_case, go_to, start_case
from pages.parts.text import literal, show_error

NO_GROUPS = "Set them on the next page"


def import_network() -> None:
    st.markdown("A network is **people** and the **links** between them: who calls, pays or meets whom.")
    reading = pick_source()
    if reading is None:
        forget_reading()
        return
    network, groups = None, None
    if isinstance(reading.error, ChoiceNeeded):
        ask(reading, reading.error)
    elif reading.error:
        show_error(reading.error)
    elif reading.loaded and not reading.loaded.network.link_count:
        st.warning(
            "This file lists people but no links. Give it as the people file, beside a file of links; "
            "or, if it does hold links, change its layout below.",
            icon=":material/warning:",
        )
    elif reading.loaded:
        with st.container(border=True):
            network, groups = _offer_case(reading, reading.loaded.network)

    st.subheader("How it was read", anchor=False)
    choices, preview = st.columns([2, 3], gap="medium")
    with choices:
        show_choices(reading)
    with preview:
        show_preview(reading)
    if reading.loaded and network:
        show_report(reading, reading.loaded, network)
        st.subheader("The network", anchor=False)
        show_network(network, groups or None, key="import")


def _offer_case(reading: Reading, network: Network) -> tuple[Network, dict[str, str]]:
    """Sum up what was read, let a column be the groups, and offer the next step."""
    summary, groups = st.container(gap=None), dict[str, str]()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Name of the case",
            PurePath(reading.name).stem,
            key=f"name_{reading.key}",
            max_chars=LONGEST_NAME,
            persist_state="session",
        )
        columns, likely = [None, *network.attributes], likely_groups(network)
        column = st.selectbox(
            "Column with the groups that you believe in",
            columns,
            columns.index(likely),
            lambda column: column or NO_GROUPS,
            placeholder=NO_GROUPS,
            disabled=not network.attributes,
            key=f"groups_{reading.key}_{hash(tuple(columns))}",
            persist_state="session",
        )
        start = st.button("Start a case with this network", type="primary", icon=":material/arrow_forward:")
    if column:
        try:
            network, groups = reading.remember(("groups", column), lambda: read_groups(column, network))
        except InputError as error:
            show_error(error)
            start = False
    summary.markdown(f"#### {_size(network, groups)}", anchors=False)
    if reading.loaded:
        summary.caption(f"{reading.loaded.report.summary()} Check the choices and the import report below.")
    if start:
        start_case(name.strip() or "Untitled case", network, groups)
        forget_sources()
        go_to("Groups")
    return network, groups


def _size(network: Network, groups: dict[str, str]) -> str:
    people = count(len(network.names), "person", "people")
    inside = f" in {count(len(set(groups.values())), 'group')}" if groups else ""
    weight = f" that weigh {number(network.total_weight)} in all" if network.weighted else ""
    return f"{people}{inside}, {count(network.link_count, 'link')}{weight}"


def show_case_network(case: Case) -> None:
    network = case.network
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{literal(case.name)}**: {_size(network, dict(case.groups))}.", width="stretch")
        if st.button("Load another network", icon=":material/upload_file:", help="This case stays saved."):
            close_case()
            st.rerun()
        if st.button("Next: groups", type="primary", icon=":material/arrow_forward:"):
            go_to("Groups")
    show_network(network, case.groups or None, key="case")
    if network.notes:
        with st.expander("How it was read"):
            st.markdown("\n".join(f"- {literal(note)}" for note in network.notes))
    with st.expander("All links", on_change="rerun", key=f"links_{case.id}") as links:
        if links.open:
            rows = [(network.display(a), network.display(b), weight) for a, b, weight in network.links()]
            columns = dict(zip(("Person", "Linked with", "Weight"), zip(*rows, strict=True), strict=False))
            st.dataframe(columns, hide_index=True)

"""One method's communities beside the groups: the picture, where each group's people fall, and who is misplaced."""

from collections.abc import Mapping

import streamlit as st

from linkgap.cases.values import Case
from linkgap.model.community_names import name_communities
from linkgap.model.network import Network
from linkgap.views.charts import sankey
from pages.parts.drawing import show_chart, show_network
from pages.parts.groups.methods import METHODS, Detected, linked_groups
from pages.parts.network.panel import PANEL_WIDTH, show_panel


def show_communities(case: Case, detected: Detected) -> None:
    network, found = case.solved_network, detected.found
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Your groups beside the communities" if case.groups else "The communities", anchor=False)
        # The best are the ones that a result shows too. Of equals, the last method is the one that can be proven.
        best = max(reversed(list(found)), key=lambda method: found[method].modularity)
        method = st.segmented_control(
            "Method",
            list(found),
            format_func=lambda method: METHODS[method].title,
            default=best,
            required=True,
            label_visibility="collapsed",
            key=f"compared_{case.id}_{best}",
            persist_state="session",
        )
    communities = found[method or best].groups
    if not case.groups:
        _show_graph(case, network, {name: f"Community {label}" for name, label in communities.items()}, [])
        return
    named = name_communities(case.groups, linked_groups(network, communities))
    named = {name: case.groups.get(name, "No links") for name in network.names} | named
    misplaced = [name for name, group in case.groups.items() if named[name] != group]
    st.caption(
        "Each community carries the name of the group that it matches best, or “Other” if none is left. "
        "Someone of unknown group who falls in it is *near* that group, and no member."
    )
    _show_graph(case, network, named, misplaced)
    detail = st.expander("Who is misplaced, and where each group's people fall", key="misplaced", on_change="rerun")
    if detail.open:
        people, flows = detail.columns(2)
        with people:
            _show_misplaced(network, case.groups, named, misplaced)
        with flows:
            show_chart(sankey(case.groups, named), key=f"sankey_{case.id}")


def _show_graph(case: Case, network: Network, named: Mapping[str, str], misplaced: list[str]) -> None:
    key = f"communities_{case.id}"
    with st.container(horizontal=True):
        with st.container():
            subject = show_network(network, named, misplaced, groups=case.groups or None, key=key)
        if subject:
            with st.container(width=PANEL_WIDTH):
                show_panel(case, subject, key=key)


def _show_misplaced(
    network: Network, groups: Mapping[str, str], named: Mapping[str, str], misplaced: list[str]
) -> None:
    if not misplaced:
        st.success("Nobody: everyone whose group you know falls in the matching community.")
        return
    rows = [
        {"Person": network.display(name), "Your group": groups[name], "Falls in the community": named[name]}
        for name in misplaced
    ]
    st.dataframe(rows, hide_index=True)

"""The detail behind a result, one click away. Only the open tab is worked out."""

from collections.abc import Callable

import streamlit as st

from linkgap.cases import store
from linkgap.cases.values import Case
from linkgap.model.network import name_order
from linkgap.model.result import Result
from linkgap.views import charts, details, fit_charts, link_tables, narrative, people_tables
from linkgap.views.grid import Grid
from linkgap.views.markup import fragment
from pages.parts.drawing import show_chart
from pages.parts.marks import mark_existing, show_marks
from pages.parts.result.shown import Shown
from pages.parts.result.tables import show_table
from pages.parts.saving import change_button
from pages.parts.state import database
from pages.parts.text import explained, literal

ALL_ROWS = 50
MOST_ECHOED = 20


def show_more(shown: Shown, answer: int) -> None:
    result = shown.result
    sections: dict[str, Callable[[], object]] = {"People": lambda: _show_people(shown)}
    if narrative.has_links_to_check(result):
        sections["What is firm"] = lambda: _show_firmness(shown, answer)
    sections["How well your groups fit"] = lambda: st.html(fragment("fit", result, narrative, fit_charts))
    sections["Marks"] = lambda: _show_marks(shown)
    sections["Details of this run"] = lambda: _show_details(shown)
    sections["How to read this"] = lambda: st.html(fragment("terms", narrative.GLOSSARY))
    title = st.pills("More about this result", list(sections), key=f"more-{shown.key}")
    if title:
        with st.container(border=True), explained():
            sections[title]()


def _show_grid(shown: Shown, grid: Grid) -> None:
    if grid:
        st.markdown(f"**{grid.title}.** {grid.note}")
        show_table(grid, key=f"{grid.title}-{shown.key}")


def _show_people(shown: Shown) -> None:
    misplaced = shown.get(people_tables.misplaced_table)
    if not misplaced:
        st.markdown("Nobody is misplaced.")
    _show_grid(shown, misplaced)
    _show_grid(shown, shown.get(people_tables.near_table))
    if shown.result.placed and shown.editable_case:
        _offer_group(shown.editable_case, shown.result)


def _offer_group(case: Case, result: Result) -> None:
    unknown = [name for name in result.placed if name in case.network.index]
    unknown.sort(key=lambda name: name not in result.near)
    titles = {name: f"{case.network.display(name)} ({result.group_of(name)})" for name in unknown}
    labels = sorted({*result.believed_groups, *case.groups.values()}, key=name_order)
    person_key, group_key = f"unknown_{case.id}", f"belongs_to_{case.id}"

    def move() -> None:
        if (name := st.session_state[person_key]) and (label := st.session_state[group_key]):
            store.move_people(database(), case.id, {name: label})

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Person of unknown group", titles, None, titles.__getitem__, person_key, placeholder="Choose a person"
        )
        label = st.selectbox("Really belongs to", labels, None, key=group_key, placeholder="Choose a group")
        change_button("Set their group", move, disabled=not (name and label))
    for name in [name for name in unknown if name in case.groups][:MOST_ECHOED]:
        st.caption(literal(f"{case.network.display(name)} is now set to {case.groups[name]}."))


def _show_firmness(shown: Shown, answer: int) -> None:
    st.markdown(narrative.firmness_sentence(shown.result))
    _show_grid(shown, shown.get(people_tables.group_summary))
    _show_grid(shown, shown.get(people_tables.person_summary))
    _show_grid(shown, shown.get(link_tables.differences_table, answer))


def _show_marks(shown: Shown) -> None:
    """The case's marks as they are now or, behind a share link, those that the run had."""
    marks = (shown.case.marks + shown.case.waiting_marks) if shown.case else shown.result.problem.marks
    if not marks:
        st.markdown("No link has been marked.")
    if not shown.case:
        _show_grid(shown, details.marks_table(shown.result.problem))
        return
    show_marks(shown.case)
    if shown.editable_case:
        st.markdown("**Keep or doubt any existing link**")
        mark_existing(shown.editable_case)


def _show_details(shown: Shown) -> None:
    result, key = shown.result, shown.key
    left, right = st.columns(2, gap="large")
    with left:
        show_table(details.settings_table(result), key=f"settings-{key}", rows=ALL_ROWS)
    with right:
        show_table(details.statistics_table(result), key=f"statistics-{key}", rows=ALL_ROWS)
    _show_grid(shown, details.fit_table(result))
    _show_grid(shown, details.marks_table(result.problem))
    if len(result.history) > 1:
        st.caption("The search over time. Where the two lines meet, the answer is proven to be the smallest.")
        show_chart(charts.progress_chart(result.history), key=f"history-{key}")
    if result.problem.network.notes:
        st.caption("Notes on the input")
        st.html(fragment("bullets", result.problem.network.notes))
    show_table(shown.get(details.identity_table), key=f"identity-{key}")

"""What to check first: who needs links, one smallest set, and the likeliest unseen links."""

from collections.abc import Sequence
from contextlib import nullcontext

import streamlit as st

from linkgap.model.result import Result
from linkgap.model.wording import number
from linkgap.views import link_tables, narrative
from linkgap.views.grid import Cell, Grid, rows_of
from linkgap.views.needs import Need, needs
from pages.parts.result.checklist import Checklist
from pages.parts.result.shown import Shown
from pages.parts.result.tables import choose_rows

# Rows to a page, so that the lists together fill about one screen.
NEEDS_A_PAGE = 5
LINKS_A_PAGE = 6


def chosen_answer(shown: Shown) -> int:
    """Which of the equally small answers is on show. Its control is drawn later, beside its list."""
    answer = st.session_state.get(f"answer-{shown.key}") or 0
    return answer if answer < len(shown.result.answers) else 0


def show_lists(checklist: Checklist) -> None:
    shown = checklist.shown
    with st.container():
        _show_needs(checklist)
    to_check, likely = narrative.has_links_to_check(shown.result), shown.get(link_tables.likely_table)
    with st.container():
        left, right = st.columns([6, 5], gap="medium") if to_check and likely else (nullcontext(), nullcontext())
        if to_check:
            with left:
                _show_set(checklist)
        if likely:
            with right:
                _heading(likely)
                _show_pages(checklist, likely, key="likely")


def show_links(checklist: Checklist, grid: Grid, positions: Sequence[int], *, key: str, brief: bool = False) -> None:
    """Some rows of a list of links. `brief` leaves why each is listed to a tooltip."""
    rows = []
    for position in positions:
        cells = {name: field.cells[position] for name, field in grid.fields.items() if field.shown}
        source, target = (str(grid.fields[end].cells[position]) for end in ("source", "target"))
        pair = checklist.markable(source, target)
        tags = _tags(checklist.shown.result, cells)
        rows.append({"pair": pair, "tags": tags, "reason": cells.get("reason", ""), "contacts": _contacts(cells)})
    checklist.show("brief_links" if brief else "links", rows, key=key)


def _tags(result: Result, cells: dict[str, Cell]) -> list[str]:
    tags = [str(cells["group"])]
    if "weight" in cells:
        tags.append(f"· weight {'+' if result.problem.task == 'add' else ''}{number(float(cells['weight']))}")
    if "score" in cells:
        tags.append(f"· your score {number(float(cells['score']))}")
    if "recurs" in cells:
        tags.append(f"· in {cells['recurs']} of {len(result.answers)} answers")
    return tags


def _contacts(cells: dict[str, Cell]) -> str:
    contacts = cells.get("shared_contacts")
    return f"Shared contacts: {contacts}." if contacts else ""


def _show_needs(checklist: Checklist) -> None:
    shown = checklist.shown
    result = shown.result
    people, grid = shown.get(_needs_with_table)
    if not people:
        return
    _heading(grid)
    place, rows = st.container(), []
    for position in choose_rows(rows_of(grid.shown()), key=f"needs-{shown.key}", rows=NEEDS_A_PAGE):
        cells = {name: field.cells[position] for name, field in grid.fields.items()}
        need = people[position]
        pairs = [checklist.markable(need.name, name, link_tables.aside(result, need, name)) for name in need.partners]
        recurrence = f"in {cells['answers']}" if len(result.answers) > 1 else ""
        rows.append({**cells, "amount": cells["needs"], "recurrence": recurrence, "pairs": pairs})
    with place:
        checklist.show("needs", rows, key="needs")


def _needs_with_table(result: Result) -> tuple[list[Need], Grid]:
    people = needs(result)
    return people, link_tables.needs_table(result, people)


def _show_set(checklist: Checklist) -> None:
    shown, answer = checklist.shown, checklist.answer
    grid = shown.get(link_tables.link_table, answer)
    _heading(grid)
    _show_pages(checklist, grid, key="set")
    _offer_answers(shown)
    if not shown.result.answers[answer].verified and shown.result.status != "unverified":
        st.warning(narrative.UNVERIFIED_ANSWER)


def _offer_answers(shown: Shown) -> None:
    answers = shown.result.answers
    if len(answers) < 2:
        return
    unverified = "" if all(answer.verified for answer in answers) else " (? is unverified)"
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    row.caption(f"Equally small answers{unverified}", width="content")
    row.segmented_control(
        "Answer",
        range(len(answers)),
        default=0,
        required=True,
        format_func=lambda position: f"{position + 1}{'' if answers[position].verified else ' ?'}",
        key=f"answer-{shown.key}",
        label_visibility="collapsed",
    )


def _show_pages(checklist: Checklist, grid: Grid, *, key: str) -> None:
    place = st.container()
    positions = choose_rows(rows_of(grid.shown()), key=f"{key}-{checklist.shown.key}", rows=LINKS_A_PAGE)
    with place:
        show_links(checklist, grid, positions, key=key)


def _heading(grid: Grid) -> None:
    with st.container(gap=None):
        st.subheader(grid.title, anchor=False)
        st.caption(grid.note)

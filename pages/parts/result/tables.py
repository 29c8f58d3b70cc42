"""A result's tables on a page.

They are plain HTML because `st.dataframe` cuts long reasons short, and its own CSV download has no guard against
formulas.
"""

import math
from collections.abc import Sequence

import streamlit as st

from linkgap.model.wording import count
from linkgap.views.grid import Cell, Grid, rows_of
from linkgap.views.markup import fragment

# Left to size itself, the pager hides all but the present page's number.
PAGER_WIDTH = 250
FILTER_WIDTH = 150
# A pager takes as much room as this many rows, so they are shown in its place.
SPARE_ROWS = 2


@st.fragment
def show_table(grid: Grid, *, key: str, rows: int = 10) -> None:
    """Show a table, with pages and a filter when it has more than `rows` rows."""
    fields, place = grid.shown(), st.empty()
    cells = rows_of(fields)
    place.html(fragment("grid", fields, [cells[position] for position in choose_rows(cells, key=key, rows=rows)]))


def choose_rows(cells: Sequence[Sequence[Cell]], *, key: str, rows: int) -> Sequence[int]:
    """The positions of the rows to show. Where there are many more than `rows`, it draws a filter and a pager."""
    found: Sequence[int] = range(len(cells))
    if len(found) <= rows + SPARE_ROWS:
        return found
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        wanted = st.text_input(
            "Filter",
            placeholder="Filter by name",
            key=f"filter-{key}",
            label_visibility="collapsed",
            width=FILTER_WIDTH,
        )
        if wanted := wanted.strip().casefold():
            found = [row for row in found if any(wanted in str(cell).casefold() for cell in cells[row])]
        st.caption(count(len(found), "row"))
        pages = max(math.ceil(len(found) / rows), 1)
        page = st.pagination(pages, key=f"page-{key}-{pages}", width=PAGER_WIDTH)
    return found[(page - 1) * rows : page * rows]

"""A result's tables on a page.

They are plain HTML because `st.dataframe` cuts long reasons short, and its own CSV download has no guard against
formulas.
"""

import math
from collections.abc import Callable

import streamlit as st

from linkgap.model.result import Result
from linkgap.model.wording import count
from linkgap.views.markup import fragment
from linkgap.views.tables import Table, rows_of
from pages.parts.drawing import CACHE_SECONDS

# Left to size itself, the pager hides all but the present page's number.
PAGER_WIDTH = 320


def table_of(build: Callable[..., Table], result: Result, key: str, *arguments: int) -> Table:
    """`build(result, *arguments)`, remembered for the result that `key` identifies."""
    return _remembered(key, build.__name__, arguments, lambda: build(result, *arguments))


@st.cache_resource(max_entries=128, ttl=CACHE_SECONDS, show_spinner=False)
def _remembered(key: str, name: str, arguments: tuple[int, ...], _build: Callable[[], Table]) -> Table:
    return _build()


@st.fragment
def show_table(table: Table, *, key: str, rows: int = 10) -> None:
    """Show a table, with pages and a filter when it has more than `rows` rows."""
    columns = table.shown()
    found, place = rows_of(columns), st.empty()
    if len(found) > rows:
        with st.container(horizontal=True, vertical_alignment="center"):
            wanted = st.text_input(
                "Filter", placeholder="Filter by name", key=f"filter-{key}", label_visibility="collapsed", width=220
            )
            if wanted := wanted.strip().casefold():
                found = [row for row in found if any(wanted in str(cell).casefold() for cell in row)]
            st.caption(count(len(found), "row"))
            pages = max(math.ceil(len(found) / rows), 1)
            page = st.pagination(pages, key=f"page-{key}-{pages}", width=PAGER_WIDTH)
        found = found[(page - 1) * rows : page * rows]
    place.html(fragment("grid", columns, found))

"""The raw cells of a file, and what became of its rows."""

import re
from collections.abc import Iterable, Mapping

import streamlit as st

from linkgap.files.formats.sheets import Row
from linkgap.files.options import AND, OPTIONS, ReadOptions
from linkgap.files.preview import Preview
from linkgap.files.report import Report
from linkgap.model.wording import capitalise
from linkgap.records.intake import Given, cells_of_rows
from pages.parts.network.choices import COLUMNS_OF_SHAPE, column_title
from pages.parts.text import literal

SHOWN_COLUMNS = 40
SHOWN_BYTES = 6000
LISTED_ROWS = 2000
_FLAG_IN_BRACKETS = re.compile(r" \(--[a-z-]+(?: \w+)?\)")

Cells = dict[str, list[object]]


def without_flags(sentence: object) -> str:
    """As `literal`, for a sentence that also serves the command line. The page has controls in place of flags."""
    return literal(_FLAG_IN_BRACKETS.sub("", str(sentence)))


def show_list(sentences: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {without_flags(sentence)}" for sentence in sentences))


def show_preview(given: Given) -> None:
    assert given.attempt
    choices, preview, people = given.attempt.choices, given.attempt.preview, given.attempt.people_preview
    if preview and preview.is_table:
        links, *rest = st.tabs(["The cells as they are in the file", *(["The table of people"] if people else [])])
        with links:
            _show_top(preview, _roles(choices))
        if people:
            with rest[0]:
                _show_top(people, {str(choices.name_column): "Name"})
    elif preview and choices.encoding:
        st.caption(f"The start of the file, which is in the {preview.format} format.")
        text = given.upload.data[:SHOWN_BYTES].decode(choices.encoding, "ignore").lstrip("\ufeff")
        st.code(text, language=None, height=300)


def show_report(given: Given) -> None:
    """The notes on reading one file, and the rows that gave no record."""
    assert given.attempt
    reading = given.attempt.result
    if not reading:
        return
    for file in reading.files:
        if len(reading.files) > 1:
            st.markdown(f"**{literal(file.sheet)}**")
        show_list((file.summary, *file.notes))
    _show_rows(given, "left out", reading.report, with_cells=bool(given.attempt.preview and given.attempt.preview.rows))
    if reading.people_report:
        _show_rows(given, "left out of the table of people", reading.people_report, with_cells=False)


def _roles(choices: ReadOptions) -> dict[str, str]:
    """A column's number → what it was read as."""
    titles = {option: column_title(option, choices.shape) for option in COLUMNS_OF_SHAPE.get(choices.shape or "", ())}
    titles["further_columns"] = OPTIONS["further_columns"].title
    return {number: title for option, title in titles.items() for number in str(getattr(choices, option)).split(AND)}


def _show_top(preview: Preview, roles: Mapping[str, str]) -> None:
    if preview.rows:
        numbers, rows = zip(*preview.rows, strict=True)
        _show_cells({"Row": list(numbers), **_by_column(list(rows), roles)})
    else:
        st.caption("There are no cells to show.")


def _show_cells(cells: Cells) -> None:
    st.dataframe(cells, hide_index=True, column_config={"Row": st.column_config.Column(width=50, pinned=True)})


def _by_column(rows: list[Row], roles: Mapping[str, str]) -> Cells:
    width = min(max(map(len, rows), default=0), SHOWN_COLUMNS)
    cells: Cells = {}
    for index in range(width):
        number = str(index + 1)
        title = f"{number}: {roles[number]}" if number in roles else number
        cells[title] = [str(row[index]) if index < len(row) else "" for row in rows]
    return cells


def _show_rows(given: Given, fate: str, report: Report, *, with_cells: bool) -> None:
    total = sum(map(len, report.lost.values()))
    if not total:
        return
    with st.expander(f"{report.counted(total)} {fate}", key=f"rows_{fate}", on_change="rerun") as expander:
        if not expander.open:
            return
        listed = ((number, why) for why, numbers in report.lost.items() for number in sorted(numbers)[:LISTED_ROWS])
        reasons = dict(sorted(listed))
        cells: Cells = {capitalise(report.unit): list(reasons), "Why": [capitalise(why) for why in reasons.values()]}
        if with_cells and given.attempt:
            rows = cells_of_rows(given.upload, given.attempt.choices, reasons)
            cells |= _by_column([rows.get(number, []) for number in reasons], {})
        _show_cells(cells)
        if len(reasons) < total:
            st.caption(f"The first {LISTED_ROWS:,} for each reason. `linkgap inspect --json` numbers them all.")

"""The raw cells of a file, and what became of its rows."""

from collections.abc import Collection
from itertools import islice

import streamlit as st

from linkgap.files.formats.sheets import Row, Sheet
from linkgap.files.networks import Loaded
from linkgap.files.report import Report
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import capitalise
from pages.parts.network.choices import COLUMN_ROLES
from pages.parts.network.reading import Reading
from pages.parts.text import literal

PREVIEW_ROWS = 100
PREVIEW_COLUMNS = 40
LISTED_ROWS = 2000

Cells = dict[str, list[object]]


def show_preview(reading: Reading) -> None:
    sheet, people = reading.sheet, reading.loaded.people if reading.loaded else None
    if sheet is None:
        _show_text(reading)
        return
    roles = COLUMN_ROLES.get(reading.choices.shape or "", {})
    titles = {getattr(reading.choices, option): label for option, label in roles.items()}
    links, *rest = st.tabs(["The cells as they are in the file", *(["The table of people"] if people else [])])
    try:
        with links:
            _show_cells(reading.remember("preview", lambda: _first_cells(sheet, titles)))
    except InputError:
        links.caption("The cells cannot be shown until the fault above is mended.")
    if people:
        cells = reading.remember("people", lambda: _first_cells(people.table.sheet, {people.names.index + 1: "Name"}))
        with rest[0]:
            _show_cells(cells)


def _show_cells(cells: Cells) -> None:
    st.dataframe(cells, hide_index=True, column_config={"Row": st.column_config.Column(width=50, pinned=True)})


def _show_text(reading: Reading) -> None:
    if reading.opened and reading.opened.encoding:
        st.caption(f"The start of the file, which is in the {reading.opened.format} format.")
        text = reading.uploads[0].data[:6000].decode(reading.opened.encoding, "ignore").lstrip("\ufeff")
        st.code(text, language=None, height=300)


def _first_cells(sheet: Sheet, roles: dict[object, str]) -> Cells:
    rows = list(islice(sheet.rows(), PREVIEW_ROWS))
    return {"Row": list(range(1, len(rows) + 1)), **_by_column(rows, roles)}


def _by_column(rows: list[Row], roles: dict[object, str]) -> Cells:
    width = min(max(map(len, rows), default=0), PREVIEW_COLUMNS)
    return {
        f"{number}: {roles[number]}" if number in roles else str(number): [
            str(row[number - 1]) if number <= len(row) else "" for row in rows
        ]
        for number in range(1, width + 1)
    }


def show_report(reading: Reading, loaded: Loaded, network: Network) -> None:
    st.subheader("Import report", anchor=False)
    st.markdown("\n".join(f"- {literal(note)}" for note in (loaded.report.summary(), *network.notes)))
    _show_rows(reading, "left out", loaded.report, reading.sheet, loaded.report.lost)
    _show_rows(reading, "merged into an earlier one", loaded.report, reading.sheet, loaded.report.merged)
    if loaded.people and (report := loaded.people_report):
        _show_rows(reading, "left out of the table of people", report, loaded.people.table.sheet, report.lost)


def _show_rows(reading: Reading, fate: str, report: Report, sheet: Sheet | None, rows: dict[str, list[int]]) -> None:
    total = sum(map(len, rows.values()))
    if not total:
        return
    with st.expander(f"{report.counted(total)} {fate}", key=f"rows_{fate}", on_change="rerun") as expander:
        if expander.open:
            _show_cells(reading.remember(fate, lambda: _listed(report.unit, sheet, rows)))
            if any(len(numbers) > LISTED_ROWS for numbers in rows.values()):
                st.caption(f"The first {LISTED_ROWS:,} for each reason. `linkgap inspect --json` numbers them all.")


def _listed(unit: str, sheet: Sheet | None, rows: dict[str, list[int]]) -> Cells:
    reasons = dict(sorted((number, why) for why, numbers in rows.items() for number in sorted(numbers)[:LISTED_ROWS]))
    cells: Cells = {capitalise(unit): list(reasons), "Why": [capitalise(why) for why in reasons.values()]}
    return cells | (_by_column(_pick(sheet, reasons), {}) if sheet else {})


def _pick(sheet: Sheet, numbers: Collection[int]) -> list[Row]:
    return [row for number, row in enumerate(islice(sheet.rows(), max(numbers)), 1) if number in numbers]

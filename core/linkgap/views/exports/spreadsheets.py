"""Tables as CSV and as Excel workbooks, in which no text can become a formula and none is lost."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from linkgap.views.exports.characters import visible
from linkgap.views.grid import Cell

Rows = Sequence[Sequence[Cell]]

WIDEST_COLUMN = 80
ROWS_MEASURED = 200
# Excel's own limits. It counts a cell in UTF-16 units, of which a character can take two.
MOST_ROWS = 1_048_576
LONGEST_CELL = 32_767
PIECE = 16_000
# Older Excel shows ### for a longer cell in the text format.
LONGEST_IN_TEXT_FORMAT = 255
LONG_TEXTS = "Long texts"


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs to recognise it."""
    text = io.StringIO()
    # Quoting all text keeps a cell whole where Excel splits at semicolons instead of commas.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run, the full-width signs of East Asian Excel included."""
    first = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return f"'{visible(text)}" if first in ("=", "+", "-", "@") else visible(text)


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """One sheet for each title. The first row of each is its header. What Excel cannot hold goes on in other sheets."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        for title, rows in _within_rows(_within_cells(sheets)):
            _write_sheet(workbook, title, rows)
    return file.getvalue()


def _within_cells(sheets: Mapping[str, Rows]) -> dict[str, Rows]:
    """Move each text that is too long to a sheet of its own, a piece a row, and leave its start with a pointer."""
    numbers: dict[str, int] = {}

    def fitted(cell: Cell) -> Cell:
        if (
            not isinstance(cell, str)
            or len(cell) <= PIECE
            or len(visible(cell).encode("utf-16-le")) <= 2 * LONGEST_CELL
        ):
            return cell
        number = numbers.setdefault(cell, len(numbers) + 1)
        return f"{cell[:WIDEST_COLUMN]}… (whole as text {number} on the sheet “{LONG_TEXTS}”)"

    short: dict[str, Rows] = {title: [list(map(fitted, row)) for row in rows] for title, rows in sheets.items()}
    pieces = [(number, text[at : at + PIECE]) for text, number in numbers.items() for at in range(0, len(text), PIECE)]
    return short | ({LONG_TEXTS: [("Text", "Its pieces, in order"), *pieces]} if pieces else {})


def _within_rows(sheets: Mapping[str, Rows]) -> Iterator[tuple[str, Rows]]:
    """A sheet with too many rows goes on in "Title (2)" and so on, under the same header."""
    room = MOST_ROWS - 1
    for title, (header, *rows) in sheets.items():
        yield title, [header, *rows[:room]]
        for number, start in enumerate(range(room, len(rows), room), start=2):
            yield f"{title} ({number})", [header, *rows[start : start + room]]


def _write_sheet(workbook: xlsxwriter.Workbook, title: str, rows: Rows) -> None:
    header = workbook.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
    # The text format keeps 007 and =1+1 as they are when someone edits the cell.
    text = workbook.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
    other = workbook.add_format({"text_wrap": True, "valign": "top"})
    sheet = workbook.add_worksheet(title)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                style = text if len(cell) <= LONGEST_IN_TEXT_FORMAT else other
                _write_text(sheet, row, column, cell, style if row else header)
            else:
                sheet.write_number(row, column, cell, other)
    for column, cells in enumerate(zip(*rows[:ROWS_MEASURED], strict=True)):
        widest = max(len(str(cell)) for cell in cells)
        sheet.set_column(column, column, min(widest + 4, WIDEST_COLUMN))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format) -> None:
    text = visible(text)
    if text.startswith("<r>"):
        # XlsxWriter takes <r>…</r> for its own markup and would write it unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)

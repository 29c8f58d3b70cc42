"""Tables as CSV and as Excel workbooks, in which no text can become a formula."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from linkgap.views.exports.characters import visible

Cell = str | float
Rows = Sequence[Sequence[Cell]]

WIDEST_COLUMN = 80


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
    return "'" * (first in ("=", "+", "-", "@")) + visible(text)


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """One sheet for each title. The first row of each is its header."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        header = workbook.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
        # The text format keeps 007 and =1+1 as they are when someone edits the cell.
        text = workbook.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        other = workbook.add_format({"text_wrap": True, "valign": "top"})
        for title, rows in sheets.items():
            sheet = workbook.add_worksheet(title)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        # Older Excel shows ### for more than 255 characters in the text format.
                        _write_text(sheet, row, column, cell, header if not row else text if len(cell) < 256 else other)
                    else:
                        sheet.write_number(row, column, cell, other)
            for column, cells in enumerate(zip(*rows[:200], strict=True)):
                sheet.set_column(column, column, min(max(len(str(cell)) for cell in cells) + 4, WIDEST_COLUMN))
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    return file.getvalue()


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format) -> None:
    text = visible(text)
    if text.startswith("<r>"):
        # XlsxWriter takes <r>…</r> for its own markup and would write it unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)

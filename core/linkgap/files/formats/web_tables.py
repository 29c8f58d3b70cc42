"""The tables of a web page, which many systems save under the ending xls."""

import re
from html.parser import HTMLParser

from linkgap.files import limits
from linkgap.files.formats.sheets import Row, Sheet
from linkgap.model.errors import InputError

# The most that browsers allow.
_WIDEST_SPAN = 1000
_BREAKS = frozenset({"br", "p", "div", "li"})


def read_web_tables(name: str, text: str) -> list[Sheet]:
    parser = _TableParser()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # How html.parser refuses a malformed declaration.
        raise InputError(f"{name} is a damaged web page. Open it and save its table as xlsx or CSV.") from None
    while parser.open_tables:
        parser.open_tables.pop().end_cell()
    tables = [table.rows for table in parser.tables if any(map(any, table.rows))]
    if not tables:
        raise InputError(f"{name} is a web page without a filled table. Open it and save the table as xlsx or CSV.")
    return [Sheet(f"Table {number}", rows.__iter__, in_workbook=True) for number, rows in enumerate(tables, 1)]


class _WebTable:
    """The rows of one table element. A cell that spans rows counts in each, as in a workbook."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.pieces: list[str] | None = None
        """The text of the open cell."""
        self._span = 1, 1
        self._carried: dict[int, tuple[int, str]] = {}
        """Column → the last row that a cell spans, and its text."""

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append([])
        self._fill_carried()

    def start_cell(self, rows: int, columns: int) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        self.pieces, self._span = [], (rows, columns)

    def end_cell(self) -> None:
        if self.pieces is not None:
            lines = (line.strip() for line in "".join(self.pieces).split("\n"))
            text, row = "\n".join(filter(None, lines)), self.rows[-1]
            rows, columns = self._span
            for offset, cell in enumerate([text, *[""] * (columns - 1)] if rows > 1 else ()):
                self._carried[len(row) + offset] = len(self.rows) + rows - 1, cell
            row += [text, *[""] * (columns - 1)]
            self.pieces = None
            self._fill_carried()

    def _fill_carried(self) -> None:
        row = self.rows[-1]
        while self._carried.get(len(row), (0, ""))[0] >= len(self.rows):
            row.append(self._carried[len(row)][1])


class _TableParser(HTMLParser):
    """Collects every table, also from pages that leave their cells and rows unclosed."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_WebTable] = []
        self.open_tables: list[_WebTable] = []
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_WebTable())
            self.open_tables.append(self.tables[-1])
        if not self.open_tables:
            return
        table = self.open_tables[-1]
        if tag == "tr":
            table.start_row()
        elif tag in ("td", "th"):
            rows, columns = (_span(dict(attrs).get(key)) for key in ("rowspan", "colspan"))
            self._cells += rows * columns
            limits.check_cells(self._cells)
            table.start_cell(rows, columns)
        elif tag in _BREAKS and table.pieces is not None:
            table.pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if self.open_tables and tag in ("td", "th", "tr", "table"):
            self.open_tables[-1].end_cell()
            if tag == "table":
                self.open_tables.pop()

    def handle_data(self, data: str) -> None:
        if self.open_tables and (pieces := self.open_tables[-1].pieces) is not None and not self.cdata_elem:
            pieces.append(re.sub(r"\s+", " ", data))


def _span(value: str | None) -> int:
    return min(max(int(value), 1), _WIDEST_SPAN) if value and re.fullmatch("[0-9]{1,9}", value) else 1

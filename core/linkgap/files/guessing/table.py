"""A sheet with its header found."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice

from linkgap.files import report as fates
from linkgap.files.formats.sheets import Row, Sheet, is_empty, trimmed
from linkgap.files.guessing import joined
from linkgap.files.guessing.columns import Column, is_period, is_value
from linkgap.files.options import AND, Place
from linkgap.files.report import Report
from linkgap.files.text.headings import (
    are_twins,
    is_heading,
    is_total,
    name_two_ends,
)
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote

MOST_TITLE_ROWS = 30
_MOST_HEADINGS = 60


def locate(place: Place, names: Sequence[str], what: str) -> int:
    """The position of a sheet or column that is given by name, or by number from 1."""
    if isinstance(place, str):
        for key in (str, fold):
            if key(place) in (keys := list(map(key, names))):
                return keys.index(key(place))
    if re.fullmatch("[0-9]{1,6}", str(place)) and 1 <= int(place) <= len(names):
        return int(place) - 1
    named = listing((quote(name) for name in names if name), most=12)
    raise InputError(
        f"There is no {what} {quote(str(place))}. Give a number from 1 to {len(names)}"
        + (f", or one of {named}." if named else ".")
    )


def is_remark(cell: str) -> bool:
    """Whether a cell that is alone in its row is a footer, as opposed to a person without links."""
    footer = re.search(r": |\d (?:rows?|records?)\b|^page \d|^end of", cell, re.I)
    return bool(footer) or is_signature(cell) or is_total(cell) or len(cell.split()) > 5


def is_signature(cell: str) -> bool:
    """Whether a cell begins a footer such as `Printed by, J Smith`."""
    return bool(re.search(r":$|^(?:export|generat|print|prepar)ed\b", cell, re.I))


@dataclass(frozen=True)
class Table:
    """The part of a sheet that holds the data, and the headings above it."""

    sheet: Sheet
    header_row: int
    """0 when there is none."""
    first_row: int

    @cached_property
    def body(self) -> list[Row]:
        """The sampled rows below the header."""
        body, order = [], joined.Order()
        for number, row in self.sheet.sample:
            if number < self.first_row or self.sheet.is_comment(row):
                continue
            later = joined.later_order(row, self._header) if joined.may_be_header(row[0], self._header) else None
            if later is None:
                body.append(trimmed(joined.reordered(row, order)) if order else row)
            else:
                order = later
        return body

    @cached_property
    def _header(self) -> Row:
        return next((row for number, row in self.sheet.sample if number == self.header_row), [])

    @cached_property
    def headings(self) -> Row:
        header = self._header
        if self.sheet.is_comment(header):
            header = header[1:] if header[0] in "#%" else [header[0].lstrip("#%/ "), *header[1:]]
        # R leaves out the heading over its row numbers.
        if header and self.body and all(len(row) == len(header) + 1 for row in self.body):
            first = Column(0, "", [row[0] for row in self.body])
            if first.counts_rows and first.filled[0] == "1" and not self.sheet.in_workbook:
                return ["", *header]
        return header

    @cached_property
    def columns(self) -> list[Column]:
        width = max(map(len, [self.headings, *self.body]))
        rows = [row + [""] * (width - len(row)) for row in [self.headings, *self.body[: 200_000 // max(width, 1)]]]
        return [Column(index, cells[0], cells[1:]) for index, cells in enumerate(zip(*rows, strict=True))]

    @cached_property
    def used_columns(self) -> list[Column]:
        return [column for column in self.columns[:100] if column.filled]

    def column(self, place: Place) -> Column:
        return self.columns[locate(place, [column.heading for column in self.columns], "column")]

    def several_columns(self, places: Place) -> tuple[Column, ...]:
        """One column, or several such as Debit+Credit."""
        whole = isinstance(places, int) or fold(str(places)) in map(fold, self.headings)
        return (self.column(places),) if whole else tuple(self.column(p.strip()) for p in str(places).split(AND))

    def rows(self, report: Report, names: Sequence[Column] = (), *, ragged: bool = False) -> Iterator[tuple[int, Row]]:
        """Yield every data row, filled up to the table's width, and report the others.

        In the `names` columns, a .0 that another program put after every number is taken off.
        """
        sheet, width = self.sheet, len(self.columns)
        floated = [column.index for column in names if column.floated]
        widest = self._widest_row() if sheet.separator and not ragged else None
        rows = enumerate(sheet.rows(), 1)
        for number, row in islice(rows, self.first_row - 1):
            reason = fates.HEADER if number == self.header_row else fates.EMPTY if is_empty(row) else fates.ABOVE
            report.leave_out(reason, [number])
        header, order, ordinary = self._header, joined.Order(), set[str]()
        headings = set(header)
        for number, row in rows:
            start = row[0] if row else ""
            # Most rows begin with a digit, or as an earlier row did, and can skip the slower checks.
            if start not in ordinary and (not start[:1].isdigit() or start in headings):
                if is_empty(row) or sheet.is_comment(row):
                    report.leave_out(fates.EMPTY if is_empty(row) else fates.REMARK, [number])
                    continue
                if not joined.may_be_header(start.strip(), header):
                    ordinary.update([start] if start[:1].isalpha() else ())
                elif (later := joined.later_order(trimmed(row), header)) is not None:
                    self._check_joined(number, later)
                    report.leave_out("the header again", [number])
                    order = later
                    continue
            if order:
                row = joined.reordered(row, order)
            if widest and len(row) > widest:
                self._check_surplus(number, row, widest)
            if len(row) < width:
                row = row + [""] * (width - len(row))
            for index in floated:
                row = [*row[:index], re.sub(r"^(\s*\d+)\.0\s*$", r"\1", row[index]), *row[index + 1 :]]
            yield number, row

    def _check_joined(self, number: int, order: joined.Order) -> None:
        if lost := joined.lost_heading(order, self._header):
            raise InputError(
                f"{self.sheet.place}, row {number} begins another table, which has no column like {quote(lost)}. "
                "Put each table in a file of its own."
            )

    def _widest_row(self) -> int:
        if self.sheet.separator == "\t":
            return 0
        # Blank cells at the end count here, as they show that the row was written with that many columns.
        raw = [row for row in islice(self.sheet.rows(), self.first_row - 1, self.first_row + 200) if not is_empty(row)]
        usual = min(Counter(map(len, raw)).most_common() or [(0, 0)], key=lambda item: (-item[1], item[0]))[0]
        return max(len(self.headings), usual, 0 if self.headings else 3)

    def _check_surplus(self, number: int, row: Row, widest: int) -> None:
        """A separator inside a name or a number moves every later cell into the wrong column."""
        cells = trimmed(row)
        if len(cells) > widest and not cells[widest].startswith("#") and not is_remark(cells[0]):
            raise InputError(
                f"{self.sheet.place}, row {number} has {len(cells)} cells where the table has {widest}. If a name or "
                f"number there contains the separator, put it in quotation marks; if the column is real, head it."
            )


def find_table(sheet: Sheet, header_row: int | None = None) -> Table:
    """Find where the data starts, and whether a header is above it."""
    if not sheet.sample:
        raise InputError(f"{sheet.place} is empty. Put the rows in it, or choose another.")
    header_row = sheet.header_row if header_row is None else header_row
    if header_row:
        if header_row not in dict(sheet.sample):
            raise InputError(f"{sheet.place}, row {header_row} is empty, so it is not the header. Choose another row.")
        return _headed(sheet, header_row)
    rows = [row for _, row in sheet.sample]
    start = _first_full_row(sheet)
    if header_row == 0:
        return Table(sheet, 0, sheet.sample[start][0])
    for position, (number, row) in enumerate(sheet.sample[:MOST_TITLE_ROWS]):
        if _is_known_header(row, rows[start:position] + rows[position + 1 :], surely=position > start):
            table = _headed(sheet, number)
            if table.first_row > number + 1 or _names_ends(row) or len(rows) < position + 3:
                return table
            banner = _is_banner(row, rows[position + 1], rows[position + 2 :])
            return _headed(sheet, sheet.sample[position + 1][0]) if banner else table
    if len(rows) > start + 2 and _is_banner(rows[start], rows[start + 1], rows[start + 2 :]):
        start += 1
    number = sheet.sample[start][0]
    return Table(sheet, number, number + 1) if _is_header(rows[start], rows[start + 1 :]) else Table(sheet, 0, number)


def _headed(sheet: Sheet, header_row: int) -> Table:
    """The table below a header, which may have a second row: Name and Number below one wide Caller."""
    table = Table(sheet, header_row, header_row + 1)
    top, second = dict(sheet.sample)[header_row], dict(sheet.sample).get(header_row + 1, [])
    spans = any(top[:1]) and sum(map(bool, top)) < sum(map(bool, second)) == sum(map(is_heading, second))
    if spans and _is_known_header(second, table.body[1:], surely=True):
        return Table(sheet, header_row, header_row + 2)
    return table


def _is_banner(row: Row, second: Row, below: list[Row]) -> bool:
    """Whether a row only spans groups of columns, whose own headings are in the second row."""
    cells = [cell for cell in second if cell]
    gaps = sum(bool(cell) and not "".join(row[index : index + 1]) for index, cell in enumerate(second))
    wordy = not any(map(is_value, cells)) and not any(map(is_value, row))
    spans = gaps > (0 if row[0] else 1) and any(map(is_heading, cells))
    # Words above a column of numbers are its heading, so the row above them is not.
    numbers_follow = len(below) > 1 and all(is_value(other[-1]) and len(other) == len(second) for other in below[:20])
    return wordy and (spans or numbers_follow) and _is_header(second, below)


def _periods(row: Row, below: list[Row]) -> set[str]:
    """The years or dates that head columns of something else, as in: From, To, 2019, 2020."""
    found = {index: cell for index, cell in enumerate(row[:_MOST_HEADINGS]) if is_period(cell)}
    under = (other[index] for other in below[:20] for index in found if index < len(other))
    return set(found.values()) if len(found) > 1 and below and not any(map(is_period, under)) else set()


def _first_full_row(sheet: Sheet) -> int:
    """Skip titles: rows that are narrower than the table, or are of the form `Exported: today`."""
    sizes = [sum(map(bool, row)) for _, row in sheet.sample]
    usual, uses = (Counter(size for size in sizes if size > 1).most_common(1) or [(1, 0)])[0]
    full = next((position for position, size in enumerate(sizes) if size >= usual - (usual > 3)), 0)
    set_apart = 0 < full < 10 and sheet.sample[full][0] > sheet.sample[full - 1][0] + 1 and not _is_spaced_out(sheet)
    for position, (_, row) in enumerate(sheet.sample[:MOST_TITLE_ROWS]):
        narrow = sizes[position] < min(2, usual) or (position < full and set_apart)
        prose = sheet.separator == " " and sizes[position] != usual and uses > 0.8 * len(sizes)
        if not (narrow or prose or sheet.is_comment(row) or next(filter(None, row), "").endswith(":")):
            return position
    return 0


def _is_spaced_out(sheet: Sheet) -> bool:
    """Whether an empty row follows nearly every row, and so sets nothing apart."""
    return len(sheet.sample) > 3 and sheet.sample[-1][0] - sheet.sample[0][0] >= 2 * (len(sheet.sample) - 1)


def _names_ends(row: Row) -> bool:
    known = [cell for cell in row[:_MOST_HEADINGS] if is_heading(cell)]
    return any(name_two_ends(*pair) or are_twins(*pair) for pair in combinations(known, 2))


def _is_known_header(row: Row, below: list[Row], *, surely: bool) -> bool:
    """Whether a row is made of words that headings use. To overrule the rows above it, it must name a link's ends."""
    cells = [cell for cell in row[:_MOST_HEADINGS] if cell]
    known = [cell for cell in cells if is_heading(cell)]
    if len(known) < 2 or (surely and not _names_ends(row) and len(known) < len(cells)):
        return False
    if 3 * sum(map(is_value, set(cells) - _periods(row, below))) >= len(set(cells)):
        return False
    below = [other for other in below if other != row]
    if below and len(row) > 2 * max(map(len, below)) and len(known) < len(cells):
        return False
    # Person 1 above Person 3 is a name, and so is one that comes again.
    fresh = [cell for cell in known if not _resembles_data(cell, below, row.index(cell), loosely=False)]
    return len(fresh) >= 2


def _is_header(row: Row, below: list[Row]) -> bool:
    """Judge a first row whose words are unknown by how it differs from the rows below."""
    below = [other for other in below if other != row]
    cells = {index: cell for index, cell in enumerate(row[:60]) if cell}
    if not below or not cells:
        # All that is left of a matrix: an empty corner, then names.
        return len(cells) > 2 and 0 not in cells and not any(map(is_value, cells.values()))
    columns = {index: Column(index, "", [r[index] if index < len(r) else "" for r in below]) for index in cells}
    typed = [index for index, column in columns.items() if column.numeric or column.dated]
    lettered = any(index not in typed and columns[index].filled for index in list(cells)[:2])
    if list(cells.values()) == list(map(str, range(len(cells)))) and (not row[0] or lettered):
        return True  # pandas numbers the columns that have no name.
    if _periods(row, below) and not is_value(row[0]):
        return True
    if sum(column.form == "mail" for column in columns.values()) > 1 and "@" not in "".join(row):
        return True
    seen = {key for column in columns.values() for key in column.keys}
    if any(is_value(cells[index]) for index in typed) or any(fold(cell) in seen for cell in cells.values()):
        return False
    if typed or any(
        is_heading(cell) and len(cell) > 1 and not re.search(r"\d| [A-Z]$", cell) for cell in cells.values()
    ):
        return True
    if any(_resembles_data(cell, below, index, loosely=True) for index, cell in cells.items()):
        return False
    # Two names that never come again are a header, unless such stray pairs are common in this table.
    uses = Counter(cell for other in below for cell in other)
    strays = sum(all(uses[cell] == 1 for cell in other) for other in below)
    return len(below) >= 4 and strays < 0.1 * len(below)


def _resembles_data(cell: str, below: list[Row], index: int, *, loosely: bool) -> bool:
    under = [row[index] for row in below if index < len(row) and row[index]]
    if not loosely and any(cell in row for row in below) and not any(map(is_value, under[:5])):
        return True
    pattern = _pattern(cell, loosely)
    return pattern is not None and 2 * sum(_pattern(other, loosely) == pattern for other in under[:50]) > len(
        under[:50]
    )


def _pattern(cell: str, loosely: bool) -> str | None:
    """What a name has in common with its like: P# for P17. `None` for a plain word."""
    if re.search(r"\d", cell) or re.search(r"[ _][A-Z]$", cell):
        return re.sub(r"\d+|(?<=[ _])[A-Z]$", "#", cell)
    if loosely and ("@" in cell or len(cell) == 1 or (" " in cell and cell.istitle())):
        return "@" if "@" in cell else "letter" if len(cell) == 1 else "full name"
    return None

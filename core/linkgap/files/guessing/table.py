"""The rows and columns of a sheet whose header is known."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from statistics import multimode

from linkgap.files import report as fates
from linkgap.files.formats.sheets import Row, Sheet, is_empty, trimmed
from linkgap.files.guessing import joined
from linkgap.files.guessing.columns import Column
from linkgap.files.options import AND, Place
from linkgap.files.report import Report
from linkgap.files.text.headings import (
    is_total,
)
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote

MOST_TITLE_ROWS = 30
# Guesses need only so much of a very wide table.
_MOST_SAMPLED_CELLS = 200_000
_MOST_USED_COLUMNS = 100
# The rows that show how many cells a row should have. Without a header, two people and a weight are always allowed.
_ROWS_FOR_WIDTH = 200
_PLAIN_WIDTH = 3
# More words than this are a sentence.
_MOST_WORDS_IN_A_NAME = 5
_MOST_CHOICES_NAMED = 12


def locate(place: Place, names: Sequence[str], what: str) -> int:
    """The position of a sheet or column that is given by name, or by number from 1."""
    if isinstance(place, str):
        for key in (str, fold):
            if key(place) in (keys := list(map(key, names))):
                return keys.index(key(place))
    if re.fullmatch("[0-9]{1,6}", str(place)) and 1 <= int(place) <= len(names):
        return int(place) - 1
    named = listing((quote(name) for name in names if name), most=_MOST_CHOICES_NAMED)
    raise InputError(
        f"There is no {what} {quote(str(place))}. Give a number from 1 to {len(names)}"
        + (f", or one of {named}." if named else ".")
    )


def is_remark(cell: str) -> bool:
    """Whether a cell that is alone in its row is a footer, as opposed to a person without links."""
    footer = re.search(r": |\d (?:rows?|records?)\b|^page \d|^end of", cell, re.I)
    return bool(footer) or is_signature(cell) or is_total(cell) or len(cell.split()) > _MOST_WORDS_IN_A_NAME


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
        body = self.body[: _MOST_SAMPLED_CELLS // max(width, 1)]
        rows = [row + [""] * (width - len(row)) for row in [self.headings, *body]]
        return [Column(index, cells[0], cells[1:]) for index, cells in enumerate(zip(*rows, strict=True))]

    @cached_property
    def used_columns(self) -> list[Column]:
        return [column for column in self.columns[:_MOST_USED_COLUMNS] if column.filled]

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
        rows = islice(self.sheet.rows(), self.first_row - 1, self.first_row + _ROWS_FOR_WIDTH)
        usual = min(multimode(len(row) for row in rows if not is_empty(row)), default=0)
        return max(usual, len(self.headings) or _PLAIN_WIDTH)

    def _check_surplus(self, number: int, row: Row, widest: int) -> None:
        """A separator inside a name or a number moves every later cell into the wrong column."""
        cells = trimmed(row)
        if len(cells) > widest and not cells[widest].startswith("#") and not is_remark(cells[0]):
            raise InputError(
                f"{self.sheet.place}, row {number} has {len(cells)} cells where the table has {widest}. If a name or "
                f"number there contains the separator, put it in quotation marks; if the column is real, head it."
            )

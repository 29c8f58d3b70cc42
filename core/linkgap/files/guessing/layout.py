"""How a sheet is laid out: its shape, and the part that each column plays."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from linkgap.files.formats.sheets import Row
from linkgap.files.guessing.columns import Column, is_moment
from linkgap.files.guessing.matrices import Crosstab
from linkgap.files.guessing.table import Table
from linkgap.files.options import AND, NONE, Place, ReadOptions, Shape
from linkgap.files.report import Report
from linkgap.files.text.headings import roles

DITTO_MARKS = frozenset(
    {'"', "''", "”", "〃", '-"-', "-//-", "ditto", "as above", "same as above", "idem", "wie oben", "то же", "同上"}
)
_EVENT_CODE = re.compile(r"[Ee]\d{1,3}")


class Confidence(IntEnum):
    """How sure it is that a sheet holds a network."""

    NONE = 0
    LOW = 1
    FAIR = 2
    HIGH = 3


@dataclass(frozen=True)
class Layout:
    """Everything that has to be known of a sheet before its rows are read."""

    shape: Shape
    table: Table
    confidence: Confidence = Confidence.HIGH
    source: Column | None = None
    """A link's first person; in the other lists, the column with one person a row."""
    target: Column | None = None
    """A link's second person, or the event. It is also the `source` if each cell names both people."""
    further: tuple[Column, ...] = ()
    """More people whom a link's first person is linked with, such as Cc."""
    weights: tuple[Column, ...] = ()
    """The columns whose sum is a link's weight."""
    lists: tuple[Column, ...] = ()
    """The columns with a row's contacts, or with an event's people."""
    grid: Crosstab | None = None
    owner: str | None = None
    """The first person of every link, in a log that has no `source`."""
    carried: Column | None = None
    """The column in which a blank means "as above"."""
    reason: str = ""
    """Why the columns of people were chosen, if they were guessed."""

    @property
    def people(self) -> list[Column]:
        """The columns whose names are read, with the events of an event list."""
        columns = (self.source, self.target, *self.further, *self.lists)
        return [column for column in dict.fromkeys(columns) if column]

    @property
    def weighs_money(self) -> bool:
        """Whether the weights are headed as money, or are dated sums with cents."""
        dated = any(column.dated for column in self.table.used_columns)
        return any(
            column.roles & {"money", "ledger"} or (dated and "amount" in column.roles and column.has_cents)
            for column in self.weights
        )

    def floated(self, options: ReadOptions) -> list[Column]:
        """The columns of people in which a .0 is taken off every name."""
        return [] if options.keep_spellings else [column for column in self.people if column.floated]

    def rows(self, report: Report, options: ReadOptions) -> Iterator[tuple[int, Row]]:
        """Every data row with its number, with blanks that mean "as above" filled in. The others are reported."""
        rows = self.table.rows(report, self.floated(options), ragged=bool(self.lists))
        return _carried_down(rows, self.carried.index) if self.carried else rows

    def choices(self) -> dict[str, Any]:
        """The options that would give this layout."""
        return {
            "shape": self.shape,
            "header_row": self.table.header_row,
            "source_column": _place([self.source]),
            "target_column": _place([self.target]),
            "further_columns": _place(self.further),
            "weight_column": _place(self.weights) or NONE if self.shape == "links" else None,
        }


def _carried_down(rows: Iterator[tuple[int, Row]], index: int) -> Iterator[tuple[int, Row]]:
    above = ""
    for number, row in rows:
        cell = row[index].strip()
        above = above if not cell or cell.lower() in DITTO_MARKS else cell
        yield number, [*row[:index], above, *row[index + 1 :]]


def _place(columns: Iterable[Column | None]) -> Place | None:
    numbers = [column.index + 1 for column in columns if column]
    return numbers[0] if len(numbers) == 1 else AND.join(map(str, numbers)) or None


def are_events(labels: Iterable[str]) -> bool:
    """Whether most labels are dates, or are called meetings and the like."""
    found = [
        is_moment(label) or "event" in roles(label) or bool(_EVENT_CODE.fullmatch(label))
        for label in list(labels)[:200]
    ]
    return 2 * sum(found) > len(found)

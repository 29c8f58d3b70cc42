"""A table of results, in the one form that the page, the report and the spreadsheets all render."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Cell = str | float


class Field(NamedTuple):
    """One column."""

    title: str
    cells: Sequence[Cell]
    shown: bool = True
    """Whether it tells a reader anything. Files hold every column."""


@dataclass(frozen=True)
class Grid:
    """Columns by the key that a CSV file gives them. It is false when it has no rows."""

    title: str
    fields: Mapping[str, Field]
    note: str = ""

    def __len__(self) -> int:
        return len(next(iter(self.fields.values())).cells)

    def shown(self) -> list[Field]:
        return [field for field in self.fields.values() if field.shown]


def rows_of(fields: Iterable[Field]) -> list[tuple[Cell, ...]]:
    return list(zip(*(field.cells for field in fields), strict=True))


def yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"

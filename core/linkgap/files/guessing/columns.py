"""What the sampled cells of a column look like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from linkgap.files.text.headings import roles
from linkgap.files.text.names import fold
from linkgap.files.text.numbers import is_number
from linkgap.model.wording import quote

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = (
    rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)|(?:19|20)\d\d-[01]\d"
    rf"|\d\d?(?:st|nd|rd|th|\.)?[- ]{_MONTH}(?:,?[- ]\d{{2,4}})?|{_MONTH} \d\d?,? \d{{4}}|{_MONTH}[- ]\d{{2,4}}"
)
_CLOCK = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?"
_MOMENT = re.compile(rf"(?:[a-z]{{3,9}},? )?(?:{_DAY})(?:,?[ t]{_CLOCK})?|{_CLOCK}", re.IGNORECASE)
_STAMP = re.compile(r"(?:19|20)\d\d(?:[01]\d[0-3]\d(?:\d{4}|\d{6})?)?|1\d{9}(?:\d{3})?(?:\.\d+)?")


def is_moment(cell: str) -> bool:
    return len(cell) < 60 and bool(_MOMENT.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Whether a cell is a number, a date or a time, as a heading seldom is."""
    return is_number(cell) or is_moment(cell)


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str
    cells: Sequence[str]

    @property
    def title(self) -> str:
        return self.heading or f"column {self.index + 1}"

    @property
    def mention(self) -> str:
        """The column as a sentence names it."""
        return quote(self.heading) if self.heading else self.title

    @cached_property
    def roles(self) -> frozenset[str]:
        return roles(self.heading)

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def keys(self) -> frozenset[str]:
        """The different values, as names would be compared."""
        return frozenset(fold(cell.removesuffix(".0")) for cell in set(self.filled))

    @cached_property
    def _glance(self) -> list[str]:
        return self.filled[:: len(self.filled) // 100 + 1] or [""]

    @cached_property
    def numeric(self) -> bool:
        return 2 * sum(map(is_number, self._glance)) >= len(self._glance)

    @cached_property
    def dated(self) -> bool:
        return sum(map(is_moment, self._glance)) > 0.7 * len(self._glance)

    @cached_property
    def stamped(self) -> bool:
        """Whether the numbers could be years, compact dates or Unix times."""
        return all(map(_STAMP.fullmatch, self._glance))

    @cached_property
    def fractional(self) -> bool:
        return self.numeric and any(re.search(r"[.,]\d*[1-9]", cell) for cell in self._glance)

    @cached_property
    def counts_rows(self) -> bool:
        cells = self.filled
        whole = len(cells) > 2 and all(cell.isdecimal() and len(cell) < 19 for cell in cells)
        return whole and all(int(after) == int(before) + 1 for before, after in pairwise(cells))

    @cached_property
    def long_numbers(self) -> bool:
        """Whether the cells look like phone or account numbers."""
        return all(re.fullmatch(r"\+?\d{7,}", cell) for cell in self._glance) and not self.stamped

    @cached_property
    def floated(self) -> bool:
        """Whether another program wrote every whole number here as 12.0."""
        return bool(self.filled) and all(cell.endswith(".0") and cell[:-2].isdecimal() for cell in self.filled)

    @property
    def unique(self) -> bool:
        return len(self.keys) == len(self.filled) > 0

    @cached_property
    def _list_marks(self) -> str:
        return "[;|]" if any(re.search("[;|]", cell) for cell in self.filled) else ","

    def split(self, cell: str) -> list[str]:
        """The names in a cell that lists several. Commas part them only if nothing else in the column does."""
        return [name.strip() for name in re.split(self._list_marks, cell)]

    def overlap(self, other: "Column") -> float:
        """From 0 for no value in common to 1 for the same values."""
        return len(self.keys & other.keys) / max(len(self.keys) * len(other.keys), 1) ** 0.5

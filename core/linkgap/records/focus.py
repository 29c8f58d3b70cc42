"""What there is to filter by: the records over time, and the columns with their values."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from linkgap.files.text.names import fold, tidy
from linkgap.model.network import Ints
from linkgap.records.collection import Records
from linkgap.records.dates import NO_DAY, UNIX_START
from linkgap.records.shaping import Shaping
from linkgap.records.timeline import find_column

Unit = Literal["day", "week", "month", "year"]

# The finest unit is taken that gives no more bars than this.
MOST_BARS = 120
_DAYS_IN: dict[Unit, float] = {"day": 1, "week": 7, "month": 30.4}


@dataclass(frozen=True)
class Histogram:
    """How many records there are over time, before any filter. An event that is in two files is in it twice."""

    unit: Unit
    starts: list[date]
    """The first day of each bar. Weeks start on Monday."""
    counts: list[int]
    first: date | None
    last: date | None
    undated: int


def date_histogram(records: Records, shaping: Shaping) -> Histogram:
    """Raises `ChoiceNeeded` if some dates can be read day first or month first. Without dates it has no bars."""
    timeline = records.timeline(shaping)
    timeline.require_order()
    days = timeline.days()
    dated = days[days != NO_DAY]
    if not len(dated):
        return Histogram("day", [], [], None, None, len(days))
    first, last = int(dated.min()), int(dated.max())
    unit: Unit = next((unit for unit, length in _DAYS_IN.items() if last - first < MOST_BARS * length), "year")
    starts, bar_of_day = np.unique(_starts(np.arange(first, last + 1), unit), return_inverse=True)
    counts = np.bincount(bar_of_day[dated - first], minlength=len(starts))
    bars = list(map(date.fromordinal, starts.tolist()))
    return Histogram(
        unit, bars, counts.tolist(), date.fromordinal(first), date.fromordinal(last), len(days) - len(dated)
    )


def _starts(days: Ints, unit: Unit) -> Ints:
    if unit == "day":
        return days
    if unit == "week":
        return days - (days - 1) % 7  # Day 1 was a Monday.
    rounded = (
        (days - UNIX_START).astype("datetime64[D]").astype("datetime64[M]" if unit == "month" else "datetime64[Y]")
    )
    return rounded.astype("datetime64[D]").astype(np.int64) + UNIX_START


def file_dates(records: Records, shaping: Shaping) -> list[tuple[date, date] | None]:
    """Each file's first and last day. `None` if it has no dates, or if they can be read two ways."""
    spans: list[tuple[date, date] | None] = []
    days = records.timeline(shaping).days()
    for start, end in zip(records.starts, records.starts[1:], strict=False):
        dated = days[start:end][days[start:end] != NO_DAY]
        spans.append((date.fromordinal(dated.min()), date.fromordinal(dated.max())) if len(dated) else None)
    return spans


def filter_columns(records: Records) -> list[str]:
    """Every heading. Those that most records have come first, and of these the ones with fewest values."""
    spelling: dict[str, str] = {}
    reach: Counter[str] = Counter()
    variety: Counter[str] = Counter()
    for file in records.files:
        for heading, column in zip(file.headings, file.columns, strict=True):
            if any(value.strip() for value in column.values):
                title = spelling.setdefault(fold(heading), heading)
                reach[title] += len(file)
                variety[title] = max(variety[title], len(column.values))
    return sorted(reach, key=lambda title: (-reach[title], variety[title]))


def column_values(records: Records, heading: str, most: int = 200) -> list[tuple[str, int]]:
    """A column's commonest values, each with its number of records. Spellings that a filter joins are joined."""
    written: Counter[str] = Counter()
    for file in records.files:
        if (column := find_column(file, heading)) is not None:
            values, codes = file.columns[column]
            for value, uses in zip(values, np.bincount(codes, minlength=len(values)).tolist(), strict=True):
                written[value] += uses
    spelling: dict[str, str] = {}
    totals: Counter[str] = Counter()
    for value, uses in written.most_common():
        totals[spelling.setdefault(fold(value), tidy(value))] += uses
    return (+totals).most_common(most)

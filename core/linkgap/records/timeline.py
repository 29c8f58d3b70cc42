"""When each record happened: which columns say so, and whether the day or the month comes first."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from linkgap.files.options import ChoiceNeeded, Place
from linkgap.files.text.headings import words_of
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError
from linkgap.model.network import Ints
from linkgap.model.wording import listing, quote
from linkgap.records.dates import DAY, MINUTE, NO_CLOCK, NO_DAY, Dates, read_dates
from linkgap.records.file import Codes, RecordFile
from linkgap.records.shaping import DATE_ORDERS, DateOrder

_WHEN_WORDS = frozenset(
    """date datetime time timestamp day when start started sent ts datum zeit uhrzeit zeitpunkt beginn heure fecha hora
    data ora tijd tid czas tarih saat дата время 日期 时间 日付 時刻 날짜""".split()  # noqa: SIM905
)
_OTHER_DATE_WORDS = frozenset(
    "birth born dob end ended ende export exported printed requested updated modified expiry due".split()  # noqa: SIM905
)
_LENGTH_WORDS = frozenset(
    "duration dur length elapsed talk ring secs seconds dauer duree duracion duracao durata duur длительность".split()  # noqa: SIM905
)
# A column is judged by so many of its different cells, of which this share must be dates or times.
_SAMPLE = 40
_LEAST_SHARE = 0.6
# An order is proven when the dates that only it can read outnumber the opposite ones by this much, which allows slips.
_PROOF_RATIO = 10
# So many times that all end in :00 show that a file has no seconds, whatever it writes.
_ENOUGH_TIMES = 4


@dataclass(frozen=True)
class FileTimes:
    """The dates and times of one file's records."""

    columns: tuple[int, ...]
    """The column with the date, then that with the time if it has its own."""
    days: dict[DateOrder, Codes]
    clocks: Codes
    """Seconds after midnight as written, or `NO_CLOCK`."""
    offsets: Codes | None
    """Seconds ahead of UTC, if every time gives its zone."""
    precision: int
    """1, `MINUTE` or `DAY`: the smallest number of seconds that the file tells apart."""
    proven: DateOrder | None
    """The order that dates such as 25/03/2025 show."""
    doubtful: int | None
    """A record whose day depends on the order, if there is one."""


class Timeline:
    """The days and moments of all records, in the order of the files."""

    def __init__(self, files: Sequence[RecordFile], times: Sequence[FileTimes | None], order: DateOrder | None) -> None:
        self.files, self.times = files, times
        proven = defaultdict(set)
        for file, found in zip(files, times, strict=True):
            if found and found.proven:
                proven[file.headings].add(found.proven)
        self.orders = [_order_of(found, order, proven[file.headings]) for file, found in zip(files, times, strict=True)]
        """`None` for a file whose dates can be read both ways."""

    def days(self, otherwise: DateOrder | None = None) -> Ints:
        """Each record's day, or `NO_DAY`. Files of unknown order are read as `otherwise`, or else have no days."""
        parts = []
        for file, found, order in zip(self.files, self.times, self.orders, strict=True):
            order = order or otherwise
            parts.append(found.days[order] if found and order else np.full(len(file), NO_DAY))
        return np.concatenate([np.empty(0, dtype=np.int64), *parts])

    def seconds(self) -> Ints:
        """Each record's seconds after the start of its day: in UTC if all files give zones, and else as written."""
        zoned = all(found.offsets is not None for found in self.times if found and found.precision < DAY)
        parts = []
        for file, found in zip(self.files, self.times, strict=True):
            clocks = np.maximum(found.clocks, 0) if found else np.zeros(len(file), dtype=np.int32)
            parts.append(clocks - found.offsets if zoned and found and found.offsets is not None else clocks)
        return np.concatenate([np.empty(0, dtype=np.int64), *parts])

    def precisions(self) -> Ints:
        """For each record. One without a time is precise to the day, whatever its file is."""
        parts = [
            np.where(found.clocks == NO_CLOCK, DAY, found.precision) if found else np.full(len(file), DAY)
            for file, found in zip(self.files, self.times, strict=True)
        ]
        return np.concatenate([np.empty(0, dtype=np.int64), *parts])

    def require_order(self) -> None:
        """Ask whether the day or the month comes first, if a file leaves that open."""
        for file, found, order in zip(self.files, self.times, self.orders, strict=True):
            if found and order is None and found.doubtful is not None:
                text = file.columns[found.columns[0]].at(found.doubtful).strip()
                answers = {
                    order: f"{words}: {_in_words(int(found.days[order][found.doubtful]))}"
                    for order, words in DATE_ORDERS.items()
                }
                raise ChoiceNeeded(f"Which day is {quote(text)} in {file.title}?", "date_order", answers)


def _order_of(times: FileTimes | None, chosen: DateOrder | None, of_layout: set[DateOrder]) -> DateOrder | None:
    """A file's own dates decide; then the user; then the other files with the same headings."""
    if times is None:
        return "dmy"
    agreed = next(iter(of_layout)) if len(of_layout) == 1 else None
    return times.proven or chosen or agreed or ("dmy" if times.doubtful is None else None)


def _in_words(day: int) -> str:
    found = date.fromordinal(day)
    return f"{found.day} {found:%B %Y}"


def read_times(files: Sequence[RecordFile], date_column: Place | None) -> list[FileTimes | None]:
    """`None` for a file without dates. A file that lacks `date_column` has its own column guessed."""
    chosen = [None if date_column is None else find_column(file, date_column) for file in files]
    if date_column is not None and all(column is None for column in chosen):
        raise no_such_column(files, date_column)
    times = [_file_times(file, column) for file, column in zip(files, chosen, strict=True)]
    if date_column is not None and not any(found for found, at in zip(times, chosen, strict=True) if at is not None):
        raise InputError(f"Column {quote(str(date_column))} holds no dates. Choose another as the date column.")
    return times


def find_column(file: RecordFile, place: Place) -> int | None:
    """The position of a column that is given by its heading, or by its number from 1."""
    if isinstance(place, str):
        for key in (str, fold):
            if key(place) in (keys := list(map(key, file.headings))):
                return keys.index(key(place))
    numbers = [str(number) for number in range(1, len(file.headings) + 1)]
    return numbers.index(str(place)) if str(place) in numbers else None


def no_such_column(files: Sequence[RecordFile], place: Place) -> InputError:
    headings = dict.fromkeys(heading for file in files for heading in file.headings)
    if not headings:
        return InputError(f"There is no column {quote(str(place))}: only a list of links has columns to filter by.")
    return InputError(f"No file has a column {quote(str(place))}. Use one of {listing(map(quote, headings), 20)}.")


def date_columns(file: RecordFile) -> list[int]:
    """The columns that hold dates, the likeliest to say when a record happened first."""

    def unlikeliness(column: int) -> tuple[bool, bool, bool]:
        words = set(words_of(file.headings[column]))
        is_number = not read_dates(file.columns[column].values[:_SAMPLE]).has_day.any()
        return bool(words & _OTHER_DATE_WORDS), is_number, not words & _WHEN_WORDS

    columns = [column for column in _other_columns(file) if _mostly(_sample(file, column).has_day)]
    return sorted(columns, key=unlikeliness)


def _other_columns(file: RecordFile) -> list[int]:
    return [column for column in range(len(file.columns)) if column not in file.people_columns]


def _sample(file: RecordFile, column: int) -> Dates:
    values = file.columns[column].values
    filled = [value for value in values[:: len(values) // _SAMPLE + 1] if value.strip()]
    words = set(words_of(file.headings[column]))
    return read_dates(filled, numbers=bool(words & _WHEN_WORDS) and not words & {*_LENGTH_WORDS, "cell", "id"})


def _mostly(found: np.ndarray) -> bool:
    return bool(len(found) and found.mean() >= _LEAST_SHARE)


def _time_column(file: RecordFile, date_column: int) -> int | None:
    """A column of times of day: one headed so, or else the one right after the date."""
    found = []
    for column in _other_columns(file):
        words = set(words_of(file.headings[column]))
        is_likely = words & _WHEN_WORDS or column == date_column + 1
        if column != date_column and is_likely and not words & (_LENGTH_WORDS | _OTHER_DATE_WORDS):
            sample = _sample(file, column)
            if _mostly(sample.clocks != NO_CLOCK):
                found.append(column)
    return min(found, key=lambda column: abs(column - date_column - 1), default=None)


def _file_times(file: RecordFile, column: int | None) -> FileTimes | None:
    column = next(iter(date_columns(file)), None) if column is None else column
    if column is None:
        return None
    cells = file.columns[column]
    dates = read_dates(cells.values, numbers=True)
    if not dates.has_day.any():
        return None
    columns, times, time_codes = [column], dates, cells.codes
    # A workbook gives a plain date as midnight.
    if (dates.clocks <= 0).all() and (time_column := _time_column(file, column)) is not None:
        columns.append(time_column)
        times = read_dates(file.columns[time_column].values, numbers=True)
        time_codes = file.columns[time_column].codes
    timed = times.clocks != NO_CLOCK
    days = {order: found.astype(np.int32)[cells.codes] for order, found in dates.days.items()}
    doubtful = np.flatnonzero((days["dmy"] != days["mdy"]) & (days["dmy"] != NO_DAY) & (days["mdy"] != NO_DAY))
    return FileTimes(
        tuple(columns),
        days,
        times.clocks.astype(np.int32)[time_codes],
        times.offsets.astype(np.int32)[time_codes] if timed.any() and times.has_zone[timed].all() else None,
        _precision(times),
        _proven_order(dates),
        int(doubtful[0]) if len(doubtful) else None,
    )


def _precision(times: Dates) -> int:
    clocks = times.clocks[times.clocks != NO_CLOCK]
    if not clocks.any():
        return DAY
    whole_minutes = len(clocks) >= _ENOUGH_TIMES and not (clocks % MINUTE).any()
    return MINUTE if whole_minutes or not times.has_seconds.any() else 1


def _proven_order(dates: Dates) -> DateOrder | None:
    day_first, month_first = dates.days["dmy"] != NO_DAY, dates.days["mdy"] != NO_DAY
    only_day_first, only_month_first = (day_first & ~month_first).sum(), (month_first & ~day_first).sum()
    if only_day_first > _PROOF_RATIO * only_month_first:
        return "dmy"
    return "mdy" if only_month_first > _PROOF_RATIO * only_day_first else None

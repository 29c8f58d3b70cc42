"""Dates and times as files write them, read a whole column at once.

Texts that differ only in their digits share a pattern, such as 00/00/0000 00:00. Each pattern is matched once, and
the digits of all its texts are then cut out together.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from linkgap.files.text.names import without_accents
from linkgap.model.network import Ints, Mask
from linkgap.records.shaping import DATE_ORDERS, DateOrder

NO_DAY = 0
"""Days are counted as `date.toordinal` counts them, from 1."""
NO_CLOCK = -1
MINUTE, HOUR, DAY = 60, 3_600, 86_400

UNIX_START = date(1970, 1, 1).toordinal()
_SPREADSHEET_START = date(1899, 12, 30).toordinal()
# A number outside these years is something other than a date.
_FIRST_YEAR, _LAST_YEAR = 1800, 2200
# As in POSIX, the year 68 is 2068 and 69 is 1969.
_CENTURY_TURN = 69
_LONGEST = 60

_MONTHS = (
    "jan ene gen",
    "feb fev",
    "mar mrz mrt maa",
    "apr avr abr",
    "may mai mei mag maj",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
)
_MONTH_OF = {start: month for month, starts in enumerate(_MONTHS, 1) for start in starts.split()}
_ZEROS = str.maketrans("123456789", "0" * 9)

_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_NTH = r"(?P<day>00?)(?:st|nd|rd|th|\.)?"
_YEAR = r"(?P<year>0000|00)"
_TIME = r"(?P<hour>00?)[:.h](?P<minute>00)(?:[:.](?P<second>00)(?:[.,]0+)?)?(?:\s?(?P<half>[ap])\.?m\.?)?"
_ZONE = r"(?: ?(?P<utc>z|utc|gmt)|(?: [a-z]{2,4}))?(?: ?(?P<sign>[+-])(?P<hours>00?):?(?P<minutes>00)?)?(?: \(\w+\))?"
_CLOCK = _TIME + _ZONE
_WEEKDAY = r"(?:[^\W\d_]{2,10}\.?,? +)?"
_DAYS = (
    r"(?P<year>0000)[-/.](?P<month>00?)[-/.](?P<day>00?)",
    rf"(?P<one>00?)[-/.](?P<other>00?)[-/.]{_YEAR}",
    rf"{_NTH}[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
    rf"{_NAME} +{_NTH},? {_YEAR}",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)",
)
_WRITTEN = [
    *(rf"{_WEEKDAY}{day}(?:(?:,? +(?:at |- )?|[t_:]){_CLOCK})?" for day in _DAYS),
    rf"{_WEEKDAY}{_NAME} +(?P<day>00?) {_CLOCK} (?P<year>0000)",
    rf"{_CLOCK},? {_DAYS[1]}",
    r"(?P<hour>00?):(?P<minute>00)(?::(?P<second>00)(?:[.,]0+)?)?(?:\s?(?P<half>[ap])\.?m\.?)?" + _ZONE,
]
_NUMBERS = [
    r"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[t ]?(?P<hour>00):?(?P<minute>00):?(?P<second>00)?(?P<utc>z)?)?",
    r"(?P<unix>0{10})(?:000|\.0+)?",
    r"(?P<serial>0{5})(?:\.(?P<fraction>0{1,9})0*)?",
    r"(?P<hour>00)(?P<minute>00)(?P<second>00)",
]
_WRITTEN_FORMS = [re.compile(form, re.IGNORECASE) for form in _WRITTEN]
_ALL_FORMS = _WRITTEN_FORMS + [re.compile(form, re.IGNORECASE) for form in _NUMBERS]


@dataclass(frozen=True)
class Dates:
    """What each of some texts says."""

    days: dict[DateOrder, Ints]
    """The day under either order, or `NO_DAY`. The two differ only for a text such as 03/04/2025."""
    clocks: Ints
    """Seconds after midnight, or `NO_CLOCK`."""
    has_seconds: Mask
    has_zone: Mask
    offsets: Ints
    """Seconds ahead of UTC."""

    @property
    def has_day(self) -> Mask:
        return (self.days["dmy"] != NO_DAY) | (self.days["mdy"] != NO_DAY)


def read_dates(texts: Sequence[str], *, numbers: bool = False) -> Dates:
    """With `numbers`, 20250331, a Unix time and a spreadsheet's count of days are dates too."""
    size = len(texts)
    dates = Dates(
        days={order: np.full(size, NO_DAY) for order in DATE_ORDERS},
        clocks=np.full(size, NO_CLOCK),
        has_seconds=np.zeros(size, dtype=bool),
        has_zone=np.zeros(size, dtype=bool),
        offsets=np.zeros(size, dtype=np.int64),
    )
    stripped = [text.strip() for text in texts]
    by_pattern = defaultdict(list)
    for position, text in enumerate(stripped):
        by_pattern[text.translate(_ZEROS)].append(position)
    for pattern, positions in by_pattern.items():
        forms = _ALL_FORMS if numbers else _WRITTEN_FORMS
        matches = (form.fullmatch(pattern) for form in forms if len(pattern) <= _LONGEST)
        if found := next(filter(None, matches), None):
            _fill(dates, np.array(positions), _Parts(found, [stripped[position] for position in positions]))
    return dates


class _Parts:
    """The parts of texts that share a pattern."""

    def __init__(self, found: re.Match[str], texts: list[str]) -> None:
        self._found = found
        self.words = {name: text for name, text in found.groupdict().items() if text}
        characters = np.array(texts, dtype=f"U{found.end()}").view(np.uint32)
        self._characters = characters.reshape(len(texts), found.end())

    def __contains__(self, part: str) -> bool:
        return part in self.words

    def __getitem__(self, part: str) -> Ints:
        """A part's number in each text: 0 if the pattern lacks the part."""
        start, end = self._found.span(part) if part in self else (0, 0)
        digits = self._characters[:, start:end].astype(np.int64) - ord("0")
        return digits @ 10 ** np.arange(end - start)[::-1]


def _fill(dates: Dates, positions: Ints, parts: _Parts) -> None:
    for order in DATE_ORDERS:
        dates.days[order][positions] = _days(parts, order)
    dates.clocks[positions] = _clocks(parts)
    dates.has_seconds[positions] = any(part in parts for part in ("second", "unix", "fraction"))
    dates.has_zone[positions] = any(part in parts for part in ("utc", "sign", "unix"))
    offsets = parts["hours"] * HOUR + parts["minutes"] * MINUTE
    dates.offsets[positions] = -offsets if parts.words.get("sign") == "-" else offsets


def _days(parts: _Parts, order: DateOrder) -> Ints:
    if "unix" in parts:
        return UNIX_START + parts["unix"] // DAY
    if "serial" in parts:
        return _SPREADSHEET_START + parts["serial"]
    year, month, day = parts["year"], parts["month"], parts["day"]
    if parts.words.get("year") == "00":
        year = year + np.where(year < _CENTURY_TURN, 2000, 1900)
    if "one" in parts:
        day, month = (parts["one"], parts["other"]) if order == "dmy" else (parts["other"], parts["one"])
    if "name" in parts:
        name = without_accents(parts.words["name"]).casefold()
        month = np.full_like(day, _MONTH_OF.get(name[:4]) or _MONTH_OF.get(name[:3], 0))
    months = (year - 1970) * 12 + month - 1
    start, next_start = _first_days(months), _first_days(months + 1)
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (start + day <= next_start)
    return np.where(exists & (year >= _FIRST_YEAR) & (year <= _LAST_YEAR), start + day - 1, NO_DAY)


def _first_days(months_since_1970: Ints) -> Ints:
    return months_since_1970.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64) + UNIX_START


def _clocks(parts: _Parts) -> Ints:
    if "unix" in parts:
        return parts["unix"] % DAY
    if "fraction" in parts:
        share_of_day = parts["fraction"] / 10 ** len(parts.words["fraction"])
        return np.minimum(np.rint(share_of_day * DAY), DAY - 1).astype(np.int64)
    hour, minute, second = parts["hour"], parts["minute"], parts["second"]
    exists = (hour < 24) & (minute < 60) & (second < 60) & ("hour" in parts)
    if "half" in parts:
        hour = hour % 12 + (12 if parts.words["half"] in "pP" else 0)
    return np.where(exists, hour * HOUR + minute * MINUTE + second, NO_CLOCK)

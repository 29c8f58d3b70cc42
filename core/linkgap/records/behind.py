"""The records behind a link or a person."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from linkgap.model.network import Mask
from linkgap.records.dates import DAY, NO_DAY
from linkgap.records.derive import Derived
from linkgap.records.file import NO_ROW
from linkgap.records.timeline import Timeline


class Record(NamedTuple):
    """One row of one file, with its two people as the case calls them."""

    file: str
    sha256: str
    sheet: str
    row: int | None
    """`None` where no single row gave it."""
    source: str
    target: str
    weight: float | None
    """`None` if the file gives none."""
    when: str
    """As the file writes it."""
    cells: dict[str, str]
    counted: bool
    """If not, another file has the same event."""


@dataclass(frozen=True)
class Behind:
    """The records that pass the filters, earliest first."""

    total: int
    counted: int
    """Without those that repeat an event of another file."""
    first: date | None
    last: date | None
    """Both are `None` if no record has a date, or if some could be read day first or month first."""
    records: list[Record]


def records_behind(derived: Derived, person: str, other: str | None = None, most: int = 1000) -> Behind:
    """The records of a person, or of their link with `other`. Only the earliest `most` are listed.

    For someone in the network, these are the records of their links there. Someone who was set aside has all theirs.
    """
    at = np.flatnonzero(derived.passed & _concerning(derived, person, other))
    timeline = derived.records.timeline(derived.shaping)
    days = timeline.days(otherwise="dmy")[at]
    dated = days[days != NO_DAY]
    is_sure = len(dated) > 0 and np.array_equal(days, timeline.days(otherwise="mdy")[at])
    first, last = (date.fromordinal(int(pick(dated))) if is_sure else None for pick in (np.min, np.max))
    order = np.lexsort((derived.duplicate[at], days * DAY + timeline.seconds()[at], days == NO_DAY))
    listed = [_record(derived, timeline, number) for number in at[order[:most]].tolist()]
    return Behind(len(at), int((~derived.duplicate[at]).sum()), first, last, listed)


def _concerning(derived: Derived, person: str, other: str | None) -> Mask:
    cast, present = derived.cast, derived.network.index
    subject, partner = cast.find(person), None if other is None else cast.find(other)
    if subject is None or (other is not None and partner is None):
        return np.zeros(len(derived.records), dtype=bool)
    if other is not None:
        is_partner = np.arange(len(cast)) == partner
    elif cast.names[subject] in present:
        is_partner = np.array([name in present for name in cast.names])
    else:
        is_partner = np.ones(len(cast), dtype=bool)
    is_partner[subject] = False
    firsts, seconds = derived.records.ends(cast)
    return ((firsts == subject) & is_partner[seconds]) | ((seconds == subject) & is_partner[firsts])


def _record(derived: Derived, timeline: Timeline, number: int) -> Record:
    position = int(derived.records.file_of[number])
    file, times = derived.records.files[position], timeline.times[position]
    at = number - int(derived.records.starts[position])
    row = int(file.rows[at])
    return Record(
        file.name,
        file.sha256,
        file.sheet,
        None if row == NO_ROW else row,
        derived.person(file.people[file.firsts[at]]),
        derived.person(file.people[file.seconds[at]]),
        float(file.weights.at(at)) if file.weighted else None,
        " ".join(file.columns[column].at(at).strip() for column in times.columns) if times else "",
        file.cells(at),
        counted=not derived.duplicate[number],
    )

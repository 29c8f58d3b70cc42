"""Which records pass a period and the filters on columns, and who is left with too few contacts."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

import numpy as np

from linkgap.files.text.names import fold
from linkgap.model.errors import InputError
from linkgap.model.network import Ints, Mask, pair_keys
from linkgap.model.shaping import period_words
from linkgap.model.wording import count, listing, quote
from linkgap.records.collection import Records, joined
from linkgap.records.dates import NO_DAY
from linkgap.records.file import RecordFile
from linkgap.records.focus import column_values
from linkgap.records.people import Cast
from linkgap.records.shaping import DATE_ORDERS, Shaping
from linkgap.records.timeline import Timeline, find_column, no_such_column

_MOST_VALUES_NAMED = 8


class Filtered(NamedTuple):
    """The outcome of one filter."""

    passed: Mask
    notes: list[str]
    why_empty: str = ""
    """What to say if nothing passes."""


def known_days(timeline: Timeline) -> Ints:
    """Each record's day, for a use that must not rest on a guess."""
    timeline.require_order()
    days = timeline.days()
    if (days == NO_DAY).all():
        raise InputError(
            "No column of dates was found, so the records cannot be filtered by period. "
            "Name the column with --date-column (in Python, date_column), or give no period."
        )
    return days


def in_period(records: Records, shaping: Shaping) -> Filtered:
    timeline = records.timeline(shaping)
    days = known_days(timeline)
    first, last = (shaping.since or date.min).toordinal(), (shaping.until or date.max).toordinal()
    undated = days == NO_DAY
    notes = [*_date_sources(timeline, shaping), *_left_out(records, undated, "no date that could be read")]
    start, end = (date.fromordinal(int(pick(days[~undated]))) for pick in (np.min, np.max))
    why_empty = (
        f"No record is {period_words(shaping.since, shaping.until)}. The records run from {start} to {end}: "
        "choose a period within that."
    )
    return Filtered((days >= first) & (days <= last), notes, why_empty)


def _date_sources(timeline: Timeline, shaping: Shaping) -> list[str]:
    ways: dict[str, None] = {}
    overruling = []
    for file, times, order in zip(timeline.files, timeline.times, timeline.orders, strict=True):
        if times and order:
            columns = " with ".join(quote(file.headings[column]) for column in times.columns)
            has_order = times.proven or times.doubtful is not None
            ways[f"{columns} ({DATE_ORDERS[order]})" if has_order else columns] = None
            if shaping.date_order not in (None, order) and has_order:
                overruling.append(file.title)
    notes = [f"Dates were read from {listing(ways)}."]
    if overruling and shaping.date_order:
        chosen = DATE_ORDERS[shaping.date_order]
        notes.append(f"The dates in {listing(overruling)} cannot be read {chosen}, so they were read the other way.")
    return notes


def _left_out(records: Records, unwanted: Mask, lack: str) -> list[str]:
    if not unwanted.any():
        return []
    titles = (records.files[file].title for file in np.unique(records.file_of[unwanted]).tolist())
    return [f"Left out {count(int(unwanted.sum()), 'record')} with {lack}, in {listing(titles)}."]


def wanted_values(shaping: Shaping) -> dict[str, list[str]]:
    """The values to keep under each heading, however the heading is spelt."""
    headings: dict[str, str] = {}
    values = defaultdict(list)
    for heading, value in shaping.where:
        values[headings.setdefault(fold(heading), heading)].append(value)
    return values


def with_values(records: Records, cast: Cast, heading: str, values: list[str]) -> Filtered:
    """Values match whatever their case and spacing. In a column of people, any name of the person does."""
    columns = [find_column(file, heading) for file in records.files]
    if all(column is None for column in columns):
        raise no_such_column(records.files, heading)
    found: set[str] = set()

    def passing(file: RecordFile, column: int | None) -> Mask:
        if column is None:
            return np.zeros(len(file), dtype=bool)
        key = cast.identity.key if column in file.people_columns else fold
        keys = list(map(key, file.columns[column].values))
        wanted, present = set(map(key, values)), set(keys)
        found.update(value for value in values if key(value) in present)
        return np.array([cell in wanted for cell in keys], dtype=bool)[file.columns[column].codes]

    passed = joined(list(map(passing, records.files, columns)), bool)
    lacking = np.array([column is None for column in columns])[records.file_of]
    notes = _left_out(records, lacking, f"no column {quote(heading)}")
    missing = [value for value in values if value not in found]
    absent = f"No record has {' or '.join(map(quote, missing or values))} under {quote(heading)}."
    if passed.any():
        return Filtered(passed, [*notes, absent] if missing else notes)
    choices = listing((quote(value) for value, _ in column_values(records, heading)), _MOST_VALUES_NAMED)
    return Filtered(passed, notes, f"{absent} Choose among {choices}.")


def with_few_contacts(firsts: Ints, seconds: Ints, least: int, stays: Mask) -> tuple[Mask, int]:
    """Who has fewer than `least` contacts, once all others who have are gone. Those in `stays` never go.

    Also returns the most contacts that anyone had to begin with.
    """
    size = len(stays)
    lows, highs = np.divmod(np.unique(pair_keys(firsts, seconds, size)), size)
    people, others = np.concatenate([lows, highs]), np.concatenate([highs, lows])
    contacts = np.bincount(people, minlength=size)
    starts = np.concatenate([[0], np.cumsum(contacts)]).tolist()
    neighbours = others[np.argsort(people, kind="stable")]
    gone = (contacts > 0) & (contacts < least) & ~stays
    leaving = np.flatnonzero(gone).tolist()
    left = contacts.tolist()
    while leaving:
        person = leaving.pop()
        for neighbour in neighbours[starts[person] : starts[person + 1]].tolist():
            left[neighbour] -= 1
            if left[neighbour] == least - 1 and not stays[neighbour]:
                gone[neighbour] = True
                leaving.append(neighbour)
    return gone, int(contacts.max())

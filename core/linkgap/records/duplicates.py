"""Events that are in more than one file, as a call is in the returns of both its phones."""

import numpy as np

from linkgap.model.network import Ints, Mask, pair_keys
from linkgap.records.collection import Records
from linkgap.records.dates import DAY, MINUTE, NO_DAY
from linkgap.records.shaping import DATE_ORDERS
from linkgap.records.timeline import Timeline

_FINER_FILES = -1


def find_duplicates(records: Records, timeline: Timeline, ends: tuple[Ints, Ints], among: Mask) -> Mask:
    """Which of some records repeat an event of another file: the same pair at the same moment.

    An event counts as often as the file that has it most often, so repeats within one file stay. Where it is not known
    whether a file has the day or the month first, the order in which more of its events are found again is taken.
    """
    is_open = None in timeline.orders
    readings = [timeline.days(order) for order in DATE_ORDERS] if is_open else [timeline.days()]
    return max((_duplicates(records, timeline, ends, days, among) for days in readings), key=np.count_nonzero)


def _duplicates(records: Records, timeline: Timeline, ends: tuple[Ints, Ints], days: Ints, among: Mask) -> Mask:
    firsts, seconds = ends
    duplicate = np.zeros(len(records), dtype=bool)
    dated = among & (days != NO_DAY)
    if not dated.any():
        return duplicate
    pairs = pair_keys(firsts, seconds, int(max(firsts.max(), seconds.max())) + 1)
    moments = days * DAY + timeline.seconds()
    precisions = timeline.precisions()
    sources = _precedence(records)[records.file_of]

    at = np.flatnonzero(dated & (precisions == 1))
    duplicate[at] = _repeated(_numbered(pairs[at], moments[at]), sources[at])

    # A time without seconds matches any time in that minute, among the events that are left.
    if (dated & (precisions == MINUTE)).any():
        at = np.flatnonzero(dated & (precisions <= MINUTE) & ~duplicate)
        pooled = np.where(precisions[at] == MINUTE, sources[at], _FINER_FILES)
        duplicate[at] = _repeated(_numbered(pairs[at], moments[at] // MINUTE), pooled)

    # A day is long, so weight and direction must agree too. A log of one person's contacts does not give the direction.
    at = np.flatnonzero(dated & (precisions == DAY))
    has_logs = records.from_files(lambda file: file.choices.get("owner"))[at].any()
    forward = np.zeros(len(at), dtype=bool) if has_logs else firsts[at] < seconds[at]
    events = _numbered(_numbered(pairs[at], days[at]), records.weight_codes[at].astype(np.int64) * 2 + forward)
    duplicate[at] = _repeated(events, sources[at])
    return duplicate


def _precedence(records: Records) -> np.ndarray:
    """Whose copy of an event counts: one with a weight, and never by the order in which the files came."""
    files = records.files
    order = sorted(range(len(files)), key=lambda index: (not files[index].weighted, files[index].key))
    return np.argsort(order).astype(np.int16)


def _numbered(firsts: Ints, seconds: Ints) -> Ints:
    """One number for each different (first, second). Seconds are below 2**40, and there are under 2**23 rows."""
    dense = np.unique(firsts, return_inverse=True)[1]
    return (dense.astype(np.int64) << 40) + seconds


def _repeated(events: Ints, sources: np.ndarray) -> Mask:
    """Whether each row is the n-th of its event in its source, while an earlier source also has an n-th."""
    order = np.lexsort((sources, events))
    events, sources = events[order], sources[order]
    starts_event = np.diff(events, prepend=events[:1] - 1) != 0
    starts_run = starts_event | (np.diff(sources, prepend=sources[:1]) != 0)
    positions = np.arange(len(events))
    nth = positions - np.maximum.accumulate(positions * starts_run)
    # The n-th occurrence of an event has the slot n places after the event's start. The first to claim it counts.
    slots = np.maximum.accumulate(positions * starts_event) + nth
    claimant = np.full(len(events), len(events))
    np.minimum.at(claimant, slots, positions)
    repeated = np.empty(len(events), dtype=bool)
    repeated[order] = claimant[slots] != positions
    return repeated

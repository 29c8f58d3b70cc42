"""Links as a file gives them, before the rules on direction and repeats. Every reader fills one of these."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from linkgap.files import limits
from linkgap.files.formats.sheets import Sheet
from linkgap.files.options import ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.codes import Codes
from linkgap.files.text.names import NOBODY, Roster
from linkgap.files.text.numbers import is_zero
from linkgap.model.network import Ints

Entry = tuple[int, str, str, str]
"""A row number, two names and the text of a weight."""

# Enough to pay for a call to NumPy. Many more fall out of the processor's cache, and keep the garbage collector busy.
_BATCH = 500


class Entries(NamedTuple):
    """A draft's entries as arrays of equal length, with people as the roster's numbers."""

    rows: Ints
    firsts: Ints
    seconds: Ints
    weights: Ints
    """Positions in `Draft.weight_texts`."""


class Draft:
    """Holds entries as numbers and checks the limits as they come, so that a huge file is refused early."""

    def __init__(self, report: Report, keep_spellings: bool, place: str, separator: str | None = None) -> None:
        self.report = report
        self.roster = Roster(keep_spellings)
        self.place = place
        """The sheet or file, for messages."""
        self.separator = separator
        """What parted the cells, which hints at the decimal mark."""
        self.weight_column: str | None = None
        """Where a list's weights are, as a message says it; `None` if it has none."""
        self.is_matrix = False
        self.is_projected = False
        self.one_link_a_row = True
        """Whether the report counts entries. If not, the reader has counted the rows itself."""
        self.labels: dict[int, str] = {}
        self.attributes: dict[str, dict[int, str]] = defaultdict(dict)
        self.notes: list[str] = []
        self._weight_codes = Codes()
        self._batches = [np.empty((4, 0), dtype=np.int64)]
        self._size, self._next_check = 0, limits.MAX_LINKS

    @classmethod
    def for_sheet(cls, sheet: Sheet, options: ReadOptions) -> "Draft":
        return cls(Report(), options.keep_spellings, sheet.place, sheet.separator)

    @property
    def weight_texts(self) -> list[str]:
        return list(self._weight_codes)

    def add_people(self, names: Sequence[str]) -> Ints:
        people = self.roster.number(names)
        limits.check_people(len(self.roster))
        return people

    def add_entries(self, entries: Iterable[Entry]) -> None:
        stream = iter(entries)
        while batch := list(islice(stream, _BATCH)):
            rows, firsts, seconds, weights = zip(*batch, strict=True)
            self._store(np.array(rows), self.add_people(firsts), self.add_people(seconds), weights)

    def add_events(self, attendance: Iterable[tuple[str, str]]) -> None:
        """Link the people of (person, event) pairs, each pair of people by the number of events that they share."""
        from scipy.sparse import csr_array

        pairs = list(attendance)
        people = self.add_people([person for person, _ in pairs])
        events = Roster().number([event for _, event in pairs])
        real = (people != NOBODY) & (events != NOBODY)
        shape = len(self.roster), int(events.max(initial=0)) + 1
        present = csr_array((np.ones(real.sum(), dtype=bool), (people[real], events[real])), shape).astype(np.int32)
        advice = "Each event links all of its people: leave out the largest events."
        largest = int(present.sum(axis=0).max(initial=0))
        limits.check_links(largest * (largest - 1) // 2, advice)
        # Block by block, so that a projection past the limit is refused before it fills the memory.
        by_event, step = present.T.tocsr(), 100
        for start in range(0, shape[0], step):
            shared = (present[start : start + step] @ by_event).tocoo()
            upper = shared.row + start < shared.col
            limits.check_links(self._size + int(upper.sum()), advice)
            counts = list(map(str, shared.data[upper].tolist()))
            self._store(np.zeros(len(counts), dtype=np.int64), shared.row[upper] + start, shared.col[upper], counts)
        self.is_projected, self.one_link_a_row = True, False
        self.notes.append("People are linked when they share an event; a link weighs as many events as they share.")

    def entries(self) -> Entries:
        self._batches = [np.concatenate(self._batches, axis=1)]
        return Entries(*self._batches[0])

    def drop_entries(self, positions: Ints) -> None:
        self._batches = [np.delete(np.array(self.entries()), positions, axis=1)]

    def _store(self, rows: Ints, firsts: Ints, seconds: Ints, weights: Sequence[str]) -> None:
        codes = self._weight_codes.of(weights)
        self._batches.append(np.array([rows, firsts, seconds, codes], dtype=np.int64))
        self._size += len(codes)
        if self._size > self._next_check:
            self._next_check = self._size * 6 // 5
            self._check_links()

    def _check_links(self) -> None:
        _, firsts, seconds, weights = self.entries()
        low, high = np.minimum(firsts, seconds), np.maximum(firsts, seconds)
        zero = np.array([is_zero(text) for text in self._weight_codes])[weights]
        pairs = np.sort((low * len(self.roster) + high)[(low != high) & (low != NOBODY) & ~zero])
        limits.check_links(int(np.count_nonzero(np.diff(pairs))) + 1)

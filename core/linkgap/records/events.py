"""Lists of people and their events as records: one for each two people at each event.

The reader only counts the events that a pair shares. Telling them apart again gives each its row and its date.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

import numpy as np

from linkgap.files.building.draft import Entries
from linkgap.files.building.parts import DraftedPart
from linkgap.files.building.rules import Settled
from linkgap.files.text.names import fold
from linkgap.model.network import Ints
from linkgap.records import limits
from linkgap.records.file import Texts


class Attendance:
    """Who was at which event, and in which row that is said."""

    def __init__(self, part: DraftedPart, settled: Settled) -> None:
        self._settled = settled
        self.event_of_row: dict[int, str] = {}
        self._rows: dict[str, dict[int, int]] = defaultdict(dict)
        """Event → person → their first row, in the order of the rows."""
        numbers = {fold(name): person for person, name in enumerate(settled.names)}
        for row, event, cell in _mentions(part):
            if event and (person := numbers.get(fold(cell))) is not None:
                self.event_of_row[row] = event
                self._rows[event].setdefault(person, row)

    def by_event(self) -> Settled | None:
        """An entry of weight 1 for each pair at each event, in the later of their two rows.

        `None` if those are too many to keep, or do not add up to what the reader counted.
        """
        settled = self._settled
        if sum(len(rows) * (len(rows) - 1) // 2 for rows in self._rows.values()) > limits.MAX_EVENT_RECORDS:
            return None
        entries = [
            (rows[later], *sorted((earlier, later), key=settled.names.__getitem__), 0)
            for rows in self._rows.values()
            for earlier, later in combinations(rows, 2)
        ]
        _, firsts, seconds, codes = (column.tolist() for column in settled.entries)
        counted = {frozenset(pair): settled.weights[code] for *pair, code in zip(firsts, seconds, codes, strict=True)}
        if not entries or counted != Counter(frozenset(entry[1:3]) for entry in entries):
            return None
        return settled._replace(entries=Entries(*np.array(sorted(entries)).T), weights=[Decimal(1)])

    def describes_events(self, column: Texts, rows: Ints) -> bool:
        """Whether a column, with a cell for each of `rows`, is the same for all at one event, as a date is."""
        values = defaultdict(set)
        for row, code in zip(rows.tolist(), column.codes.tolist(), strict=True):
            if row in self.event_of_row:
                values[self.event_of_row[row]].add(fold(column.values[code]))
        return all(len(found) == 1 for found in values.values())


def _mentions(part: DraftedPart) -> Iterator[tuple[int, str, str]]:
    """A row's number, its event, and something in it that may be a person's name."""
    layout = part.layout
    assert layout
    for number, row in part.rows():
        if layout.source and layout.target:
            yield number, fold(row[layout.target.index]), row[layout.source.index]
        elif len(layout.lists) == 1:
            yield from ((number, str(number), name) for name in layout.lists[0].split(row[layout.lists[0].index]))
        else:
            cells = [row[column.index] for column in layout.lists]
            cells = cells if layout.table.headings else row[layout.lists[0].index :]
            yield from ((number, str(number), cell) for cell in cells)

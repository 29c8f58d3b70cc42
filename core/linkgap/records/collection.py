"""The records of all of a case's files, end to end."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np

from linkgap.files.text.identity import Identity
from linkgap.model.network import Ints, Mask
from linkgap.records import limits
from linkgap.records.file import RecordFile
from linkgap.records.people import Cast, kept_apart
from linkgap.records.shaping import Shaping
from linkgap.records.timeline import Timeline, read_times

T = TypeVar("T")


class Records:
    """A case's files, with their records numbered through from 0. A file that is given twice is held once.

    Matching names and reading dates are the slow steps of deriving a network, and their latest outcome is remembered.
    So keep this object for as long as the files stay the same, and a change of filter is quick.
    """

    def __init__(self, files: Iterable[RecordFile], unread: Sequence[str] = (), remarks: Sequence[str] = ()) -> None:
        """`unread` has a sentence for each file that was given but could not be read. `remarks` become notes too."""
        by_key: dict[str, RecordFile] = {}
        for file in files:
            by_key.setdefault(file.key, file)
        self.files = tuple(by_key.values())
        self.unread = tuple(unread)
        self.remarks = tuple(remarks)
        sizes = [len(file) for file in self.files]
        limits.check_files(len(self.files))
        limits.check_records(sum(sizes))
        self.starts = np.cumsum([0, *sizes])
        """The number of each file's first record."""
        self.file_of = np.repeat(np.arange(len(sizes), dtype=np.int16), sizes)
        self._remembered: dict[str, tuple[object, Any]] = {}
        self._pool_people()
        self._pool_weights()

    def __len__(self) -> int:
        return int(self.starts[-1])

    @property
    def file_count(self) -> int:
        """The sheets of a workbook count as one file, and a table of people as none."""
        return len({file.sha256 for file in self.files if len(file)})

    def _pool_people(self) -> None:
        positions: dict[str, int] = {}
        firsts, seconds = [], []
        for file in self.files:
            pooled = np.array([positions.setdefault(name, len(positions)) for name in file.people], dtype=np.int32)
            firsts.append(pooled[file.firsts])
            seconds.append(pooled[file.seconds])
        self._firsts, self._seconds = joined(firsts), joined(seconds)
        uses = np.bincount(np.concatenate([self._firsts, self._seconds]), minlength=len(positions))
        self.uses = dict(zip(positions, uses.tolist(), strict=True))
        """Every spelling of a name, with its number of records."""

    def _pool_weights(self) -> None:
        positions = {Decimal(1): 0}
        codes = []
        for file in self.files:
            pooled = [positions.setdefault(Decimal(weight), len(positions)) for weight in file.weights.values]
            codes.append(np.array(pooled, dtype=np.int32)[file.weights.codes])
        self.weight_values = list(positions)
        """The first is 1."""
        self.weight_codes = joined(codes)

    def cast(self, shaping: Shaping) -> Cast:
        aliases = (*shaping.aliases, *shaping.merges)

        def match_names() -> Cast:
            identity = Identity(shaping.region, aliases, shaping.keep_spellings, kept_apart(self.files))
            return Cast(self.files, self.uses, identity)

        return self.remember("cast", (shaping.region, aliases, shaping.keep_spellings), match_names)

    def ends(self, cast: Cast) -> tuple[Ints, Ints]:
        """The two people of each record."""
        return cast.of_spelling[self._firsts], cast.of_spelling[self._seconds]

    def timeline(self, shaping: Shaping) -> Timeline:
        times = self.remember("times", shaping.date_column, lambda: read_times(self.files, shaping.date_column))
        return Timeline(self.files, times, shaping.date_order)

    def from_files(self, is_wanted: Callable[[RecordFile], object]) -> Mask:
        """For each record, whether its file passes a test."""
        return np.array([bool(is_wanted(file)) for file in self.files], dtype=bool)[self.file_of]

    def remember(self, what: str, depends_on: object, work_out: Callable[[], T]) -> T:
        """Work something out, unless it was last worked out for an equal `depends_on`."""
        known = self._remembered.get(what)
        if known is None or known[0] != depends_on:
            known = self._remembered[what] = depends_on, work_out()
        return known[1]


def joined(parts: Sequence[np.ndarray], dtype: type = np.int32) -> Any:
    """Arrays end to end, of which there may be none."""
    return np.concatenate([np.empty(0, dtype=dtype), *parts])

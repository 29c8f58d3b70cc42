"""One read file: every row that links two people, with its cells."""

from __future__ import annotations

import hashlib
import itertools
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from linkgap.model.network import Network

Codes = NDArray[np.int32]

NO_ROW = 0
"""The row number of a record that no single row gives, such as a link from a table of people by events."""


class Texts(NamedTuple):
    """A text for each record, with every different text held once: record i has `values[codes[i]]`."""

    values: tuple[str, ...]
    codes: Codes

    @classmethod
    def of(cls, texts: Sequence[str]) -> Texts:
        positions: dict[str, int] = defaultdict(itertools.count().__next__)
        codes = np.fromiter(map(positions.__getitem__, texts), np.int32, len(texts))
        return cls(tuple(map(str, positions)), codes)

    def at(self, record: int) -> str:
        return self.values[self.codes[record]]


@dataclass(frozen=True, eq=False, repr=False)
class RecordFile:
    """The records of one sheet of one file, column by column. Nothing in it depends on merges or filters.

    Record i is from row `rows[i]`, and links `people[firsts[i]]` with `people[seconds[i]]`. A row that names more than
    two people gives several records.
    """

    name: str
    sha256: str
    """Of the file's bytes, in hexadecimal."""
    sheet: str
    """Blank for a file without sheets."""
    format: str
    people: tuple[str, ...]
    """Everyone whom the file names, with or without a record."""
    rows: Codes
    firsts: Codes
    seconds: Codes
    weights: Texts
    """Decimal numbers above zero."""
    weighted: bool = False
    """Whether the file gives weights. If not, each is 1."""
    headings: tuple[str, ...] = ()
    columns: tuple[Texts, ...] = ()
    """The cells under each heading. Matrices and graph files have none."""
    people_columns: tuple[int, ...] = ()
    """The positions of the columns that the people were read from."""
    keeps_spellings: bool = False
    """Whether names that differ only in spelling are different people, as the nodes of a graph file are."""
    labels: Mapping[str, str] = field(default_factory=dict)
    attributes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    choices: Mapping[str, str | int | bool] = field(default_factory=dict)
    """The reading options that were given or guessed."""
    summary: str = ""
    """What became of the file's rows, in a sentence."""
    notes: tuple[str, ...] = ()

    @classmethod
    def of_network(cls, network: Network, name: str) -> RecordFile:
        """A record for each link of a network whose rows were not kept, so that it can be shaped and extended."""
        content = json.dumps([network.names, list(network.links())]).encode()
        return cls(
            name,
            hashlib.sha256(content).hexdigest(),
            sheet="",
            format="network",
            people=network.names,
            rows=np.full(network.link_count, NO_ROW, dtype=np.int32),
            firsts=network.sources.astype(np.int32),
            seconds=network.targets.astype(np.int32),
            weights=Texts.of([str(weight) for _, _, weight in network.links()]),
            weighted=network.weighted,
            keeps_spellings=True,
            labels=network.labels,
            attributes=network.attributes,
            summary="The links were kept without the rows that they were read from.",
            notes=network.notes,
        )

    def __len__(self) -> int:
        return len(self.rows)

    def __bool__(self) -> bool:
        """A table of people has no records, but is a file all the same."""
        return True

    def __repr__(self) -> str:
        return f"<RecordFile {self.title!r} of {len(self)} records>"

    @property
    def key(self) -> str:
        """The same for the same file given twice, under whatever name."""
        return f"{self.sha256}/{self.sheet}" if self.sheet else self.sha256

    @property
    def title(self) -> str:
        return f"{self.name} ({self.sheet})" if self.sheet else self.name

    def cells(self, record: int) -> dict[str, str]:
        return {heading: column.at(record) for heading, column in zip(self.headings, self.columns, strict=True)}

"""How a sheet is laid out: its shape, and the part that each column plays."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from linkgap.files.guessing.columns import Column, is_moment
from linkgap.files.guessing.matrices import Grid
from linkgap.files.guessing.table import Table
from linkgap.files.options import NONE, Shape
from linkgap.files.text.headings import roles

_EVENT_CODE = re.compile(r"[Ee]\d{1,3}")


class Confidence(IntEnum):
    """How sure it is that a sheet holds a network."""

    NONE = 0
    LOW = 1
    FAIR = 2
    HIGH = 3


@dataclass(frozen=True)
class Layout:
    shape: Shape
    table: Table
    confidence: Confidence = Confidence.HIGH
    source: Column | None = None
    """A link's first person; in the other lists, the column with one person a row."""
    target: Column | None = None
    """A link's second person, or the event."""
    weight: Column | None = None
    lists: tuple[Column, ...] = ()
    """The columns with a row's contacts, or with an event's people."""
    grid: Grid | None = None
    owner: str | None = None
    """The first person of every link, in a log that has no `source`."""

    def choices(self) -> dict[str, Any]:
        """The options that would give this layout."""
        source, target, weight = (
            column.index + 1 if column else None for column in (self.source, self.target, self.weight)
        )
        return {
            "shape": self.shape,
            "header_row": self.table.header_row,
            "source_column": source,
            "target_column": target,
            "weight_column": weight or NONE if self.shape == "links" else None,
        }


def are_events(labels: Iterable[str]) -> bool:
    """Whether most labels are dates, or are called meetings and the like."""
    found = [
        is_moment(label) or "event" in roles(label) or bool(_EVENT_CODE.fullmatch(label))
        for label in list(labels)[:200]
    ]
    return 2 * sum(found) > len(found)

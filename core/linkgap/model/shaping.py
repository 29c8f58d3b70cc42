"""What shaped a network, as facts that travel with it into every result and export."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from linkgap.model.wording import count, listing, quote

Pairs = tuple[tuple[str, str], ...]

# A sentence lists this many names or values. The JSON form has them all.
MOST_LISTED = 10


@dataclass(frozen=True)
class ShapingFacts:
    """The merges, filters and set-asides between a case's records and its network. It holds no record.

    The three lists hold the user's text. Each has its size beside it, which is all that `coded` leaves of it.
    """

    files: int = 1
    unread_files: int = 0
    """Files that were given but could not be read."""
    records: int = 0
    counted: int = 0
    """The records behind the network's links."""
    duplicates: int = 0
    """Records of an event that another file also holds."""
    region: str | None = None
    merges: Pairs = ()
    """A name, and the person that it stands for."""
    merge_count: int = 0
    since: str | None = None
    until: str | None = None
    where: Pairs = ()
    """A column's heading, and a value that was kept."""
    filtered_columns: int = 0
    set_aside: tuple[str, ...] = ()
    set_aside_count: int = 0
    min_contacts: int = 0
    few_contacts: int = 0
    """How many people were set aside for having fewer than `min_contacts`."""
    repeats_counted: bool = False
    weights_ignored: bool = False

    @property
    def is_filtered(self) -> bool:
        """Whether some of the records may have been kept out of the network."""
        return bool(self.since or self.until or self.filtered_columns or self.set_aside_count or self.min_contacts)

    def coded(self) -> ShapingFacts:
        """The same facts without any name, heading or cell value."""
        return replace(self, merges=(), where=(), set_aside=())

    def sentences(self) -> list[str]:
        """One sentence for each thing that shaped the network."""
        possible = (
            (self.records, self._origin),
            (self.unread_files, f"{count(self.unread_files, 'more file')} could not be read."),
            (self.duplicates, f"Events that are in several files count once ({count(self.duplicates, 'repeat')})."),
            (self.region, f"Phone numbers were read as numbers of region {self.region}, however they are spelt."),
            (self.merge_count, self._merges),
            (self.since or self.until, f"Only records {period_words(self.since, self.until)} were used."),
            (self.filtered_columns, self._filters),
            (self.set_aside_count, self._set_aside),
            (self.min_contacts, self._few_contacts),
            (self.repeats_counted, "Each repeat of a pair adds 1 to its weight."),
            (self.weights_ignored, "Weights were ignored."),
        )
        return [sentence for applies, sentence in possible if applies]

    @property
    def _origin(self) -> str:
        return (
            f"The network rests on {self.counted:,} of {count(self.records, 'record')} in {count(self.files, 'file')}."
        )

    @property
    def _merges(self) -> str:
        merges = [f"{quote(name)} is {quote(person)}" for name, person in self.merges]
        return f"{count(self.merge_count, 'name was', 'names were')} merged into another{_details(merges)}."

    @property
    def _filters(self) -> str:
        if not self.where:
            return f"Records were filtered by the values in {count(self.filtered_columns, 'column')}."
        values: dict[str, list[str]] = {}
        for column, value in self.where:
            values.setdefault(column, []).append(quote(value))
        conditions = [f"{quote(column)} is {' or '.join(kept)}" for column, kept in values.items()]
        return f"Only records where {' and '.join(conditions)} were used."

    @property
    def _set_aside(self) -> str:
        names = [quote(name) for name in self.set_aside]
        return f"{count(self.set_aside_count, 'person was', 'people were')} set aside by name{_details(names)}."

    @property
    def _few_contacts(self) -> str:
        people = count(self.few_contacts, "person was", "people were")
        return f"{people} set aside for having fewer than {count(self.min_contacts, 'contact')} and no group."

    def to_dict(self) -> dict[str, Any]:
        lists = {
            "merges": [list(pair) for pair in self.merges],
            "where": [list(pair) for pair in self.where],
            "set_aside": list(self.set_aside),
        }
        return asdict(self) | lists

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> ShapingFacts:
        """Read the JSON form. A malformed one raises `TypeError` or `ValueError`; unknown keys are skipped."""
        values: dict[str, Any] = {}
        for field in fields(cls):
            value = data.get(field.name)
            if value is None:
                continue
            if field.name in ("merges", "where"):
                values[field.name] = tuple((str(first), str(second)) for first, second in value)
            elif field.name == "set_aside":
                values[field.name] = tuple(map(str, value))
            else:
                kind: Any = str if field.default is None else type(field.default)
                values[field.name] = kind(value)
        return cls(**values)


def period_words(since: object, until: object) -> str:
    """As "from 2025-03-01 to 2025-03-31". Either end may be `None`."""
    if since and until:
        return f"from {since} to {until}"
    return f"from {since} on" if since else f"up to {until}"


def _details(items: list[str]) -> str:
    return f": {listing(items, MOST_LISTED)}" if items else ""

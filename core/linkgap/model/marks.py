"""What checking a link showed, and how findings about one pair stand together."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, get_args

MarkKind = Literal["confirmed", "ruled-out", "keep", "doubt"]
MARK_KINDS: tuple[MarkKind, ...] = get_args(MarkKind)


class Mark(NamedTuple):
    """One finding about a pair.

    confirmed: a suggested link is real, so it joins the network, with `weight` (default: one step) added.
    ruled-out: the pair is never suggested.
    keep: an existing or confirmed link is part of every set of essential links.
    doubt: an existing link is treated as absent, and is never suggested.
    """

    source: str
    target: str
    kind: MarkKind
    weight: float | None = None

    @property
    def pair(self) -> frozenset[str]:
        return frozenset((self.source, self.target))


def can_stand_together(first: MarkKind, second: MarkKind) -> bool:
    """Whether one pair can have both marks: a link that was confirmed can also be one to keep."""
    return {first, second} == {"confirmed", "keep"}


def with_marks(marks: Iterable[Mark], new: Iterable[Mark]) -> tuple[Mark, ...]:
    """Add marks. Each replaces the earlier ones on its pair that it cannot stand with."""
    by_pair: dict[frozenset[str], list[Mark]] = {}
    for mark in (*marks, *new):
        staying = [earlier for earlier in by_pair.get(mark.pair, []) if can_stand_together(earlier.kind, mark.kind)]
        by_pair[mark.pair] = [*staying, mark]
    return tuple(mark for on_pair in by_pair.values() for mark in on_pair)

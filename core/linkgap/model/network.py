"""People and their weighted, undirected links."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from linkgap.model.errors import InputError
from linkgap.model.wording import quote

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Weight = int | float | Decimal

# Up to this total, in units of the last decimal, every sum of weights is exact both as a float and as an int64.
MAX_TOTAL_UNITS = 10**15
MAX_DECIMALS = 30


def name_order(name: str) -> tuple[list[Any], str]:
    """Sort key that puts P2 before P10, and never ties on different names."""
    parts: list[Any] = re.split(r"([0-9]{1,30})", name.casefold())
    parts[1::2] = map(int, parts[1::2])
    return parts, name


def exact(weight: Weight) -> Decimal:
    """The decimal that a weight is written as: 0.1 is one tenth, not the nearest binary fraction."""
    return Decimal(str(weight))


def plain(weight: Decimal) -> float:
    """A weight as users and JSON see it: an int when it is whole."""
    return int(weight) if weight == weight.to_integral_value() else float(weight)


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An undirected network in a canonical order, so that nothing depends on the order of a file's rows.

    Link i joins `names[sources[i]]` and `names[targets[i]]` and weighs `weights[i] / 10**decimals`. Names are in
    natural order, each source precedes its target, and links are sorted. Build one with `from_links`.
    """

    names: tuple[str, ...]
    sources: Ints
    targets: Ints
    weights: Ints
    decimals: int = 0
    labels: Mapping[str, str] = field(default_factory=dict)
    """What to show in place of a name that is only an identifier."""
    attributes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Column of a people sheet → name → value. Blanks are left out."""
    notes: tuple[str, ...] = ()
    """What was guessed, merged or left out while reading."""
    trimmed: bool = False
    """Only the largest connected part was kept, so a group table brings nobody back."""

    @classmethod
    def from_links(
        cls,
        links: Iterable[tuple[str, str, Weight]],
        people: Iterable[str] = (),
        *,
        labels: Mapping[str, str] | None = None,
        attributes: Mapping[str, Mapping[str, str]] | None = None,
        notes: Iterable[str] = (),
    ) -> Network:
        """Build a network. Repeated pairs add up; self-links and zero weights leave only their people."""
        rows = list(links)
        firsts, seconds = [row[0] for row in rows], [row[1] for row in rows]
        names = tuple(sorted({*firsts, *seconds, *people}, key=name_order))
        index = {name: i for i, name in enumerate(names)}
        first = np.array([index[name] for name in firsts], dtype=np.int64)
        second = np.array([index[name] for name in seconds], dtype=np.int64)
        units, decimals, rounded = _to_units(rows)

        real = (first != second) & (units > 0)
        keys = np.minimum(first, second)[real] * len(names) + np.maximum(first, second)[real]
        keys, pair_of_row = np.unique(keys, return_inverse=True)
        weights = np.bincount(pair_of_row, units[real], len(keys)).astype(np.int64)
        while decimals and not (weights % 10).any():
            weights, decimals = weights // 10, decimals - 1
        sources, targets = np.divmod(keys, max(len(names), 1))
        remarks = (*notes, *([f"Weights were rounded to {decimals} decimal places."] if rounded else []))
        return cls(names, sources, targets, weights, decimals, labels or {}, attributes or {}, remarks)

    def __repr__(self) -> str:
        return f"<Network of {len(self.names)} people and {self.link_count} links>"

    def __eq__(self, other: object) -> bool:
        """Networks are equal when their people, links and weights are."""
        return isinstance(other, Network) and self.names == other.names and list(self.links()) == list(other.links())

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    @property
    def link_count(self) -> int:
        return len(self.weights)

    @property
    def weighted(self) -> bool:
        return bool(self.decimals or (self.weights != 1).any())

    @property
    def total_weight(self) -> float:
        return self.weight_of(int(self.weights.sum()))

    def weight_of(self, units: int) -> float:
        """Turn one of `weights` back into the weight that the user gave."""
        return plain(Decimal(units).scaleb(-self.decimals)) if self.decimals else units

    def links(self) -> Iterator[tuple[str, str, float]]:
        """Yield every link as (source, target, weight)."""
        for source, target, units in zip(
            self.sources.tolist(), self.targets.tolist(), self.weights.tolist(), strict=True
        ):
            yield self.names[source], self.names[target], self.weight_of(units)

    def display(self, name: str) -> str:
        """What to show for a person: their label if they have one, with the name where that alone is ambiguous."""
        label = self.labels.get(name, name)
        return label if label == name or self._label_uses[label] == 1 else f"{label} ({name})"

    @cached_property
    def _label_uses(self) -> Counter[str]:
        return Counter(self.labels.get(name, name) for name in self.names)

    def unweighted(self) -> Network:
        return replace(self, weights=np.ones_like(self.weights), decimals=0)

    def with_links(self, links: Iterable[tuple[str, str, Weight]], extra_people: Iterable[str] = ()) -> Network:
        """The same people, labels, attributes and notes, with these links in place of the present ones."""
        people = (*self.names, *extra_people)
        built = Network.from_links(links, people, labels=self.labels, attributes=self.attributes, notes=self.notes)
        return replace(built, trimmed=self.trimmed)


def _to_units(rows: list[tuple[str, str, Weight]]) -> tuple[Ints, int, bool]:
    """Scale weights to integers: returns them, the power of ten used, and whether digits had to be dropped."""
    weights = [row[2] for row in rows]
    uses = Counter(weights)
    values = {}
    for weight in uses:
        try:
            values[weight] = value = exact(weight)
            usable = value.is_finite() and 0 <= value <= MAX_TOTAL_UNITS
        except InvalidOperation:
            usable = False
        if not usable:
            source, target, _ = rows[weights.index(weight)]
            raise InputError(
                f"The link between {quote(source)} and {quote(target)} has the weight {weight}. "
                f"Give it a number from 0 to {MAX_TOTAL_UNITS:,}."
            )
    total = sum((value * uses[weight] for weight, value in values.items()), Decimal())
    if total > MAX_TOTAL_UNITS:
        raise InputError(f"The weights add up to more than {MAX_TOTAL_UNITS:,}. Give them in larger units.")
    needed = max([0, *(-int(value.normalize().as_tuple().exponent) for value in values.values())])
    decimals = min(needed, MAX_DECIMALS)
    while total.scaleb(decimals) > MAX_TOTAL_UNITS:
        decimals -= 1
    # A link too light for the last decimal still counts as a link.
    units = {weight: max(round(value.scaleb(decimals)), int(value > 0)) for weight, value in values.items()}
    return np.array([units[weight] for weight in weights], dtype=np.int64), decimals, decimals < needed

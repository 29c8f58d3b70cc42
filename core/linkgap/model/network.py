"""People and their weighted, undirected links."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from linkgap.model.errors import InputError
from linkgap.model.shaping import ShapingFacts
from linkgap.model.wording import quote

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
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


def pair_keys(firsts: Ints, seconds: Ints, people: int) -> Ints:
    """One number for each pair among so many people, the same in both directions."""
    return np.minimum(firsts, seconds).astype(np.int64) * people + np.maximum(firsts, seconds)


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
    shaping: ShapingFacts | None = None
    """The merges, filters and set-asides that made it. `None` for one file that was read as it is."""
    origin: object = None
    """The records that it was derived from, while groups may still be read for it. Never stored or exported."""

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
        names = list({*firsts, *seconds, *people})
        index = {name: i for i, name in enumerate(names)}
        codes: dict[Weight, int] = {}
        network = cls.from_arrays(
            names,
            np.array([index[name] for name in firsts], dtype=np.int64),
            np.array([index[name] for name in seconds], dtype=np.int64),
            np.array([codes.setdefault(row[2], len(codes)) for row in rows], dtype=np.int64),
            list(codes),
        )
        return replace(network, labels=labels or {}, attributes=attributes or {}, notes=(*notes, *network.notes))

    @classmethod
    def from_arrays(
        cls, names: Sequence[str], firsts: Ints, seconds: Ints, weight_codes: Ints, weight_values: Sequence[Weight]
    ) -> Network:
        """As `from_links`, where link i joins `names[firsts[i]]` and `names[seconds[i]]`.

        It weighs `weight_values[weight_codes[i]]`. The names differ from each other, and may be in any order.
        """

        def link_with(code: int) -> str:
            link = int(np.argmax(weight_codes == code))
            return f"The link between {quote(names[firsts[link]])} and {quote(names[seconds[link]])}"

        units, decimals, rounded = _to_units(weight_codes, weight_values, link_with)
        order = sorted(range(len(names)), key=lambda person: name_order(names[person]))
        rank = np.argsort(order).astype(np.int64)
        real = (firsts != seconds) & (units > 0)
        keys, link_of_row = np.unique(pair_keys(rank[firsts], rank[seconds], len(names))[real], return_inverse=True)
        weights = np.bincount(link_of_row, units[real], len(keys)).astype(np.int64)
        while decimals and not (weights % 10).any():
            weights, decimals = weights // 10, decimals - 1
        sources, targets = np.divmod(keys, max(len(names), 1))
        notes = (f"Weights were rounded to {decimals} decimal places.",) if rounded else ()
        return cls(tuple(names[person] for person in order), sources, targets, weights, decimals, notes=notes)

    @classmethod
    def of_people(cls, names: Iterable[str], **details: Any) -> Network:
        """A network without links, to match a table against. `details` are its other fields."""
        nothing = np.empty(0, dtype=np.int64)
        return cls(tuple(sorted(names, key=name_order)), nothing, nothing, nothing, **details)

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

    def is_set_aside(self, name: str) -> bool:
        """Whether a person was set aside by name, so that no table may bring them back."""
        return name in self._set_aside

    @cached_property
    def _set_aside(self) -> frozenset[str]:
        return frozenset(self.shaping.set_aside if self.shaping else ())

    def unweighted(self) -> Network:
        shaping = self.shaping
        if shaping and (self.weighted or self.origin):
            shaping = replace(shaping, weights_ignored=True, repeats_counted=False)
        return replace(self, weights=np.ones_like(self.weights), decimals=0, shaping=shaping)

    def with_links(self, links: Iterable[tuple[str, str, Weight]], extra_people: Iterable[str] = ()) -> Network:
        """The same people, labels, attributes, notes and shaping, with these links in place of the present ones."""
        people = (*self.names, *extra_people)
        built = Network.from_links(links, people, labels=self.labels, attributes=self.attributes, notes=self.notes)
        return replace(built, trimmed=self.trimmed, shaping=self.shaping)


def _to_units(codes: Ints, weights: Sequence[Weight], link_with: Callable[[int], str]) -> tuple[Ints, int, bool]:
    """Scale weights to integers: returns them, the power of ten used, and whether digits had to be dropped."""
    uses = np.bincount(codes, minlength=len(weights)).tolist()
    values = {code: _usable(weight) for code, weight in enumerate(weights) if uses[code]}
    exacts: dict[int, Decimal] = {}
    for code, value in values.items():
        if value is None:
            raise InputError(
                f"{link_with(code)} has the weight {weights[code]}. Give it a number from 0 to {MAX_TOTAL_UNITS:,}."
            )
        exacts[code] = value
    total = sum((value * uses[code] for code, value in exacts.items()), Decimal())
    if total > MAX_TOTAL_UNITS:
        raise InputError(f"The weights add up to more than {MAX_TOTAL_UNITS:,}. Give them in larger units.")
    needed = max([0, *(-int(value.normalize().as_tuple().exponent) for value in exacts.values())])
    decimals = min(needed, MAX_DECIMALS)
    while total.scaleb(decimals) > MAX_TOTAL_UNITS:
        decimals -= 1
    units = np.zeros(len(weights), dtype=np.int64)
    # A link too light for the last decimal still counts as a link.
    units[list(exacts)] = [max(round(value.scaleb(decimals)), int(value > 0)) for value in exacts.values()]
    return units[codes], decimals, decimals < needed


def _usable(weight: Weight) -> Decimal | None:
    try:
        value = exact(weight)
    except InvalidOperation:
        return None
    return value if value.is_finite() and 0 <= value <= MAX_TOTAL_UNITS else None

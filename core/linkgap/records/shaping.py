"""The choices that shape a case: who is the same person, which records count, and who is set aside."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from datetime import date, datetime
from numbers import Integral
from typing import Any, Literal, NamedTuple

from linkgap.files.options import DIRECTIONS, Directions, Place, ReadOptions
from linkgap.files.text.phones import check_region
from linkgap.model.checks import check_choice
from linkgap.model.documents import reading
from linkgap.model.errors import InputError
from linkgap.model.shaping import Pairs
from linkgap.model.wording import count, quote

DateOrder = Literal["dmy", "mdy"]
DATE_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first"}

RULES = ("count_repeats", "both_directions", "unweighted", "keep_spellings", "largest_component")
"""The reading options that hold for a whole case, and so are also fields of `Shaping`."""

_PAIR_LISTS = ("aliases", "merges", "rejected", "where")
_SWITCHES = {
    "count_repeats": "Each repeat of a pair adds 1 to its weight",
    "unweighted": "Weights are ignored",
    "keep_spellings": "Names that differ only in spelling are kept apart",
    "largest_component": "Only the largest connected part is kept",
}


class Step(NamedTuple):
    """One choice that can be undone."""

    text: str
    field: str
    value: Any = None
    """The item, where the field is a list whose items are undone one by one."""


@dataclass(frozen=True)
class Shaping:
    """Everything between a case's records and its network. It changes no record, so each step can be undone.

    Names are kept as they were given, and are matched under the region and the merges that hold at the time.
    """

    region: str | None = None
    aliases: Pairs = ()
    """From an alias table: a name, and who that really is."""
    merges: Pairs = ()
    """The same, accepted one by one."""
    rejected: Pairs = ()
    """Near matches that are different people, and are not suggested again."""
    since: date | None = None
    until: date | None = None
    date_column: Place | None = None
    date_order: DateOrder | None = None
    where: Pairs = ()
    """A heading and a value to keep. Values under one heading are alternatives."""
    without: tuple[str, ...] = ()
    min_contacts: int = 0
    count_repeats: bool = False
    both_directions: Directions | None = None
    unweighted: bool = False
    keep_spellings: bool = False
    largest_component: bool = False

    def __post_init__(self) -> None:
        tidied: dict[str, Any] = {name: _pairs(getattr(self, name)) for name in _PAIR_LISTS}
        tidied["without"] = tuple(dict.fromkeys(map(str, self.without)))
        tidied["region"] = None if self.region is None else check_region(self.region)
        tidied["since"], tidied["until"] = read_day(self.since), read_day(self.until)
        tidied["min_contacts"] = _least_contacts(self.min_contacts)
        if isinstance(self.date_column, Integral):
            tidied["date_column"] = int(self.date_column)
        for name, value in tidied.items():
            object.__setattr__(self, name, value)
        self._check()

    def _check(self) -> None:
        if self.since and self.until and self.since > self.until:
            raise InputError(f"The period starts on {self.since}, after its end on {self.until}. Swap the two days.")
        if not isinstance(self.date_column, str | int | None):
            raise InputError(f"The date column must be a heading or a number, not {self.date_column!r}.")
        if self.date_order is not None:
            check_choice("date order", self.date_order, tuple(DATE_ORDERS))
        if self.both_directions is not None:
            check_choice("two directions of a pair", self.both_directions, tuple(DIRECTIONS))

    @property
    def has_period(self) -> bool:
        return bool(self.since or self.until)

    @property
    def is_filtered(self) -> bool:
        return bool(self.has_period or self.where or self.without or self.min_contacts)

    @property
    def rules(self) -> ReadOptions:
        return ReadOptions(**{name: getattr(self, name) for name in RULES})

    @property
    def has_rules_only(self) -> bool:
        """Whether it holds nothing but reading options, which need no records."""
        return self == Shaping(**{name: getattr(self, name) for name in RULES})

    def merged(self, name: str, really: str) -> Shaping:
        return replace(self, merges=(*self.merges, (name, really)))

    def kept_apart(self, name: str, other: str) -> Shaping:
        return replace(self, rejected=(*self.rejected, (name, other)))

    def setting_aside(self, names: Iterable[str]) -> Shaping:
        return replace(self, without=(*self.without, *names))

    def steps(self) -> list[Step]:
        """Every choice, in the order in which they apply."""
        return [*self._steps_on_people(), *self._steps_on_records(), *self._steps_on_links()]

    def undo(self, step: Step) -> Shaping:
        if step.value is None:
            return replace(self, **{step.field: getattr(Shaping(), step.field)})
        remaining: Any = tuple(item for item in getattr(self, step.field) if item != step.value)
        return replace(self, **{step.field: remaining})

    def _steps_on_people(self) -> Iterator[Step]:
        if self.region:
            yield Step(f"Phone numbers are read as numbers of region {self.region}", "region")
        if self.aliases:
            yield Step(f"An alias table of {count(len(self.aliases), 'name')} applies", "aliases")
        for pair in self.merges:
            yield Step(f"{quote(pair[0])} is {quote(pair[1])}", "merges", pair)
        for pair in self.rejected:
            yield Step(f"{quote(pair[0])} is not {quote(pair[1])}", "rejected", pair)

    def _steps_on_records(self) -> Iterator[Step]:
        if self.date_column is not None:
            yield Step(f"Dates are read from column {quote(str(self.date_column))}", "date_column")
        if self.date_order:
            yield Step(f"Dates are read {DATE_ORDERS[self.date_order]}", "date_order")
        if self.since:
            yield Step(f"Records before {self.since} are left out", "since")
        if self.until:
            yield Step(f"Records after {self.until} are left out", "until")
        for pair in self.where:
            yield Step(f"Records are kept where {quote(pair[0])} is {quote(pair[1])}", "where", pair)
        for name in self.without:
            yield Step(f"{quote(name)} is set aside", "without", name)
        if self.min_contacts:
            fewer = f"fewer than {count(self.min_contacts, 'contact')}"
            yield Step(f"People with {fewer} and no group are set aside", "min_contacts")

    def _steps_on_links(self) -> Iterator[Step]:
        if self.both_directions == "add":
            yield Step("The two directions of a pair are added up", "both_directions")
        if self.both_directions == "once":
            yield Step("Only the heavier direction of a pair counts", "both_directions")
        yield from (Step(text, name) for name, text in _SWITCHES.items() if getattr(self, name))

    def to_dict(self) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data |= {name: [list(pair) for pair in data[name]] for name in _PAIR_LISTS}
        data |= {name: data[name].isoformat() for name in ("since", "until") if data[name]}
        return data | {"without": list(self.without)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Shaping:
        with reading("list of merges and filters"):
            switches = {name: bool(data.get(name)) for name in _SWITCHES}
            return cls(**{**data, **switches})


def read_day(value: object) -> date | None:
    """A day from a date, or from a text with the year first. No other order is taken, as it could be misread."""
    if value is None:
        return None
    found = re.fullmatch(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})", str(value).strip())
    try:
        if isinstance(value, date | datetime):
            return date(value.year, value.month, value.day)
        if found:
            return date(*map(int, found.groups()))
    except (TypeError, ValueError):
        pass
    raise InputError(f"{quote(str(value))} is not a day. Write it as year-month-day, such as 2025-03-31.")


def _pairs(pairs: Iterable[Iterable[str]]) -> Pairs:
    return tuple(dict.fromkeys((str(first), str(second)) for first, second in pairs))


def _least_contacts(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise InputError(f"The least number of contacts must be a whole number from 0, not {value!r}.")
    return int(value)

"""What the sampled cells of a column look like."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from linkgap.files.text.headings import describes, is_plain, roles, says_people
from linkgap.files.text.name_lists import split_names
from linkgap.files.text.names import UNCOMPUTED, fold, has_exponent, is_stand_in
from linkgap.files.text.numbers import is_number, is_word
from linkgap.model.wording import quote

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = (
    rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)|(?:19|20)\d\d-[01]\d"
    rf"|\d\d?(?:st|nd|rd|th|\.)?[- ]{_MONTH}(?:,?[- ]\d{{2,4}})?|{_MONTH} \d\d?,? \d{{4}}|{_MONTH}[- ]\d{{2,4}}"
)
_CLOCK = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?"
_MOMENT = re.compile(rf"(?:[a-z]{{3,9}},? )?(?:{_DAY})(?:,?[ t]{_CLOCK})?|{_CLOCK}", re.IGNORECASE)
_STAMP = re.compile(r"(?:19|20)\d\d(?:[01]\d[0-3]\d(?:\d{4}|\d{6})?)?|1\d{9}(?:\d{3})?(?:\.\d+)?")
_PERIOD = re.compile(r"(?:[a-z]{1,3}[ _]?)?(?:19|20)\d\d(?:[-_/ ]\w{1,4})?", re.IGNORECASE)
# An IMEI or an IMSI has fifteen digits, which hardly any phone number has.
_PHONE = re.compile(r"[+(']{0,2}(?:\d[ ()-]{0,2}){7,14}")
_FULL_NAME = re.compile(r"[^\W\d_][^\d\s]*(?: [^\d\s]+){1,3}")
# Wallets and digests mix letters and digits differently each time.
_HASH = re.compile(r"0x[0-9a-fA-F]+|(?=\D*\d)[0-9a-zA-Z]{32,}")
_COUNTER_HEADINGS = frozenset({"#", "no", "nr", "id", "row", "s/n", "item", "№"})
_GLANCE = 100
_SHOWN_VALUES = 3

Form = Literal["mail", "phone", "number", "full name", "text"]


def is_period(cell: str) -> bool:
    """Whether a heading is a year, a span such as 1990_1994, or a date."""
    return bool(_PERIOD.fullmatch(cell)) or is_moment(cell)


def _form_of(cell: str) -> Form:
    if "@" in cell:
        return "mail"
    if (_PHONE.fullmatch(cell) and not _STAMP.fullmatch(cell)) or has_exponent(cell):
        return "phone"
    if is_number(cell):
        return "number"
    return "full name" if _FULL_NAME.fullmatch(cell) and cell.istitle() else "text"


def _pattern_of(cell: str) -> str:
    if len(cell) == 1 and cell.isalpha():
        return "letter"
    if _HASH.fullmatch(cell):
        return "hash"
    if any(map(str.isdecimal, cell)):
        return re.sub(r"\d+", "#", cell[:40])
    return re.sub(r"[^\W\d_]+", lambda word: "Aa" if word[0][0].isupper() else "a", cell[:40])


def is_moment(cell: str) -> bool:
    return len(cell) < 60 and bool(_MOMENT.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Whether a cell is a number, a phone number, a date or a time, as a heading seldom is."""
    return is_number(cell) or is_moment(cell) or bool(_PHONE.fullmatch(cell))


@dataclass(frozen=True, eq=False)
class Column:
    """A heading, which may be blank, and the cells below it in the sampled rows."""

    index: int
    heading: str
    cells: Sequence[str]

    @property
    def title(self) -> str:
        return self.heading or f"column {self.index + 1}"

    @property
    def mention(self) -> str:
        """The column as a sentence names it."""
        return quote(self.heading) if self.heading else self.title

    @cached_property
    def roles(self) -> frozenset[str]:
        return roles(self.heading)

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def keys(self) -> frozenset[str]:
        """The different values, as names would be compared."""
        return frozenset(fold(cell.removesuffix(".0")) for cell in set(self.filled))

    @cached_property
    def _glance(self) -> list[str]:
        return self.filled[:: len(self.filled) // _GLANCE + 1] or [""]

    @property
    def examples(self) -> list[str]:
        return [quote(cell[:40]) for cell in list(dict.fromkeys(self.filled))[:_SHOWN_VALUES]]

    @cached_property
    def form(self) -> Form:
        """What most of the cells look like."""
        forms = Counter(_form_of(cell) for cell in set(self._glance) if not is_stand_in(cell))
        return max(sorted(forms), key=forms.__getitem__, default="text")

    @cached_property
    def pattern(self) -> str:
        """How most of the cells are written: N# for N17, Aa Aa for Ann Lee. Both ends of a link have the same."""
        if self.form in ("mail", "phone", "full name"):
            return self.form
        patterns = Counter(map(_pattern_of, self._glance))
        return max(sorted(patterns), key=patterns.__getitem__)

    @cached_property
    def headed_as_people(self) -> bool:
        return says_people(self.heading) and not self.is_detail

    @cached_property
    def holds_contacts(self) -> bool:
        """Whether the cells are mail addresses or numbers that can be dialled, whatever the heading says."""
        if self.form != "phone" or self.roles & {"amount", "weight", "ledger"} or self.dated:
            return self.form == "mail" and self.roles <= {"event", "person", "source", "target", "copy", "way"}
        return all(cell[0] in "+0" for cell in self._glance)

    @cached_property
    def is_detail(self) -> bool:
        """Whether the heading or the cells show that this is something about people, and not people."""
        if self.holds_contacts:
            return False
        counts = "amount" in self.roles and self.numeric
        if describes(self.heading) or counts or self.dated or self.fractional:
            return True
        if says_people(self.heading):
            return False
        ticks = self.keys in ({"1"}, {"x"}) and len(self.filled) < len(self.cells)
        flags = ticks or (all(map(is_word, self._glance)) and len(self.filled) > 2)
        # People may well be numbered 2001, 2002 and so on.
        times = self.stamped and (
            ("way" in self.roles and is_plain(self.heading)) or len(self._glance[0]) > len("2001")
        )
        running = self.index == 0 and self.heading.lower().strip(" .") in _COUNTER_HEADINGS and self.counts_rows
        return flags or times or running or is_period(self.heading)

    @property
    def looks_like_people(self) -> bool:
        return self.headed_as_people or (self.form in ("mail", "phone", "full name") and not self.is_detail)

    @property
    def is_surely_people(self) -> bool:
        """As `looks_like_people`, but not by full names alone, since New York looks like one."""
        return self.headed_as_people or (self.looks_like_people and self.form != "full name")

    @property
    def uncomputed(self) -> bool:
        return UNCOMPUTED in self.filled

    @cached_property
    def numeric(self) -> bool:
        return 2 * sum(map(is_number, self._glance)) >= len(self._glance)

    @cached_property
    def dated(self) -> bool:
        return sum(map(is_moment, self._glance)) > 0.7 * len(self._glance)

    @cached_property
    def stamped(self) -> bool:
        """Whether the numbers could be years, compact dates or Unix times."""
        return all(map(_STAMP.fullmatch, self._glance))

    @cached_property
    def fractional(self) -> bool:
        decimals = (cell for cell in self._glance if re.search(r"[.,]\d*[1-9]", cell) and not has_exponent(cell))
        return self.numeric and any(map(is_number, decimals))

    @property
    def has_cents(self) -> bool:
        return any(re.search(r"\d[.,]\d\d(?!\d)", cell) for cell in self._glance)

    @cached_property
    def counts_rows(self) -> bool:
        cells = self.filled
        whole = len(cells) > 2 and all(cell.isdecimal() and len(cell) < 19 for cell in cells)
        return whole and all(int(after) == int(before) + 1 for before, after in pairwise(cells))

    @cached_property
    def floated(self) -> bool:
        """Whether another program wrote every whole number here as 12.0."""
        return bool(self.filled) and all(cell.endswith(".0") and cell[:-2].isdecimal() for cell in self.filled)

    @property
    def unique(self) -> bool:
        return len(self.keys) == len(self.filled) > 0

    @cached_property
    def _list_marks(self) -> str:
        return ";|\n" if any(re.search("[;|\n]", cell) for cell in self.filled) else ","

    def split(self, cell: str) -> list[str]:
        """The names in a cell that lists several. Commas part them only if nothing else in the column does."""
        return split_names(cell, self._list_marks)

    def overlap(self, other: "Column") -> float:
        """From 0 for no value in common to 1 for the same values."""
        return len(self.keys & other.keys) / max(len(self.keys) * len(other.keys), 1) ** 0.5

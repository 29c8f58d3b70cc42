"""From records and what shapes them to a network.

The order is: who is the same person; the period and the filters on columns; events that are in several files; people
set aside by name; people with few contacts; the rules on direction, repeats and weights.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from linkgap.files.building.rules import keep_largest_component
from linkgap.files.text.directory import with_near_matches
from linkgap.files.text.names import spelling_notes
from linkgap.model.network import Ints, Mask, Network, name_order, pair_keys
from linkgap.model.shaping import ShapingFacts
from linkgap.model.wording import count
from linkgap.records import filters, limits
from linkgap.records.collection import Records
from linkgap.records.dates import NO_DAY
from linkgap.records.duplicates import find_duplicates
from linkgap.records.notes import notes_on_aliases, notes_on_files, notes_on_overlap
from linkgap.records.people import Cast
from linkgap.records.regions import region_notes
from linkgap.records.shaping import Shaping
from linkgap.records.weighing import gives_weights, weigh


@dataclass(frozen=True)
class Counts:
    """What became of the records. Each is counted once, by the first step that leaves it out."""

    records: int
    undated: int = 0
    """Left out by a period, for want of a date."""
    outside_period: int = 0
    unmatched: int = 0
    """Left out by a filter on a column."""
    own: int = 0
    """Between two names of one person."""
    duplicates: int = 0
    set_aside: int = 0
    """Of someone who was set aside, by name or for few contacts, or who is outside the largest connected part."""
    counted: int = 0


@dataclass(frozen=True, eq=False)
class Derived:
    """A network, with the way back to its records."""

    records: Records
    shaping: Shaping
    grouped: tuple[str, ...]
    cast: Cast
    network: Network
    why_empty: str
    """If the filters leave no link: which one did that, and what to do."""
    unravelled: bool
    """Whether no link is left only because setting people aside for few contacts left the others with too few."""
    counts: Counts
    passed: Mask
    """For each record, whether it is in the period and has the wanted values."""
    duplicate: Mask
    set_aside: tuple[str, ...]
    """By name."""
    few_contacts: tuple[str, ...]

    def person(self, name: str) -> str:
        """What the case calls someone, given any of their names."""
        return self.cast.name_of(name)

    def spellings(self, name: str) -> list[str]:
        """The names that the files give a person."""
        person = self.cast.find(name)
        return [] if person is None else sorted(self.cast.spellings[person])


def derive(records: Records, shaping: Shaping, grouped: Iterable[str] = ()) -> Derived:
    """Derive a case's network. `grouped` are the people who have a group, under any of their names.

    They stay, whatever the filters leave of their records, unless they are set aside by name. A filter that leaves no
    link gives `why_empty`. Raises `ChoiceNeeded` if a period depends on dates that can be read two ways,
    `NetworkTooLarge` past the limits, and `InputError` for a column that no file has.
    """
    grouped = tuple(grouped)
    sieve = _Sieve(records, shaping)
    cast = sieve.cast
    set_aside = sorted({cast.name_of(name) for name in shaping.without}, key=name_order)
    staying = {cast.name_of(name) for name in grouped} - set(set_aside)

    sieve.keep_period()
    sieve.keep_values()
    passed = sieve.kept
    sieve.drop_own()
    duplicate = sieve.drop_duplicates()
    sieve.drop_named(set_aside)
    few_contacts = sieve.drop_few_contacts(staying)
    network = sieve.network(staying)
    if shaping.largest_component and network.link_count:
        network = keep_largest_component(network)
        sieve.drop_people(~sieve.mask_of(network.names), "")

    counts = Counts(len(records), counted=int(sieve.kept.sum()), **sieve.dropped)
    facts = _facts(records, shaping, cast, counts, set_aside, len(few_contacts))
    network = replace(network, shaping=facts)
    return Derived(
        records,
        shaping,
        grouped,
        cast,
        network,
        sieve.why_empty,
        sieve.unravelled,
        counts,
        passed,
        duplicate,
        tuple(set_aside),
        few_contacts,
    )


class _Sieve:
    """Leaves records out step by step, and keeps account of why."""

    def __init__(self, records: Records, shaping: Shaping) -> None:
        self.records, self.shaping = records, shaping
        self.cast = records.cast(shaping)
        self.ends = records.ends(self.cast)
        self.kept = np.ones(len(records), dtype=bool)
        self.dropped: dict[str, int] = {}
        self.notes: list[str] = []
        self.why_empty = ""
        self.unravelled = False

    def _drop(self, unwanted: Mask, reason: str, why_empty: str) -> int:
        """Leave records out under a field of `Counts`, and return how many of them were still in."""
        size = int((self.kept & unwanted).sum())
        self.dropped[reason] = self.dropped.get(reason, 0) + size
        self.kept = self.kept & ~unwanted
        if size and not self.kept.any():
            self.why_empty = why_empty
        return size

    def mask_of(self, names: Iterable[str]) -> Mask:
        mask = np.zeros(len(self.cast), dtype=bool)
        mask[[person for person in map(self.cast.find, names) if person is not None]] = True
        return mask

    def _kept_ends(self) -> tuple[Ints, Ints]:
        return self.ends[0][self.kept], self.ends[1][self.kept]

    def keep_period(self) -> None:
        if self.shaping.has_period:
            period = filters.in_period(self.records, self.shaping)
            self._drop(self.records.timeline(self.shaping).days() == NO_DAY, "undated", period.why_empty)
            self._drop(~period.passed, "outside_period", period.why_empty)
            self.notes += period.notes
        elif self.shaping.date_column is not None:
            self.records.timeline(self.shaping)  # A wrong column is reported whether or not it is needed yet.

    def keep_values(self) -> None:
        for heading, values in filters.wanted_values(self.shaping).items():
            found = filters.with_values(self.records, self.cast, heading, values)
            together = "No record passes all of the filters together. Take one off, or widen it."
            self._drop(~found.passed, "unmatched", found.why_empty or together)
            self.notes += found.notes

    def drop_own(self) -> None:
        why_empty = "Every record that is left is between two names of one person. Undo a merge, or widen the filters."
        if size := self._drop(self.ends[0] == self.ends[1], "own", why_empty):
            self.notes.append(f"Left out {count(size, 'record')} between two names of one person.")

    def drop_duplicates(self) -> Mask:
        if sum(bool(len(file)) for file in self.records.files) < 2:
            return np.zeros(len(self.records), dtype=bool)
        timeline = self.records.timeline(self.shaping)
        duplicate = find_duplicates(self.records, timeline, self.ends, self.kept)
        self._drop(duplicate, "duplicates", "")
        self.notes += notes_on_overlap(self.records, self.shaping, timeline, duplicate)
        return duplicate

    def drop_people(self, gone: Mask, why_empty: str) -> None:
        self._drop(gone[self.ends[0]] | gone[self.ends[1]], "set_aside", why_empty)

    def drop_named(self, names: list[str]) -> None:
        self.drop_people(self.mask_of(names), "No link is left without the people set aside. Set fewer aside.")
        if strangers := [name for name in names if self.cast.find(name) is None]:
            self.notes.append(f"To be set aside, but in no record: {with_near_matches(strangers, self.cast.names)}.")

    def drop_few_contacts(self, staying: set[str]) -> tuple[str, ...]:
        least = self.shaping.min_contacts
        if not least or not self.kept.any():
            return ()
        gone, most = filters.with_few_contacts(*self._kept_ends(), least, self.mask_of(staying))
        how = "again and again" if most >= least else f"as nobody has more than {most:,}"
        self.drop_people(
            gone,
            f"No link is left once people with fewer than {count(least, 'contact')} are set aside, {how}. "
            "Ask for fewer contacts.",
        )
        self.unravelled = most >= least and not self.kept.any()
        return tuple(sorted(self.cast.names[person] for person in np.flatnonzero(gone).tolist()))

    def network(self, staying: set[str]) -> Network:
        """Without a filter everyone is in it. With one, those who have a record left or a group."""
        cast = self.cast
        weighed = weigh(self.records, self.shaping, self.ends, np.flatnonzero(self.kept), len(cast))
        present = self.mask_of(staying) | (not self.shaping.is_filtered)
        present[weighed.firsts] = present[weighed.seconds] = True
        newcomers = sorted(name for name in staying if cast.find(name) is None)
        names = [cast.names[person] for person in np.flatnonzero(present).tolist()] + newcomers
        limits.check_network(len(names), _link_count(weighed.firsts, weighed.seconds, len(cast)))
        number = np.cumsum(present) - 1
        firsts, seconds = number[weighed.firsts], number[weighed.seconds]
        network = Network.from_arrays(names, firsts, seconds, weighed.weight_codes, self.records.weight_values)
        known = network.index
        attributes = {key: {n: v for n, v in values.items() if n in known} for key, values in cast.attributes.items()}
        notes = [
            *notes_on_files(self.records),
            *([] if self.shaping.region else region_notes(cast.names)),
            *notes_on_aliases(self.shaping, cast),
            *self.notes,
            *weighed.notes,
            *spelling_notes(names),
            *network.notes,
        ]
        return replace(
            network,
            labels={name: label for name, label in cast.labels.items() if name in known},
            attributes={key: values for key, values in attributes.items() if values},
            notes=tuple(dict.fromkeys(notes)),
        )


def _link_count(firsts: Ints, seconds: Ints, people: int) -> int:
    keys = np.sort(pair_keys(firsts, seconds, people))
    return int(np.count_nonzero(np.diff(keys, prepend=-1)))


def _facts(
    records: Records, shaping: Shaping, cast: Cast, counts: Counts, set_aside: list[str], few_contacts: int
) -> ShapingFacts:
    merges = cast.merges_among((*shaping.aliases, *shaping.merges))
    values = filters.wanted_values(shaping)
    repeats_count = shaping.count_repeats or shaping.both_directions == "add"
    has_weights = any(file.weighted for file in records.files)
    uses_weights = any(map(gives_weights, records.files)) and not shaping.unweighted
    return ShapingFacts(
        files=records.file_count,
        unread_files=len(records.unread),
        records=counts.records,
        counted=counts.counted,
        duplicates=counts.duplicates,
        region=shaping.region,
        merges=merges,
        merge_count=len(merges),
        since=shaping.since.isoformat() if shaping.since else None,
        until=shaping.until.isoformat() if shaping.until else None,
        where=tuple((heading, value) for heading in values for value in values[heading]),
        filtered_columns=len(values),
        set_aside=tuple(set_aside),
        set_aside_count=len(set_aside),
        min_contacts=shaping.min_contacts,
        few_contacts=few_contacts,
        repeats_counted=repeats_count and not shaping.unweighted and not uses_weights,
        weights_ignored=(has_weights and not uses_weights) or (shaping.unweighted and repeats_count),
    )

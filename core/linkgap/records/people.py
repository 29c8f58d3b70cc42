"""Who is who across a case's files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from linkgap.files.building.people import CONFLICT
from linkgap.files.text.identity import Identity, mail_address, spelling_key
from linkgap.files.text.names import tidy
from linkgap.model.shaping import Pairs
from linkgap.records.file import RecordFile


class Cast:
    """The people of a case under one region and one set of merges. They are numbered from 0."""

    def __init__(self, files: Sequence[RecordFile], uses: Mapping[str, int], identity: Identity) -> None:
        """`uses` has every spelling in the files, with its number of records."""
        self.identity = identity
        self._by_key: dict[str, int] = {}
        self._by_spelling: dict[str, int] = {}
        self.spellings: list[list[str]] = []
        """For each person, the names that the files give them."""
        own_spellings: list[list[str]] = []
        for spelling in uses:
            own_key = identity.own_key(spelling)
            key = identity.follow(own_key)
            person = self._by_spelling[spelling] = self._by_key.setdefault(key, len(self._by_key))
            if person == len(self.spellings):
                self.spellings.append([])
                own_spellings.append([])
            self.spellings[person].append(spelling)
            if key == own_key:
                own_spellings[person].append(spelling)
        self.names = [
            self._best_name(own, uses) if own else identity.name_for(spellings[0])
            for own, spellings in zip(own_spellings, self.spellings, strict=True)
        ]
        self.of_spelling = np.fromiter(self._by_spelling.values(), np.int64, len(uses))
        """The person for each of the spellings in `uses`."""
        self.labels = self._display_names() | self._joined([file.labels for file in files], " / ")
        self.attributes = {
            key: self._joined([file.attributes.get(key, {}) for file in files], CONFLICT)
            for key in dict.fromkeys(key for file in files for key in file.attributes)
        }

    def __len__(self) -> int:
        return len(self.names)

    def find(self, name: str) -> int | None:
        """The person whom any of their names stands for, if a file has them."""
        person = self._by_spelling.get(name)
        return self._by_key.get(self.identity.key(name)) if person is None else person

    def name_of(self, name: str) -> str:
        """What the case calls someone, whether or not a file has them."""
        person = self.find(name)
        return self.identity.name_for(name) if person is None else self.names[person]

    def merges_among(self, aliases: Pairs) -> Pairs:
        """The aliases that concern someone in the files, each with the person that it ends at."""
        people = {name: self.find(name) for name, _ in aliases}
        ends = {name: self.names[person] for name, person in people.items() if person is not None}
        own_key = self.identity.own_key
        return tuple((name, end) for name, end in ends.items() if own_key(name) != own_key(end))

    def _best_name(self, spellings: list[str], uses: Mapping[str, int]) -> str:
        """The international number, the bare mail address, or the spelling that is used most."""
        phone = self.identity.phone(spellings[0])
        if phone and (phone.is_sure or len(spellings) > 1):
            return phone.number
        if len(spellings) == 1:
            return spellings[0]
        best = min(spellings, key=lambda name: (-uses[name], not name.istitle(), len(name), name))
        mail = mail_address(best)
        # The bare address may be the name of someone else, whom a graph file keeps apart.
        return mail[0] if mail and (mail[0] in spellings or mail[0] not in uses) else best

    def _display_names(self) -> dict[str, str]:
        """Where a mail address lost its display name in a merge, that becomes its label."""
        labels = {}
        for name, spellings in zip(self.names, self.spellings, strict=True):
            if len(spellings) > 1 and "@" in name:
                shown = [mail[1] for mail in map(mail_address, spellings) if mail and mail[1] and "@" not in mail[1]]
                if shown:
                    labels[name] = tidy(min(shown))
        return labels

    def _joined(self, tables: Iterable[Mapping[str, str]], separator: str) -> dict[str, str]:
        """One value for each person. Values that disagree are all kept."""
        values = defaultdict(set)
        for table in tables:
            for name, value in table.items():
                values[self.name_of(name)].update(value.split(CONFLICT))
        return {name: separator.join(sorted(found)) for name, found in values.items()}


def kept_apart(files: Sequence[RecordFile]) -> set[str]:
    """The names that differ only in spelling, but that a file declares to be different people."""
    apart: set[str] = set()
    for file in files:
        if file.keeps_spellings:
            alike = defaultdict(list)
            for name in file.people:
                alike[spelling_key(name)].append(name)
            apart.update(name for names in alike.values() if len(names) > 1 for name in names)
    return apart

"""Edits to a case's groups and marks.

Pages speak of people by their merged names, while the store keeps names as they were entered. `person` turns an
entered name into a merged one, so that an edit reaches every entry of the people it is about, and no other.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from linkgap.cases.activity import Deed, listed
from linkgap.cases.contents import Stored
from linkgap.cases.revising import Edit
from linkgap.model.marks import Mark, can_stand_together
from linkgap.model.network import Network
from linkgap.model.wording import count, number, quote
from linkgap.records.following import Followed


def move_people(stored: Stored, moves: Mapping[str, str], person: Callable[[str], str]) -> Edit:
    """Give people a new group, or none for a blank. This also ends a clash between their merged names."""
    entered, applied = stored.contents.groups, stored.followed.groups
    has_entry = {person(name) for name in entered}
    wanted = {person(name): label for name, label in moves.items()}
    changes = {name: label for name, label in wanted.items() if label != applied.get(name)}
    changes = {name: label for name, label in changes.items() if label or name in has_entry}
    if not changes:
        return Edit(stored.contents)
    groups = {name: label for name, label in entered.items() if person(name) not in changes}
    groups |= {name: label for name, label in changes.items() if label}
    contents = replace(stored.contents, groups=groups, groups_from=stored.contents.groups_from if groups else None)
    detail = listed(
        f"{quote(name)} from {applied.get(name, 'no group')} to {label or 'no group'}"
        for name, label in changes.items()
    )
    return Edit(contents, (Deed("groups", f"Changed the group of {count(len(changes), 'person', 'people')}", detail),))


def change_marks(stored: Stored, add: Sequence[Mark], remove: Sequence[Mark], person: Callable[[str], str]) -> Edit:
    def pair(mark: Mark) -> frozenset[str]:
        return frozenset((person(mark.source), person(mark.target)))

    by_pair: dict[frozenset[str], list[Mark]] = {}
    for mark in stored.contents.marks:
        by_pair.setdefault(pair(mark), []).append(mark)
    for new in add:
        agreeing = [old for old in by_pair.get(pair(new), []) if can_stand_together(old.kind, new.kind)]
        by_pair[pair(new)] = [*agreeing, new]
    for gone in remove:
        by_pair[pair(gone)] = [old for old in by_pair.get(pair(gone), []) if old.kind != gone.kind]
    marks = tuple(mark for marks_of_pair in by_pair.values() for mark in marks_of_pair)

    deeds = (*_deed("Removed", stored.contents.marks, marks), *_deed("Added", marks, stored.contents.marks))
    return Edit(replace(stored.contents, marks=marks) if deeds else stored.contents, deeds)


def hold_back_lone_keeps(followed: Followed, network: Network) -> Followed:
    """A `keep` on a link that was only confirmed has to wait once that confirmation is taken off."""
    lone = {mark.pair for mark in followed.marks if mark.kind == "keep"}
    lone -= {mark.pair for mark in followed.marks if mark.kind == "confirmed"}
    if lone:
        lone -= {frozenset(link[:2]) for link in network.links()}
    return replace(
        followed,
        marks=tuple(mark for mark in followed.marks if mark.pair not in lone),
        waiting_marks=tuple(mark for mark in followed.marks if mark.pair in lone),
    )


def _deed(verb: str, marks: Sequence[Mark], except_for: Sequence[Mark]) -> list[Deed]:
    unchanged = set(except_for)
    changed = [_describe(mark) for mark in marks if mark not in unchanged]
    return [Deed("marks", f"{verb} {count(len(changed), 'mark')}", listed(changed))] if changed else []


def _describe(mark: Mark) -> str:
    weight = f", weight {number(mark.weight)}" if mark.weight else ""
    return f"{quote(mark.source)} and {quote(mark.target)}: {mark.kind}{weight}"

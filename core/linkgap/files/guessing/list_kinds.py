"""Telling a list of links from lists of contacts, of events and of people."""

import re
from itertools import permutations

from linkgap.files.guessing import link_columns
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.evidence import Pair, named_as_ends
from linkgap.files.guessing.layout import Confidence, Layout, are_events
from linkgap.files.guessing.table import Table
from linkgap.files.guessing.weight_columns import guess_weight
from linkgap.files.options import ChoiceNeeded, Shape
from linkgap.files.text.headings import are_twins, name_two_ends

_LISTED = frozenset({"person", "target"})


def other_list(links: Layout, told: Shape | None, source: Column | None, target: Column | None) -> Layout | None:
    """The list as something other than links, if it was said to be or clearly is."""
    table, first, second = links.table, links.source, links.target
    assert first and second
    columns, named = table.used_columns, named_as_ends(first, second)
    people = sorted([first, second, *link_columns.more_people(table, (first, second))], key=lambda column: column.index)
    if ragged := _is_ragged(table):
        people = [column for column in table.columns if column.filled]
    several = len(people) > 2 and (ragged or _are_numbered(people))
    if told in ("contact-lists", "event-rows") or (told is None and several):
        return _rows_of_people(table, people if len(people) > 2 else columns, told, source)
    if (
        told is None
        and not name_two_ends(first.heading, second.heading)
        and (layout := _people_in_one_cell(table, (first, second)))
    ):
        return layout
    if told is None and named:
        owner = _owner(table, [first, second]) if _are_numbered([first, second]) else None
        return Layout("contact-lists", table, source=owner, lists=(first, second)) if owner else None

    person = source or next((column for column in columns if _names_people(column) and column is not target), None)
    event = target or next((column for column in columns if _names_events(column) and column is not person), None)
    if told == "event-list":
        event = event or (first if person is None and _are_codes_beside_names(first, second) else None)
        person = person or (second if event is first else first)
        return Layout("event-list", table, source=person, target=event or (first if person is second else second))
    both_people = first.headed_as_people and second.headed_as_people and first.form == second.form
    if (first.overlap(second) and not first.numeric) or (both_people and not first.unique):
        return None
    # A table of people begins with them, and has no column like theirs in front.
    if (event not in (None, first, second) or person is second) and _written_alike(first, second):
        return None
    if _describes_people(table, person or columns[0], loosely=not first.overlap(second)):
        return Layout("people", table, Confidence.NONE)
    if event and (person or not first.overlap(second)) and not (person and "target" in first.roles | second.roles):
        person = person or (second if event is first else first)
        return Layout("event-list", table, Confidence.LOW if person.unique else Confidence.FAIR, person, event)
    if not (source or target) and any(_are_codes_beside_names(*pair) for pair in permutations((first, second))):
        raise ChoiceNeeded(
            f"{table.sheet.place}: nobody is in both {first.mention} and {second.mention}. What does a row hold?",
            "shape",
            {"event-list": "a person and an event", "links": "two people"},
        )
    return None


def _written_alike(first: Column, second: Column) -> bool:
    """Whether both hold the same kind of phone numbers or codes, or numbers that are largely the same."""
    if first.pattern != second.pattern or first.is_detail or second.is_detail:
        return False
    return first.overlap(second) > 0.5 if first.form == "number" else first.pattern not in ("Aa", "a", "full name")


def _are_codes_beside_names(codes: Column, names: Column) -> bool:
    """Whether, under unknown headings or none, one column has names and the other M1 and M2, shared among them."""
    patterns = {re.sub(r"\d+", "#", key) for key in codes.keys}
    coded = len(patterns) == 1 < len(codes.keys) and not codes.unique and not codes.dated and not codes.numeric
    return coded and not codes.roles and not names.unique and not any(re.search(r"\d", key) for key in names.keys)


def _people_in_one_cell(table: Table, pair: Pair) -> Layout | None:
    listed = next((column for column in pair if column.roles & _LISTED and _lists_several(column)), None)
    if listed is None or guess_weight(table, pair):
        return None
    other = pair[listed is pair[0]]
    if "target" in listed.roles and not _names_events(other):
        return Layout("contact-lists", table, Confidence.FAIR, other, lists=(listed,))
    return Layout("event-rows", table, Confidence.FAIR, lists=(listed,))


def _is_ragged(table: Table) -> bool:
    """Whether rows without a header run on with more and more names."""
    lengths, columns = {len(row) for row in table.body}, table.used_columns
    alike = all(column.numeric == columns[1].numeric and not column.dated for column in columns[1:4])
    known = {key for column in columns[:2] for key in column.keys}
    familiar = len(columns) > 3 and all(column.keys & known for column in columns[2:4])
    if len(columns) == 3:
        # Three cells are otherwise a link with its weight or its kind.
        return not table.headings and len(lengths) > 1 and not columns[2].numeric and columns[2].keys <= known
    return not table.headings and alike and (len(lengths) > 2 or (len(lengths) > 1 and familiar)) and max(lengths) > 3


def _describes_people(table: Table, key: Column, *, loosely: bool) -> bool:
    """Whether each row is one person, followed by what is known of them."""
    telling = {"group", "class", "trait", "label", *(["detail"] if loosely else [])}
    others = [column for column in table.used_columns if column is not key]
    linked = any(
        "target" in column.roles or ("person" in column.roles and 0 < column.overlap(key) < 1) for column in others
    )
    if not table.headings or not key.unique or linked:
        return False
    return bool(key.roles & {"person", "id"} or not key.heading) and any(column.roles & telling for column in others)


def _are_numbered(columns: list[Column]) -> bool:
    """Whether the last columns are headed like Friend 1 and Friend 2."""
    return are_twins(columns[-2].heading, columns[-1].heading)


def _owner(table: Table, lists: list[Column]) -> Column | None:
    """A column before the lists that holds the person whose contacts they are."""
    names = {key for column in lists for key in column.keys}
    for column in table.used_columns:
        if column.index < lists[0].index and "source" in column.roles and column.headed_as_people and len(lists) > 2:
            return column
        if column.index < lists[0].index and column.unique and 2 * len(column.keys & names) >= len(column.keys):
            return column if column.headed_as_people or _names_people(column) or not column.numeric else None
    return None


def _rows_of_people(table: Table, people: list[Column], told: Shape | None, source: Column | None) -> Layout:
    first, rest = people[0], people[1:]
    owner = source or (_owner(table, people) if are_twins(first.heading, people[-1].heading) else first)
    if told == "contact-lists" or (
        told is None and owner and (owner.unique or table.headings) and not _names_events(owner)
    ):
        owner = owner or first
        return Layout("contact-lists", table, Confidence.FAIR, owner, lists=tuple(c for c in people if c is not owner))
    if told is None and not table.headings and not _names_events(first):
        raise ChoiceNeeded(
            f"{table.sheet.place} has rows of different lengths. What does a row hold?",
            "shape",
            {
                "contact-lists": "a person, then their contacts",
                "event-rows": "people who were together",
                "links": "one link, then other details",
            },
        )
    named = [column for column in people if _names_people(column)] if table.headings else []
    lists = named or (rest if _names_events(first) and rest else people)
    return Layout("event-rows", table, Confidence.FAIR, lists=tuple(c for c in lists if not c.dated))


def _names_people(column: Column) -> bool:
    return "person" in column.roles and not _names_events(column) and not column.roles & {"detail", "trait", "amount"}


def _names_events(column: Column) -> bool:
    if column.roles & {"event", "group"}:
        return not column.roles & {"detail", "amount"} and not (
            "address" in column.heading.lower() and column.holds_contacts
        )
    return not column.roles and not column.dated and are_events(column.keys)


def _lists_several(column: Column) -> bool:
    """Whether cells hold several names. One comma alone may part a surname from a first name."""
    return (
        3 * sum(";" in cell or "|" in cell or cell.count(",") > 1 for cell in column.filled) >= len(column.filled) > 0
    )

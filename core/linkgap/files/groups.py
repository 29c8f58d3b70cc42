"""The believed groups: from a table, a Pajek partition, an attribute of the network, or Python values."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations
from typing import Any

from linkgap.files.building import people as people_tables
from linkgap.files.building.people import CONFLICT, People, admit, with_notes
from linkgap.files.formats.detect import is_file_like, open_source
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.header import find_table
from linkgap.files.guessing.matrices import is_nothing
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.cells import text_of
from linkgap.files.text.directory import Directory
from linkgap.files.text.headings import roles, words_of
from linkgap.files.text.name_lists import split_names
from linkgap.files.text.names import FILE_ID, NOBODY, Roster, fold, skeleton, tidy
from linkgap.files.text.numbers import TICKS
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import capitalise, count, listing, quote, quote_group

Membership = list[tuple[str, str]]
"""Names as written, each with a group that may be blank."""

_GUESS = ReadOptions()
_LOOK_UNKNOWN = frozenset({"unknown", "?", "-", "na", "n/a", "nan", "null", "unassigned"})


def read_groups(source: Any, network: Network, options: ReadOptions = _GUESS) -> tuple[Network, dict[str, str]]:
    """Return the network, with notes and with people who are only in the table, and each known person's group."""
    directory = None
    if isinstance(source, str) and not os.path.exists(source) and (attribute := _attribute(source, network)):  # noqa: PTH110
        values = network.attributes[attribute].items()
        members = [(name, group) for name, value in values for group in value.split(CONFLICT)]
    elif is_file_like(source):
        network, members, directory = _from_file(source, network, options)
    else:
        members = _from_python(source)
    if not members:
        raise InputError("The groups are empty. Give each person's name with their group.")
    if isinstance(source, str) or is_file_like(source):
        _check_one_group_a_cell(members, options)
        network, members = _without_stand_ins(network, members, options)
    cells = [name for name, _ in members]
    directory = directory or Directory.best_for(network, [cells], options.keep_spellings)
    if not directory.hits(cells):
        raise people_tables.names_nobody("The groups", cells, network)
    linked = network.index
    network, names = admit(cells, directory, network, options)
    network, groups = _settle(network, names, [group for _, group in members], options)
    if not any(name in linked for name in groups):
        raise InputError("The groups are blank for everybody in the network. Fill in some, or choose another column.")
    return network, groups


def _check_one_group_a_cell(members: Membership, options: ReadOptions) -> None:
    """North|South would otherwise be a third group."""
    cells = {group: name for name, group in members}
    known = set(map(fold, cells))
    for cell, name in cells.items() if options.several_names != "keep" else ():
        for marks, enough in ((";|\n", any), (",/+&", all)):
            groups = split_names(cell, marks)
            if len(groups) > 1 and enough(fold(group) in known for group in groups):
                raise InputError(
                    f"A person can be in only one group, but {quote(tidy(name))} has two groups or more in one cell: "
                    f"{listing(map(quote_group, groups))}. Keep one, or leave the cell blank."
                )


def _without_stand_ins(network: Network, members: Membership, options: ReadOptions) -> tuple[Network, Membership]:
    """Read a group such as NA or Unknown as a blank. Among codes such as EU and AS, NA is one of them."""
    groups = {tidy(group) for _, group in members} - {""}
    unknown = {group for group in groups if group.casefold() in _LOOK_UNKNOWN}
    if all(group.isupper() and len(group) <= len("NA") for group in groups - unknown):
        unknown.discard("NA")
    if not unknown or options.keep_stand_ins:
        return network, members
    note = f"{capitalise(listing(map(quote_group, sorted(unknown))))} was read as a blank: the group is unknown."
    return with_notes(network, [note]), [(name, "" if tidy(group) in unknown else group) for name, group in members]


def likely_groups(network: Network) -> str | None:
    """The attribute that is most likely to hold the groups: one headed so, or the only one whose values repeat."""
    repeating = [key for key, values in network.attributes.items() if len(set(values.values())) < len(values)]
    headed = [key for key in repeating if "group" in roles(key)]
    plain = [key for key in repeating if not roles(key) & {"detail", "trait"}]
    return headed[0] if headed else plain[0] if len(plain) == 1 else None


def _attribute(wanted: str, network: Network) -> str | None:
    if wanted in network.attributes:
        return wanted
    found = next((key for key in network.attributes if fold(key) == fold(wanted)), None)
    if found is None and network.attributes and not set(wanted) & set("./\\"):
        raise InputError(
            f"{wanted} is neither a file nor an attribute of the network. "
            f"Its attributes are {listing(map(quote, network.attributes), most=12)}."
        )
    return found


def _from_python(source: Any) -> Membership:
    """Name → group, group → names, sets of names as networkx gives them, or (name, group) pairs."""
    several = set | frozenset | list | tuple
    if hasattr(source, "items"):
        items = list(source.items())
        if items and all(isinstance(value, several) for _, value in items):
            return [(text_of(name), text_of(group)) for group, names in items for name in names]
        members = [(text_of(name), "" if str(group) == "<NA>" else text_of(group)) for name, group in items]
    else:
        parts: list[Any] = list(source) if isinstance(source, Iterable) else [None]
        if not all(isinstance(part, Iterable) and not isinstance(part, str) for part in parts):
            raise InputError("The groups cannot be read. Give a file, a mapping of names to groups, or sets of names.")
        members = [(text_of(name), str(number)) for number, part in enumerate(parts, 1) for name in part]
    if not all(tidy(name) for name, _ in members):
        raise InputError("The groups include a blank name. Remove it.")
    return members


def _from_file(source: Any, network: Network, options: ReadOptions) -> tuple[Network, Membership, Directory | None]:
    opened = open_source(source, options, secondary=True)
    sheets = people_tables.sheets_of(opened, network)
    people = people_tables.find_people_sheet(sheets, network, options)
    if people is None:
        raise people_tables.names_nobody(f"The groups in {opened.name}", [], network)
    report, place = Report(), people.table.sheet.place
    if not people.table.body:
        raise InputError(f"{place} has a header but no rows. Put one person and their group in each row.")
    members: Membership = []
    if options.group_column is None:
        members = _from_lists(people, report) or _from_cells(people, report) or _from_ticks(people, report)
    directory, how = None, "The group table was read as lists of members."
    if not members:
        if not people.hits:
            raise people_tables.names_nobody(f"The groups in {opened.name}", people.names.filled, network)
        column, directory = _group_column(people, options), people.directory
        members = [(name, row[column.index]) for _, name, row in people_tables.read_rows(people, report)]
        how = f"The groups are from {column.mention}, matched by the names in {people.names.mention}."
    notes = [*opened.notes, how, *(f"In the group table: {note[0].lower()}{note[1:]}" for note in report.notes())]
    return with_notes(network, notes), members, directory


def _group_column(people: People, options: ReadOptions) -> Column:
    if options.group_column is not None:
        return people.table.column(options.group_column)
    columns = [column for column in people.details if column.title != FILE_ID or len(people.details) == 1]
    if not columns:
        raise InputError(f"{people.table.sheet.place} has names but no groups. Add a column with each person's group.")
    headed = [column for column in columns if "group" in column.roles and not column.roles & {"detail", "amount"}]
    repeating = [column for column in columns if len(column.keys) < len(column.filled)]
    for likely in (
        columns,
        [column for column in headed if column.heading.casefold() == "group"],
        headed,
        [column for column in repeating if "class" in column.roles] if not headed else [],
        repeating,
        [column for column in repeating if not column.roles & {"detail", "trait", "amount", "label"}],
    ):
        if len(likely) == 1:
            return likely[0]
    answers = {
        column.heading or column.index + 1: listing(map(quote, dict.fromkeys(column.filled)), most=3)
        for column in (headed if len(headed) > 1 else repeating or columns)
    }
    raise ChoiceNeeded(f"{people.table.sheet.place}: which column holds the groups?", "group_column", answers)


def _from_lists(people: People, report: Report) -> Membership:
    """A table with one column, or one row, for each group; empty if it is not that."""
    sheet, known = people.table.sheet, people.directory.hits
    top = find_table(sheet, people.table.header_row or people.table.first_row)
    listed = [column for column in top.used_columns if 2 * known(column.filled) > len(column.filled)]
    cells = [cell for column in listed for cell in column.filled]
    if (
        len(listed) < 2
        or len(set(cells)) < 0.9 * len(cells)
        or any(column.roles & {"person", "id"} for column in listed)
    ):
        return []
    if not known(top.headings) and len(listed) == len(top.used_columns):
        rows = [row for _, row in top.rows(report, ragged=True)]
        return [(row[c.index], c.title) for row in rows for c in listed if tidy(row[c.index])]
    if len(listed) == len(top.used_columns) and len(listed) < 3:
        return []
    titled = listed[0] is not top.used_columns[0]
    start, numbered = listed[0].index, people.table.rows(report, ragged=True)
    return [
        (cell, row[start - 1] if titled else str(number))
        for number, row in numbered
        for cell in row[start:]
        if tidy(cell)
    ]


def _from_cells(people: People, report: Report) -> Membership:
    """A table with a row for each group and all its members in one cell; empty if it is not that."""
    table = people.table
    for groups, lists in permutations(table.used_columns) if len(table.used_columns) == 2 else ():
        names = [name for cell in lists.filled for name in lists.split(cell) if name]
        listed = len(names) > len(lists.filled) and groups.unique and lists.roles != {"group"}
        if listed and people.directory.hits(names) > people.hits:
            rows = table.rows(report)
            return [(name, row[groups.index]) for _, row in rows for name in lists.split(row[lists.index]) if name]
    return []


def _from_ticks(people: People, report: Report) -> Membership:
    """A table with a column for each group and a tick for each person; empty if it is not that."""
    columns = people.details
    ticks = [[cell for cell in row if not is_nothing(cell)] for row in zip(*(c.cells for c in columns), strict=True)]
    marks = {cell.casefold() for row in ticks for cell in row}
    one_each = all(len(row) < 2 for row in ticks) and sum(map(len, ticks)) > 0.7 * len(ticks)
    # Under the plain heading Group, 0 and 1 are two groups.
    named = all(c.heading and not (len(words_of(c.heading)) == 1 and "group" in c.roles) for c in columns)
    if not (len(columns) > 1 and named and one_each and len(marks) == 1 and marks <= TICKS | {"1", "1.0"}):
        return []
    return [
        (name, "" if is_nothing(row[column.index]) else column.heading)
        for _, name, row in people_tables.read_rows(people, report)
        for column in columns
    ]


def _settle(
    network: Network, names: Sequence[str | None], cells: Sequence[str], options: ReadOptions
) -> tuple[Network, dict[str, str]]:
    """Give each group one spelling and each person one group."""
    roster = Roster(options.keep_spellings)
    numbers = roster.number(cells).tolist()
    labels, merged = roster.settle()
    found: Mapping[str, set[str]] = defaultdict(set)
    for name, number in zip(names, numbers, strict=True):
        if name is not None and number != NOBODY:
            found[name].add(labels[number])
    if torn := sorted(name for name, groups in found.items() if len(groups) > 1):
        cases = listing(f"{quote(name)} is in {listing(map(quote_group, sorted(found[name])))}" for name in torn)
        raise InputError(f"A person can be in only one group, but {cases}. Keep one group each, or leave it blank.")
    groups = {name: min(found[name]) for name in network.names if name in found}

    notes = [f"{capitalise(listing(map(quote_group, spellings)))} were read as one group." for spellings in merged[:10]]
    notes += [
        f"{capitalise(quote_group(label))} was read as a real group. Leave the cell blank where a group is unknown."
        for label in labels
        if label.casefold() in (*_LOOK_UNKNOWN, "none")
    ]
    alike: dict[str, list[str]] = defaultdict(list)
    for label in sorted(labels):
        alike[skeleton(label)].append(label)
    notes += [
        f"{capitalise(listing(map(quote_group, similar)))} look alike but were kept as different groups."
        for similar in alike.values()
        if len(similar) > 1
    ][:10]
    if unknown := [name for name in network.names if name not in groups]:
        notes.append(
            f"No group is known for {count(len(unknown), 'person', 'people')}: {listing(map(quote, unknown))}."
        )
    return with_notes(network, notes), groups

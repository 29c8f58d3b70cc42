"""A table with one row a person: its names, labels and attributes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from linkgap.files import limits
from linkgap.files import report as fates
from linkgap.files.formats.detect import Opened
from linkgap.files.formats.known import PARTITION
from linkgap.files.formats.sheets import Row, Sheet, sheet_of
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.evidence import named_as_ends
from linkgap.files.guessing.header import find_table
from linkgap.files.guessing.link_columns import guess_ends
from linkgap.files.guessing.table import Table, is_remark, locate
from linkgap.files.options import NONE, ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.directory import Directory, with_near_matches
from linkgap.files.text.headings import is_heading, roles, words_of
from linkgap.files.text.names import FILE_ID, Roster, may_be_missing, merged_note, tidy
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import count, listing, quote

CONFLICT = "\n"
"""Parts the values of an attribute that two rows disagree on. A tidied cell never holds it."""


@dataclass(frozen=True)
class People:
    """A table, and the column by which its rows are matched with a network's people."""

    table: Table
    names: Column
    directory: Directory
    keep_stand_ins: bool = False

    @property
    def hits(self) -> int:
        return self.directory.hits(_cells(self.names))

    @property
    def details(self) -> list[Column]:
        return [
            column for column in self.table.columns if column is not self.names and (column.filled or column.heading)
        ]


def _cells(column: Column) -> list[str]:
    return [cell.removesuffix(".0") for cell in column.filled] if column.floated else column.filled


def match_people(sheet: Sheet, network: Network, options: ReadOptions) -> People:
    table = find_table(sheet, options.people_header_row)
    people = _match_table(table, network, options)
    if options.people_header_row is None and sheet.header_row is None and people.hits:
        # The network knows its people, which is better evidence about the first row than its looks.
        heading, first = people.names.heading, table.body[0]
        known = not is_heading(heading) or heading not in people.names.filled
        if table.header_row and known and people.directory.hits([heading]) and sum(map(is_heading, table.headings)) < 2:
            return _match_table(Table(sheet, 0, table.header_row), network, options)
        others = {cell for row in table.body[1:] for cell in row}
        if not table.header_row and not people.directory.hits(first) and not others & set(first) and len(first) > 1:
            return _match_table(Table(sheet, table.first_row, table.first_row + 1), network, options)
    return people


def _match_table(table: Table, network: Network, options: ReadOptions) -> People:
    columns = table.used_columns or table.columns[:1]
    if not columns:
        raise InputError(f"{table.sheet.place} holds only comments. Put one person in each row.")
    if options.name_column is not None:
        columns = [table.column(options.name_column)]
    # A running number, or numbered groups, can match numbered people by chance.
    likely = [
        column
        for column in columns
        if not column.roles & {"group", "class", "detail", "trait"} or "person" in column.roles
    ]
    columns = likely or columns
    directory = Directory.best_for(network, [_cells(column) for column in columns], options.keep_spellings)

    def fit(column: Column) -> tuple[float, bool, bool]:
        named = bool(column.roles & {"person", "id", "label"})
        running = column.counts_rows and words_of(column.heading) in ((), ("no",), ("nr",)) and len(table.columns) > 2
        hits = directory.hits(_cells(column))
        return hits * (1.5 if named else 1), named, not (running and hits)

    return People(table, max(columns, key=fit), directory, options.keep_stand_ins)


def sheets_of(opened: Opened, network: Network) -> list[Sheet]:
    """A file's sheets. The nodes of a graph file make one too."""
    if opened.sheets or not opened.graphs:
        return opened.sheets
    nodes = opened.graphs[0].nodes
    keys = list(dict.fromkeys(key for data in nodes.values() for key in data))
    ids = _in_file_order(opened, network) if opened.format == PARTITION else list(nodes)
    rows = [
        [name, *(data.get(key, "") for key in keys)] for name, data in zip(ids, nodes.values(), strict=True) if name
    ]
    return [sheet_of(opened.name, [["node id", *keys], *rows], header_row=1)]


def _in_file_order(partition: Opened, network: Network) -> list[str]:
    """A Pajek partition names nobody: its values follow the numbers of the network's vertices."""
    numbers = {network.attributes.get(FILE_ID, {}).get(name, name).removeprefix("n"): name for name in network.names}
    size, start = len(partition.graphs[0].nodes), 0 if "0" in numbers else 1
    names = [numbers.get(str(number), "") for number in range(start, start + size)]
    if sum(map(bool, names)) < len(network.names) or (size != len(network.names) and not network.trimmed):
        raise InputError(
            f"{partition.name} has groups for vertices 1 to {size:,}, but the network's {len(network.names):,} people "
            "are not numbered so. Give the Pajek network that it belongs to, or a table of names and groups."
        )
    return names


def names_nobody(what: str, cells: Sequence[str], network: Network) -> InputError:
    theirs = f" They name {with_near_matches(list(dict.fromkeys(cells)), network.names, most=3)}." if cells else ""
    ours = listing(map(quote, network.names), most=3)
    return InputError(f"{what} name nobody in the network.{theirs} Spell the names as the links do: {ours}.")


def find_people_sheet(
    sheets: Sequence[Sheet], network: Network, options: ReadOptions, links: Sheet | None = None
) -> People | None:
    """The sheet that was asked for, or the one that best lists the network's people."""
    if options.people_sheet is not None and options.people_sheet != NONE:
        return match_people(sheets[locate(options.people_sheet, [s.name for s in sheets], "sheet")], network, options)
    if len(sheets) == 1:
        return match_people(sheets[0], network, options)
    found: list[tuple[bool, bool, int, int, Sheet]] = []
    guessing = replace(options, people_header_row=None, name_column=None)
    for sheet in sheets:
        people = match_people(sheet, network, guessing) if sheet.sample and sheet is not links else None
        if people and people.hits and people.details and not holds_links(people):
            grouped = any(column.roles & {"group"} for column in people.details)
            found.append((grouped, bool(roles(sheet.name) & {"person", "group"}), people.hits, -len(found), sheet))
    return match_people(max(found)[-1], network, options) if found else None


def holds_links(people: People) -> bool:
    """Whether the table is a list of links or a matrix, and so cannot describe people."""
    pair = guess_ends(people.table)
    if pair and named_as_ends(*pair) and people.names in pair:
        return True
    repeats = len(people.names.keys) < 0.7 * len(people.names.filled) - 1
    return repeats or people.directory.hits(people.table.headings) > max(1, len(people.table.headings) / 2)


def read_rows(people: People, report: Report) -> list[tuple[int, str, Row]]:
    """Each row that names someone, with its number and that name."""
    rows = []
    floated = [column for column in people.table.columns if column.floated]
    for number, row in people.table.rows(report, floated):
        name = row[people.names.index]
        alone = sum(bool(cell.strip()) for cell in row) == 1
        if not tidy(name):
            report.leave_out(fates.NO_NAME, [number])
        elif not people.keep_stand_ins and may_be_missing(name) and not people.directory.hits([name]):
            report.leave_out(fates.STAND_IN, [number])
        elif alone and is_remark(name) and not people.directory.hits([name]):
            report.leave_out(fates.REMARK, [number])
        else:
            rows.append((number, name, row))
            limits.check_people(len(rows) // 20)
    return rows


def admit(
    cells: Sequence[str], directory: Directory, network: Network, options: ReadOptions
) -> tuple[Network, list[str | None]]:
    """Find each cell's person. Names that the network lacks join it without links, unless it was trimmed."""
    found = [directory.find(cell) for cell in cells]
    cells = [cell if name else directory.canonical(cell) for cell, name in zip(cells, found, strict=True)]
    newcomers = Roster(options.keep_spellings)
    numbers = iter(newcomers.number([cell for cell, name in zip(cells, found, strict=True) if name is None]).tolist())
    strangers, merged = newcomers.settle()
    respelled = {
        (name, tidy(cell)) for cell, name in zip(cells, found, strict=True) if name and directory.respells(cell)
    }
    notes = [merged_note(merged + sorted(map(list, respelled))) + " Each is one person."] if merged or respelled else []
    names = [name or strangers[next(numbers)] for name in found]
    # A table that goes by labels may still give a few people by name.
    strangers = [name for name in strangers if name not in network.index]
    if set_aside := [name for name in strangers if network.is_set_aside(name)]:
        notes.append(f"In the table of people, but set aside and so left out: {listing(map(quote, set_aside))}.")
        strangers = [name for name in strangers if not network.is_set_aside(name)]
    if strangers and network.names:
        outcome = "left out, as only the largest connected part is kept" if network.trimmed else "kept without links"
        notes.append(
            f"{count(len(strangers), 'name is', 'names are')} in the table of people but in no link, and "
            f"{'was' if len(strangers) == 1 else 'were'} {outcome}: {with_near_matches(strangers, network.names)}."
        )
    if strangers and not network.trimmed:
        limits.check_people(len(network.names) + len(strangers))
        network = network.with_links(network.links(), strangers)
    return with_notes(network, notes), [name if name in network.index else None for name in names]


def with_notes(network: Network, notes: Sequence[str]) -> Network:
    return replace(network, notes=tuple(dict.fromkeys((*network.notes, *notes))))


def label_column(people: People, options: ReadOptions) -> Column | None:
    """The names to show, where the links use identifiers."""
    if options.label_column is not None:
        return None if options.label_column == NONE else people.table.column(options.label_column)
    for column in people.details:
        labelled = "label" in column.roles and column.roles <= {"label", "person"} and "label" not in people.names.roles
        if labelled and not column.numeric and len(column.keys) > 0.7 * len(column.filled):
            return column
    return None


def add_people(people: People, network: Network, options: ReadOptions) -> tuple[Network, Report]:
    """Give the network the table's people, labels and attributes."""
    report = Report()
    rows = read_rows(people, report)
    network, names = admit([name for _, name, _ in rows], people.directory, network, options)
    label = label_column(people, options)
    titles = Counter(column.title for column in people.details)
    labels, attributes, disputed = dict(network.labels), dict(network.attributes), set()
    for column in people.details:
        values: dict[str, dict[str, None]] = {}
        for name, (_, _, row) in zip(names, rows, strict=True):
            if name and (value := tidy(row[column.index])):
                values.setdefault(name, {})[value] = None
        disputed |= {name for name, found in values.items() if len(found) > 1}
        if column is label:
            labels |= {name: " / ".join(sorted(found)) for name, found in values.items() if list(found) != [name]}
        elif values:
            title = tidy(column.title) + (f" ({column.index + 1})" if titles[column.title] > 1 else "")
            attributes[title] = {name: CONFLICT.join(sorted(found)) for name, found in values.items()}
    seen: set[str | None] = set()
    for name, (number, _, _) in zip(names, rows, strict=True):
        if name in seen:
            report.merged.setdefault("the same person again", []).append(number)
        seen.add(name)
    report.read = len(seen)

    sheet = people.table.sheet
    notes = [
        f"{sheet.place if sheet.in_workbook else 'The table of people'} gave "
        f"{count(len(people.details) - bool(label), 'attribute')} of {count(len(seen), 'person', 'people')}"
        + (f", and labels in {quote(label.title)}." if label else "."),
        *(f"In the table of people: {note[0].lower()}{note[1:]}" for note in report.notes()),
    ]
    if disputed:
        notes.append(f"Rows of the table of people disagree about {listing(map(quote, sorted(disputed)))}.")
    return with_notes(replace(network, labels=labels, attributes=attributes), notes), report

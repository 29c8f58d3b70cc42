"""Guessing how a sheet is laid out."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum

from linkgap.files.options import NONE, ChoiceNeeded, ReadOptions, Shape
from linkgap.files.tables import ends as link_ends
from linkgap.files.tables import grids
from linkgap.files.tables.columns import Column, is_moment
from linkgap.files.tables.grids import Grid
from linkgap.files.tables.sheets import Sheet
from linkgap.files.tables.table import MOST_TITLE_ROWS, Table, find_table
from linkgap.files.vocabulary import are_twins, is_heading, roles
from linkgap.model.errors import InputError

GRID_SHAPES = ("matrix", "event-table", "event-table-transposed")
_LISTED = frozenset({"person", "target"})


class Confidence(IntEnum):
    """How sure it is that a sheet holds a network."""

    NONE = 0
    LOW = 1
    FAIR = 2
    HIGH = 3


@dataclass(frozen=True)
class Layout:
    shape: Shape
    table: Table
    confidence: Confidence = Confidence.HIGH
    source: Column | None = None
    """A link's first person; in the other lists, the column with one person a row."""
    target: Column | None = None
    """A link's second person, or the event."""
    weight: Column | None = None
    lists: tuple[Column, ...] = ()
    """The columns with a row's contacts, or with an event's people."""
    grid: Grid | None = None


def guess_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    """Fill in whatever the options leave open."""
    table = find_table(sheet, options.header_row)
    shape = options.shape
    if shape in GRID_SHAPES:
        grid = _grid_as_told(table, options)
        return Layout(shape, grid.table, grid=grid)
    if shape is None and options.source_column is None and options.target_column is None:
        if matrix := grids.find_matrix(sheet, options.header_row):
            return Layout("matrix", matrix.table, grid=matrix)
        if layout := _guess_other_grid(table, options):
            return layout
    if not table.body:
        raise InputError(f"{sheet.place} has a header but no rows. Put one link in each row below it.")
    return _list_layout(table, options)


def _grid_as_told(table: Table, options: ReadOptions) -> Grid:
    sheet = table.sheet
    grid = grids.find_matrix(sheet, options.header_row) if options.shape == "matrix" else None
    if grid is None and options.header_row == 0:
        readings = list(grids.partly_labelled_grids(sheet, sheet.sample[0][0], 0))
        grid = next((reading for reading in reversed(readings) if reading.label_column is not None), None)
        grid = grid or next(iter(readings), None)
    grid = grid or grids.labelled_grid(sheet, table.header_row or table.first_row)
    if grid is None or not grid.labels:
        raise InputError(f"{sheet.place} has no labelled rows and columns of numbers. Choose another shape or header.")
    return grid


def _guess_other_grid(table: Table, options: ReadOptions) -> Layout | None:
    """A grid whose columns are labelled unlike its rows: events, or the same people under other labels."""
    grid = grids.labelled_grid(table.sheet, table.header_row or table.first_row) if options.header_row != 0 else None
    if grid is None or len(grid.labels) < 2 or not grid.holds_marks or len(grid.row_keys) < 0.9 * len(grid.body):
        return None
    header = dict(table.sheet.sample[:MOST_TITLE_ROWS]).get(grid.table.header_row, [])
    corner, labels = header[grid.label_column or 0] if header else "", list(grid.labels.values())
    if _holds_links(table) or not (table.header_row or not corner or is_heading(corner)):
        return None
    if any(roles(label) & {"weight", "source", "target"} for label in labels if is_heading(label)):
        return None
    if grid.is_square and len(labels) > 2 and not _are_events(labels) and not _are_events(grid.row_keys):
        if grid.is_symmetric or (grid.has_empty_diagonal and all(re.fullmatch(r"[VX]?\d+", x) for x in labels)):
            return Layout("matrix", grid.table, grid=grid)
        if grid.has_empty_diagonal or not grid.is_binary:
            question = f"{table.sheet.place}: the columns are labelled unlike the rows. What are the columns?"
            raise ChoiceNeeded(question, "shape", grids.SQUARE_OR_EVENTS)
    details = any(
        roles(label) & {"detail", "trait", "group", "class", "person"} for label in labels
    ) and not _are_events(labels)
    transposed = _are_events(grid.row_keys) or ("event" in roles(corner) and "person" not in roles(corner))
    if (grid.is_binary and not (details and len(labels) < 4)) or (
        grid.sparseness >= 0.4 and len(labels) > 2 and (transposed or not details)
    ):
        shape: Shape = "event-table-transposed" if transposed and not _are_events(labels) else "event-table"
        return Layout(shape, grid.table, Confidence.FAIR, grid=grid)
    return None


def _are_events(labels: Iterable[str]) -> bool:
    found = [is_moment(label) or "event" in roles(label) for label in list(labels)[:200]]
    return 2 * sum(found) > len(found)


def _holds_links(table: Table) -> bool:
    """Whether two columns are headed as a link's ends, or hold the same names."""
    pair = link_ends.guess_ends(table)
    if pair is None or any(len(column.keys) <= 3 and all(map(grids.is_mark, column.keys)) for column in pair):
        return False
    return not _are_events(column.heading for column in pair) and (
        (link_ends.named_as_ends(*pair) and min(len(column.keys) for column in pair) > 1)
        or (pair[0].overlap(pair[1]) > 0.2 and not pair[0].numeric)
    )


def _list_layout(table: Table, options: ReadOptions) -> Layout:
    source, target = (None if at is None else table.column(at) for at in (options.source_column, options.target_column))
    weight = None if options.weight_column in (None, NONE) else table.column(options.weight_column)
    given = [column for column in (source, target) if column]
    if len({*given, *([weight] if weight else [])}) < len(given) + bool(weight):
        raise InputError("The same column is chosen twice. Choose a different one for each role.")
    pair = link_ends.guess_ends(table, given, [weight] if weight else [])
    if pair is None or options.shape == "people":
        if options.shape == "people" or (options.shape is None and roles(table.columns[0].heading) & {"person", "id"}):
            return Layout("people", table, Confidence.NONE)
        if options.shape != "event-rows":
            raise InputError(
                f"{table.sheet.place} has only one column, and a link needs two people. "
                "Put them in two columns, or choose the separator that parts them."
            )
        return Layout("event-rows", table, lists=tuple(table.used_columns))
    first, second = reversed(pair) if source is pair[1] or target is pair[0] else pair
    layout = Layout("links", table, _confidence(first, second), first, second)
    if options.shape != "links" and (options.shape or not (given or weight)):
        layout = _other_list(layout, options.shape, source, target) or layout
    if layout.shape == "links" and options.weight_column is None:
        weight = link_ends.guess_weight(table, pair)
    return replace(layout, weight=weight if layout.shape == "links" else None)


def _confidence(first: Column, second: Column) -> Confidence:
    named = link_ends.named_as_ends(first, second)
    if named or (first.overlap(second) > 0.2 and not first.unique and len(first.cells) > 3):
        return Confidence.HIGH
    return Confidence.FAIR if first.overlap(second) else Confidence.LOW


def _other_list(links: Layout, told: Shape | None, source: Column | None, target: Column | None) -> Layout | None:
    """The list as something other than links, if it was said to be or clearly is."""
    table, first, second = links.table, links.source, links.target
    assert first and second
    columns, named = table.used_columns, link_ends.named_as_ends(first, second)
    people = sorted([first, second, *link_ends.more_people(table, (first, second))], key=lambda column: column.index)
    if ragged := _is_ragged(table):
        people = [column for column in table.columns if column.filled]
    several = len(people) > 2 and (ragged or _are_numbered(people))
    if told in ("contact-lists", "event-rows") or (told is None and several):
        return _rows_of_people(table, people if len(people) > 2 else columns, told, source)
    if told is None and (layout := _people_in_one_cell(table, (first, second))):
        return layout
    if told is None and named:
        owner = _owner(table, [first, second]) if _are_numbered([first, second]) else None
        return Layout("contact-lists", table, source=owner, lists=(first, second)) if owner else None

    person = source or next((column for column in columns if _names_people(column) and column is not target), None)
    event = target or next((column for column in columns if _names_events(column) and column is not person), None)
    if told == "event-list":
        person = person or (second if event is first else first)
        return Layout("event-list", table, source=person, target=event or (first if person is second else second))
    if first.overlap(second) and not first.numeric:
        return None
    if _describes_people(table, person or columns[0], loosely=not first.overlap(second)):
        return Layout("people", table, Confidence.NONE)
    if event and (person or not first.overlap(second)) and not (person and "target" in first.roles | second.roles):
        person = person or (second if event is first else first)
        return Layout("event-list", table, Confidence.LOW if person.unique else Confidence.FAIR, person, event)
    return None


def _people_in_one_cell(table: Table, pair: link_ends.Pair) -> Layout | None:
    listed = next((column for column in pair if column.roles & _LISTED and _lists_several(column)), None)
    if listed is None or link_ends.guess_weight(table, pair):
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
    return not table.headings and alike and (len(lengths) > 2 or (len(lengths) > 1 and familiar)) and max(lengths) > 3


def _describes_people(table: Table, key: Column, *, loosely: bool) -> bool:
    """Whether each row is one person, followed by what is known of them."""
    telling = {"group", "class", "trait", "label", *(["detail"] if loosely else [])}
    others = [column for column in table.used_columns if column is not key]
    if not table.headings or not key.unique or any("target" in column.roles for column in others):
        return False
    return bool(key.roles & {"person", "id"} or not key.heading) and any(column.roles & telling for column in others)


def _are_numbered(columns: list[Column]) -> bool:
    """Whether the last columns are headed like Friend 1 and Friend 2."""
    return are_twins(columns[-2].heading, columns[-1].heading)


def _owner(table: Table, lists: list[Column]) -> Column | None:
    """A column before the lists that holds the person whose contacts they are."""
    names = {key for column in lists for key in column.keys}
    for column in table.used_columns:
        if column.index < lists[0].index and column.unique and 2 * len(column.keys & names) >= len(column.keys):
            return column if _names_people(column) or not column.numeric else None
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
        return not column.roles & {"detail", "amount"}
    return not column.heading and not column.dated and _are_events(column.keys)


def _lists_several(column: Column) -> bool:
    """Whether cells hold several names. One comma alone may part a surname from a first name."""
    return (
        3 * sum(";" in cell or "|" in cell or cell.count(",") > 1 for cell in column.filled) >= len(column.filled) > 0
    )

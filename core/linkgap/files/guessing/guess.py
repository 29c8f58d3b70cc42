"""Guessing how a sheet is laid out: a matrix first, then other grids, then the lists."""

import re
from dataclasses import replace
from itertools import combinations

from linkgap.files.formats.sheets import Sheet
from linkgap.files.guessing import link_columns, link_lists, matrices
from linkgap.files.guessing.columns import Column, is_value
from linkgap.files.guessing.evidence import NEARLY_ALL, SOME_OVERLAP, Evidence, named_as_ends
from linkgap.files.guessing.header import find_table
from linkgap.files.guessing.layout import Confidence, Layout, are_events
from linkgap.files.guessing.link_columns import Ends
from linkgap.files.guessing.list_kinds import other_list
from linkgap.files.guessing.matrices import Crosstab
from linkgap.files.guessing.table import Table
from linkgap.files.guessing.weight_columns import guess_weights
from linkgap.files.options import NONE, ChoiceNeeded, ReadOptions, Shape
from linkgap.files.text.headings import is_heading, name_part, roles
from linkgap.files.text.names import is_rounded
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

GRID_SHAPES = ("matrix", "event-table", "event-table-transposed")
_ABOUT_PEOPLE = frozenset({"detail", "trait", "group", "class", "person"})
_ABOUT_LINKS = frozenset({"weight", "money", "ledger", "source", "target"})
# R heads the columns of a matrix V1, V2 or X1, X2.
_R_HEADING = re.compile(r"[VX]?\d+")
# So few columns of 0 and 1, under headings such as Sex, describe people.
_MOST_FLAGS = 3
# A tick, a cross and a question mark.
_MOST_MARKS = 3


def guess_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    """Fill in whatever the options leave open."""
    table = find_table(sheet, options.header_row)
    shape = options.shape
    if shape in GRID_SHAPES:
        grid = _grid_as_told(table, options)
        return Layout(shape, grid.table, grid=grid)
    if shape is None and options.source_column is None and options.target_column is None and not _is_headed_list(table):
        if matrix := matrices.find_matrix(sheet, options.header_row):
            return Layout("matrix", matrix.table, grid=matrix)
        if layout := _guess_other_grid(table, options):
            return layout
    if not table.body:
        raise InputError(f"{sheet.place} has a header but no rows. Put one link in each row below it.")
    return _list_layout(table, options)


def _is_headed_list(table: Table) -> bool:
    """Whether full columns are headed Caller and Called or the like, which spares the search for a grid."""
    headings = set(table.headings)
    if any(len(row) > len(table.headings) or not headings.isdisjoint(filter(None, row[:2])) for row in table.body):
        return False
    named = [column for column in table.used_columns if column.roles and column.form != "number" and not column.dated]
    named = [column for column in named if 2 * len(column.filled) > len(column.cells) and len(column.filled[0]) > 1]
    return any(named_as_ends(*pair) and not pair[0].is_detail for pair in combinations(named, 2))


def _grid_as_told(table: Table, options: ReadOptions) -> Crosstab:
    sheet = table.sheet
    grid = matrices.find_matrix(sheet, options.header_row) if options.shape == "matrix" else None
    if grid is None and options.header_row == 0:
        readings = list(matrices.partly_labelled_grids(sheet, sheet.sample[0][0], 0))
        grid = next((reading for reading in reversed(readings) if reading.label_column is not None), None)
        grid = grid or next(iter(readings), None)
    grid = grid or matrices.labelled_grid(sheet, table.header_row or table.first_row)
    if grid is None or not grid.labels:
        raise InputError(f"{sheet.place} has no labelled rows and columns of numbers. Choose another shape or header.")
    return grid


def _guess_other_grid(table: Table, options: ReadOptions) -> Layout | None:
    """A grid whose columns are labelled unlike its rows: events, or the same people under other labels."""
    grid = matrices.labelled_grid(table.sheet, table.header_row or table.first_row) if options.header_row != 0 else None
    if grid is None or not _is_grid(grid, table):
        return None
    labels = list(grid.labels.values())
    events_across, events_down = are_events(labels), are_events(grid.row_keys)
    if grid.is_square and len(labels) > 2 and not events_across and not events_down:
        if grid.is_symmetric or (grid.has_empty_diagonal and all(map(_R_HEADING.fullmatch, labels))):
            return Layout("matrix", grid.table, grid=grid)
        if grid.has_empty_diagonal or not grid.is_binary:
            question = f"{table.sheet.place}: the columns are labelled unlike the rows. What are the columns?"
            raise ChoiceNeeded(question, "shape", matrices.SQUARE_OR_EVENTS)
    transposed = events_down or roles(grid.corner) & {"event", "person"} == {"event"}
    traits = 0 if events_across else sum(bool(roles(label) & _ABOUT_PEOPLE) for label in labels)
    few_flags = len(labels) <= _MOST_FLAGS and 2 * traits >= len(labels)
    sparse = grid.sparseness >= matrices.SPARSE and len(labels) > 2
    if (grid.is_binary and not few_flags) or (sparse and (transposed or not traits)):
        shape: Shape = "event-table-transposed" if transposed and not events_across else "event-table"
        return Layout(shape, grid.table, Confidence.FAIR, grid=grid)
    return None


def _is_grid(grid: Crosstab, table: Table) -> bool:
    """Whether the cells are the data, as opposed to flags or amounts in a list."""
    labels = list(grid.labels.values())
    if len(labels) < 2 or not grid.holds_marks or len(grid.row_keys) < NEARLY_ALL * len(grid.body):
        return False
    mostly_other_columns = 2 * len(labels) < len(grid.header) - 1
    if mostly_other_columns or _holds_links(table):
        return False
    numbered = Column(0, "", labels).counts_rows and not is_value(grid.corner)
    headed = bool(table.header_row) or not grid.corner or is_heading(grid.corner) or numbered
    return headed and not any(roles(label) & _ABOUT_LINKS for label in labels if is_heading(label))


def _holds_links(table: Table) -> bool:
    """Whether two columns are headed as a link's ends, or hold the same names."""
    pair = link_columns.guess_ends(table)
    if pair is None or any(map(_holds_ticks, pair)):
        return False
    first, second = pair
    if are_events(column.heading for column in pair):
        return False
    if named_as_ends(first, second):
        return min(len(first.keys), len(second.keys)) > 1
    full = not any(map(matrices.is_nothing, [*first.cells, *second.cells]))
    return first.overlap(second) > SOME_OVERLAP and (not first.numeric or (full and first.index == 0))


def _holds_ticks(column: Column) -> bool:
    return len(column.keys) <= _MOST_MARKS and all(map(matrices.is_mark, column.keys))


def _list_layout(table: Table, options: ReadOptions) -> Layout:
    source, target = (None if at is None else table.column(at) for at in (options.source_column, options.target_column))
    weights = () if options.weight_column in (None, NONE) else table.several_columns(options.weight_column)
    given = [column for column in (source, target) if column]
    if source and source is target and (layout := link_lists.link_in_one_cell(table, given)):
        return _with_weights(layout, weights, options)
    if len({*given, *weights}) < len(given) + len(weights):
        raise InputError("The same column is chosen twice. Choose a different one for each role.")
    if options.shape == "people":
        return Layout("people", table, Confidence.NONE)

    ends = link_columns.weigh_ends(table, given, weights)
    layout = _without_two_ends(table, ends, source, target, options) or _with_two_ends(
        table, ends, source, target, options
    )
    if layout.shape != "people" and not given:
        _check_whole_names(layout)
    _check_not_rounded(layout, options)
    layout = link_lists.with_blanks_settled(layout, options)
    if layout.shape != "links":
        return layout
    return _with_weights(link_lists.with_further_columns(layout, options), weights, options)


def _without_two_ends(
    table: Table, ends: Ends | None, source: Column | None, target: Column | None, options: ReadOptions
) -> Layout | None:
    """A list of links that has one column of people: both in one cell, or only the other party of a log."""
    if options.shape not in (None, "links") or source:
        return None
    weak = ends is None or ends.evidence < Evidence.SHARED_PEOPLE
    if weak and not target and (layout := link_lists.link_in_one_cell(table, ())):
        return layout
    if options.owner is not None and weak and (target or ends is None):
        return link_lists.owners_log(table, target or table.used_columns[0], options)
    people = link_lists.only_people_column(table, ends)
    if people and (options.owner is not None or link_lists.is_log(table, surely=True)):
        return link_lists.owners_log(table, people, options)
    return None


def _with_two_ends(
    table: Table, ends: Ends | None, source: Column | None, target: Column | None, options: ReadOptions
) -> Layout:
    if ends is None:
        return _one_column(table, options)
    first, second = ends.pair
    if source is second or target is first or (not (source or target) and _is_backwards(first, second)):
        first, second = second, first
    reason = "" if source and target else ends.reason
    links = Layout("links", table, link_lists.confidence_in(ends), first, second, reason=reason)
    chosen = bool(source or target)
    if options.shape != "links" and (options.shape or not (chosen or options.weight_column not in (None, NONE))):
        links = other_list(links, options.shape, source, target) or links
    if links.shape != "links":
        return links
    if not chosen and options.shape is None:
        people = link_lists.only_people_column(table, ends)
        empty_end = any(not column.filled and column.headed_as_people for column in table.columns)
        if people and link_lists.is_log(table, surely=False) and not empty_end:
            return link_lists.owners_log(table, people, options)
        link_lists.check_ends(table, ends)
    if ends.rivals and not chosen:
        raise link_lists.which_columns(table, ends)
    return links


def _is_backwards(first: Column, second: Column) -> bool:
    """Whether To comes before From. It matters where further people are linked with the sender."""
    return "target" in first.roles and "source" in second.roles


def _one_column(table: Table, options: ReadOptions) -> Layout:
    if options.shape is None and roles(table.columns[0].heading) & {"person", "id"}:
        return Layout("people", table, Confidence.NONE)
    if options.shape == "event-rows":
        return Layout("event-rows", table, lists=tuple(table.used_columns))
    raise InputError(
        f"{table.sheet.place} has only one column, and a link needs two people. "
        "Put them in two columns, or choose the separator that parts them."
    )


def _with_weights(layout: Layout, chosen: tuple[Column, ...], options: ReadOptions) -> Layout:
    guessed = options.weight_column is None
    return replace(layout, weights=guess_weights(layout.table, layout.people) if guessed else chosen)


def _check_whole_names(layout: Layout) -> None:
    """Going by surnames alone would make one person of a family."""
    parts = [column for column in layout.table.used_columns if name_part(column.heading)]
    used = [column for column in parts if column in layout.people]
    if used and len({name_part(column.heading) for column in parts}) > 1:
        raise InputError(
            f"{layout.table.sheet.place}: {used[0].mention} holds only a part of each name, so different people could "
            "be taken for one. Join the parts of each name in one column, or choose the columns of people."
        )


def _check_not_rounded(layout: Layout, options: ReadOptions) -> None:
    """One rounded number gets a note. Several would merge people."""
    rounded = [(column, cell) for column in layout.people for cell in column.filled if is_rounded(cell)]
    if len(rounded) > 1 and not options.keep_spellings:
        column, cell = rounded[0]
        raise InputError(
            f"{layout.table.sheet.place}: a spreadsheet has rounded the numbers in {column.mention}, such as "
            f"{quote(cell)}, so different people cannot be told apart. Use the file as it was first exported, "
            "or import that column into the spreadsheet as text."
        )

"""Guessing how a sheet is laid out: a matrix first, then other grids, then the lists."""

import re
from dataclasses import replace

from linkgap.files.formats.sheets import Sheet
from linkgap.files.guessing import link_columns as link_ends
from linkgap.files.guessing import matrices as grids
from linkgap.files.guessing.columns import Column, is_value
from linkgap.files.guessing.layout import Confidence, Layout, are_events
from linkgap.files.guessing.list_kinds import other_list
from linkgap.files.guessing.matrices import Grid
from linkgap.files.guessing.table import MOST_TITLE_ROWS, Table, find_table
from linkgap.files.options import NONE, ChoiceNeeded, ReadOptions, Shape
from linkgap.files.text.headings import is_heading, name_part, roles
from linkgap.model.errors import InputError

GRID_SHAPES = ("matrix", "event-table", "event-table-transposed")
_ABOUT_PEOPLE = frozenset({"detail", "trait", "group", "class", "person"})
_NOT_PEOPLE = frozenset({"weight", "amount", "detail", "trait"})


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
    corner, labels = "".join(header[grid.label_column or 0 :][:1]), list(grid.labels.values())
    # A grid is mostly cells; a list with a few flags is mostly other columns.
    if (
        2 * len(labels) < len(header) - 1
        or _holds_links(table)
        or not (
            table.header_row
            or not corner
            or is_heading(corner)
            or (len(labels) > 2 and Column(0, "", labels).counts_rows and not is_value(corner))
        )
    ):
        return None
    if any(roles(label) & {"weight", "source", "target"} for label in labels if is_heading(label)):
        return None
    if grid.is_square and len(labels) > 2 and not are_events(labels) and not are_events(grid.row_keys):
        if grid.is_symmetric or (grid.has_empty_diagonal and all(re.fullmatch(r"[VX]?\d+", x) for x in labels)):
            return Layout("matrix", grid.table, grid=grid)
        if grid.has_empty_diagonal or not grid.is_binary:
            question = f"{table.sheet.place}: the columns are labelled unlike the rows. What are the columns?"
            raise ChoiceNeeded(question, "shape", grids.SQUARE_OR_EVENTS)
    described = 0 if are_events(labels) else sum(bool(roles(label) & _ABOUT_PEOPLE) for label in labels)
    transposed = are_events(grid.row_keys) or ("event" in roles(corner) and "person" not in roles(corner))
    if (grid.is_binary and not (2 * described >= len(labels) and len(labels) < 4)) or (
        grid.sparseness >= 0.4 and len(labels) > 2 and (transposed or not described)
    ):
        shape: Shape = "event-table-transposed" if transposed and not are_events(labels) else "event-table"
        return Layout(shape, grid.table, Confidence.FAIR, grid=grid)
    return None


def _holds_links(table: Table) -> bool:
    """Whether two columns are headed as a link's ends, or hold the same names."""
    pair = link_ends.guess_ends(table)
    if pair is None or any(len(column.keys) <= 3 and all(map(grids.is_mark, column.keys)) for column in pair):
        return False
    return not are_events(column.heading for column in pair) and (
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
        layout = other_list(layout, options.shape, source, target) or layout
    if layout.shape == "links" and not given and options.shape is None:
        _check_ends(table, pair)
    if layout.shape != "people" and not given:
        _check_whole_names(layout)
    if layout.shape == "links" and options.weight_column is None:
        weight = link_ends.guess_weight(table, pair)
    return replace(layout, weight=weight if layout.shape == "links" else None)


def _check_ends(table: Table, pair: link_ends.Pair) -> None:
    """The best two columns may still not be people, if one of the real ones is empty or missing."""
    cells = [cell for row in table.body[:50] for cell in row]
    wide = len(table.used_columns) > 4 and all(column.numeric for column in pair) and not link_ends.named_as_ends(*pair)
    if wide and sum(map(grids.is_nothing, cells)) > 0.4 * len(cells):
        question = f"{table.sheet.place} looks like a matrix whose rows and columns do not pair up. What does it hold?"
        raise ChoiceNeeded(question, "shape", {"event-table": "people by events", "links": "one link in each row"})
    blank = [
        column
        for column in table.columns
        if not column.filled and any(link_ends.named_as_ends(column, end) for end in pair)
    ]
    unfit = [column for column in pair if column.dated or (column.roles and column.roles <= _NOT_PEOPLE)]
    if (blank or unfit) and not link_ends.named_as_ends(*pair) and pair[0].overlap(pair[1]) < 0.3:
        why = f"{blank[0].mention} is empty" if blank else f"{unfit[0].mention} does not seem to hold people"
        raise InputError(
            f"{table.sheet.place}: a link needs two columns of people, but {why}. "
            "Fill in both people of each link, or choose their columns."
        )


def _check_whole_names(layout: Layout) -> None:
    """Going by surnames alone would make one person of a family."""
    parts = [column for column in layout.table.used_columns if name_part(column.heading)]
    used = [column for column in parts if column in (layout.source, layout.target, *layout.lists)]
    if used and len({name_part(column.heading) for column in parts}) > 1:
        raise InputError(
            f"{layout.table.sheet.place}: {used[0].mention} holds only a part of each name, so different people could "
            "be taken for one. Join the parts of each name in one column, or choose the columns of people."
        )


def _confidence(first: Column, second: Column) -> Confidence:
    named = link_ends.named_as_ends(first, second)
    if named or (first.overlap(second) > 0.2 and not first.unique and len(first.cells) > 3):
        return Confidence.HIGH
    return Confidence.FAIR if first.overlap(second) else Confidence.LOW

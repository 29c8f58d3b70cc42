"""Tables whose cells are the data: a matrix of people by people, or a table of people by events."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from linkgap.files import limits
from linkgap.files import report as fates
from linkgap.files.draft import Draft, Entry
from linkgap.files.names import fold, tidy
from linkgap.files.numbers import CROSSES, TICKS, is_number, is_zero
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.tables.columns import Column
from linkgap.files.tables.sheets import SAMPLE_ROWS, Row, Sheet, trimmed
from linkgap.files.tables.table import MOST_TITLE_ROWS, Table, is_remark
from linkgap.files.vocabulary import is_heading, is_total
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote

_NOTHING = frozenset({"", "0", "-", "–", "—", ".", "na", "n/a", "nan", *CROSSES})
_GLANCE = 60
SQUARE_OR_EVENTS = {"matrix": "people, as the rows are", "event-table": "events that the people took part in"}


@lru_cache(maxsize=4096)
def is_nothing(cell: str) -> bool:
    return cell.strip().casefold() in _NOTHING or is_zero(cell)


@lru_cache(maxsize=4096)
def is_mark(cell: str) -> bool:
    return is_nothing(cell) or cell.casefold() in TICKS or is_number(cell)


@dataclass(frozen=True)
class Grid:
    table: Table
    label_column: int | None
    """Where the rows' labels are, if they have any."""
    labels: dict[int, str]
    """Position → label of each column of cells. Without a header they are numbered from 1."""

    @cached_property
    def body(self) -> list[Row]:
        return [row for row in self.table.body if not self.is_footer(row)]

    def is_footer(self, row: Row) -> bool:
        filled = [cell for cell in row if cell.strip()]
        label = _cell(row, self.label_column or 0)
        return is_total(label) or (len(filled) == 1 and is_remark(filled[0]) and fold(label) not in self.keys)

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(map(fold, self.labels.values()))

    @cached_property
    def row_keys(self) -> frozenset[str]:
        column = self.label_column
        return frozenset() if column is None else frozenset(fold(_cell(row, column)) for row in self.body) - {""}

    @cached_property
    def corner(self) -> list[Row]:
        """The top left cells, which are enough to judge by."""
        return [[_cell(row, index) for index in list(self.labels)[:_GLANCE]] for row in self.body[:_GLANCE]]

    @cached_property
    def values(self) -> Counter[str]:
        return Counter(cell for row in self.corner for cell in row)

    @property
    def holds_marks(self) -> bool:
        """Whether nearly all cells are numbers, ticks or blanks. The few others are reported when they are read."""
        marks = sum(uses for cell, uses in self.values.items() if is_mark(cell))
        return marks >= 0.75 * self.values.total() > 0 and any(is_mark(cell) for cell in self.values if cell)

    @property
    def is_binary(self) -> bool:
        return all(is_nothing(cell) or cell.casefold() in TICKS or cell in ("1", "1.0", "1,0") for cell in self.values)

    @property
    def sparseness(self) -> float:
        return sum(uses for cell, uses in self.values.items() if is_nothing(cell)) / max(self.values.total(), 1)

    @property
    def is_square(self) -> bool:
        cut_short = len(self.table.sheet.sample) == SAMPLE_ROWS and len(self.labels) > len(self.body)
        return len(self.labels) > 1 and (len(self.labels) == len(self.body) or cut_short)

    @property
    def has_empty_diagonal(self) -> bool:
        return self.is_square and all(is_nothing(row[i]) for i, row in enumerate(self.corner))

    @property
    def is_symmetric(self) -> bool:
        cells = self.corner
        return self.is_square and all(cell == cells[j][i] for i, row in enumerate(cells) for j, cell in enumerate(row))


def _cell(row: Row, index: int) -> str:
    return row[index] if index < len(row) else ""


def _margin(rows: list[Row]) -> int:
    """How many empty columns are to the left, footers aside."""
    filled = [[index for index, cell in enumerate(row) if cell] or [0] for row in rows[:_GLANCE]]
    return min(cells[0] for cells in [cells for cells in filled if len(cells) > 1] or filled)


def labelled_grid(sheet: Sheet, header_row: int) -> Grid | None:
    """Take a row as the columns' labels and the first column as the rows'."""
    table = Table(sheet, header_row, header_row + 1)
    header, body = dict(sheet.sample).get(header_row, []), table.body
    if not body:
        return None
    margin = _margin(body)
    first_keys = {fold(_cell(row, margin)) for row in body}
    widths = {len(row) for row in body}
    # R, and anything separated by spaces, writes no corner cell.
    cornerless = max(widths) == len(header) + 1 and (len(widths) == 1 or fold(_cell(header, margin)) in first_keys)
    if cornerless and _cell(header, margin):
        header = ["", *header]
    label_column, left = margin, margin + 1
    # Columns of text between the labels and the cells: a role, say, or the names after a running number.
    while left < min(len(header), margin + 6) and fold(header[left]) not in first_keys:
        cells = [_cell(row, left) for row in body]
        if 2 * sum(map(is_mark, cells[:_GLANCE])) > len(cells[:_GLANCE]):
            break
        numbered = Column(0, "", [_cell(row, margin) for row in body]).counts_rows and not header[left]
        if numbered or 2 * len(set(map(fold, cells)) & set(map(fold, header))) > min(len(cells), len(header)):
            label_column = left
        left += 1
    labels = {index: label for index, label in enumerate(header) if index >= left and label and not is_total(label)}
    return Grid(table, label_column, labels) if labels else None


def find_matrix(sheet: Sheet, header_row: int | None) -> Grid | None:
    """A grid whose rows and columns are clearly the same people."""
    for number in _possible_first_rows(sheet) if header_row is None else [header_row]:
        grid = labelled_grid(sheet, number) if number else None
        if grid and grid.holds_marks and _labels_agree(grid):
            return grid
        for grid in partly_labelled_grids(sheet, number or sheet.sample[0][0], header_row):
            size = len(grid.labels)
            if size > 2 and grid.is_square and all(map(is_mark, grid.values)):
                regular = grid.has_empty_diagonal or (grid.is_symmetric and (size > 3 or grid.is_binary))
                if regular or (size > 4 and grid.is_binary and not grid.table.header_row):
                    return grid
    return None


def _possible_first_rows(sheet: Sheet) -> Iterator[int]:
    """Rows down to the first that is as wide as the table: those above it may be titles."""
    width = max(len(row) for _, row in sheet.sample)
    for number, row in sheet.sample[:MOST_TITLE_ROWS]:
        if not sheet.is_comment(row):
            yield number
            if sum(map(bool, row)) >= max(width - 1, 3):
                return


def _labels_agree(grid: Grid) -> bool:
    common = len(grid.keys & grid.row_keys)
    corner = _cell(dict(grid.table.sheet.sample)[grid.table.header_row], grid.label_column or 0)
    if len(grid.row_keys) < 0.6 * len(grid.body):
        return False
    if is_number(corner) and fold(corner) not in grid.keys:
        # The first row of a list of numbered links, or of a matrix without labels, looks much like this.
        counted = grid.is_square and Column(0, "", list(grid.labels.values())).counts_rows
        return counted and grid.keys == grid.row_keys and (common > 3 or grid.has_empty_diagonal)
    if is_number(corner):
        return grid.keys == grid.row_keys and grid.is_square and common > 2
    return (common > 1 and 2 * common > min(len(grid.keys), len(grid.row_keys))) or (
        common > 0 and grid.is_square and not corner
    )


def partly_labelled_grids(sheet: Sheet, first_row: int, header_row: int | None) -> Iterator[Grid]:
    """The readings with no labels, with labels for the rows only, and with labels for the columns only."""
    bare = Table(sheet, 0, first_row)
    if not bare.body:
        return
    width = max(map(len, bare.body))
    margin = _margin(bare.body)
    if not header_row:
        for left in dict.fromkeys((margin, 0)):
            yield Grid(bare, None, {index: str(index - left + 1) for index in range(left, width)})
        names = [_cell(row, margin) for row in bare.body]
        if len(set(names)) == len(names) and not all(map(is_number, names)):
            yield Grid(bare, margin, {index: str(index - margin) for index in range(margin + 1, width)})
    header = bare.body[0]
    named = [label for label in header if label]
    if header_row != 0 and len(set(named)) == len(named) == width - margin and 2 * sum(map(is_heading, named)) <= width:
        yield Grid(Table(sheet, first_row, first_row + 1), None, dict(enumerate(named, margin)))


def _data_rows(grid: Grid, draft: Draft) -> Iterator[tuple[int, str, list[tuple[int, str]]]]:
    """Each row's number, its label and its cells that hold something."""
    first = min(grid.labels, default=0)
    header = dict(grid.table.sheet.sample).get(grid.table.header_row, [])
    totals = {index for index, label in enumerate(header) if is_total(label)}
    for number, row in grid.table.rows(draft.report, ragged=True):
        if grid.is_footer(trimmed(row[: first + 3]) if any(row[first : first + 3]) else row):
            draft.report.leave_out(fates.REMARK, [number])
            continue
        draft.report.read += 1
        limits.check_cells(draft.report.read * len(grid.labels))
        cells = [(i, cell) for i, cell in enumerate(row[first:], first) if cell != "0" and not is_nothing(cell)]
        label = str(draft.report.read) if grid.label_column is None else row[grid.label_column]
        stray = next((i for i, _ in cells if i not in grid.labels and i not in totals), None)
        if stray is not None or not tidy(label):
            where = f"row {number}" + (f", column {stray + 1}" if stray is not None else "")
            raise InputError(f"{draft.place}, {where} has values but no label. Label it, or delete the values.")
        yield number, label, [(i, cell) for i, cell in cells if i not in totals]


def read_matrix(grid: Grid, draft: Draft, options: ReadOptions) -> None:
    """Match rows with columns by label, or by position where only one side is labelled."""
    rows, filled = [], 0
    for row in _data_rows(grid, draft):
        rows.append(row)
        filled += len(row[2])
        limits.check_links((filled - len(rows)) // 2)
    row_names, column_names = [label for _, label, _ in rows], list(grid.labels.values())
    by_position = grid.label_column is None or not grid.table.header_row or _are_stand_ins(column_names, row_names)
    if by_position or not set(map(fold, row_names)) & grid.keys:
        if len(rows) != len(column_names):
            raise InputError(
                f"{draft.place} has {len(rows):,} rows and {len(column_names):,} columns, and no labels that pair "
                "them. Make the matrix square, or label its rows and columns alike."
            )
        row_names = column_names = column_names if grid.label_column is None else row_names
        if grid.label_column is not None and grid.table.header_row:
            draft.notes.append("The columns are labelled unlike the rows; they were taken to be in the rows' order.")
    _check_labels(row_names, column_names, draft, told=options.shape == "matrix")
    draft.add_people(row_names if row_names == column_names else [*row_names, *column_names])
    draft.is_matrix, draft.one_link_a_row = True, False
    name_at = dict(zip(grid.labels, column_names, strict=True))

    def entries() -> Iterator[Entry]:
        for (number, _, cells), name in zip(rows, row_names, strict=True):
            yield from ((number, name, name_at[index], cell) for index, cell in cells)

    draft.add_entries(entries())


def _are_stand_ins(columns: list[str], rows: list[str]) -> bool:
    """Whether the columns' labels are the rows' as R rewrites them: X7 for 7, Ann.Lee for Ann Lee."""
    rewritten = [re.sub(r"^(?=[\d\W_])", "X", re.sub(r"[^\w.]", ".", row.strip())) for row in rows]
    return columns == rewritten and columns != [row.strip() for row in rows]


def _check_labels(rows: list[str], columns: list[str], draft: Draft, *, told: bool) -> None:
    for side, labels in (("rows", rows), ("columns", columns)):
        if repeated := [label for label, uses in Counter(map(tidy, labels)).items() if uses > 1]:
            raise InputError(f"{draft.place}: two {side} are labelled {quote(repeated[0])}. Give each its own name.")
    row_keys, column_keys = set(map(fold, rows)), set(map(fold, columns))
    only_rows = [label for label in rows if fold(label) not in column_keys]
    only_columns = [label for label in columns if fold(label) not in row_keys]
    if not only_rows and not only_columns:
        return
    sides = (("rows", only_rows), ("columns", only_columns))
    found = ", and ".join(f"only the {side} name {listing(map(quote, names))}" for side, names in sides if names)
    # Half a matrix often leaves off its empty first row and last column, or the reverse.
    is_half = len(rows) > 1 and (
        (only_rows == rows[-1:] and only_columns == columns[:1])
        or (only_rows == rows[:1] and only_columns == columns[-1:])
    )
    numbered = all(map(is_number, columns))
    if not told and not is_half and (numbered or (only_rows and only_columns)):
        raise ChoiceNeeded(
            f"The labels of the matrix differ: {found}. If that is a slip, correct it. If not, what are the columns?",
            "shape",
            SQUARE_OR_EVENTS,
        )
    draft.notes.append(f"The labels of the matrix differ: {found}. Each was read as a person.")


def read_event_table(grid: Grid, draft: Draft, *, transposed: bool) -> None:
    attendance = []
    for number, label, cells in _data_rows(grid, draft):
        if not transposed:
            draft.add_people([label])
        for index, cell in cells:
            if not is_mark(cell.strip()) or cell.strip().startswith(("-", "−")):
                raise InputError(
                    f"{draft.place}, row {number}, column {quote(grid.labels[index])}: {quote(cell[:60])} does not "
                    "say whether the person took part. Use 1 or x for yes, and 0 or a blank for no."
                )
            attendance.append((grid.labels[index], str(number)) if transposed else (label, str(index)))
    if transposed:
        draft.add_people(list(grid.labels.values()))
    draft.add_events(attendance)

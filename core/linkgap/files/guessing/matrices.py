"""Finding tables whose cells are the data: a matrix of people by people, or a table of people by events."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

from linkgap.files.formats.sheets import SAMPLE_ROWS, Row, Sheet
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.table import MOST_TITLE_ROWS, Table, is_remark
from linkgap.files.text.headings import is_heading, is_total
from linkgap.files.text.names import fold
from linkgap.files.text.numbers import CROSSES, TICKS, is_number, is_zero

_NOTHING = frozenset({"", "0", "-", "–", "—", ".", "na", "n/a", "nan", *CROSSES})
_GLANCE = 60
# With this share of empty cells, a table of numbers is more likely a grid than a list.
SPARSE = 0.4
SQUARE_OR_EVENTS = {"matrix": "people, as the rows are", "event-table": "events that the people took part in"}


@lru_cache(maxsize=4096)
def is_nothing(cell: str) -> bool:
    return cell.strip().casefold() in _NOTHING or is_zero(cell)


@lru_cache(maxsize=4096)
def is_mark(cell: str) -> bool:
    return is_nothing(cell) or cell.casefold() in TICKS or is_number(cell)


@dataclass(frozen=True)
class Crosstab:
    """A table read as labelled rows and columns of cells."""

    table: Table
    label_column: int | None
    """Where the rows' labels are, if they have any."""
    labels: dict[int, str]
    """Position → label of each column of cells. Without a header they are numbered from 1."""

    @cached_property
    def body(self) -> list[Row]:
        return [row for row in self.table.body if not self.is_footer(row)]

    def is_footer(self, row: Row) -> bool:
        filled = list(islice(filter(str.strip, row), 2))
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


def labelled_grid(sheet: Sheet, header_row: int) -> Crosstab | None:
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
    if cornerless and _cell(header, margin) and any(is_mark(row[-1]) for row in body):
        header = ["", *header]
    columns = [Column(i, label, [_cell(row, i) for row in body[:_GLANCE]]) for i, label in enumerate([*header, ""])]
    # Text among the cells is a role or a remark, or the names, if the first column only numbers the rows.
    texts = [column for column in columns[margin:] if 2 * sum(map(is_mark, column.cells)) < len(column.cells)]
    headings = set(map(fold, header))
    named = [column for column in texts if 2 * len(column.keys & headings) > min(len(column.keys), len(header))]
    if margin < len(columns) and columns[margin].counts_rows:
        named += [column for column in texts if not column.heading and column.unique]
    label_column = named[0].index if named else margin
    row_keys = {fold(_cell(row, label_column)) for row in body}
    skipped = {label_column, *(column.index for column in texts if fold(column.heading) not in row_keys)}
    first = margin if label_column >= len(header) - 1 > margin + 1 else margin + 1
    labels = {
        i: label for i, label in enumerate(header) if i >= first and label and i not in skipped and not is_total(label)
    }
    return Crosstab(table, label_column, labels) if labels else None


def find_matrix(sheet: Sheet, header_row: int | None) -> Crosstab | None:
    """A grid whose rows and columns are clearly the same people."""
    for number in _possible_first_rows(sheet) if header_row is None else [header_row]:
        grid = labelled_grid(sheet, number) if number else None
        if grid and grid.holds_marks and _labels_agree(grid):
            return grid
        for grid in partly_labelled_grids(sheet, number or sheet.sample[0][0], header_row):
            size = len(grid.labels)
            reaches_diagonal = all(len(row) >= position for position, row in enumerate(grid.body))
            if size > 2 and grid.is_square and reaches_diagonal and all(map(is_mark, grid.values)):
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


def _labels_agree(grid: Crosstab) -> bool:
    common = len(grid.keys & grid.row_keys)
    corner = _cell(dict(grid.table.sheet.sample)[grid.table.header_row], grid.label_column or 0)
    if len(grid.row_keys) < 0.6 * len(grid.body):
        return False
    if list(grid.labels.values()) in (["0", "1"], ["0", "1", "2"]) and not grid.is_square and not grid.is_binary:
        return False  # pandas numbers both the rows and the columns of a list of links.
    if is_number(corner) and fold(corner) not in grid.keys:
        # The first row of a list of numbered links, or of a matrix without labels, looks much like this.
        counted = grid.is_square and Column(0, "", list(grid.labels.values())).counts_rows
        return counted and grid.keys == grid.row_keys and (common > 3 or grid.has_empty_diagonal)
    if is_number(corner):
        return grid.keys == grid.row_keys and grid.is_square and common == len(grid.labels) > 2
    return (common > 1 and 2 * common > min(len(grid.keys), len(grid.row_keys))) or (
        common > 0 and grid.is_square and not corner
    )


def partly_labelled_grids(sheet: Sheet, first_row: int, header_row: int | None) -> Iterator[Crosstab]:
    """The readings with no labels, with labels for the rows only, and with labels for the columns only."""
    bare = Table(sheet, 0, first_row)
    if not bare.body:
        return
    width = max(map(len, bare.body))
    margin = _margin(bare.body)
    if not header_row:
        for left in dict.fromkeys((margin, 0)):
            yield Crosstab(bare, None, {index: str(index - left + 1) for index in range(left, width)})
        names = [_cell(row, margin) for row in bare.body]
        if len(set(names)) == len(names) and not all(map(is_number, names)):
            yield Crosstab(bare, margin, {index: str(index - margin) for index in range(margin + 1, width)})
    header = bare.body[0]
    named = [label for label in header if label]
    if header_row != 0 and len(set(named)) == len(named) == width - margin and 2 * sum(map(is_heading, named)) <= width:
        yield Crosstab(Table(sheet, first_row, first_row + 1), None, dict(enumerate(named, margin)))

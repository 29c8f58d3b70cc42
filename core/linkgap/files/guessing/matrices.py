"""Finding tables whose cells are the data: a matrix of people by people, or a table of people by events."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

from linkgap.files.formats.sheets import SAMPLE_ROWS, Row, Sheet, cell_at
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.table import MOST_TITLE_ROWS, Table, is_remark
from linkgap.files.text.headings import is_heading, is_total
from linkgap.files.text.names import fold
from linkgap.files.text.numbers import CROSSES, TICKS, is_number, is_zero

_NOTHING = frozenset({"", "0", "-", "–", "—", ".", "na", "n/a", "nan", *CROSSES})
# The rows and columns at the top left that a grid is judged by.
_GLANCE = 60
# With this share of empty cells, a table of numbers is more likely a grid than a list.
SPARSE = 0.4
# Up to a quarter of a grid's cells may be slips or remarks.
_MARK_SHARE = 0.75
# A matrix has each person in one row. With fewer different labels than this share, it is a list.
_DIFFERENT_SHARE = 0.6
# The fewer rows, the likelier it is that a list of numbered links passes for a matrix. So a matrix needs this many
# people if it has an empty diagonal, if it is only symmetric or numbered, and if it only holds nothing but 0 and 1.
_FEWEST_WITH_DIAGONAL = 3
_FEWEST_WITH_ORDER = 4
_FEWEST_WITH_BITS = 5
# A row with fewer cells than this may be a title, however narrow the table is.
_FEWEST_IN_HEADER = 3
# What pandas puts above a list of links, without and with weights. It numbers the rows too.
_PANDAS_HEADINGS = (["0", "1"], ["0", "1", "2"])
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
        label = cell_at(row, self.label_column or 0)
        lone_remark = len(filled) == 1 and is_remark(filled[0])
        return is_total(label) or (lone_remark and fold(label) not in self.keys)

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(map(fold, self.labels.values()))

    @cached_property
    def row_keys(self) -> frozenset[str]:
        column = self.label_column
        return frozenset() if column is None else frozenset(fold(cell_at(row, column)) for row in self.body) - {""}

    @cached_property
    def header(self) -> Row:
        return dict(self.table.sheet.sample).get(self.table.header_row, [])

    @property
    def corner(self) -> str:
        """The header's cell above the rows' labels."""
        return cell_at(self.header, self.label_column or 0)

    @cached_property
    def top_left(self) -> list[Row]:
        """The cells that are enough to judge by."""
        return [[cell_at(row, index) for index in list(self.labels)[:_GLANCE]] for row in self.body[:_GLANCE]]

    @cached_property
    def values(self) -> Counter[str]:
        return Counter(cell for row in self.top_left for cell in row)

    @property
    def holds_marks(self) -> bool:
        """Whether nearly all cells are numbers, ticks or blanks. The few others are reported when they are read."""
        marks = sum(uses for cell, uses in self.values.items() if is_mark(cell))
        return marks >= _MARK_SHARE * self.values.total() > 0 and any(is_mark(cell) for cell in self.values if cell)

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
        return self.is_square and all(is_nothing(row[i]) for i, row in enumerate(self.top_left))

    @property
    def is_symmetric(self) -> bool:
        cells = self.top_left
        return self.is_square and all(cell == cells[j][i] for i, row in enumerate(cells) for j, cell in enumerate(row))


def _margin(rows: list[Row]) -> int:
    """How many empty columns are to the left, footers aside."""
    filled = [[index for index, cell in enumerate(row) if cell] or [0] for row in rows[:_GLANCE]]
    without_footers = [positions for positions in filled if len(positions) > 1]
    return min(positions[0] for positions in without_footers or filled)


def _keys_in(rows: list[Row], index: int) -> set[str]:
    return {fold(cell_at(row, index)) for row in rows}


def labelled_grid(sheet: Sheet, header_row: int) -> Crosstab | None:
    """Take a row as the columns' labels and the first column as the rows'."""
    table = Table(sheet, header_row, header_row + 1)
    header, body = dict(sheet.sample).get(header_row, []), table.body
    if not body:
        return None
    margin = _margin(body)
    if _lacks_corner(header, body, margin):
        header = ["", *header]
    columns = [
        Column(index, label, [cell_at(row, index) for row in body[:_GLANCE]])
        for index, label in enumerate([*header, ""])
        if index >= margin
    ]
    # Text among the cells is a role or a remark, or the names, if the first column only numbers the rows.
    texts = [column for column in columns if 2 * sum(map(is_mark, column.cells)) < len(column.cells)]
    names = _names_among(texts, header, after_numbers=bool(columns) and columns[0].counts_rows)
    label_column = names.index if names else margin
    row_keys = _keys_in(body, label_column)
    skipped = {label_column, *(column.index for column in texts if fold(column.heading) not in row_keys)}
    labels_on_the_right = label_column >= len(header) - 1 > margin + 1
    first = margin if labels_on_the_right else margin + 1
    labels = {
        index: label
        for index, label in enumerate(header[first:], first)
        if label and index not in skipped and not is_total(label)
    }
    return Crosstab(table, label_column, labels) if labels else None


def _lacks_corner(header: Row, body: list[Row], margin: int) -> bool:
    """R, and anything separated by spaces, writes no cell above the rows' labels."""
    widths, first_label = {len(row) for row in body}, cell_at(header, margin)
    if not first_label or max(widths) != len(header) + 1:
        return False
    lines_up = len(widths) == 1 or fold(first_label) in _keys_in(body, margin)
    return lines_up and any(is_mark(row[-1]) for row in body)


def _names_among(texts: list[Column], header: Row, *, after_numbers: bool) -> Column | None:
    """The column that repeats the header's labels, or else an unheaded one that follows the rows' numbers."""
    headings = set(map(fold, header))
    found = [column for column in texts if 2 * len(column.keys & headings) > min(len(column.keys), len(header))]
    if after_numbers:
        found += [column for column in texts if not column.heading and column.unique]
    return found[0] if found else None


def find_matrix(sheet: Sheet, header_row: int | None) -> Crosstab | None:
    """A grid whose rows and columns are clearly the same people."""
    for number in _possible_first_rows(sheet) if header_row is None else [header_row]:
        grid = labelled_grid(sheet, number) if number else None
        if grid and grid.holds_marks and _labels_agree(grid):
            return grid
        for grid in partly_labelled_grids(sheet, number or sheet.sample[0][0], header_row):
            if _cells_show_a_matrix(grid):
                return grid
    return None


def _possible_first_rows(sheet: Sheet) -> Iterator[int]:
    """Rows down to the first that is as wide as the table, but for a blank corner: those above it may be titles."""
    width = max(len(row) for _, row in sheet.sample)
    for number, row in sheet.sample[:MOST_TITLE_ROWS]:
        if not sheet.is_comment(row):
            yield number
            if sum(map(bool, row)) >= max(width - 1, _FEWEST_IN_HEADER):
                return


def _labels_agree(grid: Crosstab) -> bool:
    """Whether the rows and the columns are labelled with the same people, a slip or two aside."""
    if len(grid.row_keys) < _DIFFERENT_SHARE * len(grid.body):
        return False
    if list(grid.labels.values()) in _PANDAS_HEADINGS and not grid.is_square and not grid.is_binary:
        return False
    if is_number(grid.corner):
        return _numbers_agree(grid)
    common = len(grid.keys & grid.row_keys)
    mostly = common > 1 and 2 * common > min(len(grid.keys), len(grid.row_keys))
    return mostly or (common > 0 and grid.is_square and not grid.corner)


def _numbers_agree(grid: Crosstab) -> bool:
    """A header that begins with a number may be a numbered link, or a row of a matrix without labels."""
    if not grid.is_square or grid.keys != grid.row_keys:
        return False
    people = len(grid.keys)
    if fold(grid.corner) in grid.keys:
        return people == len(grid.labels) > 2
    in_order = Column(0, "", list(grid.labels.values())).counts_rows
    return in_order and (people >= _FEWEST_WITH_ORDER or grid.has_empty_diagonal)


def _cells_show_a_matrix(grid: Crosstab) -> bool:
    """Whether a grid that lacks labels on a side is regular enough to be a matrix."""
    people = len(grid.labels)
    if people < _FEWEST_WITH_DIAGONAL or not grid.is_square:
        return False
    reaches_diagonal = all(len(row) >= position for position, row in enumerate(grid.body))
    if not reaches_diagonal or not all(map(is_mark, grid.values)):
        return False
    if grid.has_empty_diagonal:
        return True
    if grid.is_symmetric:
        return people >= _FEWEST_WITH_ORDER or grid.is_binary
    return people >= _FEWEST_WITH_BITS and grid.is_binary and not grid.table.header_row


def partly_labelled_grids(sheet: Sheet, first_row: int, header_row: int | None) -> Iterator[Crosstab]:
    """The readings with no labels, with labels for the rows only, and with labels for the columns only."""
    bare = Table(sheet, 0, first_row)
    if not bare.body:
        return
    width = max(map(len, bare.body))
    margin = _margin(bare.body)
    if not header_row:
        # An empty first column may be a margin, or the first person's cells.
        for left in dict.fromkeys((margin, 0)):
            yield Crosstab(bare, None, _numbered(left, width))
        names = [cell_at(row, margin) for row in bare.body]
        if len(set(names)) == len(names) and not all(map(is_number, names)):
            yield Crosstab(bare, margin, _numbered(margin + 1, width))
    labels = [label for label in bare.body[0] if label]
    one_for_each_column = len(set(labels)) == len(labels) == width - margin
    mostly_headings = 2 * sum(map(is_heading, labels)) > width
    if header_row != 0 and one_for_each_column and not mostly_headings:
        yield Crosstab(Table(sheet, first_row, first_row + 1), None, dict(enumerate(labels, margin)))


def _numbered(first: int, width: int) -> dict[int, str]:
    return {index: str(number) for number, index in enumerate(range(first, width), 1)}

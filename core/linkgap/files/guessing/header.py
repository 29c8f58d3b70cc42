"""Finding where a sheet's table begins, and whether its first row is a header.

A row of words that headings use is looked for first. Failing that, the first row below any titles is a header if it
is unlike the rows under it.
"""

import re
from collections import Counter
from itertools import combinations

from linkgap.files.formats.sheets import Row, Sheet, cell_at
from linkgap.files.guessing.columns import Column, is_period, is_value
from linkgap.files.guessing.table import MOST_TITLE_ROWS, Table
from linkgap.files.text.headings import MOST_HEADINGS, are_twins, is_heading, name_two_ends
from linkgap.files.text.names import fold
from linkgap.model.errors import InputError

# The rows below a possible header that show whether a column holds numbers, and how its names are written.
_ROWS_FOR_NUMBERS = 20
_ROWS_FOR_PATTERN = 50
# Words above even this many numbers are a heading, wherever else they come up.
_FIRST_CELLS = 5
# A row with this share of numbers and dates is data, whatever words it has.
_VALUE_SHARE = 1 / 3
# In a table wider than this, a full row may still have one blank.
_NARROW_TABLE = 3
# An empty row further down than this is a gap in the data, not the end of the titles.
_MOST_ROWS_SET_APART = 9
# If this share of the lines have equally many words, a line with another number is a sentence.
_REGULAR_SHARE = 0.8
# That a row's names never come again tells something only among this many rows, and if few others are like it.
_TELLING_ROWS = 4
_STRAY_SHARE = 0.1
# Fewer cells than this may be written alike by chance.
_FEWEST_ALIKE = 3

# The part in which P17 differs from P3, and Person A from Person B.
_COUNTER = re.compile(r"\d+|(?<=[ _])[A-Z]$")
_MARKS_OF_NAMES = (re.compile(r"\d"), re.compile(" "))
_NUMBERED = re.compile(r"\d| [A-Z]$")


def find_table(sheet: Sheet, header_row: int | None = None) -> Table:
    """Find where the data starts, and whether a header is above it."""
    if not sheet.sample:
        raise InputError(f"{sheet.place} is empty. Put the rows in it, or choose another.")
    header_row = sheet.header_row if header_row is None else header_row
    if header_row:
        if header_row not in dict(sheet.sample):
            raise InputError(f"{sheet.place}, row {header_row} is empty, so it is not the header. Choose another row.")
        return _headed(sheet, header_row)
    start = _first_full_row(sheet)
    if header_row == 0:
        return Table(sheet, 0, sheet.sample[start][0])
    return _under_known_header(sheet, start) or _by_first_row(sheet, start)


def _under_known_header(sheet: Sheet, start: int) -> Table | None:
    rows = [row for _, row in sheet.sample]
    for position, (number, row) in enumerate(sheet.sample[:MOST_TITLE_ROWS]):
        below = rows[position + 1 :]
        if not _is_known_header(row, rows[start:position] + below, surely=position > start):
            continue
        table = _headed(sheet, number)
        has_two_rows = table.first_row > number + 1
        if not has_two_rows and not _names_ends(row) and _is_banner(row, below):
            return _headed(sheet, sheet.sample[position + 1][0])
        return table
    return None


def _by_first_row(sheet: Sheet, start: int) -> Table:
    rows = [row for _, row in sheet.sample]
    if _is_banner(rows[start], rows[start + 1 :]):
        start += 1
    number = sheet.sample[start][0]
    return Table(sheet, number, number + 1) if _is_header(rows[start], rows[start + 1 :]) else Table(sheet, 0, number)


def _headed(sheet: Sheet, header_row: int) -> Table:
    """The table below a header, which may have a second row: Name and Number below one wide Caller."""
    table, rows = Table(sheet, header_row, header_row + 1), dict(sheet.sample)
    top, second = rows[header_row], rows.get(header_row + 1, [])
    spans = any(top[:1]) and _filled(top) < _filled(second)
    if spans and all(map(is_heading, filter(None, second))) and _is_known_header(second, table.body[1:], surely=True):
        return Table(sheet, header_row, header_row + 2)
    return table


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _first_full_row(sheet: Sheet) -> int:
    """Skip titles: rows that are narrower than the table, or are of the form `Exported: today`."""
    sizes = [_filled(row) for _, row in sheet.sample]
    wide = Counter(size for size in sizes if size > 1)
    usual = max(wide, key=wide.__getitem__, default=1)
    titles = _rows_set_apart(sheet, sizes, usual)
    regular_words = sheet.separator == " " and wide[usual] > _REGULAR_SHARE * len(sizes)
    for position in range(titles, min(len(sizes), MOST_TITLE_ROWS)):
        row, size = sheet.sample[position][1], sizes[position]
        alone = size < min(2, usual)
        prose = regular_words and size != usual
        labelled = next(filter(None, row), "").endswith(":")
        if not (alone or prose or labelled or sheet.is_comment(row)):
            return position
    return 0


def _rows_set_apart(sheet: Sheet, sizes: list[int], usual: int) -> int:
    """How many narrow rows an empty one parts from the table."""
    enough = usual - 1 if usual > _NARROW_TABLE else usual
    narrow = next((position for position, size in enumerate(sizes) if size >= enough), 0)
    if not 0 < narrow <= _MOST_ROWS_SET_APART:
        return 0
    numbers = [number for number, _ in sheet.sample]
    has_gap = numbers[narrow] > numbers[narrow - 1] + 1
    # Where an empty row follows every row, it sets nothing apart.
    spaced_out = len(numbers) >= _TELLING_ROWS and numbers[-1] - numbers[0] >= 2 * (len(numbers) - 1)
    return narrow if has_gap and not spaced_out else 0


def _is_banner(row: Row, below: list[Row]) -> bool:
    """Whether a row only spans groups of columns, whose own headings are in the next row."""
    if len(below) < 2:
        return False
    second, *data = below
    if any(map(is_value, [*row, *second])):
        return False
    gaps = sum(bool(cell) and not cell_at(row, index) for index, cell in enumerate(second))
    # The blank corner of a matrix is no gap.
    corner = 0 if row[0] else 1
    spans = gaps > corner and any(map(is_heading, second))
    # Words above a column of numbers are its heading, so the row above them is not.
    numbers_follow = len(data) > 1 and all(
        len(other) == len(second) and is_value(other[-1]) for other in data[:_ROWS_FOR_NUMBERS]
    )
    return (spans or numbers_follow) and _is_header(second, data)


def _periods(row: Row, below: list[Row]) -> set[str]:
    """The years or dates that head columns of something else, as in: From, To, 2019, 2020."""
    found = {index: cell for index, cell in enumerate(row[:MOST_HEADINGS]) if is_period(cell)}
    if len(found) < 2 or not below:
        return set()
    under = (cell_at(other, index) for other in below[:_ROWS_FOR_NUMBERS] for index in found)
    return set() if any(map(is_period, under)) else set(found.values())


def _names_ends(row: Row) -> bool:
    known = [cell for cell in row[:MOST_HEADINGS] if is_heading(cell)]
    return any(name_two_ends(*pair) or are_twins(*pair) for pair in combinations(known, 2))


def _is_known_header(row: Row, others: list[Row], *, surely: bool) -> bool:
    """Whether a row is made of words that headings use. To overrule the rows above it, it must name a link's ends."""
    cells = [cell for cell in row[:MOST_HEADINGS] if cell]
    known = [cell for cell in cells if is_heading(cell)]
    all_known = len(known) == len(cells)
    if len(known) < 2 or (surely and not all_known and not _names_ends(row)):
        return False
    values = sum(map(is_value, set(cells) - _periods(row, others)))
    if values >= _VALUE_SHARE * len(set(cells)):
        return False
    others = [other for other in others if other != row]
    is_sentence = bool(others) and len(row) > 2 * max(map(len, others))
    if is_sentence and not all_known:
        return False
    return sum(not _is_a_name(cell, row.index(cell), others) for cell in known) >= 2


def _is_a_name(cell: str, index: int, others: list[Row]) -> bool:
    """Person 1 above Person 3 is a name, and so is a word that comes again."""
    under = [other[index] for other in others if cell_at(other, index)]
    if any(cell in other for other in others) and not any(map(is_value, under[:_FIRST_CELLS])):
        return True
    return bool(_COUNTER.search(cell)) and _is_written_like(cell, under)


def _is_header(row: Row, below: list[Row]) -> bool:
    """Judge a first row whose words are unknown by how it differs from the rows below."""
    below = [other for other in below if other != row]
    cells = {index: cell for index, cell in enumerate(row[:MOST_HEADINGS]) if cell}
    if not below or not cells:
        # All that is left of a matrix: an empty corner, then names.
        return len(cells) > 2 and 0 not in cells and not any(map(is_value, cells.values()))
    columns = [Column(index, cell, [cell_at(other, index) for other in below]) for index, cell in cells.items()]
    if _is_surely_header(row, columns, below):
        return True
    over_values = [column.heading for column in columns if _holds_values(column)]
    seen = {key for column in columns for key in column.keys}
    if any(map(is_value, over_values)) or any(fold(cell) in seen for cell in cells.values()):
        return False
    if over_values or any(map(_is_telling_heading, cells.values())):
        return True
    if any(_is_written_like(column.heading, column.filled) for column in columns):
        return False
    return sum(map(_stands_out, columns)) > 1 or _strays_are_rare(below)


def _is_surely_header(row: Row, columns: list[Column], below: list[Row]) -> bool:
    """The signs that hold even if the row has numbers, or a cell that comes again."""
    # pandas numbers the columns that have no name.
    counted = [column.heading for column in columns] == list(map(str, range(len(columns))))
    if counted and (not row[0] or any(column.filled and not _holds_values(column) for column in columns[:2])):
        return True
    if _periods(row, below) and not is_value(row[0]):
        return True
    if any(column.numeric and column.roles & {"weight", "amount"} and len(column.heading) > 1 for column in columns):
        return True
    return sum(column.form == "mail" for column in columns) > 1 and "@" not in "".join(row)


def _holds_values(column: Column) -> bool:
    return column.numeric or column.dated


def _is_telling_heading(cell: str) -> bool:
    """Whether a cell is a known heading, and could not be a name as V, Person 1 and Person A could."""
    return is_heading(cell) and len(cell) > 1 and not _NUMBERED.search(cell)


def _stands_out(column: Column) -> bool:
    """Whether every cell has a digit, or every cell a space, and the heading has not: Mentor above Ann Lee."""
    cells = column.filled
    return len(cells) >= _FEWEST_ALIKE and any(
        all(map(mark.search, cells)) and not mark.search(column.heading) for mark in _MARKS_OF_NAMES
    )


def _strays_are_rare(rows: list[Row]) -> bool:
    """Two names that never come again are a header, unless such stray pairs are common in this table."""
    uses = Counter(cell for row in rows for cell in row)
    strays = sum(all(uses[cell] == 1 for cell in row) for row in rows)
    return len(rows) >= _TELLING_ROWS and strays < _STRAY_SHARE * len(rows)


def _is_written_like(cell: str, under: list[str]) -> bool:
    """Whether a cell is written as most of those under it are."""
    pattern, under = _pattern(cell), under[:_ROWS_FOR_PATTERN]
    return pattern is not None and 2 * sum(_pattern(other) == pattern for other in under) > len(under)


def _pattern(cell: str) -> str | None:
    """What a name has in common with its like: P# for P17. `None` for a plain word."""
    if _COUNTER.search(cell):
        return _COUNTER.sub("#", cell)
    if "@" in cell:
        return "mail"
    if len(cell) == 1:
        return "letter"
    return "full name" if " " in cell and cell.istitle() else None

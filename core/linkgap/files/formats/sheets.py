"""Raw cells, wherever they came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from linkgap.files.text.cells import text_of
from linkgap.model.errors import InputError
from linkgap.model.wording import quote

Row = list[str]
SAMPLE_ROWS = 1000


@dataclass(frozen=True)
class Sheet:
    """Rows of text cells: a workbook's sheet, a delimited file or a table from Python."""

    name: str
    rows: Callable[[], Iterator[Row]]
    """Starts a pass over every row, the empty ones included. Rows differ in length."""
    separator: str | None = None
    """What parted the cells; `None` in a workbook."""
    in_workbook: bool = False
    hidden: bool = False
    header_row: int | None = None
    """Set where the source itself says which row is the header."""

    @property
    def place(self) -> str:
        return f"Sheet {quote(self.name)}" if self.in_workbook else self.name

    @cached_property
    def sample(self) -> list[tuple[int, Row]]:
        """What guesses rest on: the first rows that hold something, numbered and without trailing blanks."""
        filled = ((number, row) for number, row in enumerate(self.rows(), 1) if not is_empty(row))
        return [(number, trimmed(row)) for number, row in islice(filled, SAMPLE_ROWS)]

    def is_comment(self, row: Row) -> bool:
        """Whether a row of a text file is a comment. #7 alone may be a name."""
        first = row[0] if self.separator and row else ""
        if self.separator == " " and first in ("#", "%"):
            return True
        return first.startswith(("# ", "% ", "##", "%%", "// ")) or (first in ("#", "%") and len(row) == 1)


def is_empty(row: Row) -> bool:
    text = "".join(row).strip()
    # The rule under the header of a printed table holds nothing either, nor does a Markdown fence.
    is_rule = text.startswith(("---", "===", ":--", "+--")) and not text.strip("-=+:| ")
    return not text or is_rule or text in ("```", "```csv", "```text")


def cell_at(row: Row, index: int) -> str:
    """A row's cell, which is blank beyond the row's end."""
    return row[index] if index < len(row) else ""


def trimmed(row: Row) -> Row:
    cells = [cell if type(cell) is not str else cell.strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def sheet_of(name: str, records: Any, header_row: int | None = None) -> Sheet:
    """A sheet of Python values: tuples, or a pandas table with its column names on top."""
    if hasattr(records, "itertuples"):
        return _sheet_of_frame(name, records)
    try:
        rows = [[text_of(record)] if isinstance(record, str) else list(map(text_of, record)) for record in records]
    except TypeError:
        raise InputError(f"{name} cannot be read. Give a file's path, or rows such as [('Ann', 'Bob')].") from None
    return Sheet(name, lambda: iter(rows), header_row=header_row)


def _sheet_of_frame(name: str, frame: Any) -> Sheet:
    # Turned into objects first, a column of integers is not made floats by its neighbours.
    cells, columns = frame.astype(object).where(frame.notna(), None), list(frame.columns)
    labelled = frame.index.dtype.kind not in "iu" or (list(frame.index) == columns and len(columns) > 3)
    headed = labelled or columns != list(range(len(columns)))
    header = [[""] * labelled + columns] if headed else []
    return sheet_of(name, [*header, *cells.itertuples(index=labelled)], int(headed))

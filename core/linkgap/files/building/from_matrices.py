"""Reading a matrix, or a table of people by events, into a draft."""

import re
from collections import Counter
from collections.abc import Iterator

from linkgap.files import limits
from linkgap.files import report as fates
from linkgap.files.building.draft import Draft, Entry
from linkgap.files.guessing.matrices import SQUARE_OR_EVENTS, Crosstab, is_mark, is_nothing
from linkgap.files.options import ChoiceNeeded, ReadOptions
from linkgap.files.text.names import fold, tidy
from linkgap.files.text.numbers import is_number
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote


def _data_rows(grid: Crosstab, draft: Draft) -> Iterator[tuple[int, str, list[tuple[int, str]]]]:
    """Each row's number, its label and its cells that hold something."""
    first = min(grid.labels, default=0)
    header = dict(grid.table.sheet.sample).get(grid.table.header_row, [])
    skipped = {index for index, label in enumerate(header) if label and index not in grid.labels} | {grid.label_column}
    for number, row in grid.table.rows(draft.report, ragged=True):
        if grid.is_footer(row):
            draft.report.leave_out(fates.REMARK, [number])
            continue
        draft.report.read += 1
        limits.check_cells(draft.report.read * len(grid.labels))
        cells = [(i, cell) for i, cell in enumerate(row[first:], first) if cell != "0" and not is_nothing(cell)]
        label = str(draft.report.read) if grid.label_column is None else row[grid.label_column]
        stray = next((i for i, _ in cells if i not in grid.labels and i not in skipped), None)
        if stray is not None or not tidy(label):
            where = f"row {number}" + (f", column {stray + 1}" if stray is not None else "")
            raise InputError(f"{draft.place}, {where} has values but no label. Label it, or delete the values.")
        yield number, label, [(i, cell) for i, cell in cells if i not in skipped]


def read_matrix(grid: Crosstab, draft: Draft, options: ReadOptions) -> None:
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
    column_names = _checked_labels(row_names, column_names, draft, told=options.shape == "matrix")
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


def _checked_labels(rows: list[str], columns: list[str], draft: Draft, *, told: bool) -> list[str]:
    """The columns' labels, with the row's label in the place of a slip."""
    for side, labels in (("rows", rows), ("columns", columns)):
        if repeated := [label for label, uses in Counter(map(tidy, labels)).items() if uses > 1]:
            raise InputError(f"{draft.place}: two {side} are labelled {quote(repeated[0])}. Give each its own name.")
    row_keys, column_keys = set(map(fold, rows)), set(map(fold, columns))
    only_rows = [label for label in rows if fold(label) not in column_keys]
    only_columns = [label for label in columns if fold(label) not in row_keys]
    if not only_rows and not only_columns:
        return columns
    sides = (("rows", only_rows), ("columns", only_columns))
    found = ", and ".join(
        f"only the {side} name {listing(quote(tidy(name)) for name in names)}" for side, names in sides if names
    )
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
    # Where all other labels are in the same order on both sides, an odd one is the same person spelt differently.
    if len(rows) == len(columns) and all(
        fold(row) == fold(column) or (fold(row) not in column_keys and fold(column) not in row_keys)
        for row, column in zip(rows, columns, strict=True)
    ):
        draft.notes.append(f"The labels of the matrix differ: {found}. Each column was read as the row in its place.")
        return rows
    draft.notes.append(f"The labels of the matrix differ: {found}. Each was read as a person.")
    return columns


def read_event_table(grid: Crosstab, draft: Draft, *, transposed: bool) -> None:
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

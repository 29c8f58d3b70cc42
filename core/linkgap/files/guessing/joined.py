"""Exports that were joined into one file, each under a header of its own and perhaps in another order."""

from itertools import combinations

from linkgap.files.formats.sheets import Row
from linkgap.files.guessing.columns import is_value
from linkgap.files.text.headings import MOST_HEADINGS, is_heading, is_plain, may_begin_heading, name_two_ends, roles
from linkgap.files.text.names import fold

Order = list[int | None]
"""For each column of the first header, where the later rows have it. Empty if nothing has moved."""

_MATCHED_ROLES = frozenset({"source", "target", "weight", "amount", "detail"})
_NEEDED_ROLES = frozenset({"source", "target", "weight", "amount"})


def may_be_header(first_cell: str, header: Row) -> bool:
    """A quick test, by a row's first cell, of whether another export may begin there."""
    return bool(header) and (first_cell in header or (not first_cell[-1:].isdigit() and may_begin_heading(first_cell)))


def later_order(row: Row, header: Row) -> Order | None:
    """How to bring the rows below a later header into the first one's order. `None` if the row is no header."""
    if row == header:
        return []
    if max(len(row), len(header)) > MOST_HEADINGS or sum(map(is_heading, row)) < 2:
        return None
    cells, headings = list(map(fold, row)), list(map(fold, header))
    shuffled = sorted(cells) == sorted(headings)
    if not shuffled and not (_heads_links(row) and sum(map(is_heading, header)) > 1):
        return None
    if cells == headings:
        return []
    order: Order = [cells.index(heading) if heading in cells else None for heading in headings]
    for at, heading in enumerate(header):
        if order[at] is None and (part := roles(heading) & _MATCHED_ROLES):
            alike = [i for i, cell in enumerate(row) if i not in order and roles(cell) & _MATCHED_ROLES == part]
            order[at] = alike[0] if len(alike) == 1 else None
    return order


def lost_heading(order: Order, header: Row) -> str | None:
    """A heading of people or weights that the later export lacks."""
    lost = (heading for heading, at in zip(header, order, strict=False) if at is None)
    return next((heading for heading in lost if roles(heading) & (_NEEDED_ROLES | {"person"})), None)


def reordered(row: Row, order: Order) -> Row:
    return ["" if at is None or at >= len(row) else row[at] for at in order]


def _heads_links(row: Row) -> bool:
    plain = [cell for cell in row if is_plain(cell) and len(cell) > 1]
    return any(name_two_ends(*pair) for pair in combinations(plain, 2)) and not any(map(is_value, row))

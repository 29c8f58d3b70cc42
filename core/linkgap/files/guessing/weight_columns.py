"""Which columns of a list hold the weight of a link."""

from collections.abc import Sequence
from itertools import combinations

from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.table import Table
from linkgap.files.text.numbers import is_number, is_zero

_NAMING = frozenset({"source", "target", "person", "id"})
# Below this many rows, 1, 2, 3 after the names may well be weights.
_LONG_COUNT = 15
# In this few cells, one slip would outvote the numbers.
_FEW_CELLS = 3
# A payment and its refund may share a row now and then.
_BOTH_SHARE = 0.1


def guess_weights(table: Table, ends: Sequence[Column]) -> tuple[Column, ...]:
    """The columns whose sum is the weight: none, one, or a debit and a credit."""
    weight = guess_weight(table, ends)
    # A column that the first rows leave empty may be filled further down.
    sums = [
        column
        for column in table.columns
        if column not in ends and column.roles & {"ledger", "money"} and (column.numeric or not column.filled)
        if not column.roles & {"detail", "person", "id"} and (column.filled or "ledger" in column.roles)
    ]
    for pair in combinations(sums, 2):
        if (weight is None or weight in pair) and (pair[0].filled or pair[1].filled) and _take_turns(*pair):
            return pair
    return (weight,) if weight else ()


def _take_turns(first: Column, second: Column) -> bool:
    """Whether hardly any row has an amount in both columns. A row of totals has."""
    rows = list(zip(first.cells, second.cells, strict=True))
    both = sum(all(is_number(cell) and not is_zero(cell) for cell in row) for row in rows[:-1] or rows)
    return both <= _BOTH_SHARE * len(rows)


def guess_weight(table: Table, ends: Sequence[Column]) -> Column | None:
    """A column headed as a weight or an amount; failing that, the only unexplained numbers next to the ends."""
    others = [column for column in table.used_columns if column not in ends]
    # "Source weight" describes a person, while "Contacts" and "Amount received" describe the link.
    plain = [
        column
        for column in others
        if not column.roles & {"source", "id"} and ("target" not in column.roles or "amount" in column.roles)
    ]
    for column in plain:
        if "weight" in column.roles and (column.roles == {"weight"} or column.numeric):
            return column
    amounts = [
        column
        for column in plain
        if "amount" in column.roles and (column.numeric or column.uncomputed) and not column.roles & {"detail", "trait"}
    ]
    return amounts[0] if amounts else _unexplained_numbers(table, ends, others)


def _unexplained_numbers(table: Table, ends: Sequence[Column], others: list[Column]) -> Column | None:
    numbers = spare_numbers(table, ends)
    last_end = max(column.index for column in ends)
    dated = any(column.dated for column in others)
    if dated and all(column.form == "phone" for column in ends):
        numbers = [column for column in numbers if not _may_be_seconds(column)]
    if not table.headings:
        following = next((column for column in others if column.index > last_end and not column.dated), None)
        if following is None or following.stamped or len(numbers) > _FEW_CELLS:
            return None
        few = len(following.filled) <= _FEW_CELLS and not dated and any(map(is_number, following.filled))
        return following if following in numbers or few else None
    unexplained = [
        column
        for column in numbers
        if column.roles <= {"links", "ledger", "money"} and (column.heading or column.index > last_end)
    ]
    foreign = not any(column.roles for column in ends)
    return unexplained[0] if len(unexplained) == 1 and (len(others) == 1 or (foreign and not dated)) else None


def _may_be_seconds(column: Column) -> bool:
    """Beside a dated call, a number is its length, unless it is as small as a day's count of calls."""
    return 2 * sum(cell.isdecimal() and len(cell) > 1 for cell in column.filled) > len(column.filled)


def spare_numbers(table: Table, used: Sequence[Column]) -> list[Column]:
    """The other columns that could be weights."""
    first = min(column.index for column in used)
    return [
        column
        for column in table.used_columns
        if column not in used and column.numeric and not column.stamped and not column.roles & _NAMING
        if not (column.counts_rows and (column.index < first or len(column.filled) >= _LONG_COUNT))
    ]

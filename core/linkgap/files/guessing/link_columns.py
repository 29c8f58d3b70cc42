"""Which columns of a list hold the two ends of a link, and which its weight."""

import math
from collections.abc import Sequence
from itertools import combinations

from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.table import Table
from linkgap.files.text.headings import are_twins, name_two_ends, stem, words_of
from linkgap.files.text.numbers import is_number

Pair = tuple[Column, Column]
_NAMING = frozenset({"source", "target", "person", "id"})
_MOST_COLUMNS = 40


def named_as_ends(first: Column, second: Column) -> bool:
    return name_two_ends(first.heading, second.heading) or are_twins(first.heading, second.heading)


def guess_ends(table: Table, given: Sequence[Column] = (), taken: Sequence[Column] = ()) -> Pair | None:
    """The two columns most like people, including the `given` ones and none of the `taken`."""
    columns = [column for column in table.used_columns[:_MOST_COLUMNS] if column not in taken or column in given]
    columns = [column for column in columns if column in given or not _cites_informants(column, columns)]
    columns += [column for column in given if column not in columns]
    variety = max((len(column.keys) for column in columns if not column.dated and not column.counts_rows), default=1)
    fitness = {column: _fitness(column, variety, len(columns)) for column in columns}
    pairs = [pair for pair in combinations(columns, 2) if all(column in pair for column in given)]
    # From account and To account tell more people apart than From bank and To bank.
    reach = {pair: len(pair[0].keys | pair[1].keys) for pair in pairs if named_as_ends(*pair)}
    widest = max((size for pair, size in reach.items() if not any(map(_is_detail, pair))), default=1)
    undated = [column for column in columns if not column.dated]
    if len(undated) > 2 and _only_counts(*undated[:3]):
        del undated[0]
    lead = _head_start(undated) if not table.headings or _only_order_tells(undated) else 0.3

    def score(pair: Pair) -> float:
        first, second = pair
        total = fitness[first] + fitness[second] + 3 * first.overlap(second) + 0.5 * (first.numeric == second.numeric)
        if pair in reach:
            total += 2 + 3 * min(reach[pair] / max(widest, 1), 1) + (stem(first.heading) == stem(second.heading))
            total += "person" in first.roles & second.roles
        if sum(a == b for a, b in zip(first.cells, second.cells, strict=True)) > 0.9 * len(first.cells) > 2:
            total -= 3
        return total + lead * (list(pair) == undated[:2]) + 0.2 * (second.index == first.index + 1)

    best = max(pairs, key=score, default=None)
    if best is None or given:
        return best
    # Two people may share a name, but not an identifier.
    return next((pair for pair in finer_ends(table, best) if pair in reach and _are_identifiers(pair)), best)


def finer_ends(table: Table, ends: Pair) -> list[Pair]:
    """Other columns headed as the two ends, which tell more people apart: From ID and To ID beside the names."""
    others = [column for column in table.used_columns[:_MOST_COLUMNS] if column not in ends and not _is_detail(column)]
    return [
        (first, second)
        for first, second in combinations(others, 2)
        if named_as_ends(first, second) and stem(first.heading) == stem(second.heading)
        if len(first.keys | second.keys) > len(ends[0].keys | ends[1].keys)
    ]


def _are_identifiers(pair: Pair) -> bool:
    return all(
        stem(column.heading) in (("id",), ("person", "id"), ("entity", "id"), ("node", "id"))
        and len(column.filled) == len(column.cells)
        for column in pair
    )


def _cites_informants(column: Column, columns: Sequence[Column]) -> bool:
    """Whether Source says where a report came from, as it does beside Target and Associate."""
    following = [words_of(other.heading) for other in columns if other.index == column.index + 1]
    if words_of(column.heading) != ("source",) or following == [("target",)]:
        return False
    people = [other for other in columns if other.roles and other.roles <= {"person", "label", "target"}]
    return not any(map(column.overlap, people)) and any(
        not are_twins(one.heading, other.heading) and not set(words_of(one.heading)) & set(words_of(other.heading))
        for one, other in combinations(people, 2)
        if one.numeric == other.numeric and (one.overlap(other) or "target" in one.roles & other.roles)
    )


def _only_counts(first: Column, second: Column, third: Column) -> bool:
    """Whether the first column numbers the rows of a list whose people are plainly something else."""
    if first.counts_rows and not first.heading and second.heading:
        return True  # pandas and R leave their index unheaded.
    unlike = not (second.numeric or third.numeric) or (second.long_numbers and third.long_numbers)
    return first.counts_rows and unlike and not first.long_numbers and not first.roles & {"source", "target"}


def _only_order_tells(columns: Sequence[Column]) -> bool:
    """Whether the first headings are unknown words, and shared values are no guide either."""
    if len(columns) < 2 or any(column.roles or not column.heading for column in columns[:2]):
        return False
    # Small weights match numbered people by chance, and in one person's calls nobody is in two columns.
    numbered = len(columns) == 3 and all(column.numeric for column in columns)
    if numbered and (columns[1].counts_rows or not columns[0].counts_rows):
        return True
    return not any(first.overlap(second) for first, second in combinations(columns, 2))


def _head_start(columns: Sequence[Column]) -> float:
    """Without a header, how strongly the first two columns are taken for the ends."""
    if len(columns) < 3 or not (columns[0].numeric and columns[1].numeric):
        return 1.7
    first, second, third = columns[:3]
    # Small weights are also the numbers of people, so only a time or a running number in front moves the ends on.
    apart = len(first.keys) > 2 and not first.overlap(second) and not first.overlap(third)
    counter = first.counts_rows and len(first.filled) >= 15 and len(third.keys) > 0.5 * len(second.keys)
    return -1 if (apart or counter) and second.overlap(third) > 0.2 else 5


def _is_detail(column: Column) -> bool:
    described = column.roles & {"weight", "detail", "trait", "group", "class"}
    return column.dated or bool(described) or ("amount" in column.roles and column.numeric)


def _fitness(column: Column, variety: int, width: int) -> float:
    """How much a column looks like people, going by its heading and its cells."""
    roles, length = column.roles, len(column.cells)
    score = min(math.log1p(len(column.keys)) / math.log1p(max(variety, 1)), 1) + len(column.filled) / max(length, 1)
    score += 0.5 * bool(roles & _NAMING) + 0.3 * (not column.numeric)
    if width > 2 and column.counts_rows and (column.index == 0 or roles == {"id"}):
        score -= (
            2.5 if length >= 15 or (column.heading and width > 3) or roles == {"id"} or column.filled[0] == "0" else 0.5
        )
    score -= 2.5 * _is_detail(column) + 3.5 * (column.dated or "weight" in roles)
    return score - 2 * column.fractional - 0.7 * column.stamped


def guess_weight(table: Table, ends: Sequence[Column]) -> Column | None:
    """A column headed as a weight; failing that, the only unexplained numbers next to the ends."""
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
    for column in plain:
        if "amount" in column.roles and column.numeric and not column.roles & {"detail", "trait"}:
            return column
    numbers = spare_numbers(table, ends)
    after = max(column.index for column in ends)
    if not table.headings:
        following = next((column for column in others if column.index > after and not column.dated), None)
        small = following is not None and len(following.filled) < 4 and any(map(is_number, following.filled))
        return following if following in numbers or (small and following and not following.stamped) else None
    unexplained = [
        column for column in numbers if column.roles <= {"links"} and (column.heading or column.index > after)
    ]
    foreign = not any(column.roles for column in ends)
    dated = any(column.dated for column in others)
    return unexplained[0] if len(unexplained) == 1 and (len(others) == 1 or (foreign and not dated)) else None


def spare_numbers(table: Table, used: Sequence[Column]) -> list[Column]:
    """The other columns that could be weights."""
    first = min(column.index for column in used)
    return [
        column
        for column in table.used_columns
        if column not in used and column.numeric and not column.stamped and not column.roles & _NAMING
        if not (column.counts_rows and (column.index < first or len(column.filled) >= 15))
    ]


def more_people(table: Table, ends: Pair) -> list[Column]:
    """Other columns that hold the same kind of names as the ends: Friend 2 and Friend 3 after Friend 1."""
    names = ends[0].keys | ends[1].keys
    return [
        column
        for column in table.used_columns
        if column not in ends and not column.dated and not column.roles & {"detail", "trait", "weight", "amount"}
        if any(are_twins(column.heading, end.heading) for end in ends)
        or (not column.numeric and len(column.keys & names) >= 0.5 * len(column.keys))
    ]

"""Which two columns of a list hold the people of a link.

Each pair of columns is ranked by the best evidence that speaks for it. The first pair is taken only if no other
with as good a claim would give another network. Such rivals are returned with it, to be put to the user.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations

from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.table import Table
from linkgap.files.guessing.weight_columns import guess_weight, spare_numbers  # noqa: F401
from linkgap.files.text.headings import are_twins, is_plain, name_two_ends, stem, words_of

Pair = tuple[Column, Column]

_MOST_COLUMNS = 40
# Slips and blanks aside, two columns agree if they do in this share of the rows.
_NEARLY_ALL = 0.9
# Names are easier to read than numbers, and are preferred while they tell this share of the people apart.
_NEARLY_AS_FINE = 0.75
# Fewer different values than this are more likely to be kinds, such as High and Low, than people.
_FEWEST_PEOPLE = 4
# Below this many rows, 1, 2, 3 in the first column is as likely to be people as a running number.
_LONG_COUNT = 15
_FEW_CELLS = 8
_SOME_OVERLAP = 0.2


class Evidence(IntEnum):
    """What speaks for a pair of columns, weakest first."""

    AGAINST = 0
    NOTHING = 1
    ALIKE = 2
    PAIRED_DETAILS = 3
    SIMILAR_PEOPLE = 4
    SHARED_OR_PAIRED = 5
    SHARED_PEOPLE = 6
    DIRECTED = 7
    HEADED_AS_ENDS = 8


@dataclass(frozen=True)
class Ends:
    """The likeliest two columns of people."""

    pair: Pair
    evidence: Evidence
    rivals: tuple[Pair, ...] = ()
    """Other pairs that could as well be the people."""

    @property
    def reason(self) -> str:
        """Why the pair was chosen, as the end of a sentence."""
        first, second = self.pair
        if named_as_ends(first, second) or self.evidence >= Evidence.DIRECTED:
            return "their headings name the two ends of a link"
        if first.overlap(second):
            return "the same names come up in both"
        if first.looks_like_people and second.looks_like_people:
            return "both look like people"
        return "they are the first two that could hold people"


def named_as_ends(first: Column, second: Column) -> bool:
    return name_two_ends(first.heading, second.heading) or are_twins(first.heading, second.heading)


def guess_ends(table: Table, given: Sequence[Column] = (), taken: Sequence[Column] = ()) -> Pair | None:
    """The two columns most like people, whether or not they have rivals."""
    ends = weigh_ends(table, given, taken)
    return ends.pair if ends else None


def weigh_ends(table: Table, given: Sequence[Column] = (), taken: Sequence[Column] = ()) -> Ends | None:
    """The two columns most like people, including the `given` ones and none of the `taken`."""
    columns = [column for column in table.used_columns[:_MOST_COLUMNS] if column not in taken or column in given]
    columns = [column for column in columns if column in given or not _cites_informants(column, columns)]
    columns += [column for column in given if column not in columns]
    evidence = {pair: _evidence(*pair) for pair in combinations(columns, 2) if set(given) <= set(pair)}
    if not evidence:
        return None
    strongest = max(evidence.values())
    leading = _leading_pair(columns)
    if leading in evidence and _order_decides(leading, columns, strongest):
        return Ends(leading, evidence[leading])

    best, *others = _narrow([pair for pair in evidence if evidence[pair] == strongest], leading)
    if strongest < Evidence.HEADED_AS_ENDS:
        others += [pair for pair in evidence if _more_like_people(pair, best) and evidence[pair] < strongest]
    if strongest == Evidence.PAIRED_DETAILS:
        others += [pair for pair in evidence if evidence[pair] == Evidence.ALIKE and _side_by_side(pair)]
    if best == leading:
        others = [pair for pair in others if _challenges_order(pair, best, strongest)]
    headed = [pair for pair in evidence if evidence[pair] >= Evidence.SHARED_PEOPLE and _match(pair)]
    same = [pair for pair in dict.fromkeys([best, *others, *headed]) if pair == best or _same_people(pair, best)]
    rivals = tuple(pair for pair in others if pair not in same and strongest > Evidence.NOTHING)
    return Ends(_clearest(same), strongest, rivals)


def _evidence(first: Column, second: Column) -> Evidence:
    paired, alike = named_as_ends(first, second), _alike(first, second)
    shared = alike and first.overlap(second) > 0
    said = first.headed_as_people and second.headed_as_people
    personal = first.form == second.form and first.form in ("mail", "phone", "full name")
    if first.dated or second.dated or "weight" in first.roles | second.roles or (_agree(first, second) and not said):
        return Evidence.AGAINST
    if first.is_detail or second.is_detail:
        # Cell A and Cell B may be phones, and Country A and Country B may be all that a table has.
        if paired and first.form == second.form == "phone":
            return Evidence.SHARED_OR_PAIRED
        return Evidence.PAIRED_DETAILS if paired else Evidence.NOTHING if shared else Evidence.AGAINST
    if said and not (paired or shared) and name_one_person(first, second) and first.unique == second.unique:
        return Evidence.NOTHING
    if not (said or personal) and _reach((first, second)) == len(first.filled) + len(second.filled) > _FEW_CELLS:
        # People come again. References do not.
        return Evidence.PAIRED_DETAILS if paired else Evidence.ALIKE if alike else Evidence.NOTHING
    either = first.roles | second.roles
    if paired and is_plain(first.heading) and is_plain(second.heading) and either:
        sure = (said or personal) and (
            "acquaintance" not in either or stem(first.heading) == stem(second.heading) != ()
        )
        return Evidence.HEADED_AS_ENDS if sure else Evidence.DIRECTED
    if said and alike and "target" in either and not _agree(first, second):
        return Evidence.DIRECTED
    if (paired and "person" in first.roles & second.roles) or (personal and (paired or shared)) or (said and shared):
        return Evidence.SHARED_PEOPLE
    if paired or (shared and not first.numeric) or (said and alike):
        return Evidence.SHARED_OR_PAIRED
    # Small numbers are shared by chance.
    if shared or personal:
        return Evidence.SIMILAR_PEOPLE
    return Evidence.ALIKE if alike and not first.counts_rows else Evidence.NOTHING


def _alike(first: Column, second: Column) -> bool:
    """Whether both hold numbers, or both mail addresses, or both other text."""
    kinds = {"phone": "number", "full name": "text"}
    return kinds.get(first.form, first.form) == kinds.get(second.form, second.form) or (
        first.overlap(second) > _SOME_OVERLAP
    )


def _agree(first: Column, second: Column) -> bool:
    """Whether one column repeats the other."""
    return sum(map(str.__eq__, first.cells, second.cells)) > _NEARLY_ALL * len(first.cells) > 2


def _match(pair: Pair) -> bool:
    """Whether the headings differ only in the end that they name: From account and To account."""
    return named_as_ends(*pair) and stem(pair[0].heading) == stem(pair[1].heading)


def _side_by_side(pair: Pair) -> bool:
    return pair[1].index == pair[0].index + 1 and pair[0].pattern == pair[1].pattern


def _reach(pair: Pair) -> int:
    return len(pair[0].keys | pair[1].keys)


def _narrow(pairs: list[Pair], leading: Pair | None) -> list[Pair]:
    """Of pairs with equal evidence, drop those with a flaw that another lacks. The leading pair comes first."""

    def outshone(pair: Pair) -> bool:
        """Whether one of its columns has far more in common with a third, as a person has beside a duration."""
        overlap = pair[0].overlap(pair[1])
        return any(set(other) & set(pair) and other[0].overlap(other[1]) > 2 * overlap for other in pairs)

    tests: list[Callable[[Pair], bool]] = [
        lambda pair: _reach(pair) < len(pair[0].filled) + len(pair[1].filled),
        lambda pair: _match(pair) or not named_as_ends(*pair),
        lambda pair: _alike(*pair),
        lambda pair: pair[0].pattern == pair[1].pattern or pair[0].overlap(pair[1]) > 0 or named_as_ends(*pair),
        lambda pair: pair == leading or not any(column.counts_rows for column in pair),
        lambda pair: _reach(pair) >= _FEWEST_PEOPLE or pair == leading,
        lambda pair: not outshone(pair),
        lambda pair: any(column.looks_like_people for column in pair) or not pair[0].numeric or pair == leading,
    ]
    for passes in tests:
        pairs = [pair for pair in pairs if passes(pair)] or pairs
    return sorted(pairs, key=lambda pair: pair != leading)


def _more_like_people(pair: Pair, best: Pair) -> bool:
    """Whether two other columns hold phone numbers, say, or share their values, while the best may hold places."""

    def likeness(column: Column) -> int:
        return column.looks_like_people + column.is_surely_people

    if pair[0].form != pair[1].form or _agree(*pair) or set(pair) & set(best):
        return False
    shared = pair[0].overlap(pair[1]) > _SOME_OVERLAP
    directed = named_as_ends(*best) and is_plain(best[0].heading)
    sure = pair[0].is_surely_people and not directed
    if min(map(likeness, pair)) > max(map(likeness, best)) and (shared or sure):
        return True
    unexplained = not any(column.roles or column.is_detail for column in pair) and not named_as_ends(*pair)
    # Small numbers are counts and grades more often than people.
    telling = _reach(pair) >= _FEWEST_PEOPLE and not (pair[0].numeric and min(map(len, pair[0].keys)) < 3)
    varied = _side_by_side(pair) and _reach(best) < _reach(pair) < len(pair[0].filled) + len(pair[1].filled)
    return (shared or varied) and unexplained and telling and not pair[0].stamped and not any(map(likeness, best))


def _leading_pair(columns: Sequence[Column]) -> Pair | None:
    """The first two columns, after any dates and running numbers. Most lists begin with their people."""
    columns = [column for column in columns if not column.is_detail]
    if len(columns) > 2 and _numbers_the_rows(*columns[:3]):
        columns = columns[1:]
    return (columns[0], columns[1]) if len(columns) > 1 else None


def _numbers_the_rows(first: Column, second: Column, third: Column) -> bool:
    """Whether the first column identifies the rows of a list whose people come after it."""
    if first.headed_as_people or not first.numeric:
        return False
    if first.counts_rows and (first.roles == {"id"} or (second.heading and not first.heading)):
        return True
    if first.counts_rows and first.form != "phone" and second.form == third.form != "number":
        return True
    apart = len(first.keys) > 2 and not first.overlap(second) and not first.overlap(third)
    counter = first.counts_rows and len(first.filled) >= _LONG_COUNT and 2 * len(third.keys) > len(second.keys)
    return (apart or counter) and second.overlap(third) > _SOME_OVERLAP


def _order_decides(leading: Pair, columns: Sequence[Column], strongest: Evidence) -> bool:
    """In a list of numbers under no known headings, small weights match people by chance, so only order tells."""
    plain = len(columns) - columns.index(leading[0]) <= 3 or not leading[0].heading
    numbers = all(column.form == "number" and not column.roles for column in leading)
    return plain and numbers and strongest <= Evidence.SIMILAR_PEOPLE and all(c.form != "phone" for c in columns)


def _challenges_order(rival: Pair, leading: Pair, evidence: Evidence) -> bool:
    """Whether a rival is reason enough to doubt the first two columns."""
    others = [column for column in rival if column not in leading]
    if any(column.is_surely_people for column in others) and evidence > Evidence.ALIKE:
        return True
    if evidence >= Evidence.SHARED_OR_PAIRED or (len(others) == 2 and _more_like_people(rival, leading)):
        return True
    # Without a header, a third column of ever new words with a capital may be more names.
    third = others[0]
    wordy = third.pattern == leading[1].pattern and third.pattern in ("Aa", "full name")
    return wordy and not third.heading and 2 * len(third.keys) > len(third.filled) > 2


def _same_people(pair: Pair, other: Pair) -> bool:
    """Whether two pairs give the same links under other names, or one only tells more people apart."""
    sides = [set(words_of(column.heading)) - set(stem(column.heading)) for column in (*pair, *other)]
    if all(sides) and sides[:2] == sides[2:] and all(is_plain(column.heading) for column in (*pair, *other)):
        return True
    if common := set(pair) & set(other):
        return len(common) == 2 or name_one_person(*(set(pair) ^ set(other)))
    cells = [[*first.cells, *second.cells] for first, second in (pair, other, other[::-1])]
    # Cells that are all different decide any others, and so show nothing.
    ways = [way for theirs in cells[1:] for way in ((cells[0], theirs), (theirs, cells[0]))]
    return any(len(set(keys)) < len(keys) and _decides(keys, values) for keys, values in ways)


def name_one_person(first: Column, second: Column) -> bool:
    """Whether two columns are one person twice in each row, such as a name and a phone number."""
    repeats = not (first.unique and second.unique) or not _alike(first, second)
    mutual = repeats and _decides(first.cells, second.cells) and _decides(second.cells, first.cells)
    return mutual or _agree(first, second)


def _decides(keys: Sequence[str], values: Sequence[str]) -> bool:
    """Whether each key nearly always has the same value beside it."""
    first_values: dict[str, str] = {}
    both = [(key, value) for key, value in zip(keys, values, strict=True) if key and value]
    clashes = sum(first_values.setdefault(key, value) != value for key, value in both)
    return bool(both) and clashes <= (1 - _NEARLY_ALL) * (len(both) - len(first_values))


def _clearest(pairs: Sequence[Pair]) -> Pair:
    """Of several names for the same people: identifiers if names would merge anybody, and otherwise names."""
    widest = max(map(_reach, pairs))
    fullest = max(len(first.filled) + len(second.filled) for first, second in pairs)

    def merit(pair: Pair) -> tuple[int, ...]:
        first, second = pair
        complete = len(first.filled) + len(second.filled) >= _NEARLY_ALL * fullest
        finest = _reach(pair) == widest > min(map(_reach, pairs))
        return (
            complete,
            _match(pair),
            finest and "id" in first.roles & second.roles,
            _reach(pair) >= _NEARLY_AS_FINE * widest,
            "person" in first.roles & second.roles,
            not first.numeric,
            _reach(pair),
        )

    return max(pairs, key=merit)


def _cites_informants(column: Column, columns: Sequence[Column]) -> bool:
    """Whether Source says where a report came from, as it does beside Target and Associate."""
    following = [words_of(other.heading) for other in columns if other.index == column.index + 1]
    if words_of(column.heading) != ("source",) or following == [("target",)]:
        return False
    people = [other for other in columns if other.headed_as_people and other is not column]
    return not any(map(column.overlap, people)) and any(
        _alike(one, other) and not set(words_of(one.heading)) & set(words_of(other.heading))
        for one, other in combinations(people, 2)
        if one.overlap(other) or "target" in one.roles & other.roles
    )


def more_people(table: Table, ends: Pair) -> list[Column]:
    """Other columns that hold the same kind of names as the ends: Friend 2 and Friend 3 after Friend 1."""
    names = ends[0].keys | ends[1].keys
    return [
        column
        for column in table.used_columns
        if column not in ends and not column.is_detail
        if any(are_twins(column.heading, end.heading) for end in ends)
        or (not column.numeric and 2 * len(column.keys & names) >= len(column.keys))
    ]


def copied_columns(table: Table, ends: Pair) -> tuple[Column, ...]:
    """Cc and Bcc. They count even if the first rows leave them empty."""
    return tuple(
        column
        for column in table.columns
        if "copy" in column.roles and is_plain(column.heading) and column not in ends
        if not column.filled or (not column.is_detail and _alike(column, ends[1]))
    )

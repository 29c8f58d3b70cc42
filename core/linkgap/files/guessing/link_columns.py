"""Which two columns of a list hold the people of a link.

Each pair of columns is ranked by the best evidence that speaks for it. The first pair is taken only if no other
with as good a claim would give another network. Such rivals are returned with it, to be put to the user.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.evidence import (
    FEW_CELLS,
    NEARLY_ALL,
    SOME_OVERLAP,
    Evidence,
    Pair,
    agree,
    are_alike,
    decides,
    evidence_for,
    headed_alike,
    name_one_person,
    named_as_ends,
    reach,
    recurs,
    side_by_side,
)
from linkgap.files.guessing.table import Table
from linkgap.files.text.headings import are_twins, is_only_lettered, is_plain, stem, words_of

_MOST_COLUMNS = 40
# Names are easier to read than numbers, and are preferred while they tell this share of the people apart.
_NEARLY_AS_FINE = 0.75
# Fewer different values than this are more likely to be kinds, such as High and Low, than people.
_FEWEST_PEOPLE = 4
# Below this many rows, 1, 2, 3 in the first column is as likely to be people as a running number.
_LONG_COUNT = 15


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


def guess_ends(table: Table, given: Sequence[Column] = (), taken: Sequence[Column] = ()) -> Pair | None:
    """The two columns most like people, whether or not they have rivals."""
    ends = weigh_ends(table, given, taken)
    return ends.pair if ends else None


def weigh_ends(table: Table, given: Sequence[Column] = (), taken: Sequence[Column] = ()) -> Ends | None:
    """The two columns most like people, including the `given` ones and none of the `taken`."""
    columns = [column for column in table.used_columns[:_MOST_COLUMNS] if column not in taken or column in given]
    aside = [column for column in columns if _cites_informants(column, columns) or _is_copy(column, columns)]
    columns = [column for column in columns if column in given or column not in aside]
    columns += [column for column in given if column not in columns]
    evidence = {pair: evidence_for(*pair) for pair in combinations(columns, 2) if set(given) <= set(pair)}
    if not evidence:
        return None
    leading = _leading_pair(columns)
    if leading in evidence and not table.headings and side_by_side(leading) and not agree(*leading):
        # Without a header, that the first two columns are written alike counts as much as numbers shared by others.
        evidence[leading] = max(evidence[leading], Evidence.SIMILAR_PEOPLE)
    strongest = max(evidence.values())
    if leading in evidence and _order_decides(leading, columns, strongest):
        return Ends(leading, evidence[leading])

    best, *others = _narrow([pair for pair in evidence if evidence[pair] == strongest], leading)
    if strongest < Evidence.HEADED_AS_ENDS:
        others += [pair for pair in evidence if _more_like_people(pair, best) and pair not in others]
    if best == leading and not table.headings:
        others += [(leading[0], column) for column in columns if _may_be_third_name(column, leading)]
    if strongest == Evidence.PAIRED_DETAILS:
        others += [pair for pair in evidence if evidence[pair] == Evidence.ALIKE and side_by_side(pair)]
    if best == leading:
        others = [pair for pair in others if _challenges_order(pair, best, strongest)]
    headed = [pair for pair in evidence if evidence[pair] >= Evidence.SHARED_PEOPLE and headed_alike(pair)]
    same = [pair for pair in dict.fromkeys([best, *others, *headed]) if pair == best or _same_people(pair, best)]
    rivals = tuple(pair for pair in dict.fromkeys(others) if pair not in same and strongest > Evidence.NOTHING)
    return Ends(_clearest(same), strongest, rivals)


def _narrow(pairs: list[Pair], leading: Pair | None) -> list[Pair]:
    """Of pairs with equal evidence, drop those with a flaw that another lacks. The leading pair comes first."""

    def outshone(pair: Pair) -> bool:
        """Whether one of its columns has far more in common with a third, as a person has beside a duration."""
        overlap = pair[0].overlap(pair[1])
        return any(set(other) & set(pair) and other[0].overlap(other[1]) > 2 * overlap for other in pairs)

    def needs_no_heading(pair: Pair) -> bool:
        return not pair[0].numeric or named_as_ends(*pair)

    tests: list[Callable[[Pair], bool]] = [
        lambda pair: recurs(pair) or (pair == leading and side_by_side(pair) and reach(pair) <= FEW_CELLS),
        lambda pair: headed_alike(pair) or not named_as_ends(*pair),
        lambda pair: are_alike(*pair),
        lambda pair: pair[0].pattern == pair[1].pattern or pair[0].overlap(pair[1]) > 0 or named_as_ends(*pair),
        lambda pair: pair == leading or not any(column.counts_rows for column in pair),
        lambda pair: pair == leading or reach(pair) >= _FEWEST_PEOPLE,
        lambda pair: needs_no_heading(pair) or any(column.headed_as_people for column in pair),
        lambda pair: pair == leading or not outshone(pair),
        lambda pair: pair == leading or needs_no_heading(pair) or any(column.looks_like_people for column in pair),
    ]
    for passes in tests:
        pairs = [pair for pair in pairs if passes(pair)] or pairs
    return sorted(pairs, key=lambda pair: pair != leading)


def _more_like_people(pair: Pair, best: Pair) -> bool:
    """Whether two other columns hold phone numbers, say, or share their values, while the best may hold places."""

    def likeness(column: Column) -> int:
        return column.looks_like_people + column.is_surely_people

    if pair[0].form != pair[1].form or agree(*pair) or set(pair) & set(best):
        return False
    shared = pair[0].overlap(pair[1]) > SOME_OVERLAP
    directed = named_as_ends(*best) and is_plain(best[0].heading)
    sure = pair[0].is_surely_people and not directed
    if min(map(likeness, pair)) > max(map(likeness, best)) and (shared or sure):
        return True
    unexplained = not any(column.roles or column.is_detail for column in pair) and not named_as_ends(*pair)
    # Small numbers are counts and grades more often than people.
    telling = reach(pair) >= _FEWEST_PEOPLE and not (pair[0].numeric and min(map(len, pair[0].keys)) < 3)
    qualified = named_as_ends(*best) and not directed
    varied = side_by_side(pair) and recurs(pair) and (qualified or reach(pair) > reach(best))
    return (shared or varied) and unexplained and telling and not pair[0].stamped and not any(map(likeness, best))


def _leading_pair(columns: Sequence[Column]) -> Pair | None:
    """The first two columns, after any dates and running numbers. Most lists begin with their people."""
    columns = [column for column in columns if not column.is_detail]
    if len(columns) > 2 and (_numbers_the_rows(*columns[:3]) or _sorts_the_rows(*columns[:3])):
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
    return (apart or counter) and second.overlap(third) > SOME_OVERLAP


def _sorts_the_rows(first: Column, second: Column, third: Column) -> bool:
    """Whether a few values under an unknown heading, such as who made the entry, stand before two columns of names."""
    unknown = not (first.roles or third.roles)
    # Single words after the people may as well be towns.
    named = second.headed_as_people and side_by_side((second, third)) and third.pattern == "full name"
    return unknown and named and len(first.keys) < min(len(third.keys), _FEWEST_PEOPLE) and not first.overlap(second)


def _order_decides(leading: Pair, columns: Sequence[Column], strongest: Evidence) -> bool:
    """In a list of numbers under no known headings, small weights match people by chance, so only order tells."""
    plain = len(columns) - columns.index(leading[0]) <= 3 or not leading[0].heading
    numbers = all(column.form == "number" and not column.roles for column in leading)
    return plain and numbers and strongest <= Evidence.SIMILAR_PEOPLE and all(c.form != "phone" for c in columns)


def _challenges_order(rival: Pair, leading: Pair, evidence: Evidence) -> bool:
    """Whether a rival is reason enough to doubt the first two columns."""
    others = [column for column in rival if column not in leading]
    if all(column.is_surely_people for column in rival) and evidence > Evidence.ALIKE:
        return True
    # Under headings the people need not come first, so more values in common elsewhere are a doubt.
    if leading[0].heading and rival[0].overlap(rival[1]) > leading[0].overlap(leading[1]):
        return True
    if len(others) == 1 and _may_be_third_name(others[0], leading):
        return True
    return evidence >= Evidence.SHARED_OR_PAIRED or (len(others) == 2 and _more_like_people(rival, leading))


def _may_be_third_name(column: Column, leading: Pair) -> bool:
    """Whether, without a header, two names that share nobody are followed by ever new words written like them."""
    first, second = leading
    alike = side_by_side((second, column)) and column.pattern in ("Aa", "full name") and not column.heading
    return alike and not first.overlap(second) and 2 * len(column.keys) > len(column.filled) > 2


def _same_people(pair: Pair, other: Pair) -> bool:
    """Whether two pairs give the same links under other names, or one only tells more people apart."""
    sides = [set(words_of(column.heading)) - set(stem(column.heading)) for column in (*pair, *other)]
    plain = all(is_plain(column.heading) for column in (*pair, *other))
    reworded = all(one.heading != two.heading or one is two for one, two in zip(pair, other, strict=True))
    if all(sides) and sides[:2] == sides[2:] and plain and reworded:
        return True
    if common := set(pair) & set(other):
        return len(common) == 2 or name_one_person(*(set(pair) ^ set(other)))
    cells = [[*first.cells, *second.cells] for first, second in (pair, other, other[::-1])]
    # Cells that are all different decide any others, and so show nothing.
    ways = [way for theirs in cells[1:] for way in ((cells[0], theirs), (theirs, cells[0]))]
    return any(len(set(keys)) < len(keys) and decides(keys, values) for keys, values in ways)


def _clearest(pairs: Sequence[Pair]) -> Pair:
    """Of several names for the same people: identifiers if names would merge anybody, and otherwise names."""
    widest = max(map(reach, pairs))
    fullest = max(len(first.filled) + len(second.filled) for first, second in pairs)

    def merit(pair: Pair) -> tuple[int, ...]:
        first, second = pair
        complete = len(first.filled) + len(second.filled) >= NEARLY_ALL * fullest
        finest = reach(pair) == widest > min(map(reach, pairs))
        return (
            complete,
            headed_alike(pair),
            finest and "id" in first.roles & second.roles,
            reach(pair) >= _NEARLY_AS_FINE * widest,
            "person" in first.roles & second.roles,
            not first.numeric,
            reach(pair),
        )

    return max(pairs, key=merit)


def _cites_informants(column: Column, columns: Sequence[Column]) -> bool:
    """Whether Source says where a report came from, as it does beside Target and Associate."""
    following = [words_of(other.heading) for other in columns if other.index == column.index + 1]
    if words_of(column.heading) != ("source",) or following == [("target",)]:
        return False
    people = [other for other in columns if other.headed_as_people and other is not column]
    return not any(map(column.overlap, people)) and any(
        are_alike(one, other) and not set(words_of(one.heading)) & set(words_of(other.heading))
        for one, other in combinations(people, 2)
        if one.overlap(other) or "target" in one.roles & other.roles
    )


def _is_copy(column: Column, columns: Sequence[Column]) -> bool:
    """Whether a column is Cc beside To. It shares people with the others, but is no end of a link."""
    return "copy" in column.roles and any("target" in other.roles and "copy" not in other.roles for other in columns)


def more_people(table: Table, ends: Pair) -> list[Column]:
    """Other columns that hold the same kind of names as the ends: Friend 2 and Friend 3 after Friend 1."""
    names = ends[0].keys | ends[1].keys
    owners = [column for column in table.used_columns[:1] if column.headed_as_people and len(column.heading) > 1]

    def continues_series(column: Column) -> bool:
        telling = bool(owners) or not is_only_lettered(column.heading)
        return telling and any(are_twins(column.heading, end.heading) and are_alike(column, end) for end in ends)

    return [
        column
        for column in table.used_columns
        if column not in ends and not column.is_detail
        if continues_series(column) or (not column.numeric and 2 * len(column.keys & names) >= len(column.keys))
    ]


def copied_columns(table: Table, ends: Pair) -> tuple[Column, ...]:
    """Cc and Bcc. They count even if the first rows leave them empty."""
    return tuple(
        column
        for column in table.columns
        if "copy" in column.roles and (is_plain(column.heading) or column.holds_contacts) and column not in ends
        if not column.filled or (not column.is_detail and are_alike(column, ends[1]))
    )

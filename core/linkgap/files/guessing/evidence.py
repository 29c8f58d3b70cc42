"""What speaks for two columns being the two people of a link."""

from collections.abc import Sequence
from enum import IntEnum

from linkgap.files.guessing.columns import Column
from linkgap.files.text.headings import are_twins, is_only_lettered, is_plain, name_two_ends, stem

Pair = tuple[Column, Column]

# Slips and blanks aside, two columns agree if they do in this share of the rows.
NEARLY_ALL = 0.9
# An overlap below this can come from a stray value or two.
SOME_OVERLAP = 0.2
# In a handful of links it means nothing that nobody comes twice.
FEW_CELLS = 8


class Evidence(IntEnum):
    """What speaks for a pair of columns, weakest first."""

    AGAINST = 0
    """One column is a date, an amount or the like, or repeats the other."""
    NOTHING = 1
    ALIKE = 2
    """Both hold numbers, or both text."""
    PAIRED_DETAILS = 3
    """Country A and Country B, which will do if there is nothing else."""
    SIMILAR_PEOPLE = 4
    """Phone numbers or mail addresses in both, or numbers in common."""
    SHARED_OR_PAIRED = 5
    """Text in common, or headings such as Gateway A and Gateway B."""
    SHARED_PEOPLE = 6
    """As the last, and the cells or the headings are those of people."""
    DIRECTED = 7
    """From and To, or Person and Associate."""
    HEADED_AS_ENDS = 8
    """Caller and Called, or From and To over what can only be people."""


def evidence_for(first: Column, second: Column) -> Evidence:
    paired, alike = named_as_ends(first, second), are_alike(first, second)
    shared = alike and first.overlap(second) > 0
    said = first.headed_as_people and second.headed_as_people
    personal = first.form == second.form and first.form in ("mail", "phone", "full name")
    if first.dated or second.dated or "weight" in first.roles | second.roles or (agree(first, second) and not said):
        return Evidence.AGAINST
    if first.is_detail or second.is_detail:
        # Cell A and Cell B may be phones, and Country A and Country B may be all that a table has.
        if paired and first.form == second.form == "phone":
            return Evidence.SHARED_OR_PAIRED
        return Evidence.PAIRED_DETAILS if paired else Evidence.NOTHING if shared else Evidence.AGAINST
    if said and not (paired or shared) and name_one_person(first, second) and first.unique == second.unique:
        return Evidence.NOTHING
    if not (said or personal) and not recurs((first, second)) and reach((first, second)) > FEW_CELLS:
        # People come again. References do not.
        return Evidence.PAIRED_DETAILS if paired else Evidence.ALIKE if alike else Evidence.NOTHING
    either = first.roles | second.roles
    # From address and To address could be places, but not over mail addresses.
    if first.form == second.form == "mail" and headed_alike((first, second)) and "source" in either:
        return Evidence.HEADED_AS_ENDS
    if paired and is_plain(first.heading) and is_plain(second.heading) and either:
        # A Friend beside a Source may be a third person. Friend 1 beside Friend 2 is not.
        third = "acquaintance" in either and not stem(first.heading) == stem(second.heading) != ()
        sure = (said or personal) and not third
        return Evidence.HEADED_AS_ENDS if sure else Evidence.DIRECTED
    if said and alike and "target" in either and not agree(first, second):
        return Evidence.DIRECTED
    if (paired and "person" in first.roles & second.roles) or (personal and (paired or shared)) or (said and shared):
        return Evidence.SHARED_PEOPLE
    if paired or (shared and not first.numeric) or (said and alike):
        return Evidence.SHARED_OR_PAIRED
    # Small numbers are shared by chance.
    if shared or (personal and first.form != "full name"):
        return Evidence.SIMILAR_PEOPLE
    return Evidence.ALIKE if alike and not first.counts_rows else Evidence.NOTHING


def named_as_ends(first: Column, second: Column) -> bool:
    headings = first.heading, second.heading
    return name_two_ends(*headings) or (are_twins(*headings) and not any(map(is_only_lettered, headings)))


def headed_alike(pair: Pair) -> bool:
    """Whether the headings differ only in the end that they name: From account and To account."""
    return named_as_ends(*pair) and stem(pair[0].heading) == stem(pair[1].heading)


def are_alike(first: Column, second: Column) -> bool:
    """Whether both hold numbers, or both mail addresses, or both other text."""
    kinds = {"phone": "number", "full name": "text"}
    return kinds.get(first.form, first.form) == kinds.get(second.form, second.form) or (
        first.overlap(second) > SOME_OVERLAP
    )


def agree(first: Column, second: Column) -> bool:
    """Whether one column repeats the other."""
    return sum(map(str.__eq__, first.cells, second.cells)) > NEARLY_ALL * len(first.cells) > 2


def side_by_side(pair: Pair) -> bool:
    """Whether the columns are neighbours and are written alike."""
    return pair[1].index == pair[0].index + 1 and pair[0].pattern == pair[1].pattern


def recurs(pair: Pair) -> bool:
    """Whether any value comes twice."""
    return reach(pair) < len(pair[0].filled) + len(pair[1].filled)


def reach(pair: Pair) -> int:
    """How many people the pair tells apart."""
    return len(pair[0].keys | pair[1].keys)


def name_one_person(first: Column, second: Column) -> bool:
    """Whether two columns are one person twice in each row, such as a name and a phone number."""
    repeats = not (first.unique and second.unique) or not are_alike(first, second)
    mutual = repeats and decides(first.cells, second.cells) and decides(second.cells, first.cells)
    return mutual or agree(first, second)


def decides(keys: Sequence[str], values: Sequence[str]) -> bool:
    """Whether each key nearly always has the same value beside it."""
    first_values: dict[str, str] = {}
    both = [(key, value) for key, value in zip(keys, values, strict=True) if key and value]
    clashes = sum(first_values.setdefault(key, value) != value for key, value in both)
    return bool(both) and clashes <= (1 - NEARLY_ALL) * (len(both) - len(first_values))

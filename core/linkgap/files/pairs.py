"""Lists of pairs that refer to a network: candidates, and marks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from linkgap.files import limits
from linkgap.files.formats.detect import is_file_like, open_source
from linkgap.files.formats.sheets import Sheet
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.header import find_table
from linkgap.files.guessing.link_columns import guess_ends
from linkgap.files.guessing.table import Table, is_remark
from linkgap.files.guessing.weight_columns import guess_weight, spare_numbers
from linkgap.files.options import ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.cells import text_of
from linkgap.files.text.directory import Directory, with_near_matches
from linkgap.files.text.headings import words_of
from linkgap.files.text.names import tidy
from linkgap.files.text.numbers import read_numbers
from linkgap.model.errors import InputError
from linkgap.model.marks import MARK_KINDS, Mark, MarkKind, can_stand_together
from linkgap.model.network import Network, plain
from linkgap.model.settings import Candidate
from linkgap.model.wording import listing, quote

_GUESS = ReadOptions()
_KINDS: dict[str, MarkKind] = {kind.replace("-", ""): kind for kind in MARK_KINDS} | {
    "confirm": "confirmed",
    "ruleout": "ruled-out",
    "kept": "keep",
    "doubted": "doubt",
}
# Larger numbers do not fit a float.
_LARGEST_NUMBER = 10**300
_SCORE_WORDS = frozenset({"score", "plausibility", "probability", "likelihood", "priority"})


class _Pair(NamedTuple):
    """One row of a list, as it is written."""

    place: str
    source: str
    target: str
    mark: str = ""
    number: str = ""


def read_candidates(source: Any, network: Network, options: ReadOptions = _GUESS) -> tuple[Candidate, ...]:
    """Pairs that may gain weight, each with an optional score. A repeated pair keeps its highest score."""
    pairs, scores = _read(source, network, options, "candidates")
    best: dict[tuple[str, str], float | None] = {}
    for pair, score in zip(pairs, scores, strict=True):
        if pair.source != pair.target:
            first, second = sorted((pair.source, pair.target), key=network.index.__getitem__)
            key = first, second
            best[key] = max((value for value in (best.get(key), score) if value is not None), default=None)
    if pairs and not best:
        raise InputError("The candidates hold no pair of two different people. Give one pair in each row.")
    return tuple(Candidate(*key, best[key]) for key in sorted(best))


def read_marks(source: Any, network: Network, options: ReadOptions = _GUESS) -> tuple[Mark, ...]:
    """Pairs with a mark and an optional weight. A row whose mark is blank has not been judged yet."""
    marks: dict[frozenset[str], list[Mark]] = defaultdict(list)
    for pair, weight in zip(*_read(source, network, options, "marks"), strict=True):
        if not pair.mark.strip():
            continue
        kind = _kind(pair.mark)
        if kind is None:
            raise InputError(f"{pair.place}: {quote(pair.mark)} is not a mark. Use one of: {', '.join(MARK_KINDS)}.")
        mark = Mark(pair.source, pair.target, kind, weight if kind == "confirmed" else None)
        on_pair = marks[mark.pair]
        if any(earlier[2:] == mark[2:] for earlier in on_pair):
            continue
        if not all(can_stand_together(earlier.kind, kind) for earlier in on_pair):
            raise InputError(f"{pair.place}: {quote(mark.source)} and {quote(mark.target)} are marked twice. Keep one.")
        on_pair.append(mark)
    return tuple(mark for on_pair in marks.values() for mark in on_pair)


def _kind(cell: str) -> MarkKind | None:
    return _KINDS.get("".join(words_of(cell)))


def _read(source: Any, network: Network, options: ReadOptions, what: str) -> tuple[list[_Pair], list[float | None]]:
    """The pairs under the network's own names, and their numbers."""
    separator = None
    if is_file_like(source):
        opened = open_source(source, options, secondary=True)
        if not opened.sheets:
            raise InputError(f"{opened.name} is a graph file. Give the {what} as a table with one pair in each row.")
        sheet = _best_sheet(opened.sheets, network, what)
        pairs, separator = list(_from_sheet(sheet, network, what)), sheet.separator
    else:
        pairs = list(_from_python(source, what))
    cells = list(dict.fromkeys(name for pair in pairs for name in pair[1:3]))
    directory = Directory.best_for(network, [cells], options.keep_spellings)
    names = {cell: name for cell in cells if (name := directory.find(cell))}
    if strangers := [cell for cell in cells if cell not in names]:
        if not (network.trimmed and names):
            raise InputError(
                f"The {what} name {with_near_matches(strangers, network.names)}, who the network lacks. "
                "Correct the spelling, or add them to the network."
            )
        pairs = [pair for pair in pairs if pair.source in names and pair.target in names]
    texts = list(dict.fromkeys(pair.number for pair in pairs if pair.number.strip()))
    values: dict[str, Decimal | None] = dict(
        zip(texts, read_numbers(texts, options.decimal, separator).values, strict=True)
    )
    numbers = []
    for pair in pairs:
        value = values.get(pair.number)
        if pair.number in values and (value is None or abs(value) > _LARGEST_NUMBER):
            raise InputError(f"{pair.place}: {quote(pair.number)} is not a number. Correct it, or leave it blank.")
        numbers.append(None if value is None else plain(value))
    return [pair._replace(source=names[pair.source], target=names[pair.target]) for pair in pairs], numbers


def _from_python(source: Any, what: str) -> Iterator[_Pair]:
    sizes, form = ((3, 4), "(name, name, mark)") if what == "marks" else ((2, 3), "(name, name) or (name, name, score)")
    try:
        rows = [[row] if isinstance(row, str) else list(map(text_of, row)) for row in source]
    except TypeError:
        rows = [[]]
    for number, row in enumerate(rows, 1):
        if len(row) not in sizes:
            raise InputError(f"The {what} cannot be read. Give a file, or tuples of the form {form}.")
        yield _Pair(f"Item {number} of the {what}", *(row if what == "marks" else [*row[:2], "", *row[2:]]))


def _best_sheet(sheets: Sequence[Sheet], network: Network, what: str) -> Sheet:
    """In a workbook: a sheet named for the purpose, or else the first with two columns of the network's people."""
    filled = [sheet for sheet in sheets if sheet.sample] or list(sheets)
    if not filled:
        raise InputError(f"The workbook of {what} has no sheets. Save it again.")
    if len(filled) == 1:
        return filled[0]

    def fit(sheet: Sheet) -> tuple[bool, bool]:
        return what[:-1] in sheet.name.casefold(), len(_people_columns(find_table(sheet), network)[0]) > 1

    return max(filled, key=fit)


def _people_columns(table: Table, network: Network) -> tuple[list[Column], Directory]:
    directory = Directory.best_for(network, [column.filled for column in table.used_columns], keep_spellings=False)
    return [column for column in table.used_columns if directory.hits(column.filled)], directory


def _from_sheet(sheet: Sheet, network: Network, what: str) -> Iterator[_Pair]:
    table = find_table(sheet)
    named, directory = _people_columns(table, network)
    if directory.hits(table.headings) > 1 and not any(map(_kind, table.headings[:2])):
        table = Table(sheet, 0, table.header_row)
    elif not table.header_row and len(table.body) > 1 and not directory.hits(table.body[0]) and named:
        table = Table(sheet, table.first_row, table.first_row + 1)
    named, _ = _people_columns(table, network)
    others = [column for column in table.used_columns if column not in named]
    pair = guess_ends(table, taken=others if len(named) > 1 else ())
    if pair is None:
        raise InputError(f"{sheet.place} holds no pairs. Give the {what} with their two people in two columns.")
    rest = [column for column in table.columns if column not in pair]
    mark = _mark_column(sheet, rest) if what == "marks" else None
    number = _number_column(table, pair, mark)
    for size, (row_number, row) in enumerate(table.rows(Report(), pair, ragged=not table.header_row), 1):
        limits.check_links(size)
        place, names = f"{sheet.place}, row {row_number}", [row[column.index] for column in pair]
        if all(map(tidy, names)):
            yield _Pair(place, names[0], names[1], row[mark.index] if mark else "", row[number.index] if number else "")
        elif any(map(tidy, names)) and not is_remark(tidy(names[0]) or tidy(names[1])):
            raise InputError(f"{place} names only one person. Give both people of the pair, or delete the row.")


def _number_column(table: Table, pair: tuple[Column, Column], mark: Column | None) -> Column | None:
    """A candidate's score, or the weight of a mark. An exported answer has both, and its score is no weight."""
    rest = (column for column in table.columns if column not in pair)
    scored = next((column for column in rest if _SCORE_WORDS & set(words_of(column.heading))), None)
    if mark:
        weight = guess_weight(table, [*pair, mark])
        return None if weight is scored else weight
    spare = spare_numbers(table, pair)
    return scored or guess_weight(table, pair) or (spare[0] if len(spare) == 1 else None)


def _mark_column(sheet: Sheet, columns: Sequence[Column]) -> Column:
    headed = [column for column in columns if "mark" in words_of(column.heading)]
    found = headed or [column for column in columns if any(map(_kind, column.filled))]
    found = found or [column for column in columns if column.filled and not column.numeric][:1]
    if not found:
        raise InputError(f"{sheet.place} has no marks. Add a column with one of {listing(MARK_KINDS)} for each pair.")
    return found[0]

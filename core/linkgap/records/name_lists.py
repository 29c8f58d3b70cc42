"""The two small tables that shape a case: who is really who, and whom to set aside."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from linkgap.files.formats.detect import is_file_like, open_source
from linkgap.files.formats.sheets import Sheet, is_empty
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.table import MOST_TITLE_ROWS, is_remark
from linkgap.files.options import ReadOptions
from linkgap.files.text.cells import text_of
from linkgap.files.text.headings import is_heading, words_of
from linkgap.files.text.identity import Identity
from linkgap.files.text.names import is_stand_in, tidy
from linkgap.model.errors import InputError
from linkgap.model.shaping import Pairs
from linkgap.model.wording import quote
from linkgap.records import limits
from linkgap.records.people import Cast

Line = tuple[str, list[str]]
"""Where a row is, as a message says it, and its cells."""
IsKnown = Callable[[str], bool]

_GUESS = ReadOptions()
_HEADING_WORDS = frozenset(
    """alias aliases aka really real actual canonical same true identity subscriber owner holder variant spelling
    without aside exclude excluded ignore service services reason""".split()  # noqa: SIM905
)
# A first row is a header when it alone is not in the records, and this share of the other rows are.
_MOSTLY = 0.8
# In words. The reader takes any longer cell for a remark, but here it may be a firm's name.
_LONGEST_FOOTER = 5
_REAL_WORDS = frozenset({"really", "real", "actual", "canonical", "true"})


class _List(NamedTuple):
    """A table without its titles and remarks."""

    place: str
    headings: list[str]
    lines: list[Line]


def read_aliases(source: Any, options: ReadOptions = _GUESS, cast: Cast | None = None) -> Pairs:
    """Pairs of a name and who that really is, from a table with two columns, a mapping, or pairs.

    A row that does not say who the name is, or says Unknown, is passed over. `cast` helps to tell a header from a row.
    """
    is_known = _knowing(cast)
    if is_file_like(source):
        lines = _two_columns(_read_list(source, options, is_known, one_column=False), is_known)
    else:
        lines = _python_pairs(source)
    aliases = []
    for where, (name, really) in lines:
        if really and not name:
            raise InputError(f"{where} says who {quote(really)} is, but not under which name. Fill that in.")
        if really and not is_stand_in(really):
            aliases.append((where, name, really))
    _check_aliases(aliases, cast.identity if cast else Identity(keep_spellings=options.keep_spellings))
    return tuple(dict.fromkeys((name, really) for _, name, really in aliases))


def read_names(source: Any, options: ReadOptions = _GUESS, cast: Cast | None = None) -> tuple[str, ...]:
    """People from a list in Python, or from a table: its column with most of the case's people, or else its first."""
    if is_file_like(source):
        is_known = _knowing(cast)
        columns = _columns(_read_list(source, options, is_known, one_column=True), is_known)
        known = [column for column in columns if _is_mostly_known(column.filled, is_known)]
        # Several columns of the case's people are a list that was written across.
        chosen = known or sorted(columns, key=lambda column: -sum(map(is_known, column.filled)))[:1]
        names = [name for column in chosen for name in column.filled]
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        items = list(source)
        if any(isinstance(item, tuple | list | set | dict) for item in items):
            raise InputError("The people to set aside cannot be read. Give a file, or a list of names.")
        names = [tidy(text_of(item)) for item in items]
    else:
        raise InputError("The people to set aside cannot be read. Give a file, or a list of names.")
    return tuple(dict.fromkeys(filter(None, names)))


def _knowing(cast: Cast | None) -> IsKnown:
    return lambda name: bool(name) and cast is not None and cast.find(name) is not None


def _is_mostly_known(names: Sequence[str], is_known: IsKnown) -> bool:
    return bool(names) and sum(map(is_known, names)) >= _MOSTLY * len(names)


def _read_list(source: Any, options: ReadOptions, is_known: IsKnown, *, one_column: bool) -> _List:
    opened = open_source(source, options, secondary=True)
    if opened.graphs:
        raise InputError(f"{opened.name} is a graph file. Give the names as a table, in CSV or xlsx.")
    filled = [sheet for sheet in opened.sheets if sheet.sample]
    if not filled:
        raise InputError(f"{opened.name} is empty. Put one name in each row.")
    sheet = max(filled, key=lambda sheet: (any(is_known(c) for _, row in sheet.sample for c in row), not sheet.hidden))
    lines = []
    for number, row in enumerate(sheet.rows(), 1):
        if not (is_empty(row) or sheet.is_comment(row)):
            cells = _rejoined(sheet, row, is_known) if one_column else row
            lines.append((f"{sheet.place}, row {number}", [_unguarded(tidy(cell)) for cell in cells]))
            limits.check_names(sheet.place, len(lines))
    start = _header_end(lines, is_known) if sheet.header_row is None else sheet.header_row
    rows = [line for line in lines[start:] if not _is_aside(line[1], lines[start][1], is_known)]
    return _List(sheet.place, lines[start - 1][1] if start else [], rows)


def _unguarded(name: str) -> str:
    """Exports put an apostrophe before a name that looks like a formula."""
    return name[1:] if name.startswith(("'=", "'+", "'-", "'@")) else name


def _rejoined(sheet: Sheet, row: list[str], is_known: IsKnown) -> list[str]:
    """A plain list has no separator, so what was taken for one is part of a name, as in Ann Lee or Lee, Ann."""
    if sheet.separator == " " and not all(map(is_known, row)):
        return [" ".join(row)]
    for joint in (sheet.separator, f"{sheet.separator} ") if sheet.separator and len(row) > 1 else ():
        if is_known(joint.join(row)):
            return [joint.join(row)]
    return row


def _header_end(lines: list[Line], is_known: IsKnown) -> int:
    """How many rows at the top are titles and the header. A row that names someone in the case is neither."""
    rows = [cells for _, cells in lines]
    top = rows[:MOST_TITLE_ROWS]
    top = top[: next((at for at, cells in enumerate(top) if any(map(is_known, cells))), len(top))]
    headed = [at for at, cells in enumerate(top) if _looks_like_header(cells)]
    if headed:
        # A title may be made of the words of headings too. The header is the last of such a run.
        return next(at for at in headed if at + 1 not in headed) + 1
    if not top or len(rows) < 2 or any(map(_is_coded, rows[0])):
        return 0
    below = [cells[0] for cells in rows[1:]]
    return int(all(map(_is_coded, below)) or (len(below) > 2 and _is_mostly_known(below, is_known)))


def _looks_like_header(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    worded = [cell for cell in filled if len(cell) > 1 and (is_heading(cell) or _HEADING_WORDS & set(words_of(cell)))]
    return 2 * len(worded) >= len(filled) > 0 and not any(map(_is_coded, filled)) and not any(map(_is_lettered, worded))


def _is_coded(cell: str) -> bool:
    """Whether a cell is a number, an address or a code, as a heading is not."""
    return "@" in cell or any(map(str.isdigit, cell))


def _is_lettered(cell: str) -> bool:
    """Suspect B is a name, though it is made of a heading's word."""
    return cell[-2:-1] == " " and cell[-1].isupper()


def _is_aside(cells: list[str], first: list[str], is_known: IsKnown) -> bool:
    """Whether a row is a footer, or holds nothing that can be seen."""
    filled = [cell for cell in cells if cell]
    if not filled:
        return True
    is_footer = len(filled[0].split()) <= _LONGEST_FOOTER and is_remark(filled[0])
    return is_footer and cells is not first and not any(map(is_known, filled))


def _columns(table: _List, is_known: IsKnown) -> list[Column]:
    """The columns that hold something, without a running number in front."""
    rows = [table.headings, *(cells for _, cells in table.lines)]
    columns = []
    for at, (heading, *cells) in enumerate(zip_longest(*rows, fillvalue="")):
        column = Column(at, heading, cells)
        if column.filled:
            columns.append(
                Column(at, heading, [cell.removesuffix(".0") for cell in cells]) if column.floated else column
            )
    is_running = len(columns) > 1 and columns[0].filled[0] in ("0", "1") and columns[0].counts_rows
    return columns[1:] if is_running and not any(map(is_known, columns[0].filled)) else columns


def _two_columns(table: _List, is_known: IsKnown) -> list[Line]:
    """The first two columns, in their order unless only the first is headed as the real name."""
    columns = _columns(table, is_known)
    if len(columns) < 2:
        fault = "has only one column" if columns else "has no rows"
        raise InputError(f"{table.place} {fault}. An alias table needs two columns: a name, and who that really is.")
    name, really = sorted(columns[:2], key=lambda column: bool(_REAL_WORDS & set(words_of(column.heading))))
    return [(where, [name.cells[at], really.cells[at]]) for at, (where, _) in enumerate(table.lines)]


def _python_pairs(source: Any) -> list[Line]:
    items = source.items() if isinstance(source, Mapping) or hasattr(source, "items") else source
    lines = []
    for number, item in enumerate(items if isinstance(items, Iterable) else [None], 1):
        pair = list(item) if isinstance(item, tuple | list) else []
        if len(pair) != 2 or any(isinstance(name, tuple | list | set | dict) for name in pair):
            raise InputError("The aliases cannot be read. Give a file, or a mapping from a name to who that really is.")
        lines.append((f"Item {number} of the aliases", [tidy(text_of(name)) for name in pair]))
    return lines


def _check_aliases(aliases: list[tuple[str, str, str]], identity: Identity) -> None:
    """Refuse a name that is said to be two people, and a circle of names that ends at nobody."""
    key = identity.own_key
    said: dict[str, str] = {}
    ends: dict[str, str] = {}

    def end_of(name: str) -> str:
        passed = [key(name)]
        while passed[-1] in ends:
            passed.append(ends[passed[-1]])
        ends.update(dict.fromkeys(passed[:-1], passed[-1]))
        return passed[-1]

    repeats = []
    for where, name, really in aliases:
        if key(name) in said:
            repeats.append((where, name, really))
        elif key(name) != key(really):
            if end_of(really) == key(name):
                raise InputError(
                    f"{where} says that {quote(name)} is really {quote(really)}, but other rows lead from there back "
                    f"to {quote(name)}. Delete one of these rows, so that one name is the real one."
                )
            said[key(name)], ends[key(name)] = really, key(really)
    for where, name, really in repeats:
        if end_of(really) != end_of(name):
            raise InputError(
                f"{where} says that {quote(name)} is {quote(really)}, but an earlier row says "
                f"{quote(said[key(name)])}. Keep one. The first column is a name, and the second is who that really is."
            )

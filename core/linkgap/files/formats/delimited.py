"""CSV, TSV, text and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from linkgap.files.formats.sheets import Row, Sheet, is_empty
from linkgap.files.options import SEPARATORS
from linkgap.files.text.headings import is_heading
from linkgap.model.errors import InputError

_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_WIDE_GAP = re.compile(r"(?<![ \t])(?:[ \t]+(?:<?->|--?|[–→↔])[ \t]+| {2,}|[ \t]{2,})")
_EDGE_DATA = re.compile(r" \{(?:'weight': ([^,}\n]+))?[^{}\n]*\}[ \t]*(?=[\r\n]|\Z)")
# A semicolon, a bar, or a comma that is not inside a number.
_OTHER_SEPARATOR = re.compile(r"[;|]|(?<!\d),|,(?!\d)|,\d+,")
# Ann;Bob;1,5 is already cut by something else, and its comma is a decimal one.
_ENDS_IN_DECIMAL = re.compile(r"[^,]+[\t;| ][^,]+[\t;| ][\d.]+,\d+\s*")
# Rows are checked for stray quotation marks in batches, which are quickest while they fit the processor's cache.
_BATCH = 250

# The separator is guessed from the top of the file, and a header is looked for in the first rows of that.
_SAMPLE_CHARACTERS = 300_000
_SAMPLE_LINES = 300
_HEADER_ROWS = 20
# `_ENDS_IN_DECIMAL` is slow on long lines, and a link is shorter than this.
_LONGEST_LINK = 300

# A separator that cuts every line into equally many cells scores 2. The rest is measured against that.
# The rarer a character is inside names and numbers, the likelier it is to be the separator.
_HEAD_START = {"\t": 0.15, ";": 0.1, "|": 0.05, ",": 0.0, " ": -0.3}
# The first line may be a title, so it counts for little more than a head start.
_FIRST_ROW_BONUS = 0.2
# Known headings outweigh any head start.
_HEADER_BONUS = 0.5
# Spaces cut nearly any line, so one that holds another separator loses all that it scored.
_OTHER_SEPARATOR_PENALTY = 2
# Where nothing cuts the lines, they are one column of a CSV file.
_UNCUT_COMMA, _UNCUT_OTHER = -1, -2
# The other lines may be titles and footers.
_REGULAR_SHARE = 0.9


def read_delimited(name: str, text: str, separator: str | None) -> Sheet:
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
        separator = separator or declared[1]
    # Comments are prose, and would mislead the guess.
    lines = [line for line in text[:_SAMPLE_CHARACTERS].splitlines()[:_SAMPLE_LINES] if line.strip()]
    lines = [line for line in lines if not line.startswith(("# ", "% ", "%%"))] or lines
    chosen = SEPARATORS.get(separator, separator) if separator else max(_HEAD_START, key=lambda s: _fit(lines, s))
    delimiter = chosen
    if chosen == " ":
        # networkx writes each link as: Ann Bob {'weight': 3}
        text = _EDGE_DATA.sub(lambda data: f" {data[1] or ''}", text)
        if _has_wide_gaps(lines):
            text, delimiter = _WIDE_GAP.sub("\t", text), "\t"
        else:
            text = text.replace("\t", " ")
    return Sheet(name, lambda: _rows(name, text, delimiter), chosen)


def _split(lines: list[str], separator: str) -> list[Row]:
    if separator == " ":
        lines = [_EDGE_DATA.sub("", line).replace("\t", " ").strip() for line in lines]
    try:
        return [row for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if not is_empty(row)]
    except csv.Error:
        return []


def _fit(lines: list[str], separator: str) -> float:
    """How well a separator cuts the lines into a table: most rows cut, and into equally many cells."""
    rows = _split([line + "\n" for line in lines], separator)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return _UNCUT_COMMA if separator == "," else _UNCUT_OTHER
    width, regular = widths.most_common(1)[0]
    score = (widths.total() + regular) / len(rows) + _HEAD_START[separator]
    if len(rows[0]) == width:
        score += _FIRST_ROW_BONUS
    # Beside tabs, spaces may only cut a title into words, of which a few are known.
    beside_tabs = separator == " " and any("\t" in line.strip() for line in lines)
    enough = width if beside_tabs else 2
    if any(len(row) == width and sum(map(is_heading, row)) >= enough for row in rows[:_HEADER_ROWS]):
        score += _HEADER_BONUS
    # The right separator leaves no quotation marks in the cells.
    score -= _share(['"' in "".join(row) for row in rows])
    if separator == " ":
        score -= _OTHER_SEPARATOR_PENALTY * _share([_OTHER_SEPARATOR.search(line) for line in lines])
    elif separator == ",":
        score -= _share([_ENDS_IN_DECIMAL.fullmatch(line[:_LONGEST_LINK]) for line in lines])
    return score


def _share(findings: Sequence[object]) -> float:
    return sum(map(bool, findings)) / len(findings)


def _has_wide_gaps(lines: list[str]) -> bool:
    """Whether names hold single spaces, and columns are parted by more than that or by an arrow."""
    only_numbers = all(re.fullmatch(r"[-\d.,\s]*", line) for line in lines[1:])
    if only_numbers or any('"' in line for line in lines):
        return False
    width, regular = Counter(len(_WIDE_GAP.split(line.strip())) for line in lines).most_common(1)[0]
    return width > 1 and regular >= _REGULAR_SHARE * len(lines)


def _rows(name: str, text: str, separator: str) -> Iterator[Row]:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    while True:
        start, line = stream.tell(), reader.line_num
        try:
            batch = list(islice(reader, _BATCH))
        except csv.Error:
            batch = []
        # Rows and lines differ in number only where a cell spans lines, or could not be read.
        if reader.line_num - line != len(batch):
            _check_quotes(name, text[start : stream.tell()], separator, line)
        if not batch:
            return
        yield from batch


def _check_quotes(name: str, text: str, separator: str, lines_before: int) -> None:
    """A cell may span lines, but a stray quotation mark must not swallow the rows after it."""
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for _ in reader:
            spanned = lines[start : reader.line_num]
            if len(spanned) > 1:
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            start = reader.line_num
    except csv.Error:
        raise InputError(
            f"{name}, line {lines_before + start + 1}: a quotation mark opens a cell and none closes it, "
            "or the cell is too long. Remove the mark, or add the missing one."
        ) from None

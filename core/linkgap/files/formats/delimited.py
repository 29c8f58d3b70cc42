"""CSV, TSV, text and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from linkgap.files.formats.sheets import Row, Sheet, is_empty
from linkgap.files.options import SEPARATORS
from linkgap.files.text.headings import is_heading
from linkgap.model.errors import InputError

_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
# The rarer a character is inside names and numbers, the likelier it is to be the separator.
_HEAD_START = {"\t": 0.15, ";": 0.1, "|": 0.05, ",": 0.0, " ": -0.3}
_WIDE_GAP = re.compile(r"(?<![ \t])(?:[ \t]+(?:<?->|--?|[–→↔])[ \t]+| {2,}|[ \t]{2,})")
_EDGE_DATA = re.compile(r" \{(?:'weight': ([^,}\n]+))?[^{}\n]*\}[ \t]*(?=[\r\n]|\Z)")
_BATCH = 2000


def read_delimited(name: str, text: str, separator: str | None) -> Sheet:
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
        separator = separator or declared[1]
    # Comments are prose, and would mislead the guess.
    lines = [line for line in text[:300_000].splitlines()[:300] if line.strip()]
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
        return -2 + (separator == ",")
    width, regular = widths.most_common(1)[0]
    score = (widths.total() + regular) / len(rows) + _HEAD_START[separator] + 0.2 * (len(rows[0]) == width)
    score += 0.5 * any(len(row) == width and sum(map(is_heading, row)) > 1 for row in rows[:20])
    score -= sum(any('"' in cell for cell in row) for row in rows) / len(rows)
    if separator == " ":
        score -= 2 * sum(bool(re.search(r"[;|]|(?<!\d),|,(?!\d)|,\d+,", line)) for line in lines) / len(lines)
    elif separator == ",":
        # Decimal commas at the end of rows that something else has already cut.
        score -= sum(bool(re.fullmatch(r"[^,]+[\t;| ][^,]+[\t;| ][\d.]+,\d+\s*", line[:300])) for line in lines) / len(
            lines
        )
    return score


def _has_wide_gaps(lines: list[str]) -> bool:
    """Whether names hold single spaces, and columns are parted by more than that or by an arrow."""
    widths = Counter(len(_WIDE_GAP.split(line.strip())) for line in lines)
    width, regular = widths.most_common(1)[0] if widths else (0, 0)
    numeric = all(re.fullmatch(r"[-\d.,\s]*", line) for line in lines[1:])
    return width > 1 and regular >= 0.9 * len(lines) and not numeric and not any('"' in line for line in lines)


def _rows(name: str, text: str, separator: str) -> Iterator[Row]:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    while True:
        start, line = stream.tell(), reader.line_num
        try:
            batch = list(islice(reader, _BATCH))
        except csv.Error:
            batch = []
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
            if reader.line_num - start > 1:
                list(
                    csv.reader(lines[start : reader.line_num], delimiter=separator, skipinitialspace=True, strict=True)
                )
            start = reader.line_num
    except csv.Error:
        raise InputError(
            f"{name}, line {lines_before + start + 1}: a quotation mark opens a cell and none closes it, "
            "or the cell is too long. Remove the mark, or add the missing one."
        ) from None

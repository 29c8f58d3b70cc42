"""Telling the user how a table was read, and what another reading would have used."""

from collections.abc import Iterator, Sequence

from linkgap.files.formats.sheets import SAMPLE_ROWS
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.evidence import named_as_ends
from linkgap.files.guessing.layout import Layout
from linkgap.files.guessing.weight_columns import spare_numbers
from linkgap.files.options import SHAPE_TITLES, ReadOptions
from linkgap.model.wording import listing, quote

# In fewer rows than this, it means nothing that two columns share nobody.
_TELLING_ROWS = 6


def layout_notes(layout: Layout, options: ReadOptions) -> Iterator[str]:
    yield _describe(layout)
    if layout.reason:
        yield f"The people were taken from {_titles(layout.people[:2])} because {layout.reason}."
    if layout.weights and options.weight_column is None:
        yield f"The weights were taken from {_titles(layout.weights)} because {_weight_reason(layout.weights)}."
    if layout.carried:
        yield f"A blank or a ditto mark in {layout.carried.mention} was read as the name above it."
    if floated := layout.floated(options):
        yield f"Every name in {_titles(floated)} ended in .0, which was taken off."


def unused_column_notes(layout: Layout, options: ReadOptions) -> Iterator[str]:
    if layout.grid:
        return
    yield from _unused_people(layout)
    if layout.shape == "links":
        yield from () if options.unweighted else _unused_numbers(layout, options)
        yield from _two_modes(layout)


def _titles(columns: Sequence[Column], most: int = 5) -> str:
    return listing((column.mention for column in columns), most)


def _describe(layout: Layout) -> str:
    table, parts = layout.table, []
    if layout.shape == "event-list" and layout.source and layout.target:
        parts.append(f"people in {layout.source.mention}, events in {layout.target.mention}")
    elif layout.owner:
        parts.append(f"from {quote(layout.owner)} to the people in {_titles(layout.people)}")
    elif layout.people:
        parts.append(f"people in {_titles(layout.people)}")
    if layout.shape == "links":
        parts.append(f"weights in {_titles(layout.weights)}" if layout.weights else "no weights")
    parts.append(f"header in row {table.header_row}" if table.header_row else "no header")
    subject = table.sheet.place if table.sheet.in_workbook else "The table"
    return f"{subject} was read as {SHAPE_TITLES[layout.shape]}: {', '.join(parts)}."


def _weight_reason(weights: Sequence[Column]) -> str:
    if len(weights) > 1:
        return "a row has its amount in one or the other"
    if weights[0].roles & {"weight", "amount"}:
        return "its heading names a weight, a count or an amount"
    return "nothing else explains the numbers beside the people"


def _unused_people(layout: Layout) -> Iterator[str]:
    """Name every column that looks like people, by its heading, its form or the names that it shares."""
    used = layout.people
    spare = [c for c in layout.table.used_columns if c not in used and c not in layout.weights and not c.is_detail]
    pairs = [(one, other) for one in spare for other in spare if one.index < other.index]
    matched = [pair for pair in pairs if named_as_ends(*pair)]
    names = frozenset().union(*(column.keys for column in used))
    paired = {column for pair in matched for column in pair}
    paired |= {column for pair in pairs if not pair[0].numeric and pair[0].overlap(pair[1]) for column in pair}
    unused = [
        column
        for column in spare
        if column.looks_like_people
        or column in paired
        or column.roles & {"source", "target", "person", "copy"}
        or (not column.numeric and 2 * len(column.keys & names) >= len(column.keys))
    ]
    if unused and (layout.table.headings or not layout.lists):
        yield f"There may be more people in {_titles(unused, len(unused))}, which were not read as links."
    finer = [pair for pair in matched if len(pair[0].keys | pair[1].keys) > len(names)]
    for pair in finer[:1]:
        yield f"{_titles(pair)} tell more people apart than {_titles(used)}, and can be chosen in their place."


def _unused_numbers(layout: Layout, options: ReadOptions) -> Iterator[str]:
    others = [column for column in layout.table.used_columns if column not in layout.people]
    if options.weight_column is None:
        if spare := spare_numbers(layout.table, [*layout.people, *layout.weights]):
            yield f"The numbers in {_titles(spare)} were not used. They can be chosen as the weights."
        wordy = [column for column in others if column.roles & {"weight", "amount"} and not column.numeric]
        if wordy and not layout.weights:
            yield f"Most cells in {_titles(wordy)} are not numbers, so they were not used as weights."
    if any(column.roles & {"amount", "ledger"} for column in layout.weights):
        for column in others:
            if "currency" in column.roles and len(column.keys) > 1:
                yield f"There are several currencies in {column.mention}. The amounts were not converted."


def _two_modes(layout: Layout) -> Iterator[str]:
    source, target = layout.source, layout.target
    if not (source and target) or source.overlap(target) or len(layout.table.body) < _TELLING_ROWS:
        return
    if not (source.form == target.form and source.form in ("phone", "mail")):
        where = " in the first rows" if len(layout.table.sheet.sample) == SAMPLE_ROWS else ""
        yield (
            f"Nobody is in both {_titles([source, target])}{where}. If one of them holds events or places, "
            "read the table as a list of people and their events."
        )

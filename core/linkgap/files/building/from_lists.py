"""Reading a laid-out sheet into a draft."""

from collections.abc import Iterator, Sequence

from linkgap.files import report as fates
from linkgap.files.building import from_matrices as grid_reading
from linkgap.files.building.draft import Draft, Entry
from linkgap.files.formats.sheets import Row
from linkgap.files.guessing import link_columns as ends
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.layout import Layout
from linkgap.files.guessing.table import Table, is_remark, is_signature
from linkgap.files.options import SHAPE_TITLES, ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.headings import is_total
from linkgap.files.text.names import tidy
from linkgap.model.wording import listing, quote


def read_layout(layout: Layout, options: ReadOptions) -> Draft:
    sheet = layout.table.sheet
    draft = Draft(Report(), options.keep_spellings, sheet.place, sheet.separator)
    draft.notes.append(_describe(layout))
    named = [column for column in (layout.source, layout.target, *layout.lists) if column]
    floated = [] if options.keep_spellings else [column for column in named if column.floated]
    if floated:
        draft.notes.append(f"Every name in {_titles(floated)} ended in .0, which was taken off.")
    rows = layout.table.rows(draft.report, floated, ragged=bool(layout.lists))
    if layout.grid and layout.shape == "matrix":
        grid_reading.read_matrix(layout.grid, draft, options)
    elif layout.grid:
        grid_reading.read_event_table(layout.grid, draft, transposed=layout.shape == "event-table-transposed")
    elif layout.shape == "links":
        _read_links(layout, rows, draft, options)
    elif layout.shape == "contact-lists":
        _read_contact_lists(layout, rows, draft)
    else:
        draft.add_events(_attendance(layout, rows, draft.report))
    return draft


def _titles(columns: Sequence[Column]) -> str:
    return listing(column.mention for column in columns)


def _describe(layout: Layout) -> str:
    table = layout.table
    parts = [
        f"{table.sheet.place if table.sheet.in_workbook else 'The table'} was read as {SHAPE_TITLES[layout.shape]}"
    ]
    if layout.shape == "event-list" and layout.source and layout.target:
        parts.append(f"people in {_titles([layout.source])}, events in {_titles([layout.target])}")
    elif people := [column for column in (layout.source, layout.target, *layout.lists) if column]:
        parts.append(f"people in {_titles(people)}")
    if layout.shape == "links":
        parts.append(f"weights in {_titles([layout.weight])}" if layout.weight else "no weights")
    parts.append(f"header in row {table.header_row}" if table.header_row else "no header")
    return f"{parts[0]}: {', '.join(parts[1:])}."


def _read_links(layout: Layout, rows: Iterator[tuple[int, Row]], draft: Draft, options: ReadOptions) -> None:
    assert layout.source and layout.target
    first, second = layout.source.index, layout.target.index
    weight = layout.weight.index if layout.weight else None
    if layout.weight:
        draft.weight_column = ("column " if layout.weight.heading else "") + layout.weight.mention
    alone: list[str] = []
    lettered = not layout.target.numeric

    def entries() -> Iterator[Entry]:
        previous = layout.table.first_row - 1
        for number, row in rows:
            source, target = row[first], row[second]
            set_apart, previous = number > previous + 1, number
            if (set_apart and is_signature(source)) or (lettered and target.isdecimal() and is_total(source)):
                draft.report.leave_out(fates.REMARK, [number])
                continue
            if not source.strip() or not target.strip():
                name = tidy(source) or tidy(target)
                if is_remark(name or next(cell for cell in row if cell.strip())):
                    draft.report.leave_out(fates.REMARK, [number])
                    continue
                alone.append(name)
            yield number, source, target, "1" if weight is None else row[weight]

    draft.add_entries(entries())
    if alone := [name for name in dict.fromkeys(alone) if name]:
        draft.notes.append(f"Alone in their row, and kept as people: {listing(map(quote, alone))}.")
    draft.notes += _doubts(layout.table, (layout.source, layout.target), layout.weight, options)


def _doubts(table: Table, pair: ends.Pair, weight: Column | None, options: ReadOptions) -> Iterator[str]:
    """What another reading of the columns would have used."""
    if others := ends.more_people(table, pair):
        yield f"There are more names in {_titles(others)}, which were not read as links."
    spare = ends.spare_numbers(table, [*pair, *([weight] if weight else [])])
    if spare and options.weight_column is None and not options.unweighted:
        yield f"The numbers in {_titles(spare)} were not used. They can be chosen as the weights."
    if weight is None and options.weight_column is None and not options.unweighted:
        wordy = [c for c in table.used_columns if c.roles & {"weight", "amount"} and not c.numeric and c not in pair]
        if wordy:
            yield f"Most cells in {_titles(wordy)} are not numbers, so they were not used as weights."
    for column in table.used_columns if weight and "amount" in weight.roles and not options.unweighted else ():
        if "currency" in column.roles and len(column.keys) > 1:
            yield f"There are several currencies in {column.mention}. The amounts were not converted."
    for other in ends.finer_ends(table, pair)[:1]:
        yield f"{_titles(other)} tell more people apart than {_titles(pair)}, and can be chosen in their place."
    if len(table.body) > 5 and not pair[0].overlap(pair[1]):
        where = "" if len(table.body) == len(pair[0].cells) < 900 else " in the first rows"
        yield (
            f"Nobody is in both {_titles(pair)}{where}. If one of them holds events or places, "
            "read the table as a list of people and their events."
        )


def _names_in(row: Row, columns: Sequence[Column], *, ragged: bool) -> list[str]:
    """The names in a row's list columns. In a table without a header they run to the end of the row."""
    cells = row[columns[0].index :] if ragged and len(columns) > 1 else [row[column.index] for column in columns]
    if len(columns) == 1:
        cells = columns[0].split(cells[0])
    return [cell for cell in cells if tidy(cell)]


def _read_contact_lists(layout: Layout, rows: Iterator[tuple[int, Row]], draft: Draft) -> None:
    assert layout.source
    owner, owners = layout.source.index, []
    draft.one_link_a_row = False

    def entries() -> Iterator[Entry]:
        for number, row in rows:
            contacts = _names_in(row, layout.lists, ragged=not layout.table.headings)
            if not tidy(row[owner]) or (not contacts and is_remark(row[owner])):
                draft.report.leave_out(fates.REMARK if tidy(row[owner]) else fates.NO_NAME, [number])
                continue
            name = row[owner].rstrip().removesuffix(":")
            owners.append(name)
            yield from ((number, name, contact, "1") for contact in contacts)

    draft.add_entries(entries())
    draft.add_people(owners)
    draft.report.read = len(owners)


def _attendance(layout: Layout, rows: Iterator[tuple[int, Row]], report: Report) -> Iterator[tuple[str, str]]:
    seen = set()
    for number, row in rows:
        if layout.source and layout.target:
            people, event = [name for name in [row[layout.source.index]] if tidy(name)], row[layout.target.index]
        else:
            people, event = _names_in(row, layout.lists, ragged=not layout.table.headings), str(number)
        if not people or (is_remark(people[0]) and sum(bool(cell.strip()) for cell in row) == len(people) == 1):
            report.leave_out(fates.REMARK if people else fates.NO_NAME, [number])
            continue
        if not tidy(event):
            report.leave_out("the event is missing", [number])
        elif (people[0], event) in seen:
            report.merged.setdefault("the same person at the same event", []).append(number)
        else:
            report.read += 1
        seen.add((people[0], event))
        yield from ((person, event) for person in people)

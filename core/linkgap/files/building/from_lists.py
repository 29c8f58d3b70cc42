"""Reading a laid-out sheet into a draft."""

from collections.abc import Iterator

from linkgap.files import report as fates
from linkgap.files.building import from_matrices
from linkgap.files.building.cell_names import CellNames
from linkgap.files.building.draft import Draft, Entry
from linkgap.files.building.from_links import read_links
from linkgap.files.building.layout_notes import layout_notes, unused_column_notes
from linkgap.files.formats.sheets import Row
from linkgap.files.guessing.layout import Layout
from linkgap.files.guessing.table import is_remark
from linkgap.files.options import ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.names import tidy


def read_layout(layout: Layout, options: ReadOptions) -> Draft:
    if layout.shape == "links":
        draft = read_links(layout, options)
    else:
        draft = Draft.for_sheet(layout.table.sheet, options)
        _read_other_shape(layout, draft, options)
    draft.notes[:0] = layout_notes(layout, options)
    draft.notes += unused_column_notes(layout, options)
    return draft


def _read_other_shape(layout: Layout, draft: Draft, options: ReadOptions) -> None:
    names = CellNames(options)
    rows = layout.rows(draft.report, options)
    if layout.grid and layout.shape == "matrix":
        from_matrices.read_matrix(layout.grid, draft, options)
    elif layout.grid:
        from_matrices.read_event_table(layout.grid, draft, transposed=layout.shape == "event-table-transposed")
    elif layout.shape == "contact-lists":
        _read_contact_lists(layout, rows, draft, names)
    else:
        draft.add_events(_attendance(layout, rows, draft.report, names))
    draft.notes += names.notes()


def _names_in(row: Row, layout: Layout, names: CellNames) -> list[str]:
    """The names in a row's list columns. In a table without a header they run to the end of the row."""
    columns = layout.lists
    if len(columns) == 1:
        cells = columns[0].split(row[columns[0].index])
    else:
        cells = [row[column.index] for column in columns] if layout.table.headings else row[columns[0].index :]
    return [name for cell in cells for name in names.of(cell) if name]


def _read_contact_lists(layout: Layout, rows: Iterator[tuple[int, Row]], draft: Draft, names: CellNames) -> None:
    assert layout.source
    owner, owners = layout.source.index, []
    draft.one_link_a_row = False

    def entries() -> Iterator[Entry]:
        for number, row in rows:
            contacts = _names_in(row, layout, names)
            if not any(names.of(row[owner])) or (not contacts and is_remark(row[owner])):
                draft.report.leave_out(fates.REMARK if any(names.of(row[owner])) else fates.NO_NAME, [number])
                continue
            name = row[owner].rstrip().removesuffix(":")
            owners.append(name)
            yield from ((number, name, contact, "1") for contact in contacts)

    draft.add_entries(entries())
    draft.add_people(owners)
    draft.report.read = len(owners)


def _attendance(
    layout: Layout, rows: Iterator[tuple[int, Row]], report: Report, names: CellNames
) -> Iterator[tuple[str, str]]:
    seen = set()
    for number, row in rows:
        if layout.source and layout.target:
            people, event = list(filter(None, names.of(row[layout.source.index]))), row[layout.target.index]
        else:
            people, event = _names_in(row, layout, names), str(number)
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

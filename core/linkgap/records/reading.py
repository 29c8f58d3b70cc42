"""One file to its records."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from linkgap.files.building.parts import DraftedPart, read_parts
from linkgap.files.building.rules import Settled, settle_draft
from linkgap.files.formats.detect import Opened, open_source
from linkgap.files.guessing.layout import Layout
from linkgap.files.networks import Loaded, load_part, no_links, with_people
from linkgap.files.options import ReadOptions
from linkgap.files.report import Report
from linkgap.files.sources import Source, fetch
from linkgap.files.text.names import tidy
from linkgap.model.network import Ints, Network
from linkgap.model.shaping import ShapingFacts
from linkgap.records import limits
from linkgap.records.events import Attendance
from linkgap.records.file import RecordFile, Texts
from linkgap.records.layouts import SettledLayouts
from linkgap.records.packing import to_bytes
from linkgap.records.shaping import RULES, Shaping

_UNSHAPED = Shaping()


@dataclass(frozen=True)
class FileReading:
    """What came of reading one file. It is plain data, so it can come back from a child process."""

    files: tuple[RecordFile, ...]
    """One for each sheet that was read."""
    choices: ReadOptions
    """The options with the guesses filled in, for the first of those sheets."""
    report: Report
    people_report: Report | None = None
    people_sheets: Sequence[str] = ()
    has_several_parts: bool = False
    unused_parts: tuple[str, ...] = ()
    """The other sheets or networks that hold links, which `all_sheets` would read too."""


def read_file(source: Source, options: ReadOptions, shaping: Shaping = _UNSHAPED) -> FileReading:
    """Read a path or an upload. The region and the aliases of `shaping` only help to match a table of people."""
    upload = fetch(source)
    return read_opened(open_source(upload, options), options, digest(upload.data), shaping)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def read_opened(
    opened: Opened,
    options: ReadOptions,
    sha256: str = "",
    shaping: Shaping = _UNSHAPED,
    layouts: SettledLayouts | None = None,
) -> FileReading:
    """Without `sha256`, as for rows from Python, the records themselves are hashed."""
    parts = read_parts(opened, layouts.applied(opened, options) if layouts else options)
    files, loaded = (
        _read_links(parts, opened, options, shaping) if parts[0].draft else _read_people(parts[0], opened, options)
    )
    limits.check_records(sum(map(len, files)))
    sha256 = sha256 or digest(b"".join(map(to_bytes, files)))
    named = tuple(
        replace(file, name=opened.name, sha256=sha256, sheet=_sheet_name(part, opened), format=opened.format)
        for file, part in zip(files, [part for part in parts if part.draft] or parts, strict=False)
    )
    several = len(opened.parts) > 1
    people = loaded.people_report, loaded.people_sheets
    return FileReading(named, loaded.choices, loaded.report, *people, several, parts[0].unused)


def _sheet_name(part: DraftedPart, opened: Opened) -> str:
    has_sheets = part.layout.table.sheet.in_workbook if part.layout else len(opened.parts) > 1
    return part.name if has_sheets else ""


def _read_people(part: DraftedPart, opened: Opened, options: ReadOptions) -> tuple[list[RecordFile], Loaded]:
    """A list of people gives labels and attributes, and no record."""
    loaded = load_part(part, opened, options)
    file = RecordFile.of_network(loaded.network, "")
    return [
        replace(file, keeps_spellings=False, choices=_plain(loaded.choices), summary=loaded.report.summary())
    ], loaded


def _read_links(
    parts: list[DraftedPart], opened: Opened, options: ReadOptions, shaping: Shaping
) -> tuple[list[RecordFile], Loaded]:
    """The sheet of people, if there is one, describes the people of all sheets and is kept with the first."""
    assert parts[0].draft
    read = [_read_part(part, opened) for part in parts if part.draft]
    files = [file for file, _ in read]
    loaded = Loaded(Network.of_people(()), parts[0].draft.report, opened, read[0][1], parts[0].layout)
    if not any(len(file) or file.attributes for file in files):
        raise no_links(opened.name, loaded.report)
    if options.people is not None or len(opened.sheets) > 1:
        loaded = with_people(replace(loaded, network=_people_of(files, shaping)), options)
    if loaded.people:
        files[0] = _described(files[0], loaded)
    return files, loaded


def _read_part(part: DraftedPart, opened: Opened) -> tuple[RecordFile, ReadOptions]:
    """A part's records, still without the file's name and hash, and the options as they were settled."""
    draft, layout = part.draft, part.layout
    assert draft
    settled = settle_draft(draft, part.choices)
    if draft.one_link_a_row:
        draft.report.read = len(settled.entries.rows)
    columns: tuple[Texts, ...] = ()
    if layout and layout.grid is None:
        settled, columns = _with_cells(part, settled)
    choices = replace(part.choices, decimal=settled.decimal, owner=layout.owner if layout else None)
    declares_people = layout is None and opened.graphs[int(choices.sheet or 1) - 1].declares_nodes
    rows, firsts, seconds, codes = settled.entries
    used, codes = np.unique(codes, return_inverse=True)
    file = RecordFile(
        name="",
        sha256="",
        sheet="",
        format="",
        people=tuple(settled.names),
        rows=rows.astype(np.int32),
        firsts=firsts.astype(np.int32),
        seconds=seconds.astype(np.int32),
        weights=Texts(tuple(str(settled.weights[code]) for code in used.tolist()), codes.astype(np.int32)),
        weighted=settled.is_weighted,
        headings=_distinct(part.headings) if columns else (),
        columns=columns,
        people_columns=_people_columns(layout) if layout and columns else (),
        keeps_spellings=choices.keep_spellings or declares_people,
        labels=settled.labels,
        attributes=settled.attributes,
        choices=_plain(choices),
        summary=draft.report.summary(),
        notes=(*draft.notes, *settled.spelling_notes, *draft.report.notes()),
    )
    return file, choices


def _people_columns(layout: Layout) -> tuple[int, ...]:
    events = layout.target if layout.shape == "event-list" else None
    return tuple(column.index for column in layout.people if column is not events)


def _with_cells(part: DraftedPart, settled: Settled) -> tuple[Settled, tuple[Texts, ...]]:
    """The entries of a list, and the cells of each entry's row, column by column."""
    assert part.draft
    numbers, columns = _all_cells(part)
    if part.draft.is_projected:
        attendance = Attendance(part, settled)
        by_event = attendance.by_event()
        if by_event is None:
            return settled, ()
        # A record joins two rows there, so it has only the cells that the two share.
        blank = Texts(("",), np.zeros(len(numbers), dtype=np.int32))
        columns = [column if attendance.describes_events(column, numbers) else blank for column in columns]
        settled = by_event
    at = np.searchsorted(numbers, settled.entries.rows)
    return settled, tuple(Texts(column.values, column.codes[at]) for column in columns)


def _all_cells(part: DraftedPart) -> tuple[Ints, list[Texts]]:
    """The number of every data row, and the cells of those rows."""
    width = len(part.headings)
    numbers: list[int] = []
    cells: list[str] = []
    for number, row in part.rows():
        numbers.append(number)
        cells += row[:width]
    return np.array(numbers, dtype=np.int64), [Texts.of(cells[index::width]) for index in range(width)]


def _distinct(headings: Sequence[str]) -> tuple[str, ...]:
    """A heading that comes again gets its column's number."""
    titles: dict[str, None] = {}
    for number, heading in enumerate(headings, 1):
        title = tidy(heading) or f"column {number}"
        while title in titles:
            title += f" ({number})"
        titles[title] = None
    return tuple(titles)


def _plain(choices: ReadOptions) -> dict[str, Any]:
    """The options that are set and belong to this file. It stays without weights if it was read without."""
    of_the_case = {*RULES, "people", "group_column"} - {"unweighted"}
    values = {field.name: getattr(choices, field.name) for field in fields(choices) if field.name not in of_the_case}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def _people_of(files: Sequence[RecordFile], shaping: Shaping) -> Network:
    """A network without links, against which a table of people can be matched."""
    names = tuple(dict.fromkeys(name for file in files for name in file.people))
    facts = ShapingFacts(region=shaping.region, merges=(*shaping.aliases, *shaping.merges))
    return Network.of_people(names, labels=files[0].labels, attributes=files[0].attributes, shaping=facts)


def _described(file: RecordFile, loaded: Loaded) -> RecordFile:
    network = loaded.network
    return replace(
        file,
        people=tuple(dict.fromkeys((*file.people, *network.names))),
        labels=network.labels,
        attributes=network.attributes,
        choices=_plain(loaded.choices),
        notes=(*file.notes, *network.notes),
    )

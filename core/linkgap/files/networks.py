"""One file as a network, without keeping its records: open it, settle the guesses, read, and apply the rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from linkgap.files.building import people as people_tables
from linkgap.files.building.parts import DraftedPart, read_part
from linkgap.files.building.people import People, with_notes
from linkgap.files.building.rules import apply_rules, keep_largest_component
from linkgap.files.formats.detect import Opened, open_source
from linkgap.files.guessing.layout import Layout
from linkgap.files.options import NONE, ReadOptions
from linkgap.files.report import Report
from linkgap.model.errors import InputError
from linkgap.model.network import Network

ONLY_PEOPLE = "The file describes people but has no links. Give it beside a file of links."


@dataclass(frozen=True)
class Loaded:
    """One file's network, and how it was read."""

    network: Network
    report: Report
    opened: Opened
    choices: ReadOptions
    """The options with the guesses filled in. Sheets and columns are numbers."""
    layout: Layout | None = None
    people: People | None = None
    people_report: Report | None = None
    people_sheets: Sequence[str] = ()
    """The sheets among which the people were looked for."""


def load_network(source: Any, options: ReadOptions) -> Loaded:
    opened = open_source(source, options)
    loaded = load_part(read_part(opened, options), opened, options)
    if options.people is not None or loaded.network.link_count:
        loaded = with_people(loaded, options)
    network = loaded.network
    if not network.link_count:
        if not network.attributes and not (loaded.layout and loaded.layout.shape == "people"):
            raise no_links(opened.name, loaded.report)
        network = with_notes(network, [ONLY_PEOPLE])
    elif options.largest_component:
        network = keep_largest_component(network)
    return replace(loaded, network=network, choices=replace(loaded.choices, encoding=opened.encoding))


def no_links(name: str, report: Report) -> InputError:
    why = " ".join(report.notes())
    return InputError(f"{name} has no links. Give at least one link between two different people. {why}".strip())


def load_part(part: DraftedPart, opened: Opened, options: ReadOptions) -> Loaded:
    if part.draft is None:
        assert part.layout
        nobody, table = Network.from_links([], notes=opened.notes), part.layout.table
        people = people_tables.match_people(table.sheet, nobody, replace(options, people_header_row=table.header_row))
        network, report = people_tables.add_people(people, nobody, options)
        return Loaded(network, report, opened, part.choices, part.layout)
    network, choices = apply_rules(part.draft, part.choices)
    report = part.draft.report
    return Loaded(with_notes(network, report.notes()), report, opened, choices, part.layout)


def with_people(loaded: Loaded, options: ReadOptions, second_file: Opened | None = None) -> Loaded:
    """Add the people sheet: of the second file, which may be open already, or else of the same workbook."""
    network, opened = loaded.network, loaded.opened
    if options.people is not None:
        opened = second_file or open_source(options.people, options, secondary=True)
        network = with_notes(network, opened.notes)
    elif len(opened.sheets) < 2:
        return loaded
    sheets = people_tables.sheets_of(opened, network)
    loaded = replace(loaded, people_sheets=[sheet.name for sheet in sheets])
    if options.people is None and options.people_sheet is not None and not _has_sheet(opened, options):
        return loaded  # Either none is wanted, or the option is meant for the group table, in another workbook.
    links_sheet = loaded.layout.table.sheet if loaded.layout and options.people is None else None
    people = people_tables.find_people_sheet(sheets, network, options, links_sheet)
    if people is None or not people.hits:
        if options.people is None and options.people_sheet is None:
            return loaded
        raise people_tables.names_nobody(f"The people in {opened.name}", people.names.filled if people else [], network)
    network, report = people_tables.add_people(people, network, options)
    label = people_tables.label_column(people, options)
    choices = replace(
        loaded.choices,
        people_sheet=sheets.index(people.table.sheet) + 1,
        people_header_row=people.table.header_row,
        name_column=people.names.index + 1,
        label_column=label.index + 1 if label else NONE,
    )
    return replace(loaded, network=network, choices=choices, people=people, people_report=report)


def _has_sheet(opened: Opened, options: ReadOptions) -> bool:
    return str(options.people_sheet).isdecimal() or str(options.people_sheet).casefold() in map(
        str.casefold, opened.parts
    )

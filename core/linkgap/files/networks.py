"""The one way in for a network: open the file, settle the guesses, read, and apply the rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from linkgap.files.building import people as people_tables
from linkgap.files.building.draft import Draft
from linkgap.files.building.from_lists import read_layout
from linkgap.files.building.people import People, with_notes
from linkgap.files.building.rules import apply_rules, keep_largest_component
from linkgap.files.formats.detect import Opened, open_source
from linkgap.files.formats.graph import Graph, read_graph
from linkgap.files.formats.sheets import Sheet
from linkgap.files.guessing.guess import guess_layout
from linkgap.files.guessing.layout import Confidence, Layout
from linkgap.files.guessing.table import locate
from linkgap.files.options import NONE, SEPARATORS, ChoiceNeeded, ReadOptions
from linkgap.files.report import Report
from linkgap.files.text.headings import roles
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import listing, quote


@dataclass(frozen=True)
class Loaded:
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


def read_network(source: Any, **options: Any) -> Network:
    """Read a network from a file's path, a networkx graph, a pandas table or rows such as `[("Ann", "Bob", 2)]`.

    Whatever the keywords leave open is guessed, and `notes` on the network says what was guessed, merged or left out.
    The keywords are the reading flags of the command line: `sheet`, `shape`, `header_row`, `source_column`,
    `target_column`, `weight_column`, `encoding`, `separator`, `decimal`, `both_directions`, `count_repeats`,
    `keep_spellings`, `unweighted`, `largest_component`, `people`, `people_sheet`, `people_header_row`, `name_column`
    and `label_column`. Raises `InputError` for input that cannot be used.

    >>> read_network([("Ann", "Bob"), ("Bob", "Cy"), ("bob", "Ann")])
    <Network of 3 people and 2 links>
    """
    chosen = ReadOptions.from_keywords(options)
    if chosen.group_column is not None:
        raise InputError(
            "A network has no group_column. Read the table as `people`, and name its column as the groups."
        )
    if isinstance(source, Network):
        network = source.unweighted() if chosen.unweighted else source
        return keep_largest_component(network) if chosen.largest_component else network
    return load_network(source, chosen).network


def load_network(source: Any, options: ReadOptions) -> Loaded:
    opened = open_source(source, options)
    loaded = _load_graph(opened, options) if opened.graphs else _load_table(opened, options)
    loaded = _with_people(loaded, options)
    network = loaded.network
    if not network.link_count:
        if not network.attributes and not (loaded.layout and loaded.layout.shape == "people"):
            why = " ".join(loaded.report.notes())
            raise InputError(
                f"{opened.name} has no links. Give at least one link between two different people. {why}".strip()
            )
        network = with_notes(network, ["The file describes people but has no links. Give it beside a file of links."])
    elif options.largest_component:
        network = keep_largest_component(network)
    return replace(loaded, network=network, choices=replace(loaded.choices, encoding=opened.encoding))


def _finish(draft: Draft, opened: Opened, choices: ReadOptions, others: list[str]) -> Loaded:
    draft.notes[:0] = opened.notes
    if others:
        used = opened.parts[int(choices.sheet or 1) - 1]
        draft.notes.append(
            f"The file holds several networks. {quote(used)} was used, not {listing(map(quote, others), 20)}."
        )
    network, choices = apply_rules(draft, choices)
    return Loaded(with_notes(network, draft.report.notes()), draft.report, opened, choices)


def _load_graph(opened: Opened, options: ReadOptions) -> Loaded:
    index = 0 if options.sheet is None else locate(options.sheet, opened.parts, "network")
    graph: Graph = opened.graphs[index]
    choices = replace(options, sheet=index + 1, weight_column=graph.weight_attribute(options) or NONE)
    others = opened.parts[1:] if options.sheet is None else []
    return _finish(read_graph(graph, opened.name, options), opened, choices, others)


def choose_layout(opened: Opened, options: ReadOptions) -> tuple[Layout, list[str]]:
    """The layout of the sheet that is most clearly a network, and the names of other sheets that also are."""
    sheets = opened.sheets
    if options.sheet is not None:
        return guess_layout(sheets[locate(options.sheet, opened.parts, "sheet")], options), []
    filled = [sheet for sheet in sheets if sheet.sample]
    if not filled:
        raise InputError(f"{opened.name} is empty. Put one link in each row, with its two people in two columns.")
    if len(filled) == 1:
        return guess_layout(filled[0], options), []
    rated = [(_rate(sheet, options), sheet) for sheet in filled]
    rating, best = max(rated, key=lambda pair: pair[0])
    others = [
        sheet.name for (confidence, *_), sheet in rated if sheet is not best and confidence >= min(rating[0], 3) > 0
    ]
    return guess_layout(best, options), others


def _rate(sheet: Sheet, options: ReadOptions) -> tuple[float, bool]:
    try:
        confidence: float = guess_layout(sheet, options).confidence
    except ChoiceNeeded:
        confidence = Confidence.FAIR
    except InputError:
        confidence = -1
    named = roles(sheet.name)
    if confidence > 0:
        confidence += 1.5 * ("links" in named and confidence < Confidence.HIGH) - 1.5 * ("person" in named)
    return min(confidence, Confidence.HIGH), not sheet.hidden


def _load_table(opened: Opened, options: ReadOptions) -> Loaded:
    layout, others = choose_layout(opened, options)
    choices = choices_of(layout, opened, options)
    if layout.shape == "people":
        nobody = Network.from_links([], notes=opened.notes)
        people = people_tables.match_people(
            layout.table.sheet, nobody, replace(options, people_header_row=layout.table.header_row)
        )
        network, report = people_tables.add_people(people, nobody, options)
        return Loaded(network, report, opened, choices, layout)
    return replace(_finish(read_layout(layout, options), opened, choices, others), layout=layout)


def choices_of(layout: Layout, opened: Opened, options: ReadOptions) -> ReadOptions:
    sheet = layout.table.sheet
    source, target, weight = (
        column.index + 1 if column else None for column in (layout.source, layout.target, layout.weight)
    )
    return replace(
        options,
        sheet=opened.sheets.index(sheet) + 1,
        shape=layout.shape,
        header_row=layout.table.header_row,
        source_column=source,
        target_column=target,
        weight_column=weight or NONE if layout.shape == "links" else None,
        encoding=opened.encoding,
        separator={mark: name for name, mark in SEPARATORS.items()}.get(sheet.separator or "", sheet.separator),
    )


def _with_people(loaded: Loaded, options: ReadOptions) -> Loaded:
    """Add the people sheet: of the second file if one is given, or else of the same workbook."""
    network, opened = loaded.network, loaded.opened
    if options.people is not None:
        opened = open_source(options.people, options, secondary=True)
        network = with_notes(network, opened.notes)
    elif len(opened.sheets) < 2 or not network.link_count:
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

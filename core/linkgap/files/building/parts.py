"""From an opened file to drafts: one for each sheet, or each network of a graph file, that is read."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

from linkgap.files.building.draft import Draft
from linkgap.files.building.from_graph import read_graph, weight_attribute
from linkgap.files.building.from_lists import read_layout
from linkgap.files.formats.detect import Opened
from linkgap.files.formats.sheets import Row, Sheet
from linkgap.files.guessing.guess import guess_layout
from linkgap.files.guessing.header import find_table
from linkgap.files.guessing.layout import Layout
from linkgap.files.guessing.sheet_choice import sheets_with_links
from linkgap.files.guessing.table import locate
from linkgap.files.options import NONE, SEPARATORS, ChoiceNeeded, ReadOptions
from linkgap.files.report import Report
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote

_SEPARATOR_NAMES = {mark: name for name, mark in SEPARATORS.items()}
_MOST_SHEETS_NAMED = 20


@dataclass(frozen=True)
class DraftedPart:
    """One sheet, or one network of a graph file, read as far as a draft."""

    name: str
    draft: Draft | None
    """`None` for a list of people without links."""
    choices: ReadOptions
    """The options with the guesses filled in. Sheets and columns are numbers."""
    layout: Layout | None = None
    """`None` for a graph file."""
    unused: tuple[str, ...] = ()
    """The names of the file's other parts that hold links and were not read."""

    @property
    def headings(self) -> Row:
        """A title for each column: its heading, or "column 3"."""
        return [column.title for column in self.layout.table.columns] if self.layout else []

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Another pass over a table's data rows, numbered as the draft's entries are, with a cell for each heading."""
        return self.layout.table.rows(Report(), ragged=True) if self.layout else iter(())


def read_part(opened: Opened, options: ReadOptions) -> DraftedPart:
    """The part that was chosen, or else the one that is most clearly a network."""
    return read_parts(opened, replace(options, all_sheets=False))[0]


def read_parts(opened: Opened, options: ReadOptions) -> list[DraftedPart]:
    """As `read_part`, or with `all_sheets` every part that holds links, in the file's order."""
    found = _parts_with_links(opened, options)
    wanted = sorted(found) if options.all_sheets else found[:1]
    parts = [_read_graph(opened, at, options) if opened.graphs else _read_sheet(opened, at, options) for at in wanted]
    if draft := parts[0].draft:
        draft.notes[:0] = opened.notes
        draft.notes += _notes_on_unused(opened, wanted, found, options)
    parts[0] = replace(parts[0], unused=tuple(opened.parts[index] for index in found if index not in wanted))
    return parts


def guessed_choices(opened: Opened, options: ReadOptions) -> ReadOptions:
    """The options with as many guesses as can be made, for a file that could not be read to the end."""
    choices = replace(options, encoding=opened.encoding)
    with suppress(InputError):
        index = _parts_with_links(opened, options)[0]
        choices = replace(choices, sheet=index + 1)
        if opened.sheets:
            sheet = opened.sheets[index]
            choices = _with_sheet(choices, opened, sheet)
            choices = replace(choices, header_row=find_table(sheet, options.header_row).header_row)
            choices = replace(choices, **guess_layout(sheet, options).choices())
    return choices


def _parts_with_links(opened: Opened, options: ReadOptions) -> list[int]:
    if not opened.graphs:
        return [opened.sheets.index(sheet) for sheet in sheets_with_links(opened, options)]
    if options.sheet is None:
        return list(range(len(opened.graphs)))
    return [locate(options.sheet, opened.parts, "network")]


def _notes_on_unused(opened: Opened, wanted: list[int], found: list[int], options: ReadOptions) -> list[str]:
    def names(indices: list[int]) -> str:
        return listing((quote(opened.parts[index]) for index in indices), _MOST_SHEETS_NAMED)

    if len(wanted) < len(found):
        return [f"The file holds several networks. {names(wanted)} was used, not {names(found[1:])}."]
    if options.all_sheets and options.sheet is None:
        passed = [index for index, sheet in enumerate(opened.sheets) if index not in found and sheet.sample]
        return [f"No links were read from {names(passed)}."] if passed else []
    return []


def _read_graph(opened: Opened, index: int, options: ReadOptions) -> DraftedPart:
    graph = opened.graphs[index]
    weight = weight_attribute(graph, options) or NONE
    choices = replace(options, sheet=index + 1, weight_column=weight, encoding=opened.encoding)
    return DraftedPart(graph.name, read_graph(graph, opened.name, options), choices)


def _read_sheet(opened: Opened, index: int, options: ReadOptions) -> DraftedPart:
    sheet = opened.sheets[index]
    with _guesses_attached(opened, replace(options, sheet=index + 1)):
        layout = guess_layout(sheet, options)
        draft = None if layout.shape == "people" else read_layout(layout, options)
    return DraftedPart(sheet.name, draft, replace(_with_sheet(options, opened, sheet), **layout.choices()), layout)


def _with_sheet(options: ReadOptions, opened: Opened, sheet: Sheet) -> ReadOptions:
    separator = _SEPARATOR_NAMES.get(sheet.separator or "", sheet.separator)
    return replace(options, sheet=opened.sheets.index(sheet) + 1, encoding=opened.encoding, separator=separator)


@contextmanager
def _guesses_attached(opened: Opened, options: ReadOptions) -> Iterator[None]:
    try:
        yield
    except ChoiceNeeded as need:
        need.guesses = guessed_choices(opened, options)
        raise

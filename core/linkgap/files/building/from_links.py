"""Reading a list of links into a draft."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product

import numpy as np

from linkgap.files import report as fates
from linkgap.files.building.cell_names import CellNames
from linkgap.files.building.draft import Draft, Entry
from linkgap.files.building.totals import count_totals_once
from linkgap.files.formats.sheets import Row
from linkgap.files.guessing.layout import Layout
from linkgap.files.guessing.table import is_remark, is_signature
from linkgap.files.options import ReadOptions
from linkgap.files.text.headings import is_total
from linkgap.files.text.name_lists import list_marks, parties
from linkgap.files.text.names import NOBODY, UNCOMPUTED, tidy, uncomputed_formula
from linkgap.files.text.numbers import is_zero, without_sign
from linkgap.model.wording import listing, quote

_NO_AMOUNT = ("", "-", "–")


def read_links(layout: Layout, options: ReadOptions) -> Draft:
    place, choice = layout.table.sheet.place, options.several_names
    sampled = [] if layout.source is layout.target else [cell for column in layout.people for cell in column.filled]
    marks = list_marks(dict.fromkeys(sampled), choice, place)
    draft, names = _read(layout, options, marks)
    # The first cell with several names may come after the rows that were sampled.
    if not marks and (marks := list_marks(names.seen, choice, place)):
        draft, names = _read(layout, options, marks)
    draft.notes += names.notes()
    if layout.weights:
        _check_computed(draft, options)
        count_totals_once(draft, layout, options)
    return draft


def _read(layout: Layout, options: ReadOptions, marks: str) -> tuple[Draft, CellNames]:
    draft, names = Draft.for_sheet(layout.table.sheet, options), CellNames(options, marks)
    if layout.weights:
        mentions = listing(column.mention for column in layout.weights)
        draft.weight_column = f"column {mentions}" if layout.weights[0].heading else mentions
    draft.add_entries(_entries(layout, draft, names, options))
    if not draft.one_link_a_row:
        _count_rows(draft)
    return draft, names


def _entries(layout: Layout, draft: Draft, names: CellNames, options: ReadOptions) -> Iterator[Entry]:
    assert layout.target
    first, second = (layout.source or layout.target).index, layout.target.index
    simple = first != second and not layout.further and len(layout.weights) < 2
    weight_at = layout.weights[0].index if layout.weights else None
    amount = _amount_reader(layout, draft)
    ordinary, alone = names.ordinary, dict[str, None]()
    previous = layout.table.first_row - 1
    for number, row in layout.rows(draft.report, options):
        source, target = row[first], row[second]
        set_apart, previous = number > previous + 1, number
        # Most rows name two people who have been seen before, and need no second look.
        known = source in ordinary and target in ordinary
        if simple and not set_apart and (known or _are_ordinary(source, target, layout, names)):
            weight = "1" if weight_at is None else row[weight_at]
            yield number, source, target, weight if amount is _unchanged else amount(weight)
            continue
        if _is_footer(layout, row, set_apart):
            draft.report.leave_out(fates.REMARK, [number])
            continue
        sources, targets = _people(layout, row, names)
        if not (source.strip() and target.strip()) and not (sources[0] and targets[0]) and not layout.owner:
            alone[sources[0] or targets[0]] = None
        weights = _weights(layout, row, amount)
        if len(sources) * len(targets) * len(weights) > 1:
            draft.one_link_a_row = False
        for link in product(sources, targets, weights):
            yield number, *link
    if kept := [quote(tidy(name)) for name in alone if name]:
        draft.notes.append(f"Alone in their row, and kept as people: {listing(kept)}.")


def _are_ordinary(source: str, target: str, layout: Layout, names: CellNames) -> bool:
    return not _is_total_row(source, target, layout) and names.is_ordinary(source) and names.is_ordinary(target)


def _is_total_row(source: str, target: str, layout: Layout) -> bool:
    assert layout.target
    return target.isdecimal() and not layout.target.numeric and is_total(source)


def _is_footer(layout: Layout, row: Row, set_apart: bool) -> bool:
    assert layout.target
    source, target = row[(layout.source or layout.target).index], row[layout.target.index]
    if set_apart and layout.source is not layout.target and is_signature(source):
        return True
    if not source.strip() or not target.strip():
        has_copies = any(row[column.index].strip() for column in layout.further)
        return not has_copies and is_remark(tidy(source) or tidy(target) or next(filter(str.strip, row), ""))
    return _is_total_row(source, target, layout)


def _people(layout: Layout, row: Row, names: CellNames) -> tuple[list[str], list[str]]:
    """A row's first people and its second people. Either may be one blank."""
    assert layout.target
    cell = row[layout.target.index]
    if layout.source is layout.target:
        sources, targets = map(names.real, parties(cell) or ([], []))
    else:
        sources = names.of(row[layout.source.index]) if layout.source else [layout.owner or ""]
        targets = names.of(cell)
    if layout.further:
        further = (name for column in layout.further for name in names.of(row[column.index]))
        targets = list(filter(None, dict.fromkeys([*targets, *further]))) or [""]
    return sources, targets


def _weights(layout: Layout, row: Row, amount: Callable[[str], str]) -> list[str]:
    """A row's weight, or its debit and its credit where it has both."""
    cells = [amount(row[column.index]) for column in layout.weights] or ["1"]
    if len(cells) == 1:
        return cells
    stated = [cell for cell in cells if cell.strip() not in _NO_AMOUNT]
    return [cell for cell in stated if not is_zero(cell)] or stated[:1] or [""]


def _amount_reader(layout: Layout, draft: Draft) -> Callable[[str], str]:
    """Money moves between two people whichever its sign. Any other negative weight is left to be refused."""
    if not layout.weighs_money:
        return _unchanged
    note = "Some amounts have a sign, which says which way the money went. They were counted by their size."

    @cache
    def size(cell: str) -> str:
        bare = without_sign(cell)
        if bare != cell.strip() and bare != cell and note not in draft.notes:
            draft.notes.append(note)
        return bare

    return size


def _unchanged(cell: str) -> str:
    return cell


def _count_rows(draft: Draft) -> None:
    """Where a row can give several links, it counts as read if it names two people."""
    rows, firsts, seconds, _ = draft.entries()
    nameless = (firsts == NOBODY) | (seconds == NOBODY)
    draft.report.read = len(np.unique(rows[~nameless]))
    draft.report.leave_out(fates.NO_NAME, np.unique(rows[nameless]).tolist())
    draft.drop_entries(np.flatnonzero(nameless))


def _check_computed(draft: Draft, options: ReadOptions) -> None:
    texts = draft.weight_texts
    if UNCOMPUTED in texts and not options.unweighted:
        entries = draft.entries()
        rows = entries.rows[(entries.weights == texts.index(UNCOMPUTED)) & (entries.firsts != NOBODY)]
        if len(rows):
            raise uncomputed_formula(f"{draft.place}, row {rows[0]}, {draft.weight_column}: the weight")

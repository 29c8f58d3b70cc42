"""Settling the layout of a list of links, or finding the question that has to be asked about it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from linkgap.files.guessing import link_columns
from linkgap.files.guessing.columns import Column
from linkgap.files.guessing.evidence import SOME_OVERLAP, Evidence, name_one_person, named_as_ends
from linkgap.files.guessing.layout import DITTO_MARKS, Confidence, Layout
from linkgap.files.guessing.link_columns import Ends
from linkgap.files.guessing.matrices import SPARSE, is_nothing
from linkgap.files.guessing.table import Table
from linkgap.files.options import AND, BLANK_NAMES, NONE, SHAPE_TITLES, ChoiceNeeded, ReadOptions
from linkgap.files.text.name_lists import parties
from linkgap.model.errors import InputError
from linkgap.model.wording import listing, quote

_WAYS = frozenset(
    {"in", "out", "incoming", "outgoing", "inbound", "outbound", "missed", "sent", "received", "dialed", "dialled"}
    | {"eingehend", "ausgehend", "entrant", "sortant", "entrante", "saliente", "входящий", "исходящий", "mo", "mt"}
)
_PHONE_IN_TEXT = re.compile(r"(?<![\d-])\+?\d{9,14}(?![\d-])")
_NOT_PEOPLE = frozenset({"weight", "amount", "money", "ledger", "detail", "duration", "trait"})
_MOST_ANSWERS = 6
_GLANCE = 50
# Two people, a weight and a time.
_MOST_PLAIN_COLUMNS = 4
# In, out, missed, rejected and blocked.
_MOST_WAYS = 5
# The rest may be remarks, or calls whose parties were not recorded.
_PARTIES_SHARE = 0.8


def link_in_one_cell(table: Table, given: Sequence[Column]) -> Layout | None:
    """A list with both people of a link in one column, as handsets and Cytoscape write it."""
    for column in given or table.used_columns:
        cells = column.filled[:_GLANCE]
        # Brackets may as well hold a nickname: Ann (Red) Lee.
        telling = ":" in "".join(cells) or ">" in "".join(cells) or "interaction" in table.headings
        if telling and not column.dated and sum(map(bool, map(parties, cells))) > _PARTIES_SHARE * len(cells):
            return Layout("links", table, source=column, target=column, reason="each cell names both ends of a link")
    return None


def only_people_column(table: Table, ends: Ends | None) -> Column | None:
    """The column of people, if the table has just one. Of a name and its number, that is the number."""
    if ends and ends.evidence > Evidence.SIMILAR_PEOPLE and not _one_person_twice(ends):
        return None
    candidates = [column for column in table.used_columns if not column.is_detail]
    people = [column for column in candidates if column.is_surely_people or column.roles == {"target", "way"}]
    if not people and ends and ends.evidence <= Evidence.NOTHING:
        # A bank statement may name the other party only in its description.
        people = [column for column in table.used_columns if column.form == "full name" and "event" not in column.roles]
    best = max(people, key=lambda column: (len(column.filled), column.form in ("phone", "mail")), default=None)
    if best is None or any(column is not best and not name_one_person(column, best) for column in people):
        return None
    if ends and ends.evidence > Evidence.NOTHING and best in ends.pair:
        first, second = ends.pair
        return None if first.pattern == second.pattern or first.overlap(second) else best
    return best


def _one_person_twice(ends: Ends) -> bool:
    return not named_as_ends(*ends.pair) and ends.pair[0].form != ends.pair[1].form


def is_log(table: Table, *, surely: bool) -> bool:
    """Whether the rows are calls or payments: surely if they have a direction, and likely if a time or a length."""
    directed = any(len(column.keys) <= _MOST_WAYS and column.keys & _WAYS for column in table.used_columns)
    timed = any(
        column.dated or (column.stamped and column.is_detail) or "duration" in column.roles
        for column in table.used_columns
    )
    return directed or (timed and not surely)


def owners_log(table: Table, people: Column, options: ReadOptions) -> Layout:
    """A log that names only the other party. Its links start at its owner, whom the user has to name."""
    if options.owner is not None:
        return Layout("links", table, target=people, owner=options.owner, reason="no other column holds people")
    above = [cell for number, row in table.sheet.sample if number < table.header_row for cell in row]
    numbers = _PHONE_IN_TEXT.findall(" ".join([*above, table.sheet.name]))
    raise ChoiceNeeded(
        f"{table.sheet.place} has one column of people, {people.mention} ({', '.join(people.examples)}), as the log "
        "of one phone or account has. If another column holds people too, choose both. If not, whose log is it?",
        "owner",
        {number: f"{number}, which the file mentions" for number in numbers[:1]},
    )


def check_ends(table: Table, ends: Ends) -> None:
    """The best two columns may still not be people: one of the real ones is empty, or the table is something else."""
    first, second = ends.pair
    if named_as_ends(first, second):
        return
    cells = [cell for row in table.body[:_GLANCE] for cell in row]
    sparse = len(table.used_columns) > _MOST_PLAIN_COLUMNS and sum(map(is_nothing, cells)) > SPARSE * len(cells)
    if sparse and first.numeric and second.numeric and any(_is_sparse(column) for column in ends.pair):
        question = f"{table.sheet.place} looks like a matrix whose rows and columns do not pair up. What does it hold?"
        raise ChoiceNeeded(question, "shape", {"event-table": "people by events", "links": "one link in each row"})
    if first.overlap(second) > SOME_OVERLAP and not (first.is_detail and first.numeric):
        return
    empty = [column for column in table.columns if not column.filled]
    blank = [column for column in empty if any(named_as_ends(column, end) for end in ends.pair)]
    blank += [column for column in empty if column.headed_as_people and ends.evidence <= Evidence.NOTHING]
    unfit = [column for column in ends.pair if column.dated or (column.roles and column.roles <= _NOT_PEOPLE)]
    if blank or unfit:
        why = f"{blank[0].mention} is empty" if blank else f"{unfit[0].mention} does not seem to hold people"
        raise InputError(
            f"{table.sheet.place}: a link needs two columns of people, but {why}. Fill in both people of each link, "
            "choose their columns, or say whose log this is with --owner (in Python, owner)."
        )
    if first.unique and second.unique and len(first.filled) > 2 and _one_person_twice(ends):
        question = f"{table.sheet.place}: nobody is in more than one row. What does the table hold?"
        raise ChoiceNeeded(question, "shape", {shape: SHAPE_TITLES[shape] for shape in ("people", "links")})


def _is_sparse(column: Column) -> bool:
    return 4 * sum(map(is_nothing, column.cells)) > len(column.cells)


def which_columns(table: Table, ends: Ends) -> ChoiceNeeded:
    """The question among pairs of columns that could each be the people."""
    pairs = [ends.pair, *ends.rivals][:_MOST_ANSWERS]
    readings = [list(pair) for pair in pairs]
    source = ends.pair[0]
    partners = [second for first, second in [ends.pair, *ends.rivals] if first is source]
    if len(partners) > 1:
        readings.append([source, *partners])
    answers, samples = {}, {}
    settings: dict[str, dict[str, int | str]] = {}
    for first, second, *further in readings:
        answer = AND.join(str(column.index + 1) for column in (first, second, *further))
        others = [second, *further]
        answers[answer] = f"{first.mention} {'with each of' if further else 'and'} {listing(c.mention for c in others)}"
        rows = dict.fromkeys(zip(first.cells, *(column.cells for column in others), strict=True))
        samples[answer] = [" – ".join(quote(cell[:40]) for cell in row if cell) for row in rows if all(row[:2])][:3]
        settings[answer] = {"source_column": first.index + 1, "target_column": second.index + 1}
        if further := further or list(link_columns.copied_columns(table, (first, second))):
            settings[answer]["further_columns"] = AND.join(str(column.index + 1) for column in further)
    question = f"{table.sheet.place}: which columns hold the people of a link?"
    return ChoiceNeeded(question, "source_column", answers, samples, settings)


def with_further_columns(layout: Layout, options: ReadOptions) -> Layout:
    """Add Cc and Bcc, unless the user has named the second person's column."""
    if options.further_columns not in (None, NONE):
        return replace(layout, further=layout.table.several_columns(options.further_columns))
    if options.further_columns is None and options.target_column is None and layout.source and layout.target:
        return replace(layout, further=link_columns.copied_columns(layout.table, (layout.source, layout.target)))
    return layout


def with_blanks_settled(layout: Layout, options: ReadOptions) -> Layout:
    """Ask whether blanks mean "as above", where a column looks like the headings of an outline."""
    if not (layout.source and layout.target) or options.blank_names == "skip":
        return layout
    pair = layout.source, layout.target
    if dittoed := next((column for column in pair if not DITTO_MARKS.isdisjoint(column.keys)), None):
        return replace(layout, carried=dittoed)
    outlined = next((one for one, other in (pair, pair[::-1]) if _is_outline(one, other)), None)
    if options.blank_names == "above":
        return replace(layout, carried=outlined or min(pair, key=lambda column: len(column.filled)))
    if outlined is None:
        return layout
    other = pair[outlined is pair[0]]
    row = next(at for at, cell in enumerate(outlined.cells) if not cell and other.cells[at])
    above = next(filter(None, reversed(outlined.cells[:row])))
    samples = {"above": [f"{quote(above)} – {quote(other.cells[row])}"], "skip": [f"{quote(other.cells[row])} alone"]}
    question = f"{layout.table.sheet.place}: {outlined.mention} is blank in some rows. Who is meant there?"
    raise ChoiceNeeded(question, "blank_names", BLANK_NAMES, samples)


def _is_outline(column: Column, other: Column) -> bool:
    """Whether each value is written once, with blanks below it. A log's missing numbers fall among repeated ones."""
    blanks = sum(bool(beside and not cell) for cell, beside in zip(column.cells, other.cells, strict=True))
    if not blanks or not column.cells[0] or any(above == below for above, below in pairwise(column.filled)):
        return False
    if column.index > other.index:
        # A blank second person is how a list gives somebody who has no links.
        return column.unique and 2 * blanks >= len(column.cells) and not other.unique
    return column.unique or 3 * blanks > len(column.cells)


def confidence_in(ends: Ends) -> Confidence:
    first, second = ends.pair
    recurring = first.overlap(second) > SOME_OVERLAP and not first.unique and len(first.cells) > 3
    if named_as_ends(first, second) or ends.evidence >= Evidence.DIRECTED or recurring:
        return Confidence.HIGH
    return Confidence.FAIR if first.overlap(second) else Confidence.LOW

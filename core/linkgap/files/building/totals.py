"""Lists that repeat a pair's total on each of the pair's rows, where adding the rows up would multiply it."""

import numpy as np

from linkgap.files.building.draft import Draft
from linkgap.files.guessing.layout import Layout
from linkgap.files.options import REPEATED_WEIGHTS, ChoiceNeeded, ReadOptions
from linkgap.files.text.names import NOBODY
from linkgap.files.text.numbers import parse
from linkgap.model.network import Ints
from linkgap.model.wording import quote

# Fewer repeats of one weight than this happen by chance.
_TELLING_REPEATS = 3
_REASON = "the same pair again, with its total counted once"


def count_totals_once(draft: Draft, layout: Layout, options: ReadOptions) -> None:
    """Drop the entries that only repeat a total. Asks if they may be either that or weights of their own."""
    if options.repeated_weights == "add" or options.unweighted:
        return
    rows, firsts, seconds, weights = draft.entries()
    real = np.flatnonzero((firsts != NOBODY) & (seconds != NOBODY) & (firsts != seconds))
    firsts, seconds, weights = firsts[real], seconds[real], weights[real]
    people = len(draft.roster)
    directed = _first_of_kind(firsts * people + seconds)
    told = options.repeated_weights == "once"
    # A pair that comes once in each direction is a matter for the rule on directions.
    if not told and ((directed == np.arange(len(real))).all() or (weights[directed] != weights).any()):
        return
    either_way = _first_of_kind(np.minimum(firsts, seconds) * people + np.maximum(firsts, seconds))
    first = either_way if (weights[either_way] == weights).all() else directed
    repeats = np.flatnonzero((first != np.arange(len(real))) & (weights[first] == weights))
    if told or _are_totals(draft, layout, weights, first, repeats, rows[real]):
        if draft.one_link_a_row and len(repeats):
            draft.report.merged[_REASON] = rows[real[repeats]].tolist()
        draft.drop_entries(real[repeats])


def _first_of_kind(keys: Ints) -> Ints:
    """For each position, the first position with the same key."""
    _, first, kind = np.unique(keys, return_index=True, return_inverse=True)
    return first[kind]


def _are_totals(draft: Draft, layout: Layout, weights: Ints, first: Ints, repeats: Ints, rows: Ints) -> bool:
    """Judge a list in which all rows of a pair have the same weight."""
    texts = draft.weight_texts
    values = np.array([float(parse(text, ".") or parse(text, ",") or 0) for text in texts])[weights]
    rows_of_pair = np.bincount(first)[first]
    if (values == rows_of_pair).all():
        return True
    telling = repeats[~np.isin(values[repeats], (0, 1))]
    if not len(telling):
        return False
    column = layout.weights[0]
    different = len(np.unique(weights[telling]))
    varied = different > 1 or (len(telling) >= _TELLING_REPEATS and len(np.unique(weights)) > 1)
    # The same sum on different days is a standing order.
    payments = layout.weighs_money and any(other.dated for other in layout.table.used_columns)
    example = telling[0]
    if "total" in column.roles or (varied and not payments):
        value, times = values[example], rows_of_pair[example]
        raise ChoiceNeeded(
            f"{draft.place}: all rows of a pair have the same number in {column.mention}, as rows "
            f"{rows[first[example]]} and {rows[example]} have {quote(texts[weights[example]])}. What is that number?",
            "repeated_weights",
            REPEATED_WEIGHTS,
            {"add": [f"{value * times:.15g} for that pair"], "once": [f"{value:.15g} for that pair"]},
        )
    draft.notes.append(f"All rows of a pair have the same number in {column.mention}. It can be counted once instead.")
    return False

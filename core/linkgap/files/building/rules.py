"""The rules on weights, direction and repeats, which turn a draft into a network."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from linkgap.files import limits
from linkgap.files.building.draft import Draft, Entries
from linkgap.files.options import DECIMALS, Directions, ReadOptions
from linkgap.files.report import NO_NAME
from linkgap.files.text.names import NOBODY, merged_note, spelling_notes
from linkgap.files.text.numbers import currencies, is_word, read_numbers
from linkgap.model.errors import InputError
from linkgap.model.network import MAX_TOTAL_UNITS, Floats, Ints, Mask, Network, pair_keys
from linkgap.model.wording import count, listing, quote

_ONE = Decimal(1)
# Sums of the same weights in another order differ by no more than this share.
_ROUNDING = 1e-13
_LONGEST_QUOTED = 60


class Settled(NamedTuple):
    """A draft with its names and weights settled, and without the entries that link nobody."""

    names: list[str]
    entries: Entries
    weights: list[Decimal]
    """The value for each code in `entries.weights`."""
    is_weighted: bool
    """Whether the file gives weights."""
    decimal: str | None
    labels: dict[str, str]
    attributes: dict[str, dict[str, str]]
    spelling_notes: list[str]


class Repeats:
    """Entries gathered by their pair, with each pair's weight in each of its two directions."""

    def __init__(self, keys: Ints, forward: Mask, amounts: Floats) -> None:
        """Entries of one pair have equal `keys`."""
        _, first_of_pair, self._pair = np.unique(keys, return_index=True, return_inverse=True)
        self._forward = forward
        self.pairs = len(first_of_pair)
        self.is_first = np.zeros(len(keys), dtype=bool)
        self.is_first[first_of_pair] = True
        self._there = np.bincount(self._pair, amounts * forward, self.pairs).astype(float)
        self._back = np.bincount(self._pair, amounts * ~forward, self.pairs).astype(float)

    @property
    def two_way(self) -> int:
        """How many pairs are given in both directions."""
        return int(((self._there > 0) & (self._back > 0)).sum())

    @property
    def is_symmetric(self) -> bool:
        """A file that gives every pair both ways with the same weight is repeating itself."""
        return bool(self.pairs) and np.allclose(self._there, self._back, rtol=_ROUNDING, atol=0)

    @property
    def in_heavier_direction(self) -> Mask:
        return self._forward == (self._there >= self._back)[self._pair]


def settle_draft(draft: Draft, options: ReadOptions) -> Settled:
    """The steps that hold whatever becomes of repeats. What is left out goes into the draft's report."""
    names, merged = draft.roster.settle()
    entries = draft.entries()
    entries = _drop(draft, entries, (entries.firsts == NOBODY) | (entries.seconds == NOBODY), NO_NAME)
    entries = _drop(draft, entries, entries.firsts == entries.seconds, "a link from a person to themselves")
    weights, decimal = _weights(draft, entries, names, options)
    amounts = np.array(weights, dtype=float)
    entries = _drop(draft, entries, amounts[entries.weights] == 0, "the weight is zero")
    if draft.is_matrix:
        is_weighted = bool((amounts[entries.weights] != 1).any())
    else:
        is_weighted = draft.is_projected or draft.weight_column is not None
    return Settled(
        names,
        entries,
        weights,
        is_weighted,
        decimal,
        labels={names[person]: label for person, label in draft.labels.items() if label != names[person]},
        attributes={key: {names[i]: value for i, value in column.items()} for key, column in draft.attributes.items()},
        spelling_notes=[merged_note(merged) + " Each is one person."] if merged else [],
    )


def apply_rules(draft: Draft, options: ReadOptions) -> tuple[Network, ReadOptions]:
    """Return the network, and the options with what was guessed here. The draft's report is completed."""
    settled = settle_draft(draft, options)
    names, weights = settled.names, settled.weights
    _, firsts, seconds, codes = settled.entries
    repeats = Repeats(pair_keys(firsts, seconds, len(names)), firsts < seconds, np.array(weights, dtype=float)[codes])
    limits.check_links(repeats.pairs)

    directions: Directions | None = None
    if adds_up(settled.is_weighted, options):
        directions = options.both_directions or ("once" if settled.is_weighted and repeats.is_symmetric else "add")
        counted = repeats.in_heavier_direction if directions == "once" else np.ones(len(codes), dtype=bool)
    else:
        counted, weights = repeats.is_first, [_ONE] * len(weights)
    _account_for_repeats(draft, settled, repeats, directions)

    network = Network.from_arrays(names, firsts[counted], seconds[counted], codes[counted], weights)
    notes = (*draft.notes, *settled.spelling_notes, *spelling_notes(names), *network.notes)
    network = replace(network, labels=settled.labels, attributes=settled.attributes, notes=notes)
    return network, replace(options, decimal=settled.decimal, both_directions=directions)


def adds_up(is_weighted: bool, options: ReadOptions) -> bool:
    """Whether the entries of a pair add to its weight, as opposed to making one link of weight 1."""
    return not options.unweighted and (is_weighted or options.count_repeats or options.both_directions == "add")


def _drop(draft: Draft, entries: Entries, unwanted: Mask, reason: str) -> Entries:
    if not unwanted.any():
        return entries
    if draft.one_link_a_row:
        draft.report.leave_out(reason, entries.rows[unwanted].tolist())
    else:
        draft.notes.append(f"Left out {count(int(unwanted.sum()), 'cell')}: {reason}.")
    return Entries(*(column[~unwanted] for column in entries))


def _weights(
    draft: Draft, entries: Entries, names: list[str], options: ReadOptions
) -> tuple[list[Decimal], str | None]:
    """The value of each of the draft's weight texts, and the name of the decimal mark if one was needed."""
    texts = draft.weight_texts
    numbers = read_numbers(texts, options.decimal or ("point" if options.unweighted else None), draft.separator)
    draft.notes += numbers.notes
    # In a matrix an x is a link, but among a list's numbers it is a slip.
    words_are_slips = draft.weight_column is not None and any(text[:1].isdigit() for text in texts)
    faults = [_fault(text, value, words_are_slips) for text, value in zip(texts, numbers.values, strict=True)]
    if not options.unweighted:
        _check_weights(draft, entries, names, faults)
    values = [_ONE if fault or value is None else value for value, fault in zip(numbers.values, faults, strict=True)]
    has_mark = any("." in text or "," in text for text in texts)
    return values, {mark: name for name, mark in DECIMALS.items()}[numbers.mark] if has_mark else options.decimal


def _fault(text: str, value: Decimal | None, words_are_slips: bool) -> str | None:
    if value is None or (words_are_slips and is_word(text)):
        return "is not a number"
    if value < 0:
        return "is negative"
    return "is too large" if value > MAX_TOTAL_UNITS else None


def _check_weights(draft: Draft, entries: Entries, names: list[str], faults: list[str | None]) -> None:
    """Refuse the first weight that cannot be used, and note those that may not mean what they seem to."""
    texts = draft.weight_texts
    blank = np.array([not text.strip() for text in texts], dtype=bool)[entries.weights]
    bad = np.flatnonzero(np.array([bool(fault) for fault in faults], dtype=bool)[entries.weights] & ~blank)
    if len(bad):
        row, _, second, code = (int(column[bad[0]]) for column in entries)
        others = f" ({count(len(bad) - 1, 'other weight')} cannot be used either)" if len(bad) > 1 else ""
        raise InputError(
            f"{draft.place}, {draft.report.unit} {row}, {draft.weight_column or f'column {quote(names[second])}'}: "
            f"the weight {quote(texts[code][:_LONGEST_QUOTED])} {faults[code]}{others}. "
            f"Give a number from 0 to {MAX_TOTAL_UNITS:,}, or read the network without weights."
        )
    if draft.weight_column is not None and blank.any():
        draft.notes.append(f"The weight is blank in {draft.report.located(entries.rows[blank].tolist())}; 1 was used.")
    if len(signs := currencies(texts)) > 1:
        draft.notes.append(f"The weights are in several currencies ({listing(signs)}), which were not converted.")


def _account_for_repeats(draft: Draft, settled: Settled, repeats: Repeats, directions: Directions | None) -> None:
    if two_way := repeats.two_way:
        is_every_pair = two_way == repeats.pairs
        outcome = {
            None: "each counts once",
            "once": "each counts once, not twice" if is_every_pair else "the heavier direction counts",
            "add": "the two directions were added up",
        }[directions]
        pairs = "Every pair is" if is_every_pair else count(two_way, "pair is", "pairs are")
        draft.notes.append(f"{pairs} given in both directions (A–B and B–A); {outcome}.")
    if draft.one_link_a_row:
        draft.report.read = repeats.pairs
        how = {
            None: "which counts once",
            "once": "with one direction counted",
            "add": "so the weights were added up" if settled.is_weighted else "and each repeat adds 1 to its weight",
        }[directions]
        if rows := settled.entries.rows[~repeats.is_first].tolist():
            draft.report.merged[f"the same pair again, {how}"] = rows


def keep_largest_component(network: Network) -> Network:
    """Keep the connected part with most people; of equal ones, that with the first name."""
    from linkgap.modularity.score import Graph  # SciPy is slow to import, and most reading does not need it.

    part = Graph.of(network).components()
    inside = part == np.bincount(part).argmax()
    kept = {name for name, wanted in zip(network.names, inside, strict=True) if wanted}
    dropped = [name for name in network.names if name not in kept]
    if not dropped:
        return replace(network, trimmed=True, origin=None)
    smaller = Network.from_links(
        (link for link in network.links() if link[0] in kept),
        kept,
        labels={name: label for name, label in network.labels.items() if name in kept},
        attributes={key: {n: v for n, v in column.items() if n in kept} for key, column in network.attributes.items()},
    )
    note = (
        f"Only the largest connected part was kept, without {count(network.link_count - smaller.link_count, 'link')} "
        f"and {count(len(dropped), 'person', 'people')}: {listing(map(quote, dropped))}."
    )
    return replace(smaller, notes=(*network.notes, note), trimmed=True, shaping=network.shaping)

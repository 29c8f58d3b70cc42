"""The rules on weights, direction and repeats, which turn a draft into a network."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from linkgap.files import limits
from linkgap.files.building.draft import Draft, Entries
from linkgap.files.options import DECIMALS, Directions, ReadOptions
from linkgap.files.report import NO_NAME
from linkgap.files.text.names import NOBODY, merged_note, spelling_notes
from linkgap.files.text.numbers import currencies, is_word, read_numbers
from linkgap.model.errors import InputError
from linkgap.model.network import MAX_TOTAL_UNITS, Floats, Network
from linkgap.model.wording import count, listing, quote

Mask = NDArray[np.bool_]
_ONE = Decimal(1)


def apply_rules(draft: Draft, options: ReadOptions) -> tuple[Network, ReadOptions]:
    """Return the network, and the options with what was guessed here. The draft's report is completed."""
    names, merged = draft.roster.settle()
    entries = draft.entries()
    entries = _drop(draft, entries, (entries.firsts == NOBODY) | (entries.seconds == NOBODY), NO_NAME)
    entries = _drop(draft, entries, entries.firsts == entries.seconds, "a link from a person to themselves")
    values, decimal = _weights(draft, entries, names, options)
    amounts = np.array(values, dtype=float)
    entries = _drop(draft, entries, amounts[entries.weights] == 0, "the weight is zero")

    low, high = np.minimum(entries.firsts, entries.seconds), np.maximum(entries.firsts, entries.seconds)
    _, first_of_pair, pair = np.unique(low * len(names) + high, return_index=True, return_inverse=True)
    limits.check_links(len(first_of_pair))
    is_first = np.zeros(len(pair), dtype=bool)
    is_first[first_of_pair] = True
    forward = entries.firsts < entries.seconds
    sums = [
        np.bincount(pair, amounts[entries.weights] * way, len(first_of_pair)).astype(float)
        for way in (forward, ~forward)
    ]

    given = draft.is_projected or draft.weight_column is not None
    if draft.is_matrix:
        given = bool((amounts[entries.weights] != 1).any())
    directions = None
    if options.unweighted or not (given or options.count_repeats or options.both_directions == "add"):
        counted, values = is_first, [_ONE] * len(values)
        how = "which counts once"
    else:
        directions = options.both_directions or _guess_directions(sums, given)
        counted = forward == (sums[0] >= sums[1])[pair] if directions == "once" else np.ones_like(is_first)
        how = "so the weights were added up" if given else "and each repeat adds 1 to its weight"
    _account_for_repeats(draft, entries, is_first, sums, directions, how)

    if merged:
        draft.notes.append(merged_note(merged) + " Each is one person.")
    firsts, seconds, weights = (column[counted].tolist() for column in entries[1:])
    network = Network.from_links(
        zip([names[i] for i in firsts], [names[i] for i in seconds], [values[i] for i in weights], strict=True),
        names,
        labels={names[person]: label for person, label in draft.labels.items() if label != names[person]},
        attributes={key: {names[i]: value for i, value in column.items()} for key, column in draft.attributes.items()},
        notes=[*draft.notes, *spelling_notes(names)],
    )
    return network, replace(options, decimal=decimal, both_directions=directions)


def _drop(draft: Draft, entries: Entries, unwanted: Mask, reason: str) -> Entries:
    if draft.one_link_a_row:
        draft.report.leave_out(reason, entries.rows[unwanted].tolist())
    elif unwanted.any():
        draft.notes.append(f"Left out {count(int(unwanted.sum()), 'cell')}: {reason}.")
    return Entries(*(column[~unwanted] for column in entries))


def _weights(
    draft: Draft, entries: Entries, names: list[str], options: ReadOptions
) -> tuple[list[Decimal], str | None]:
    """The value of each of the draft's weight texts, and the name of the decimal mark if one was needed."""
    texts = draft.weight_texts
    numbers = read_numbers(texts, options.decimal or ("point" if options.unweighted else None), draft.separator)
    draft.notes += numbers.notes
    blank = np.array([not text.strip() for text in texts], dtype=bool)[entries.weights]
    usable = [value is not None and 0 <= value <= MAX_TOTAL_UNITS for value in numbers.values]
    if draft.weight_column is not None and any(text[:1].isdigit() for text in texts):
        # In a matrix an x is a link, but among a list's numbers it is a slip.
        usable = [ok and not is_word(text) for ok, text in zip(usable, texts, strict=True)]
    bad = np.flatnonzero(~np.array(usable, dtype=bool)[entries.weights] & ~blank)
    if len(bad) and not options.unweighted:
        row, _, second, code = (int(column[bad[0]]) for column in entries)
        value = numbers.values[code]
        fault = (
            "is not a number"
            if value is None or is_word(texts[code])
            else "is negative"
            if value < 0
            else "is too large"
        )
        others = f" ({count(len(bad) - 1, 'other weight')} cannot be used either)" if len(bad) > 1 else ""
        raise InputError(
            f"{draft.place}, {draft.report.unit} {row}, {draft.weight_column or f'column {quote(names[second])}'}: "
            f"the weight {quote(texts[code][:60])} {fault}{others}. "
            f"Give a number from 0 to {MAX_TOTAL_UNITS:,}, or read the network without weights."
        )
    if draft.weight_column is not None and blank.any() and not options.unweighted:
        draft.notes.append(f"The weight is blank in {draft.report.located(entries.rows[blank].tolist())}; 1 was used.")
    if not options.unweighted and len(signs := currencies(texts)) > 1:
        draft.notes.append(f"The weights are in several currencies ({listing(signs)}), which were not converted.")
    values = [value if ok and value is not None else _ONE for value, ok in zip(numbers.values, usable, strict=True)]
    marked = any("." in text or "," in text for text in texts)
    return values, {mark: name for name, mark in DECIMALS.items()}[numbers.mark] if marked else options.decimal


def _guess_directions(sums: list[Floats], weights_given: bool) -> Directions:
    """A file that gives every pair both ways with the same weight is repeating itself."""
    return "once" if weights_given and len(sums[0]) and np.allclose(sums[0], sums[1], rtol=1e-13, atol=0) else "add"


def _account_for_repeats(
    draft: Draft, entries: Entries, is_first: Mask, sums: list[Floats], directions: Directions | None, how: str
) -> None:
    two_way = int(((sums[0] > 0) & (sums[1] > 0)).sum())
    if two_way:
        outcome = {
            None: "each counts once",
            "once": "each counts once, not twice" if two_way == len(sums[0]) else "the heavier direction counts",
            "add": "the two directions were added up",
        }[directions]
        pairs = "Every pair is" if two_way == len(sums[0]) else f"{count(two_way, 'pair is', 'pairs are')}"
        draft.notes.append(f"{pairs} given in both directions (A–B and B–A); {outcome}.")
    if draft.one_link_a_row:
        draft.report.read = int(is_first.sum())
        if not is_first.all():
            reason = "the same pair again, " + (how if directions != "once" else "with one direction counted")
            draft.report.merged[reason] = entries.rows[~is_first].tolist()


def keep_largest_component(network: Network) -> Network:
    """Keep the connected part with most people; of equal ones, that with the first name."""
    from linkgap.modularity.score import Graph  # SciPy is slow to import, and most reading does not need it.

    part = Graph.of(network).components()
    inside = part == np.bincount(part).argmax()
    kept = {name for name, wanted in zip(network.names, inside, strict=True) if wanted}
    dropped = [name for name in network.names if name not in kept]
    if not dropped:
        return replace(network, trimmed=True)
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
    return replace(smaller, notes=(*network.notes, note), trimmed=True)

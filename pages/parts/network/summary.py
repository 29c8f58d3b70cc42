"""A network and its records, in a sentence."""

from collections.abc import Mapping
from datetime import date

from linkgap.model.network import Network
from linkgap.model.wording import count, listing, number
from linkgap.records.derive import Derived


def size(network: Network, groups: Mapping[str, str]) -> str:
    """As "45 people in 4 groups, 99 links", or "61 people (24 in 3 groups), 153 links"."""
    everyone = people(len(network.names))
    total = number(network.total_weight)
    weight = f" that weighs {total}" if network.link_count == 1 else f" that weigh {total} in all"
    links = f"{count(network.link_count, 'link')}{weight if network.weighted else ''}"
    in_groups = f"in {count(len(set(groups.values())), 'group')}"
    if len(groups) == len(network.names):
        return f"{everyone} {in_groups}, {links}"
    return f"{everyone} ({len(groups):,} {in_groups}), {links}" if groups else f"{everyone}, {links}"


def origin(derived: Derived) -> str:
    """How many records the links rest on, and what became of the others."""
    counts = derived.counts
    files = count(derived.records.file_count, "file")
    if counts.counted == counts.records:
        return f"From {count(counts.records, 'record')} (the rows behind the links) in {files}."
    fates = (
        (counts.duplicates, "also in another file"),
        (counts.outside_period, "outside the period"),
        (counts.undated, "without a date"),
        (counts.unmatched, "filtered out"),
        (counts.set_aside, "of people set aside"),
        (counts.own, "between two names of one person"),
    )
    others = listing((f"{amount:,} {fate}" for amount, fate in fates if amount), len(fates))
    return f"From {counts.counted:,} of the {count(counts.records, 'record')} (rows) in {files}. Not counted: {others}."


def people(amount: int) -> str:
    return count(amount, "person", "people")


def day(moment: date) -> str:
    return f"{moment.day} {moment:%b %Y}"


def span(first: date, last: date) -> str:
    return f"on {day(first)}" if first == last else f"from {day(first)} to {day(last)}"

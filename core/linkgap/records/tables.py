"""Groups, marks and candidates for a network that was derived from records."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from linkgap.files.building.people import with_notes
from linkgap.files.formats.detect import open_source
from linkgap.files.groups import read_groups
from linkgap.files.options import ReadOptions
from linkgap.files.pairs import read_candidates, read_marks
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.settings import Candidate
from linkgap.model.wording import count, listing, quote
from linkgap.records.derive import Derived, derive
from linkgap.records.following import follow


class Tables(NamedTuple):
    """A network and what was read for it. What was not given is `None`, or empty for the marks."""

    network: Network
    groups: Mapping[str, str] | None
    marks: tuple[Mark, ...]
    candidates: tuple[Candidate, ...] | None


def read_tables(network: Network, groups: Any, marks: Any, candidates: Any, options: ReadOptions) -> Tables:
    """Read each table that is not `None`. The network that comes back holds no records.

    If it was derived with filters, people with a group come back into it with their links, and marks and candidates
    on what is filtered out wait.
    """
    derived = network.origin if isinstance(network.origin, Derived) else None
    if derived and groups is not None and derived.shaping.is_filtered:
        groups = readable_twice(groups, options)
        derived, network = _with_grouped(derived, network, groups, options)
    if derived and derived.why_empty:
        raise InputError(derived.why_empty)
    network = replace(network, origin=None)
    if groups is not None:
        network, groups = read_groups(groups, network, options)

    has_pairs = marks is not None or candidates is not None
    people = everyone(derived, network) if derived and has_pairs else network
    listed = None if candidates is None else read_candidates(candidates, people, options)
    found = () if marks is None else read_marks(marks, people, options)
    if derived and has_pairs:
        return _applying(replace(derived, network=network), Tables(network, groups, found, listed))
    return Tables(network, groups, found, listed)


def everyone(derived: Derived, network: Network | None = None) -> Network:
    """All the people of a case without their links, so that a table may name those who are filtered out.

    `network` may add people whom only a group table knows.
    """
    cast, network = derived.cast, network or derived.network
    assert network.shaping
    shaping = replace(network.shaping, set_aside=())
    return Network.of_people(
        {*cast.names, *network.names}, labels=cast.labels, attributes=cast.attributes, shaping=shaping
    )


def readable_twice(source: Any, options: ReadOptions) -> Any:
    """An open file or an iterator can be read only once, so this gives what it holds."""
    if hasattr(source, "read"):
        return open_source(source, options, secondary=True)
    if isinstance(source, Iterator):
        return [list(part) if isinstance(part, Iterator) else part for part in source]
    return source


def _with_grouped(derived: Derived, network: Network, groups: Any, options: ReadOptions) -> tuple[Derived, Network]:
    # Marked as trimmed, it admits no strangers. They join the network itself, when the groups are read for that.
    _, known = read_groups(groups, replace(everyone(derived), trimmed=True), options)
    if all(name in network.index for name in known):
        return derived, network
    again = derive(derived.records, derived.shaping, (*derived.grouped, *known))
    lost_weights = network.shaping and network.shaping.weights_ignored
    return again, again.network.unweighted() if lost_weights else again.network


def _applying(derived: Derived, tables: Tables) -> Tables:
    followed = follow(derived, {}, tables.marks, tables.candidates or ())
    notes = []
    if waiting := followed.waiting_marks:
        if not derived.shaping.is_filtered and all(mark.source != mark.target for mark in waiting):
            return tables  # Nothing is filtered out, so these marks are mistakes, which the problem will name.
        pairs = listing(f"{quote(mark.source)}–{quote(mark.target)}" for mark in waiting)
        notes.append(f"{count(len(waiting), 'mark waits', 'marks wait')}, on what is filtered out or merged: {pairs}.")
    if unused := len(tables.candidates or ()) - len(followed.candidates):
        notes.append(
            f"{count(unused, 'candidate names', 'candidates name')} someone who is filtered out, and went unused."
        )
    candidates = None if tables.candidates is None else followed.candidates
    return Tables(with_notes(tables.network, notes), tables.groups, followed.marks, candidates)

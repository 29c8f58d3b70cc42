"""Prove that a partition has the highest modularity, or find one that beats it. docs/proofs.md gives the method."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import dice
from linkgap.modularity.proving.component import Component
from linkgap.modularity.proving.part import Part
from linkgap.modularity.proving.trees import unsplittable_trees
from linkgap.modularity.proving.turns import decide
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph, loose_bound, score

# A proof is tried on a component of up to this many people, counted after folding its leaves.
MOST_PEOPLE = 800
# A sparse component, with at most so many links a person, may have this many times more.
SPARSE_LINKS, SPARSE_ALLOWANCE = 3, 3
# Past those limits a proof rarely ends, but a bound still comes within a minute up to this many links.
MOST_BOUNDED_LINKS = 30_000


@dataclass(frozen=True, eq=False)
class Proof:
    """What a proof found out, whether or not it finished."""

    labels: Ints
    """The best partition known: the one given, unless it was beaten."""
    score: int
    upper_bound: int
    beaten: bool
    finished: bool
    """Whether `labels` is proven best; in a strict check, proven to be the only best."""
    declined: bool = False
    """Whether a component was too large to try."""
    work: int = 0
    """The effort, at about a nanosecond a unit, but the same on every run."""

    @property
    def holds(self) -> bool:
        return self.finished and not self.beaten


@dataclass(frozen=True)
class _Aim:
    """What counts as a rival, and how far to go."""

    strict: bool = False
    stop_at_rival: bool = False
    bound_large: bool = False


def provable(graph: Graph, people: np.ndarray | None = None) -> bool:
    """Whether a proof is tried on every component; with a mask of `people`, on every component among them.

    People without links do not count, nor do leaves that can be folded into their neighbours.
    """
    linked = _linked(graph, people)
    if len(linked) <= MOST_PEOPLE:
        return True
    part = Part.of(graph, linked)
    components = part.components()
    kept = np.flatnonzero(part.anchors(components) == np.arange(part.size))
    sizes = np.bincount(components[kept])
    links = np.bincount(components[kept][part.graph.among(kept).sources], minlength=len(sizes))
    return all(map(_within_reach, sizes.tolist(), links.tolist()))


def unproven(graph: Graph, labels: Ints, *, beaten: bool = False) -> Proof:
    return Proof(labels, score(graph, labels), loose_bound(graph), beaten, finished=False)


def check(graph: Graph, target: Ints, strict: bool, clock: Clock) -> Proof:
    """Prove that the target holds, or stop at the first rival."""
    if rivals := RivalFinder(graph, target, strict, dice(0)).simple():
        return unproven(graph, rivals[0].partition(target), beaten=True)
    return _prove(graph, target, _linked(graph), _Aim(strict, stop_at_rival=True), clock)


def check_within(graph: Graph, target: Ints, communities: Ints, strict: bool, clock: Clock) -> Proof:
    """Prove that no regrouping of these communities' people beats the target, or stop at the first that does.

    Everyone else stays as they are, and nobody joins them. `finished` and `holds` speak of such regroupings alone,
    while `upper_bound` is true of every partition.
    """
    people = _linked(graph, np.isin(target, communities))
    found = _prove(graph, target, people, _Aim(strict, stop_at_rival=True), clock)
    return replace(found, upper_bound=loose_bound(graph))


def maximise(graph: Graph, start: Ints, clock: Clock, *, bound_large: bool = False) -> Proof:
    """Find the best partition and prove it. The better `start` is, the sooner that ends.

    With `bound_large`, a component that is not `provable` is worked on too, which may take all the time there is.
    """
    labels = encode(start.tolist())
    while clock.remaining and (rivals := RivalFinder(graph, labels, False, dice(0)).simple()):
        labels = encode(rivals[0].partition(labels).tolist())
    if not clock.remaining:
        return unproven(graph, labels)
    return _prove(graph, labels, _linked(graph), _Aim(bound_large=bound_large), clock)


def bound_together(graph: Graph, sets: Ints, start: Ints, clock: Clock) -> Proof:
    """`maximise` over the partitions that keep each set together. `upper_bound` is true of those alone.

    `sets` has a label for each person, or −1 for one who is free. Two sets may share a community. A set that `start`
    divides begins where its first member is.
    """
    units = encode(np.where(sets < 0, -1 - np.arange(graph.size), sets).tolist())
    first_members = np.unique(units, return_index=True)[1]
    return _prove(graph, start[first_members][units], _linked(graph), _Aim(), clock, units)


def _linked(graph: Graph, people: np.ndarray | None = None) -> Ints:
    has_links = graph.degrees > 0
    return np.flatnonzero(has_links if people is None else has_links & people)


def _within_reach(nodes: int, links: int) -> bool:
    return nodes <= MOST_PEOPLE * (SPARSE_ALLOWANCE if links <= SPARSE_LINKS * nodes else 1)


def _prove(graph: Graph, start: Ints, people: Ints, aim: _Aim, clock: Clock, units: Ints | None = None) -> Proof:
    """Regroup `people`, who all have links. Those who share a label in `units` stay together."""
    if not len(people):
        value = score(graph, start)
        return Proof(encode(start.tolist()), value, value, beaten=False, finished=True)
    part = Part.of(graph, people)
    node_of = np.arange(len(people))
    if units is not None:
        node_of = encode(units[people].tolist())
        part = part.contracted(node_of)
    found = _prove_part(part, _labels_of_nodes(node_of, start[people]), aim, clock)

    labels = start.copy()
    if found.beaten:
        labels[people] = start.max() + 1 + found.labels[node_of]
        if units is not None:
            # Whoever has no link follows their unit.
            label_of_unit = _labels_of_nodes(units, start)
            label_of_unit[units[people]] = labels[people]
            labels = label_of_unit[units]
    value, gap = score(graph, labels), found.upper_bound - found.score
    return replace(found, labels=encode(labels.tolist()), score=value, upper_bound=value + gap)


def _prove_part(part: Part, start: Ints, aim: _Aim, clock: Clock) -> Proof:
    """The proof on a part's nodes, with gains for scores. Its components are independent, and the smallest go first."""
    labels = part.connected_pieces(start)
    beaten = bool(labels.max() + 1 > len(np.unique(start)))

    components = part.components()
    anchors = part.anchors(components)
    # A leaf that stands apart from its neighbour stays a node, so that the start is still one of the partitions.
    node_of = encode(np.where(labels[anchors] == labels, anchors, np.arange(part.size)).tolist())
    folded = part.contracted(node_of)
    node_labels, components = _labels_of_nodes(node_of, labels), _labels_of_nodes(node_of, components)

    open_components = np.flatnonzero(~unsplittable_trees(folded, components, node_labels, strict=aim.strict))
    by_size = open_components[np.argsort(np.bincount(components)[open_components], kind="stable")]
    gap, work, finished, declined = 0, 0, True, False
    for nodes, piece in folded.pieces(components, by_size.tolist()):
        component = Component(piece, node_labels[nodes], strict=aim.strict, stop_at_rival=aim.stop_at_rival)
        link_count = len(piece.graph.weights)
        tried = _within_reach(piece.size, link_count) or (aim.bound_large and link_count <= MOST_BOUNDED_LINKS)
        if tried and clock.remaining and not component.decided and not (beaten and aim.stop_at_rival):
            with suppress(OutOfTime):
                for spent in decide(component, clock):
                    work += spent
        if component.beaten:
            node_labels[nodes] = node_labels.max() + 1 + component.labels
        gap += max(component.bound - component.gain, 0)
        beaten |= component.beaten
        finished &= component.decided
        declined |= not tried and not component.decided
    labels = encode(node_labels[node_of].tolist())
    gain = part.gain(labels)
    return Proof(labels, gain, gain + gap, beaten, finished and not (beaten and aim.stop_at_rival), declined, work)


def _labels_of_nodes(node_of: Ints, labels: Ints) -> Ints:
    """Each node's label, where all its members have the same."""
    of_nodes = np.zeros(node_of.max() + 1, dtype=np.int64)
    of_nodes[node_of] = labels
    return of_nodes

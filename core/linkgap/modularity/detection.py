"""Communities from the links alone: Louvain, greedy and exact."""

import threading
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from linkgap.model.network import Ints, Network
from linkgap.model.partition import encode
from linkgap.model.problem import (
    DEFAULT_TIME_LIMIT,
    DETECTIONS,
    Detection,
    check_choice,
    check_has_links,
    check_positive,
    check_seed,
)
from linkgap.model.result import Communities
from linkgap.model.wording import count
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import Graph, as_modularity, loose_bound, score

if TYPE_CHECKING:
    import networkx

    from linkgap.modularity.proof import Proof


def detect(
    network: Network,
    method: Detection,
    *,
    resolution: float | Fraction = 1,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    stop: threading.Event | None = None,
) -> Communities:
    """Partition a network. Communities are numbered from 1, the largest first. Only `exact` heeds the time limit."""
    check_choice("method", method, DETECTIONS)
    check_positive("time limit", time_limit)
    check_positive("resolution", float(resolution) if isinstance(resolution, Fraction) else resolution)
    check_seed(seed)
    check_has_links(network)
    graph, notes = Graph.of(network, resolution), []
    if method == "exact":
        from linkgap.modularity.warm import warm_up

        warm_up()
        clock = Clock(time_limit, stop)
        proof = best_partition(graph, seed, clock, bound_large=True)
        labels, upper_bound = proof.labels, proof.upper_bound
        if not proof.finished:
            cause = "The network is too large for a proof" if proof.declined else "The proof did not finish in time"
            notes.append(f"{cause}. These are the best communities found.")
    else:
        links = _as_networkx(graph)
        clock = Clock(time_limit)
        labels, upper_bound = (
            _louvain(graph, links, seed) if method == "louvain" else _greedy(graph, links),
            loose_bound(graph),
        )
    if unlinked := int((graph.degrees == 0).sum()):
        notes.append(f"{count(unlinked, 'person', 'people')} without links could be anywhere, and each stands alone.")
    value = score(graph, labels)
    groups = dict(zip(network.names, number_by_size(labels), strict=True))
    bounds = as_modularity(graph, value), as_modularity(graph, upper_bound)
    return Communities(
        method, groups, *bounds, value >= upper_bound, clock.elapsed, tuple(notes), resolution=float(resolution)
    )


def number_by_size(labels: Ints) -> Iterable[str]:
    labels = encode(labels.tolist())
    rank = np.argsort(np.argsort(-np.bincount(labels), kind="stable"))
    return map(str, (rank[labels] + 1).tolist())


def best_partition(graph: Graph, seed: int, clock: Clock, *, bound_large: bool = False) -> "Proof":
    """Search for the best partition, then prove it."""
    # Imported here and below so that Louvain and greedy do not wait for Numba, nor the solvers for networkx.
    from linkgap.modularity.proof import maximise

    return maximise(graph, good_partition(graph, seed, clock), clock, bound_large=bound_large)


def good_partition(graph: Graph, seed: int, clock: Clock) -> Ints:
    """Leiden from scratch, then annealing from the best so far: very often the best partition."""
    from linkgap.modularity.compiled import dice
    from linkgap.modularity.rivals import RivalFinder

    labels, state = np.arange(graph.size), dice(seed)
    for runs in (1, 9, 9) if len(graph.weights) < 20_000 else (1, 3):
        labels = RivalFinder(graph, labels, False, state).best(runs, clock)
    return labels


def _as_networkx(graph: Graph) -> "networkx.Graph":
    import networkx

    links = networkx.Graph()
    links.add_nodes_from(range(graph.size))
    links.add_weighted_edges_from(
        zip(graph.sources.tolist(), graph.targets.tolist(), graph.weights.tolist(), strict=True)
    )
    return links


def _louvain(graph: Graph, links: "networkx.Graph", seed: int) -> Ints:
    # networkx's own Louvain can loop for ever.
    from community import community_louvain

    if graph.resolution == 1:
        found = community_louvain.best_partition(links, random_state=seed)
        return encode(found[person] for person in links)

    # At any other resolution python-louvain moves people rightly, but stops by the wrong formula. So take only its
    # first level each time, and go on for as long as the score rises.
    def moved(level: "networkx.Graph", start: dict[int, int] | None) -> dict[int, int]:
        resolution = float(graph.resolution)
        return community_louvain.generate_dendrogram(level, start, resolution=resolution, random_state=seed)[0]

    labels = np.arange(graph.size)
    while True:
        found = moved(links, dict(enumerate(labels.tolist())))
        merges = moved(community_louvain.induced_graph(found, links), None)
        better = encode(merges[found[person]] for person in links)
        if score(graph, better) <= score(graph, labels):
            return labels
        labels = better


def _greedy(graph: Graph, links: "networkx.Graph") -> Ints:
    from networkx.algorithms.community import greedy_modularity_communities

    labels = np.zeros(len(links), dtype=np.int64)
    for label, members in enumerate(greedy_modularity_communities(links, "weight", float(graph.resolution))):
        labels[list(members)] = label
    return labels

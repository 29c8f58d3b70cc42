"""Communities from the links alone: Louvain, greedy and exact.

Some imports stand inside functions, so that Louvain and greedy do not wait for Numba, nor the solvers for networkx.
"""

import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from linkgap.model.checks import check_choice, check_has_links, check_positive, check_resolution, check_seed
from linkgap.model.network import Ints, Network
from linkgap.model.partition import encode
from linkgap.model.problem import DETECTIONS, Detection
from linkgap.model.result import Communities
from linkgap.model.settings import DEFAULT_TIME_LIMIT
from linkgap.model.wording import count
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import Graph, as_modularity, loose_bound, score

if TYPE_CHECKING:
    import networkx

    from linkgap.modularity.proof import Proof

# The search for a good partition goes in rounds of so many runs, each round from the best so far. On many links a run
# is slow, and gains little.
RUNS, RUNS_ON_MANY_LINKS, MANY_LINKS = (1, 9, 9), (1, 3), 20_000


def detect(
    network: Network,
    method: Detection,
    *,
    resolution: float = 1,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    stop: threading.Event | None = None,
) -> Communities:
    """Partition a network. Communities are numbered from 1, the largest first. Only `exact` heeds the time limit."""
    check_choice("method", method, DETECTIONS)
    time_limit = check_positive("time limit", time_limit)
    resolution = check_resolution(resolution)
    seed = check_seed(seed)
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
        labels = _louvain(graph, links, seed) if method == "louvain" else _greedy(graph, links)
        upper_bound = loose_bound(graph)
    if unlinked := int((graph.degrees == 0).sum()):
        notes.append(f"{count(unlinked, 'person', 'people')} without links could be anywhere, and each stands alone.")
    value = score(graph, labels)
    return Communities(
        method=method,
        groups=dict(zip(network.names, number_by_size(labels), strict=True)),
        modularity=as_modularity(graph, value),
        upper_bound=as_modularity(graph, upper_bound),
        proven=value >= upper_bound,
        seconds=clock.elapsed,
        notes=tuple(notes),
        resolution=resolution,
    )


def number_by_size(labels: Ints) -> Iterable[str]:
    labels = encode(labels.tolist())
    rank = np.argsort(np.argsort(-np.bincount(labels), kind="stable"))
    return map(str, (rank[labels] + 1).tolist())


def best_partition(graph: Graph, seed: int, clock: Clock, *, bound_large: bool = False) -> "Proof":
    """Search for the best partition, then prove it with `proof.maximise`."""
    from linkgap.modularity.proof import maximise

    return maximise(graph, good_partition(graph, seed, clock), clock, bound_large=bound_large)


def good_partition(graph: Graph, seed: int, clock: Clock) -> Ints:
    """Leiden from scratch, then annealing from the best so far: very often the best partition.

    People without links take no part, and each stands alone.
    """
    from linkgap.modularity.compiled import dice
    from linkgap.modularity.rivals import RivalFinder

    people, everyone = np.flatnonzero(graph.degrees), np.arange(graph.size)
    if not len(people):
        return everyone
    linked, labels, state = graph.among(people), np.arange(len(people)), dice(seed)
    for runs in RUNS if len(graph.weights) < MANY_LINKS else RUNS_ON_MANY_LINKS:
        labels = RivalFinder(linked, labels, False, state).best(runs, clock)
    everyone[people] = graph.size + labels
    return encode(everyone.tolist())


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
    def first_level(level: "networkx.Graph", start: dict[int, int] | None) -> dict[int, int]:
        resolution = float(graph.resolution)
        return community_louvain.generate_dendrogram(level, start, resolution=resolution, random_state=seed)[0]

    labels = np.arange(graph.size)
    while True:
        moved = first_level(links, dict(enumerate(labels.tolist())))
        merged = first_level(community_louvain.induced_graph(moved, links), None)
        better = encode(merged[moved[person]] for person in links)
        if score(graph, better) <= score(graph, labels):
            return labels
        labels = better


def _greedy(graph: Graph, links: "networkx.Graph") -> Ints:
    from networkx.algorithms.community import greedy_modularity_communities

    labels = np.zeros(len(links), dtype=np.int64)
    for label, members in enumerate(greedy_modularity_communities(links, "weight", float(graph.resolution))):
        labels[list(members)] = label
    return labels

"""igraph and networkx as independent judges of an answer."""

import multiprocessing
import random
import time
from collections import Counter

import igraph
import networkx as nx

from linkgap.model.result import Result

LEIDEN_RUNS = 40
ROUNDING = 1e-12


def _optimum(pairs: list[tuple[int, int]], weights: list[float]) -> tuple[float, float]:
    graph, began = igraph.Graph(pairs), time.perf_counter()
    membership = graph.community_optimal_modularity(weights).membership
    return graph.modularity(membership, weights), time.perf_counter() - began


def exact_modularity(pairs: list[tuple[int, int]], weights: list[float], limit: float) -> tuple[float, float] | None:
    """igraph's proven best modularity and its seconds, or None if it had to be stopped."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(_optimum, ([(0, 1)], [1]))  # Start-up does not count.
        try:
            return pool.apply_async(_optimum, (pairs, weights)).get(limit)
        except multiprocessing.TimeoutError:
            return None


def judge(result: Result, exact_limit: float = 0, leiden_runs: int = LEIDEN_RUNS) -> str:
    """How the answer was confirmed: "exact" by igraph's solver, "Leiden" by its heuristic. Raises if it is wrong."""
    if not result.answers:
        return ""
    problem, groups = result.problem, result.groups
    before = Counter({link[:2]: link[2] for link in problem.marked_network.links()})
    chosen = Counter({(link.source, link.target): link.weight for link in result.links})
    after = before + chosen if problem.task == "add" else chosen
    size = len(chosen) if problem.counts_links else sum(chosen.values())
    _require(result.size is not None and abs(size - result.size) < 1e-6, "its size is not that of its links")
    if problem.task == "add":
        _require(all(after[pair] <= problem.cap + 1e-9 for pair in chosen), "it passes the cap")
    else:
        inner = nx.Graph(pair for pair in chosen if groups[pair[0]] == groups[pair[1]])
        inner.add_nodes_from(name for pair in before for name in pair)
        _require(chosen <= before, "it keeps a link that did not exist")
        _require(nx.number_connected_components(inner) == len({groups[n] for n in inner}), "a group fell apart")

    index, labels = problem.network.index, sorted(set(groups.values()))
    pairs, weights = [(index[a], index[b]) for a, b in after], [float(weight) for weight in after.values()]
    graph = igraph.Graph(len(index), pairs)
    target = graph.modularity([labels.index(groups[name]) for name in index], weights, result.resolution)
    random.seed(0)
    for _ in range(leiden_runs):
        found = graph.community_leiden("modularity", weights, result.resolution, n_iterations=10).membership
        _require(graph.modularity(found, weights, result.resolution) <= target + ROUNDING, "Leiden beats it")
    if exact_limit and result.resolution == 1 and (optimum := exact_modularity(pairs, weights, exact_limit)):
        _require(optimum[0] <= target + ROUNDING, "igraph's exact solver beats it")
        return "exact"
    return "Leiden"


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise AssertionError(f"A wrong answer: {fault}.")

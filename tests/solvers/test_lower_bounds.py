"""Each lower bound on its own, with room to refute too much, against a dynamic program over subsets.

In a whole run the master stops one below the search's answer, so a bound that is too high would go unnoticed there.
"""

import itertools
import random
from functools import cache

import networkx as nx
import numpy as np
import pytest

from linkgap.model.network import Network
from linkgap.model.settings import Candidate
from linkgap.modularity.clock import Clock
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.milp.connectivity import inner_links, tree_can_hold
from linkgap.solvers.minimality import boxes
from linkgap.solvers.minimality.row_generation import raise_bound
from linkgap.solvers.obstacles import find_obstacle
from linkgap.solvers.quick_bound import quick_bound
from tests.modularity import oracle
from tests.networks import instance_of

SEEDS = range(12)
RESOLUTIONS = ("1", "0.7", "1.4")
ROOM_ABOVE = 4


@cache
def solved(seed, task):
    """An instance of 9 to 14 people with few enough candidates to try every selection, and its smallest size."""
    rng = random.Random(f"{seed} {task}")
    size, resolution = 9 + seed % 6 if task == "add" else 9, RESOLUTIONS[seed % 3]
    graph = nx.connected_watts_strogatz_graph(size, 2, 0.3, seed=seed)
    graph.add_edges_from(rng.sample(sorted(nx.non_edges(graph)), 3 if task == "add" else 2))
    network = Network.from_links([(str(a), str(b), rng.choice((1, 1 + seed % 2))) for a, b in graph.edges])
    labels = oracle.best(
        oracle.matrix_of(instance_of(task, network, dict.fromkeys(network.names, "")).network), resolution
    )[2]
    settings = {"resolution": float(resolution)}
    if task == "add":
        strays = rng.sample(range(size), 2)
        labels[strays] = labels[strays[::-1]] if labels[strays[0]] != labels[strays[1]] else labels[0]
        near = [pair for pair in nx.non_edges(graph) if set(pair) & set(strays)]
        near.sort(key=lambda pair: (labels[pair[0]] != labels[pair[1]], rng.random()))
        settings["candidates"] = tuple(Candidate(str(a), str(b)) for a, b in near[: 5 if seed % 2 else 7])
    instance = instance_of(task, network, dict(zip(network.names, map(str, labels), strict=True)), **settings)
    return instance, smallest(instance, resolution)


def holds(weights, labels, resolution):
    """Most selections fall to a single move or a merge, which is far quicker to see than the best partition."""
    gains, members = oracle.modularity_matrix(weights, resolution), np.eye(labels.max() + 1, dtype=int)[labels]
    pulls = (gains - np.diag(gains.diagonal())) @ members
    someone_moves = (pulls.max(axis=1) > (pulls * members).sum(axis=1)).any()
    groups_merge = (np.triu(members.T @ gains @ members, 1) > 0).any()
    return not someone_moves and not groups_merge and oracle.holds(weights, labels, resolution)


def smallest(instance, resolution):
    steps = instance.everything().tolist()
    for size in range(0 if instance.adding else 1, len(steps) + 1):
        for selection in sorted(set(itertools.combinations(steps, size))):
            graph = instance.graph(list(selection)) if size else instance.floor
            allowed = instance.adding or instance.keeps_connected(graph, instance.linked)
            if allowed and holds(oracle.matrix_of(graph), instance.target, resolution):
                return size
    return None


@pytest.mark.parametrize("task", ["add", "sparsify"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_bounds_that_need_no_solver(seed, task):
    instance, least = solved(seed, task)
    if least is not None:
        assert find_obstacle(instance) is None
        assert quick_bound(instance) <= least


@pytest.mark.parametrize("task", ["add", "sparsify"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_master_alone_stops_at_the_optimum(seed, task):
    instance, least = solved(seed, task)
    ledger = Ledger(instance, Clock(60), target_bound=0 if instance.adding else 1)
    raise_bound(
        ledger, ledger.clock, [], instance.ceiling if least is None else min(least + ROOM_ABOVE, instance.ceiling)
    )
    assert (ledger.status, ledger.best and ledger.best.size) == ("infeasible" if least is None else "optimal", least)
    assert least is None or ledger.lower_bound == least


@pytest.mark.parametrize("seed", SEEDS)
def test_the_boxes_alone_do_not_pass_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(boxes, "PATIENCE", boxes.PATIENCE // 10)
    instance, least = solved(seed, "add")
    if least is not None:
        ledger = Ledger(instance, Clock(60))
        boxes.bound_by_boxes(ledger, ledger.clock, least + ROOM_ABOVE)
        assert min(least, 1) <= ledger.bound <= least


def test_the_instances_are_not_all_trivial():
    sizes = [solved(seed, "add")[1] for seed in SEEDS]
    assert sum(1 for size in sizes if size and size > 1) >= 4


@pytest.mark.parametrize("resolution", ["0.5", "1", "1.6"])
@pytest.mark.parametrize("seed", range(6))
def test_the_tree_test_refutes_only_groups_that_no_tree_holds(seed, resolution):
    """A sparse group of eight beside a star, which makes up the total weight."""
    group = nx.connected_watts_strogatz_graph(8, 2, 0.4, seed=seed)
    group.add_edge(*random.Random(seed).choice(sorted(nx.non_edges(group))))
    star = [("hub", f"leaf {at}", 1) for at in range(seed)]
    network = Network.from_links([(str(a), str(b), 1) for a, b in group.edges] + star)
    groups = {name: str(name.isdigit()) for name in network.names}
    instance = instance_of("sparsify", network, groups, resolution=float(resolution))
    inner, *others = inner_links(instance)
    members = instance.target == instance.target[0]

    def tree_holds(tree):
        graph = instance.graph([*tree, *itertools.chain(*others)])
        is_tree = instance.keeps_connected(graph, members)
        return is_tree and oracle.holds(oracle.matrix_of(graph), instance.target, resolution, among=members)

    assert tree_can_hold(instance, inner, 7 + seed, Clock(60)) == any(map(tree_holds, itertools.combinations(inner, 7)))

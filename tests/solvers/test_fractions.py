"""Large answers: the linear rows against exact scores, and what rounding and boxes make of them."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from linkgap.model.network import Network
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival
from linkgap.modularity.score import score, score_of
from linkgap.solvers.fractional.rows import Box, Flows
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.minimality.boxes import bound_by_boxes
from linkgap.solvers.search.rounding import MOST_STEPS_GROWN, first_answer
from linkgap.solvers.search.search import Search
from tests.modularity import oracle
from tests.networks import instance_of

RESOLUTIONS = (1, 0.6, 1.7, 4)
SIZE = 10


def weighted_instance(seed, resolution, heaviest=60, step=1):
    """Three arbitrary groups, and one person without links."""
    rng = random.Random(seed)
    pairs = nx.gnm_random_graph(SIZE - 1, 14, seed=seed).edges
    links = [(str(a), str(b), rng.choice((1, 2, 5, heaviest))) for a, b in pairs]
    network = Network.from_links(links, map(str, range(SIZE)))
    groups = {name: str(int(name) % 3) for name in network.names}
    return instance_of("add", network, groups, resolution, step=step)


def any_rivals(instance, rng):
    """Every move of one person, every merge, and some partitions at random."""
    target = instance.target
    partitions = [np.where(np.arange(SIZE) == person, label, target) for person in range(SIZE) for label in range(4)]
    partitions += [np.where(target == first, second, target) for first, second in itertools.permutations(range(3), 2)]
    partitions += [np.where(rng.random(SIZE) < rng.random(), rng.integers(5, size=SIZE), target) for _ in range(60)]
    changed = [(np.flatnonzero(labels != target), labels) for labels in partitions]
    return [Rival(people, labels[people]) for people, labels in changed if len(people)]


@pytest.mark.parametrize("resolution", RESOLUTIONS)
@pytest.mark.parametrize("seed", range(8))
def test_tangents_are_exact_and_a_box_turns_no_beaten_rival_into_a_winner(seed, resolution):
    rng = np.random.default_rng(seed)
    instance = weighted_instance(seed, resolution, step=1 + seed % 2)
    floor, target, step, rivals = instance.floor, instance.target, instance.step, any_rivals(instance, rng)
    partitions = [rival.partition(target) for rival in rivals]
    old_leads = np.array([floor.inside_weight(target) - floor.inside_weight(labels) for labels in partitions]) / step
    flows = Flows(instance, rivals, old_leads)

    for _ in range(20):
        used = rng.choice(len(instance.candidates), rng.integers(1, 20), replace=False)
        graph = instance.graph_of(used, rng.integers(1, 40, size=len(used)))
        kept = floor.total / graph.total
        degrees = graph.degrees * kept / step
        inside_leads = np.array([graph.inside_weight(target) - graph.inside_weight(labels) for labels in partitions])
        leads = np.array([score(graph, target) - score(graph, labels) for labels in partitions])
        leads = leads / score_of(graph, 1, 0) * kept / step

        def values(rows, inside_leads=inside_leads * kept / step, degrees=degrees):
            return inside_leads + degrees @ rows.per_degree - rows.need

        assert values(flows.tangents(degrees)) == pytest.approx(leads, abs=1e-8)
        sums, widths = np.bincount(target, degrees), rng.random((2, 3)) * rng.choice((0, 5, 100))
        box = Box(sums - widths[0], sums + widths[1], kept * rng.choice((1, 0.9, 0.3)), 1)
        assert (values(flows.within(box)) >= leads - 1e-8)[leads >= 0].all()


@pytest.mark.parametrize(("seed", "resolution"), [(0, 1), (2, 1.7)])
def test_a_rounded_answer_holds_and_the_boxes_come_near_it(seed, resolution):
    instance = weighted_instance(seed, resolution, heaviest=200)
    search = Search(Ledger(instance, Clock(60)), Clock(60))
    assert first_answer(search)
    answer = search.verified
    assert oracle.holds(oracle.matrix_of(instance.graph(answer.selection)), instance.target, str(resolution))

    ledger, top = Ledger(instance, Clock(60)), answer.size * 3 // 4
    bound_by_boxes(ledger, ledger.clock, top)
    assert ledger.bound == top + 1 > MOST_STEPS_GROWN

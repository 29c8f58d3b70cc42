"""Each way of pricing, alone, against every set of a small component."""

from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.proving import elimination, turns
from linkgap.modularity.proving.component import Component
from linkgap.modularity.proving.cut_pricing import CutPricing
from linkgap.modularity.proving.part import Part
from tests.modularity import oracle
from tests.modularity.graphs import PRICINGS, random_graph

SIZE = 11


def outcome(steps):
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return stop.value


def example(seed, resolution):
    """A connected component, every connected set of it, and their gains by the oracle."""
    graph = random_graph(4 * seed + seed % 2, Fraction(resolution), SIZE)
    weights = oracle.matrix_of(graph)
    links = nx.from_numpy_array(weights)
    people = np.array(sorted(max(nx.connected_components(links), key=len)))
    sets = {frozenset([at]) for at in range(len(people))}
    newest, near = sets, weights[np.ix_(people, people)] > 0
    around = [np.flatnonzero(row).tolist() for row in near]
    while newest := {old | {other} for old in newest for node in old for other in around[node]} - sets:
        sets = sets | newest
    rows = np.array([[node in members for node in range(len(people))] for members in sets])
    pairs = oracle.modularity_matrix(weights, resolution)[np.ix_(people, people)].astype(float)
    np.fill_diagonal(pairs, 0)
    component = Component(Part.of(graph, people), np.arange(len(people)), strict=False, stop_at_rival=True)
    return component, rows, ((rows @ pairs) * rows).sum(axis=1) / component.unit


@pytest.mark.parametrize("resolution", ["0.4", "1", "2.37"])
@pytest.mark.parametrize("seed", range(6))
def test_pricing_finds_a_profit_if_there_is_one_and_lists_every_near_tie(seed, resolution):
    component, sets, gains = example(seed, resolution)
    prices = np.random.default_rng(seed).random(component.size) / 3
    prices += ((gains - sets @ prices) / sets.sum(axis=1)).max()
    profits = gains - sets @ prices
    slack = -np.sort(profits)[-30:][0]
    wanted = {members.tobytes() for members in sets[profits >= -slack]}
    for name, pricing in PRICINGS.items():
        listed, excess = outcome(pricing(component).list_sets(prices, slack, Clock(60)))
        if prices.min() >= 0 or name != "dense":  # It lists disconnected sets too, which negative prices could favour.
            assert excess < 1e-4
            assert wanted <= {members.tobytes() for members in listed}

        too_low = prices - 1e-4
        found, excess = outcome(pricing(component).list_sets(too_low, 0.0, Clock(60)))
        assert excess >= (gains - sets @ too_low).max() > 0
        assert len(found)


@pytest.mark.parametrize("name", ["elimination", "cuts"])
@pytest.mark.parametrize("resolution", ["0.4", "1", "2.37"])
def test_a_bound_from_imperfect_prices_is_never_below_the_best_gain(name, resolution):
    for seed in range(6):
        component, sets, gains = example(seed, resolution)
        best = {0: 0.0}
        for mask, gain in zip((sets @ 2 ** np.arange(component.size)).tolist(), gains.tolist(), strict=True):
            if gain > 0:
                for used, value in list(best.items()):
                    if not used & mask:
                        best[used | mask] = max(best.get(used | mask, 0), value + gain)
        component.stop_at_rival = False
        prices = np.full(component.size, max((gains / sets.sum(axis=1)).max() - 0.005, 0))
        _, excess = outcome(PRICINGS[name](component).search(prices, Clock(60)))
        assert min(prices.sum() + excess, component.bound / component.unit) >= max(best.values()) - 1e-9


def test_the_tables_of_elimination_grow_when_they_must(monkeypatch):
    component, *_ = example(0, "1")
    prices = np.full(component.size, 0.1)
    expected = outcome(PRICINGS["elimination"](component).search(prices, Clock(60)))
    monkeypatch.setattr(elimination, "FIRST_ENTRIES", 2)
    found = outcome(PRICINGS["elimination"](component).search(prices, Clock(60)))
    assert found.excess == pytest.approx(expected.excess)
    assert found.excess > 0


@pytest.mark.parametrize("seed", [0, 1, 4, 5])
def test_cuts_need_no_listing_where_a_step_of_the_score_is_finer_than_their_tolerance(seed, monkeypatch):
    graph = random_graph(seed, Fraction(1), SIZE)
    graph = replace(graph, weights=np.random.default_rng(seed).integers(1000, 3000, len(graph.weights)))
    most, _, best = oracle.best(oracle.matrix_of(graph))
    monkeypatch.setattr(turns, "_pricing_for", CutPricing)
    monkeypatch.setattr(turns, "MOST_PAIR_NODES", 0)
    monkeypatch.delattr(CutPricing, "list_sets")
    found = proof.maximise(graph, best, Clock(60))
    assert found.finished
    assert found.upper_bound == most

"""Answers by trying everything, written without the package's mathematics so that it can check them."""

import itertools
import random
from functools import cache

import networkx as nx
import numpy as np


@cache
def partitions(size):
    """Every partition of `size` people, as a stack of who-is-with-whom matrices."""
    labelings = [[0]]
    for _ in range(size - 1):
        labelings = [[*labels, label] for labels in labelings for label in range(max(labels) + 2)]
    labels = np.array(labelings)
    return labels[:, :, None] == labels[:, None, :]


def matrix(people, links):
    weights = np.zeros((len(people), len(people)), dtype=object if any(w > 10**6 for *_, w in links) else np.int64)
    for source, target, weight in links:
        weights[people.index(source), people.index(target)] += weight
    return weights + weights.T


def scores(weights, together):
    """4m² times the modularity, from Newman's definition."""
    degrees = weights.sum(axis=1)
    return (together * (degrees.sum() * weights - np.outer(degrees, degrees))).sum(axis=(-1, -2))


def holds(links, groups, strict=False):
    people = list(groups)
    weights, everything = matrix(people, links), partitions(len(people))
    own = np.array([[groups[a] == groups[b] for b in people] for a in people])
    values, target = scores(weights, everything), scores(weights, own)
    if values.max() > target:
        return False
    linked = weights.sum(axis=1) > 0
    return not strict or not ((everything[values == target] != own) & np.outer(linked, linked)).any()


def connected(original, kept, groups):
    graph = nx.Graph([(a, b) for a, b, _ in kept if groups[a] == groups[b]])
    graph.add_nodes_from(name for link in original for name in link[:2])
    return nx.number_connected_components(graph) == len({groups[name] for name in graph})


def fewest_to_add(links, groups, strict=False, cap=None, allowed=None):
    weight = {frozenset(link[:2]): link[2] for link in links}
    cap = cap or max(weight.values())
    pairs = [pair for pair in itertools.combinations(groups, 2) if allowed is None or frozenset(pair) in allowed]
    rooms = [range(max(cap - weight.get(frozenset(pair), 0), 0) + 1) for pair in pairs]
    for amounts in sorted(itertools.product(*rooms), key=sum):
        if holds([*links, *((*pair, amount) for pair, amount in zip(pairs, amounts, strict=True))], groups, strict):
            return sum(amounts)
    return None


def fewest_to_keep(links, groups, strict=False, stepwise=False):
    options = [range(weight + 1) if stepwise else (0, weight) for *_, weight in links]
    size = sum if stepwise else np.count_nonzero
    for amounts in sorted(itertools.product(*options), key=size):
        kept = [(a, b, amount) for (a, b, _), amount in zip(links, amounts, strict=True) if amount]
        if kept and connected(links, kept, groups) and holds(kept, groups, strict):
            return size(amounts)
    return None


def random_links(rng, people, count, heaviest=1):
    pairs = list(itertools.combinations(people, 2))
    return [(*pair, rng.randint(1, heaviest)) for pair in rng.sample(pairs, min(count, len(pairs)))]


def random_problem(seed, task, weighted):
    """Links and groups that are small enough to try every answer. Some people have no link."""
    rng = random.Random(f"{seed} {task} {weighted}")
    size = rng.choice((4, 5) if weighted and task == "add" else (5, 6) if task == "add" else (6, 7))
    people = list("ABCDEFG"[:size])
    count = rng.randint(size - 1, size + 2) + (task == "add" and weighted)
    links = random_links(rng, people, count, (2 if task == "add" else 3) if weighted else 1)
    if task == "sparsify" and rng.random() < 0.7:
        best = partitions(size)[np.argsort(-scores(matrix(people, links), partitions(size)))[rng.choice((0, 0, 1, 2))]]
        return links, {name: str(row.argmax()) for name, row in zip(people, best, strict=True)}
    labels = [str(at % rng.choice((2, 2, 2, 3))) for at in range(size)]
    return links, dict(zip(people, rng.sample(labels, size), strict=True))

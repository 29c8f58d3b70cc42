"""Answers by trying everything, written without the package's mathematics so that it can check them."""

import itertools
import random
from fractions import Fraction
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


def scores(weights, together, resolution=1):
    """A multiple of the modularity, from Reichardt and Bornholdt's definition."""
    degrees, gamma = weights.sum(axis=1), Fraction(str(resolution))
    pairs = gamma.denominator * degrees.sum() * weights - gamma.numerator * np.outer(degrees, degrees)
    return (together * pairs).sum(axis=(-1, -2))


def best_partitions(people, links, strict, resolution):
    """Which partitions are best. With `strict`, none are unless they differ only in people without links."""
    weights, everything = matrix(people, links), partitions(len(people))
    values = scores(weights, everything, resolution)
    best = values == values.max()
    linked = weights.sum(axis=1) > 0
    differ = ((everything[best] != everything[best][0]) & np.outer(linked, linked)).any()
    return best & (not (strict and differ))


def agreeing(links, groups, unknown):
    """Which partitions agree with `groups`, in which None stands for an unknown group."""
    everything, labels = partitions(len(groups)), list(groups.values())
    known = np.array([label is not None for label in labels])
    same = np.array([[a == b for b in labels] for a in labels])
    agree = ((everything == same) | ~np.outer(known, known)).all(axis=(1, 2))
    near = everything[:, :, known].any(axis=2)
    if unknown == "outside":
        return agree & ~near[:, ~known].any(axis=1)
    if unknown == "join":
        graph = nx.Graph([link[:2] for link in links])
        graph.add_nodes_from(groups)
        reached = {name for part in nx.connected_components(graph) if any(map(groups.get, part)) for name in part}
        return agree & near[:, [name in reached for name in groups]].all(axis=1)
    return agree


def holds(links, groups, strict=False, resolution=1):
    return (best_partitions(list(groups), links, strict, resolution) & agreeing(links, groups, "free")).any()


def connected(original, kept, groups):
    graph = nx.Graph([(a, b) for a, b, _ in kept if groups[a] == groups[b]])
    graph.add_nodes_from(name for link in original for name in link[:2])
    return nx.number_connected_components(graph) == len({groups[name] for name in graph})


def fewest_to_add(links, groups, strict=False, cap=None, allowed=None, unknown="free", resolution=1):
    weight = {frozenset(link[:2]): link[2] for link in links}
    cap = cap or max(weight.values())
    pairs = [pair for pair in itertools.combinations(groups, 2) if allowed is None or frozenset(pair) in allowed]
    rooms = [range(max(cap - weight.get(frozenset(pair), 0), 0) + 1) for pair in pairs]
    completions = agreeing(links, groups, unknown)
    for amounts in sorted(itertools.product(*rooms), key=sum):
        added = [(*pair, amount) for pair, amount in zip(pairs, amounts, strict=True)]
        if (best_partitions(list(groups), [*links, *added], strict, resolution) & completions).any():
            return sum(amounts)
    return None


def fewest_to_keep(links, groups, strict=False, stepwise=False, unknown="free", resolution=1):
    options = [range(weight + 1) if stepwise else (0, weight) for *_, weight in links]
    size = sum if stepwise else np.count_nonzero
    completions = agreeing(links, groups, unknown)
    for amounts in sorted(itertools.product(*options), key=size)[1:]:
        kept = [(a, b, amount) for (a, b, _), amount in zip(links, amounts, strict=True) if amount]
        for together in partitions(len(groups))[best_partitions(list(groups), kept, strict, resolution) & completions]:
            if connected(links, kept, dict(zip(groups, together.argmax(axis=1), strict=True))):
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


def forget_some(seed, groups):
    """The groups with one to all but two people unknown."""
    rng = random.Random(seed)
    unknown = rng.sample(list(groups), rng.randint(1, len(groups) - 2))
    return {name: None if name in unknown else label for name, label in groups.items()}

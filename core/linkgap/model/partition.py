"""Partitions as one label a person, and how two of them compare."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array, eye_array, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from linkgap.model.network import Ints


def encode(labels: Iterable[Hashable]) -> Ints:
    """Number labels 0, 1, 2, … in order of first appearance, so that equal partitions are equal arrays."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], dtype=np.int64)


def differ_among(first: Ints, second: Ints, people: np.ndarray) -> bool:
    """Whether two partitions divide these people differently, whatever their labels."""
    return not np.array_equal(encode(first[people].tolist()), encode(second[people].tolist()))


def overlap(first: Ints, second: Ints) -> csr_array:
    """How many people each part of `first` shares with each part of `second`."""
    return coo_array((np.ones(len(first), dtype=np.int64), (first, second))).tocsr()


def match(groups: Ints, communities: Ints) -> Ints:
    """For each group, its community in a matching that shares the most people; -1 where it has none."""
    shared = overlap(groups, communities)
    shared.data += 1  # Each group also gets a private column worth 1, so a full matching always exists.
    rows, columns = min_weight_full_bipartite_matching(
        hstack([shared, eye_array(shared.shape[0])], format="csr"), maximize=True
    )
    partner = np.full(shared.shape[0], -1, dtype=np.int64)
    partner[rows] = np.where(columns < shared.shape[1], columns, -1)
    return partner


def misplaced(groups: Ints, communities: Ints) -> Ints:
    """The people whose community is not the one matched with their group."""
    return np.flatnonzero(match(groups, communities)[groups] != communities)


@dataclass(frozen=True)
class Agreement:
    """How believed groups compare with computed communities, over the people whose group is known."""

    misplaced: tuple[str, ...]
    matched: Mapping[str, str]
    """Group → the community matched with it."""
    ari: float
    """Adjusted Rand index: 1 for equal partitions, about 0 for unrelated ones."""
    nmi: float
    """Mutual information over the mean of the two entropies: 1 for equal partitions."""


def compare(groups: Mapping[str, str], communities: Mapping[str, str]) -> Agreement:
    """Compare two name → label mappings on the people who are in both, of whom there must be at least one."""
    people = [name for name in communities if name in groups]
    first, second = encode(groups[name] for name in people), encode(communities[name] for name in people)
    wrong = match(first, second)[first] != second
    cells, rows, columns = overlap(first, second).data, np.bincount(first), np.bincount(second)

    both, in_first, in_second = (float((sizes * (sizes - 1) / 2).sum()) for sizes in (cells, rows, columns))
    expected = in_first * in_second / max(len(people) * (len(people) - 1) / 2, 1)
    spread = (in_first + in_second) / 2 - expected
    joint, own, other = (
        float(-(sizes / len(people) * np.log(sizes / len(people))).sum()) for sizes in (cells, rows, columns)
    )
    return Agreement(
        misplaced=tuple(name for name, off in zip(people, wrong, strict=True) if off),
        matched={groups[name]: communities[name] for name, off in zip(people, wrong, strict=True) if not off},
        ari=(both - expected) / spread if spread else 1.0,
        nmi=2 * (own + other - joint) / (own + other) if own + other else 1.0,
    )

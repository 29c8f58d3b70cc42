"""What chance would make of a belief: its share of links inside, the share expected, and a permutation test.

With weight L inside groups, degree sums D and total weight m, modularity is L / m − Σ (D / 2m)²: the share inside
less the share expected. The test is after Peel, Larremore and Clauset (2017).
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import Graph

SHUFFLE_COUNTS = (9_999, 999, 199)
"""The first of these that fits into `MOST_WORK` is used, or else the last."""
MOST_WORK = 10**9
"""About two seconds, in units of one link looked at in one shuffle."""
WORK_A_PERSON = 12
"""Shuffling a person takes about as long as looking at this many links."""
BATCH_CELLS = 500_000
"""People and links times shuffles held at once. More would not stay in the processor's cache."""
REMEMBERED_TESTS = 64
"""The Groups page, each result and each export all show the same test."""
TIE = 1e-12
"""Modularities this close are equal but for rounding."""
LIKE_DEGREE = 1.5
"""People are of like degree up to this factor."""
LEAST_PEERS = 8
"""A class of like degree is widened to this many people, or a group of hubs could only ever draw itself."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """Groups set against chance. `p_value` runs the test, which is the slow part."""

    graph: Graph
    labels: Ints
    peers: tuple[Ints, ...]
    """A shuffle exchanges labels within each of these classes of people."""
    group_count: int
    """Labels from this number up stand for no group, and score nothing."""

    @classmethod
    def of_groups(cls, graph: Graph, labels: Ints) -> "Comparison":
        """Two or more groups, on the links among their people. Negative labels are unknown people."""
        known = labels >= 0
        among = graph.subset(known[graph.sources] & known[graph.targets])
        place = np.cumsum(known) - 1
        size = int(known.sum())
        renumbered = Graph(size, place[among.sources], place[among.targets], among.weights)
        return cls(renumbered, labels[known], (np.arange(size),), int(labels.max()) + 1)

    @classmethod
    def of_one_group(cls, graph: Graph, members: np.ndarray) -> "Comparison":
        """One group, against sets of people of like degree from the whole network."""
        return cls(graph, np.where(members, 0, 1), _like_degree(graph.degrees), 1)

    @cached_property
    def _digest(self) -> bytes:
        graph, digest = self.graph, hashlib.sha256(b"%d %d" % (self.group_count, self.shuffles))
        for numbers in (graph.sources, graph.targets, graph.weights, self.labels, *self.peers):
            digest.update(b" %d " % len(numbers) + numbers.astype(np.int64).tobytes())
        return digest.digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Comparison) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def shares(self) -> tuple[float, float]:
        """Of the weight at the groups' people: the share that stays inside a group, and the share expected to."""
        inside, expected = self._parts(self.labels[np.newaxis])
        at_groups = int(self.graph.degrees[self.labels < self.group_count].sum()) / (2 * self.graph.total)
        return float(inside[0]) / at_groups, float(expected[0]) / at_groups

    @property
    def shuffles(self) -> int:
        work = WORK_A_PERSON * self.graph.size + len(self.graph.weights)
        return next((count for count in SHUFFLE_COUNTS if count * work <= MOST_WORK), SHUFFLE_COUNTS[-1])

    @lru_cache(maxsize=REMEMBERED_TESTS)  # noqa: B019 - It is bounded, and holds structure but no name.
    def p_value(self, seed: int) -> float:
        """The share of shuffles, counting the groups themselves, whose modularity is at least the groups'."""
        rng = np.random.default_rng(seed)
        own = self._modularities(self.labels[np.newaxis])[0]
        batch = max(1, BATCH_CELLS // (self.graph.size + len(self.graph.weights)))
        as_good = 1
        for done in range(0, self.shuffles, batch):
            shuffled = self._shuffled(min(batch, self.shuffles - done), rng)
            as_good += int((self._modularities(shuffled) >= own - TIE).sum())
        return as_good / (self.shuffles + 1)

    def _shuffled(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """One row of labels for each shuffle."""
        rows = np.tile(self.labels, (count, 1))
        for people in self.peers:
            if np.ptp(self.labels[people]):
                rows[:, people] = rng.permuted(rows[:, people], axis=1)
        return rows

    def _modularities(self, rows: np.ndarray) -> Floats:
        inside, expected = self._parts(rows)
        return inside - expected

    def _parts(self, rows: np.ndarray) -> tuple[Floats, Floats]:
        """L / m and Σ (D / 2m)² for each row of labels."""
        graph, width = self.graph, self.group_count + 1
        # A person's labels lie side by side in the smallest type, so that following a link is one short copy.
        columns = np.ascontiguousarray(rows.T, dtype=np.min_scalar_type(width))
        at_source = columns[graph.sources]
        together = (at_source == columns[graph.targets]) & (at_source < self.group_count)
        inside = np.einsum("l,ls->s", graph.weights.astype(float), together) / graph.total

        cells = rows + width * np.arange(len(rows))[:, np.newaxis]
        degree_sums = np.bincount(cells.ravel(), np.tile(graph.degrees, len(rows)), width * len(rows))
        degree_shares = degree_sums.reshape(-1, width)[:, : self.group_count] / (2 * graph.total)
        return inside, (degree_shares**2).sum(axis=1)


def _like_degree(degrees: Ints) -> tuple[Ints, ...]:
    """Classes of people of like degree, from the highest down. They never depend on who is in the group."""
    order = np.argsort(-degrees, kind="stable")
    negated = -degrees[order]
    classes, start = [], 0
    while start < len(order):
        widened = negated[min(start + LEAST_PEERS, len(order)) - 1]
        end = int(np.searchsorted(negated, max(negated[start] / LIKE_DEGREE, widened), side="right"))
        classes.append(order[start:end])
        start = end
    return tuple(classes)

"""One connected component, and what is known of its best partition. The methods of proof share it."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.model.partition import encode
from linkgap.modularity.compiled import Adjacency, adjacency
from linkgap.modularity.leiden import leiden
from linkgap.modularity.proving.part import Part
from linkgap.modularity.score import SCORE_STEP, pair_gains

# Sums of floats are trusted to this share of their largest terms: about ten thousand roundings, all one way.
ROUNDING = 2e-12
# A second pass of Leiden often gains, and a third seldom does.
POLISHING_PASSES = 2

Steps = Iterator[int]
"""A method at work. It yields the work of each step, at about a nanosecond a unit but the same on every run."""


class Component:
    """A connected part. Methods offer it partitions with `consider`, and bounds with `limit` and `close`.

    `labels` is the partition to beat, and `bound` is proven for the gain of every partition not yet considered.
    """

    def __init__(self, part: Part, labels: Ints, *, strict: bool, stop_at_rival: bool) -> None:
        self.part, self.size = part, part.size
        self.strict, self.stop_at_rival = strict, stop_at_rival
        self.labels = encode(labels.tolist())
        self.gain = part.gain(self.labels)
        self.bound = part.loose_bound()
        self.beaten = False

    def consider(self, labels: Ints) -> None:
        """Take a partition as the one to beat, if it is a rival."""
        gain = self.part.gain(labels)
        ties = gain == self.gain and not np.array_equal(encode(labels.tolist()), self.labels)
        if gain > self.gain or (self.strict and ties):
            self.labels = self.part.connected_pieces(labels)
            self.gain = self.part.gain(self.labels)
            self.beaten = True

    def polish(self, labels: Ints, state: np.ndarray) -> None:
        """Consider what Leiden makes of a partition."""
        links = self.links
        # Leiden takes the total weight from the degrees, but these are in another unit, and perhaps not everyone's.
        resolution = 2 * self.crowding * links.degrees.sum()
        labels = encode(labels.tolist())
        for _ in range(POLISHING_PASSES):
            labels = leiden(links, labels, state, resolution)
        self.consider(labels)

    def limit(self, gain: float) -> None:
        """Record a proven bound that was summed in floats."""
        if math.isfinite(gain):
            self.bound = min(self.bound, SCORE_STEP * math.floor((gain + self.margin) / SCORE_STEP))

    def close(self) -> None:
        """Record that every rival has been considered."""
        self.bound = self.gain - SCORE_STEP

    @property
    def needed(self) -> int:
        """The least gain that a rival has."""
        return self.gain if self.strict else self.gain + SCORE_STEP

    @property
    def decided(self) -> bool:
        """Whether nothing is left to do."""
        return (self.beaten and self.stop_at_rival) or self.bound < self.needed

    @cached_property
    def margin(self) -> float:
        """The allowance for rounding in a bound."""
        volume = int(self.part.degrees.sum())
        return ROUNDING * self.part.total * volume / 2 * max(self.part.graph.resolution.as_integer_ratio())

    @cached_property
    def unit(self) -> float:
        """What an average link inside a community adds to the score. Most methods count in this unit."""
        return self.part.score_of(float(self.part.graph.weights.mean()), 0)

    @cached_property
    def links(self) -> Adjacency:
        """The links, with their weights in `unit`s, and the nodes' degrees as they are."""
        links = adjacency(self.part.graph)
        weights = links.weights / self.part.graph.weights.mean()
        return links._replace(weights=weights, degrees=self.part.degrees.astype(float))

    @cached_property
    def crowding(self) -> float:
        """In `unit`s, a community is worth the weight of its `links` less this much of its squared degree sum."""
        return -self.part.score_of(0, 1) / self.unit

    @cached_property
    def pair_gains(self) -> Floats:
        """What each pair adds to the score by being together. Only for components small enough to hold every pair."""
        return pair_gains(self.part.graph, self.part.degrees, self.part.total)

"""A belief about a network, in the form that every part of an assessment reads."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkgap.model.marks import Mark
from linkgap.model.network import Ints, Network, name_order
from linkgap.model.problem import Problem
from linkgap.model.result import Result
from linkgap.modularity.score import Graph

UNKNOWN = -1
"""The label of a person who has no group."""


@dataclass(frozen=True, eq=False)
class BelievedNetwork:
    """Groups for some or all of the people in a network that has its marks applied already."""

    network: Network
    groups: Mapping[str, str]
    computed: bool = False
    """The groups came from a method that read these same links, so the links cannot test them."""
    marks: tuple[Mark, ...] = ()
    seed: int = 0
    picked: bool = False
    """These are only the believed groups that fit the links, which is no test either."""

    @classmethod
    def of(cls, problem: Problem, communities: Mapping[str, str] | None = None) -> BelievedNetwork:
        """What a problem believes. Where it names a method, the groups are the `communities` which that found."""
        if isinstance(problem.groups, str):
            groups, computed = communities or {}, True
        else:
            groups, computed = problem.groups, problem.groups_from is not None
        picked = problem.groups_left_out > 0
        return cls(problem.marked_network, groups, computed, problem.marks, problem.settings.seed, picked)

    @classmethod
    def behind(cls, result: Result) -> BelievedNetwork:
        """What was believed when a result was asked for. People whom the solver placed stay unknown."""
        return cls.of(result.problem, result.groups)

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(self.network)

    @cached_property
    def group_names(self) -> tuple[str, ...]:
        return tuple(sorted(set(self.groups.values()), key=name_order))

    @cached_property
    def labels(self) -> Ints:
        """For each person, the place of their group in `group_names`, or `UNKNOWN`."""
        places = {group: place for place, group in enumerate(self.group_names)}
        labels = [places[self.groups[name]] if name in self.groups else UNKNOWN for name in self.network.names]
        return np.array(labels, dtype=np.int64)

    @cached_property
    def known(self) -> np.ndarray:
        """Which people have a group."""
        return self.labels != UNKNOWN

    def together(self, firsts: Ints, seconds: Ints) -> np.ndarray:
        """Which of these pairs lie inside one group."""
        return self.known[firsts] & (self.labels[firsts] == self.labels[seconds])

"""A belief in indices, and which partitions agree with it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkgap.model.network import Ints, Network
from linkgap.model.partition import encode
from linkgap.model.settings import Unknown
from linkgap.modularity.score import Graph

UNKNOWN = -1


@dataclass(frozen=True, eq=False)
class Belief:
    """Who is known to be in which group.

    A partition agrees with it if known people of one group are together, those of different groups are apart, and
    unknown people stand where `reading` lets them. Such a partition is a completion. In a completion, group g has the
    label g, and the communities of unknown people have the labels after the groups'.
    """

    groups: Ints
    """Each person's group, or `UNKNOWN`."""
    names: tuple[str, ...]
    reading: Unknown
    adrift: np.ndarray
    """Unknown people whom no chain of links joins to anyone known. Even `join` lets them stay apart."""

    @classmethod
    def of(cls, network: Network, groups: Mapping[str, str], reading: Unknown) -> Belief:
        names = tuple(dict.fromkeys(groups[name] for name in network.names if name in groups))
        number = {label: at for at, label in enumerate(names)}
        labels = np.array([number[groups[name]] if name in groups else UNKNOWN for name in network.names])
        parts = Graph.of(network).components()
        return cls(labels, names, reading, adrift=~np.isin(parts, parts[labels != UNKNOWN]))

    @property
    def group_count(self) -> int:
        return len(self.names)

    @cached_property
    def known(self) -> np.ndarray:
        return self.groups != UNKNOWN

    @property
    def is_partial(self) -> bool:
        return not self.known.all()

    def agrees(self, labels: Ints, linked: np.ndarray) -> bool:
        """People without links score the same anywhere, so only the `linked` ones count."""
        present = linked & self.known
        homes, groups = labels[present], self.groups[present]
        group_at = np.full(labels.max() + 1, UNKNOWN)
        group_at[homes] = groups
        home_of = np.zeros(self.group_count, dtype=np.int64)
        home_of[groups] = homes
        if (group_at[homes] != groups).any() or (home_of[groups] != homes).any():
            return False
        if self.reading == "free":
            return True
        others = linked & ~self.known
        is_near = group_at[labels] != UNKNOWN
        if self.reading == "outside":
            return not is_near[others].any()
        return bool(is_near[others & ~self.adrift].all())

    def as_completion(self, labels: Ints, linked: np.ndarray) -> Ints:
        """Relabel a partition that agrees, and put each known person without links with their group."""
        present = linked & self.known
        group_at = np.full(labels.max() + 1, UNKNOWN)
        if self.reading != "outside":
            group_at[labels[present]] = self.groups[present]
        completion = np.where(self.known, self.groups, group_at[labels])
        apart = completion == UNKNOWN
        completion[apart] = self.group_count + encode(labels[apart].tolist())
        return completion

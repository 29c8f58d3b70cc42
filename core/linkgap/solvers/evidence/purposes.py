"""What each link of an answer is there for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.rivals import Rival
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Solution
from linkgap.solvers.search.pool import Pool


@dataclass(frozen=True, eq=False)
class Change:
    """The main thing that a rival does: `people` leave community `origin`, for `destination` or to stand apart."""

    kind: Literal["merge", "split", "move"]
    people: Ints
    origin: int
    destination: int

    @classmethod
    def of(cls, instance: Instance, rival: Rival, focus: int | None = None) -> Change:
        """The rival's largest move, or the one that `focus` is part of. Known people count before all others."""
        known = instance.belief.known[rival.people]
        if known.any():
            rival = Rival(rival.people[known], rival.labels[known])
        origins = instance.target[rival.people]
        has_focus = focus is not None and focus in rival.people
        among = rival.people == focus if has_focus else origins == np.bincount(origins).argmax()
        origin, destination = int(origins[among][0]), int(np.bincount(rival.labels[among]).argmax())
        people = rival.people[(origins == origin) & (rival.labels == destination)]
        people = people[np.argsort(people != focus, kind="stable")]
        if destination >= instance.community_count:
            return cls("split", people, origin, destination)
        counted = instance.linked & (instance.belief.known if known.any() else True)
        members = np.count_nonzero((instance.target == origin) & counted)
        return cls("merge" if len(people) >= members else "move", people, origin, destination)

    def concerns(self, communities: set[int]) -> bool:
        return self.origin in communities or (self.kind == "merge" and self.destination in communities)


class Purpose(NamedTuple):
    """One link of an answer, and why it is there."""

    first: int
    second: int
    units: int
    score: float
    kind: Literal["marked", "ties", "connects", "prevents", "strengthens", "indirect"]
    change: Change | None = None
    """What happens without the link."""
    person: int | None = None
    """For `ties`: who has no other link."""


def purposes(instance: Instance, solutions: Sequence[Solution], rivals: Sequence[Rival]) -> list[tuple[Purpose, ...]]:
    """For each solution, the purpose of each link. Mostly that is a rival which wins without it."""
    used = np.unique(np.concatenate([solution.selection for solution in solutions]))
    instance = instance.limited_to(used)
    pairs, pool = instance.candidates, Pool(instance)
    pool.learn(rivals)

    @cache
    def change(rival: Rival, focus: int | None) -> Change:
        return Change.of(instance, rival, focus)

    def purpose(link: Purpose, pair: int, is_bridge: bool, rival: Rival | None, link_counts: Ints) -> Purpose:
        ends = link.first, link.second
        if pairs.least[pair]:
            return link._replace(kind="marked")
        if is_bridge:
            lone = next((person for person in ends if link_counts[person] == 1), None)
            return link._replace(kind="connects" if lone is None else "ties", person=lone)
        if rival:
            prevented = change(rival, next((person for person in ends if person in rival.people), None))
            is_direct = prevented.concerns({int(instance.target[person]) for person in ends})
            return link._replace(kind="prevents" if is_direct else "indirect", change=prevented)
        return link._replace(kind="strengthens") if instance.inside[pair] else link

    found = []
    for solution in solutions:
        selection = np.searchsorted(used, solution.selection)
        pool.move_to(selection)
        chosen, times = np.unique(selection, return_counts=True)
        bridges = np.zeros(len(pairs), dtype=bool) if instance.adding else pool.bridges()
        if instance.belief.is_partial:
            bridges &= instance.target[pairs.firsts] < instance.belief.group_count
        asked = chosen[~bridges[chosen]]
        winners = dict(zip(asked.tolist(), pool.winners_without(asked), strict=True))
        link_counts = np.bincount(np.append(pairs.firsts[chosen], pairs.seconds[chosen]))
        links = []
        for pair, units in zip(chosen.tolist(), (times * pairs.unit[chosen]).tolist(), strict=True):
            link = Purpose(int(pairs.firsts[pair]), int(pairs.seconds[pair]), units, pairs.score[pair], "indirect")
            links.append(purpose(link, pair, bridges[pair], winners.get(pair), link_counts))
        found.append(tuple(links))
    return found

"""The rivals met so far, and the target's lead over each under the links now chosen."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.compiled import Adjacency, adjacency, dice, incidence
from linkgap.modularity.rivals import Rival
from linkgap.modularity.score import Graph
from linkgap.modularity.simple_moves import inside_change
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.search import tabu

MOST_RIVALS = 3000
MOST_CELLS = 120_000_000
MOVERS = 16


class Pool:
    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance, pairs, size = instance, instance.candidates, instance.network.size
        starts, others, incident = incidence(size, pairs.sources, pairs.targets)
        self.moves = tabu.Moves(
            pairs.sources,
            pairs.targets,
            pairs.unit.astype(float),
            pairs.least,
            pairs.room,
            np.zeros(len(pairs)),
            instance.inside,
            np.argsort(~instance.inside, kind="stable"),
            starts,
            others,
            incident,
            float(pairs.unit.mean()) if len(pairs) else 1.0,
            not instance.adding,
        )
        self.capacity = min(MOST_RIVALS, MOST_CELLS // (size + 2 * len(instance.group_names)))
        self.rows = tabu.Rows(
            labels=np.zeros((self.capacity, size), np.uint32),
            sums=np.zeros((self.capacity, len(instance.group_names) + 4)),
            inside_lead=np.zeros(self.capacity),
            square_lead=np.zeros(self.capacity),
            need=np.zeros(self.capacity),
            penalty=np.zeros(self.capacity),
            movers=np.zeros((self.capacity, MOVERS), np.int64),
        )
        self.walk = tabu.Walk(
            times=np.zeros(len(pairs), np.int64),
            chosen=np.zeros(len(pairs), np.int64),
            place=np.zeros(len(pairs), np.int64),
            frozen_until=np.zeros(len(pairs), np.int64),
            counts=np.zeros(5, np.int64),
            totals=np.zeros(5),
            state=dice(seed),
        )
        self.walk.counts[[tabu.ROWS, tabu.USABLE]] = 1, len(pairs)
        self.walk.totals[[tabu.WEIGHT, tabu.GOAL, tabu.URGE]] = instance.floor.total, -np.inf, 1
        self.rows.labels[0] = instance.target
        self.rows.sums[0] = np.bincount(instance.target, instance.floor.degrees, self.rows.sums.shape[1])
        self.rivals: list[Rival] = []
        """Rival i is row i + 1."""
        self._row_of: dict[bytes, int] = {}

    @property
    def work(self) -> int:
        return int(self.walk.counts[tabu.WORK])

    def spend(self, work: int) -> None:
        self.walk.counts[tabu.WORK] += work

    @property
    def _chosen(self) -> Selection:
        return np.sort(self.walk.chosen[: self.walk.counts[tabu.CHOSEN]])

    @property
    def selection(self) -> Selection:
        chosen = self._chosen
        return np.repeat(chosen, self.walk.times[chosen])

    @property
    def graph(self) -> Graph:
        chosen = self._chosen
        return self.instance.graph_of(chosen, self.walk.times[chosen])

    def move_to(self, selection: Selection) -> None:
        tabu.move_to(self.moves, self.rows, self.walk, np.bincount(selection, minlength=len(self.walk.times)))

    def leads(self) -> Floats:
        """The target's lead over each rival beyond what it needs, in units of one step: negative where that wins."""
        rows, used, total = self.rows, slice(1, len(self.rivals) + 1), self.walk.totals[tabu.WEIGHT]
        leads = 4 * total * rows.inside_lead[used] + rows.square_lead[used] - rows.need[used]
        return leads / (4 * (total + self.moves.mean_unit) * self.moves.mean_unit)

    def closest(self, most: int) -> list[Rival]:
        """The rivals that are nearest to winning."""
        return [self.rivals[at] for at in np.argsort(self.leads(), kind="stable")[:most]]

    def winners_without(self, chosen: Selection) -> list[Rival | None]:
        """For each chosen candidate, a rival that would win without it: if possible, one that moves its people."""
        rows, used, total = self.rows, slice(0, len(self.rivals) + 1), self.walk.totals[tabu.WEIGHT]
        if not self.rivals or not len(chosen):
            return [None] * len(chosen)
        amount = -self.moves.unit[chosen] * self.walk.times[chosen]
        first, second = (rows.labels[used, ends[chosen]] for ends in (self.moves.sources, self.moves.targets))
        sums = np.take_along_axis(rows.sums[used], first, 1) + np.take_along_axis(rows.sums[used], second, 1)
        change = 2 * amount * sums - (4 * total + 2 * amount) * amount * (first == second)
        leads = 4 * (total + amount) * rows.inside_lead[used, None] + (rows.square_lead - rows.need)[used, None]
        leads = (leads + change - change[0])[1:]
        moved = ((first != first[0]) | (second != second[0]))[1:]
        remoteness = np.where(leads < 0, 2 - moved - (sums != sums[0])[1:], 3)
        nearest = np.where(remoteness == remoteness.min(axis=0), leads, np.inf).argmin(axis=0).tolist()
        return [self.rivals[row] if leads[row, at] < 0 else None for at, row in enumerate(nearest)]

    def bridges(self) -> np.ndarray:
        return tabu.bridges(self.moves, self.walk)

    @property
    def penalties(self) -> Floats:
        return self.rows.penalty[1 : len(self.rivals) + 1]

    def learn(self, rivals: Iterable[Rival], links: Adjacency | None = None) -> None:
        """Add rivals. `links` saves rebuilding the present graph."""
        links, rows, target = links or adjacency(self.graph), self.rows, self.instance.target
        total = self.walk.totals[tabu.WEIGHT]
        for rival in rivals:
            known = rival.key in self._row_of
            row = self._row_of[rival.key] if known else self._free_row(rival)
            if (missing := int(rival.labels.max()) + 1 - rows.sums.shape[1]) > 0:
                rows = self.rows = rows._replace(sums=np.pad(rows.sums, ((0, 0), (0, missing))))
            labels = rows.labels[row] = rival.partition(target)
            sums = rows.sums[row] = np.bincount(labels, links.degrees, rows.sums.shape[1])
            rows.inside_lead[row] = -inside_change(*links[:3], target, labels, rival.people)
            rows.square_lead[row] = ((sums - rows.sums[0]) * (sums + rows.sums[0])).sum()
            if known:
                # Past 2⁵³ floats can hide a win, so a rival that comes back must be beaten by more.
                rows.need[row] += 1e-14 * total**2 * (total > 10**7)
            else:
                rows.need[row], rows.penalty[row] = self.instance.strict, 1
                rows.movers[row] = rival.people[np.arange(MOVERS) * len(rival.people) // MOVERS]
            self.spend(6 * len(target) + 25_000)

    def _free_row(self, rival: Rival) -> int:
        """A new row; when the pool is full, that of the rival that is furthest from winning."""
        if len(self.rivals) + 1 < self.capacity:
            self.rivals.append(rival)
            self.walk.counts[tabu.ROWS] += 1
            row = len(self.rivals)
        else:
            row = int(np.argmax(self.leads() / self.penalties)) + 1
            del self._row_of[self.rivals[row - 1].key]
            self.rivals[row - 1] = rival
        self._row_of[rival.key] = row
        return row

    def set_style(self, *, between_groups: bool, cautious: bool = False) -> None:
        """Whether links between groups may be added, and whether narrow leads are shunned."""
        self.walk.counts[tabu.USABLE] = len(self.moves.order) if between_groups else self.instance.inside.sum()
        self.walk.totals[tabu.CAUTION] = cautious

    def prefer(self, appeal: Floats) -> None:
        """Set what breaks ties between moves, and what `repair` can be given a goal for."""
        self.moves.appeal[:] = appeal
        self.walk.totals[tabu.APPEAL] = appeal[self.selection].sum()

    @property
    def appeal(self) -> float:
        return float(self.walk.totals[tabu.APPEAL])

    def add(self) -> bool:
        return tabu.step(self.moves, self.rows, self.walk, 1)

    def remove(self) -> bool:
        return tabu.step(self.moves, self.rows, self.walk, -1)

    def repair(self, work: int, goal: float = -np.inf) -> bool:
        self.walk.totals[tabu.GOAL] = goal
        self.spend(10_000)
        done = tabu.repair(self.moves, self.rows, self.walk, work)
        self.walk.totals[tabu.GOAL] = -np.inf
        return done

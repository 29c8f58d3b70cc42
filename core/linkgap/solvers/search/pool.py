"""The rivals met so far, and the target's lead over each under the links now chosen."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import Adjacency, adjacency, dice, incidence
from linkgap.modularity.rivals import Rival
from linkgap.modularity.score import Graph
from linkgap.modularity.simple_moves import inside_change
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.search import tabu

MOST_RIVALS = 3000
# A rival takes a label for every person and a sum for every community. This keeps the pool under about 500 MB.
MOST_CELLS = 120_000_000
MOVERS = 16
SPARE_LABELS = 4
USUAL_UNLINKED = 2
# Floats hold whole numbers exactly up to here. Past it they can hide a win of about this share of a score.
EXACT_SCORES = 4e14
HIDDEN_SHARE = 2.5e-15
# What the Python around a kernel costs, in work.
LEARNING_WORK = 25_000
CALL_WORK = 10_000


class Pool:
    """A selection that is being changed, with a pool of rivals whose leads are kept up to date.

    It is the Python side of the kernels in `tabu`. `add`, `remove` and `repair` make the moves that do best against
    the pool; they know nothing of rivals outside it.
    """

    def __init__(self, instance: Instance, anchored: np.ndarray | None = None) -> None:
        """When sparsifying, the `anchored` people stay connected within their community: by default, everyone."""
        self.instance = instance
        pairs, size = instance.candidates, instance.network.size
        starts, others, incident = incidence(size, pairs.firsts, pairs.seconds)
        usual = _usual_candidates(instance)
        self.moves = tabu.Moves(
            firsts=pairs.firsts,
            seconds=pairs.seconds,
            unit=pairs.unit.astype(float),
            least=pairs.least,
            room=pairs.room,
            appeal=np.zeros(len(pairs)),
            inside=instance.inside,
            usual=usual,
            order=np.argsort(~usual, kind="stable"),
            starts=starts,
            others=others,
            incident=incident,
            mean_unit=float(pairs.unit.mean()) if len(pairs) else 1.0,
            inside_factor=float(instance.inside_factor),
            square_factor=float(instance.square_factor),
            anchored=np.ones(size, dtype=bool) if anchored is None else anchored,
            keeps_connected=not instance.adding,
        )
        self.capacity = min(MOST_RIVALS, MOST_CELLS // (size + 2 * instance.community_count))
        self.rows = tabu.Rows(
            labels=np.zeros((self.capacity, size), np.uint32),
            sums=np.zeros((self.capacity, instance.community_count + SPARE_LABELS)),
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
            state=dice(instance.seed),
        )
        self.walk.totals[tabu.WEIGHT] = instance.floor.total
        self.walk.totals[tabu.GOAL] = -np.inf
        self.walk.totals[tabu.URGE] = 1
        self.rivals: list[Rival] = []
        """Rival i is row i + 1."""
        self._row_of: dict[bytes, int] = {}
        self._forget_rivals(instance.floor)
        self.set_style(between_groups=True)

    def _forget_rivals(self, graph: Graph) -> None:
        self.rivals, self._row_of = [], {}
        self.walk.counts[tabu.ROWS] = 1
        self._make_room(self.instance.community_count)
        self.rows.labels[0] = self.instance.target
        self.rows.sums[0] = np.bincount(self.instance.target, graph.degrees, self.rows.sums.shape[1])

    def retarget(self, target: Ints, rivals: Iterable[Rival]) -> None:
        """Turn to another completion, with these rivals of it in place of the present ones."""
        penalty_of = {
            rival.people.tobytes(): penalty for rival, penalty in zip(self.rivals, self.penalties, strict=True)
        }
        self.instance = self.instance.with_target(target)
        usual, graph = _usual_candidates(self.instance), self.graph
        self.moves = self.moves._replace(
            inside=self.instance.inside, usual=usual, order=np.argsort(~usual, kind="stable")
        )
        self.set_style(between_groups=self._between_groups, cautious=bool(self.walk.totals[tabu.CAUTION]))
        self._forget_rivals(graph)
        self.learn(rivals, adjacency(graph))
        self.penalties[:] = [penalty_of.get(rival.people.tobytes(), 1) for rival in self.rivals]
        self.spend(8 * len(usual) + 20 * CALL_WORK)

    @property
    def work(self) -> int:
        return int(self.walk.counts[tabu.WORK])

    def spend(self, work: int) -> None:
        self.walk.counts[tabu.WORK] += work

    @property
    def _chosen(self) -> Ints:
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

    def _lead(self, total: Any, inside_lead: Any, square_lead: Any) -> Any:
        return self.moves.inside_factor * total * inside_lead + self.moves.square_factor * square_lead

    def leads(self) -> Floats:
        """The target's lead over each rival beyond what it needs, in units of one step: negative where that wins."""
        rows, used = self.rows, slice(1, len(self.rivals) + 1)
        total, unit = self.walk.totals[tabu.WEIGHT], self.moves.mean_unit
        leads = self._lead(total, rows.inside_lead[used], rows.square_lead[used]) - rows.need[used]
        return leads / self._lead(total + unit, unit, 0)

    def closest(self, most: int) -> list[Rival]:
        """The rivals that are nearest to winning."""
        return [self.rivals[at] for at in np.argsort(self.leads(), kind="stable")[:most]]

    def winners_without(self, chosen: Ints) -> list[Rival | None]:
        """For each chosen candidate, a rival that would win without it: if possible, one that moves its people."""
        if not self.rivals or not len(chosen):
            return [None] * len(chosen)
        rows, used = self.rows, slice(0, len(self.rivals) + 1)
        amount = -self.moves.unit[chosen] * self.walk.times[chosen]
        first, second = (rows.labels[used, ends[chosen]] for ends in (self.moves.firsts, self.moves.seconds))
        together = (first == second).astype(float)
        sums = np.take_along_axis(rows.sums[used], first, 1) + np.take_along_axis(rows.sums[used], second, 1)
        square_change = 2 * amount * (sums + amount * together)
        inside_leads = rows.inside_lead[used, None] + amount * (together[0] - together)
        square_leads = rows.square_lead[used, None] + square_change - square_change[0]
        total = self.walk.totals[tabu.WEIGHT] + amount
        leads = (self._lead(total, inside_leads, square_leads) - rows.need[used, None])[1:]

        moves_an_end = ((first != first[0]) | (second != second[0]))[1:]
        changes_their_groups = (sums != sums[0])[1:]
        relevance = np.where(leads < 0, 1 + moves_an_end + changes_their_groups, 0)
        nearest = np.where(relevance == relevance.max(axis=0), leads, np.inf).argmin(axis=0).tolist()
        return [self.rivals[row] if leads[row, at] < 0 else None for at, row in enumerate(nearest)]

    def bridges(self) -> np.ndarray:
        return tabu.bridges(self.moves, self.walk)

    @property
    def penalties(self) -> Floats:
        return self.rows.penalty[1 : len(self.rivals) + 1]

    def learn(self, rivals: Iterable[Rival], links: Adjacency | None = None) -> None:
        """Add rivals. `links` saves rebuilding the present graph."""
        links, target = links or adjacency(self.graph), self.instance.target
        total = self.walk.totals[tabu.WEIGHT]
        largest_score = max(self._lead(total, total, 0), self._lead(0, 0, 4 * total**2))
        for rival in rivals:
            is_back = rival.key in self._row_of
            row = self._row_of[rival.key] if is_back else self._free_row(rival)
            self._make_room(int(rival.labels.max()) + 1)
            rows = self.rows
            labels = rows.labels[row] = rival.partition(target)
            sums = rows.sums[row] = np.bincount(labels, links.degrees, rows.sums.shape[1])
            rows.inside_lead[row] = -inside_change(*links[:3], target, labels, rival.people)
            rows.square_lead[row] = ((sums - rows.sums[0]) * (sums + rows.sums[0])).sum()
            if not is_back:
                rows.need[row], rows.penalty[row] = self.instance.strict, 1
                rows.movers[row] = rival.people[np.arange(MOVERS) * len(rival.people) // MOVERS]
            elif largest_score > EXACT_SCORES:
                rows.need[row] += HIDDEN_SHARE * largest_score
            self.spend(6 * len(target) + LEARNING_WORK)

    def _make_room(self, labels: int) -> None:
        if (missing := labels - self.rows.sums.shape[1]) > 0:
            self.rows = self.rows._replace(sums=np.pad(self.rows.sums, ((0, 0), (0, missing))))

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
        """Whether unusual links, such as those between groups, may be added, and whether narrow leads are shunned."""
        self._between_groups = between_groups
        self.walk.counts[tabu.USABLE] = len(self.moves.order) if between_groups else self.moves.usual.sum()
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
        """Swap links until no pooled rival wins and the appeal is at least `goal`. False once `work` is spent."""
        self.walk.totals[tabu.GOAL] = goal
        self.spend(CALL_WORK)
        done = tabu.repair(self.moves, self.rows, self.walk, work)
        self.walk.totals[tabu.GOAL] = -np.inf
        return done


def _usual_candidates(instance: Instance) -> np.ndarray:
    """Those inside a community, with no more than a few of its people who have no links.

    No pooled rival moves such a person, so a link to one always looks best, and the search would go through them all.
    """
    unlinked = np.flatnonzero(~instance.linked)
    if len(unlinked) <= USUAL_UNLINKED:
        return instance.inside
    unlinked = unlinked[np.argsort(instance.target[unlinked], kind="stable")]
    communities = instance.target[unlinked]
    rank = np.arange(len(unlinked)) - np.searchsorted(communities, communities)
    is_usual = instance.linked.copy()
    is_usual[unlinked[rank < USUAL_UNLINKED]] = True
    return instance.inside & is_usual[instance.candidates.firsts] & is_usual[instance.candidates.seconds]

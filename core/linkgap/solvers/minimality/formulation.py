"""One master program: the fewest steps, within a range of sizes, that beat a few rivals.

With s the step, m and d the old total and degree sums, and A, x and Δz the steps added in all, to a community's
degree sum, and inside the target less inside rival P, the target's lead is

    4 q (m + s A)(ΔL + s Δz) + p Σ_{c∈P} (d_c + s x_c)² − p Σ_{c∈T} (d_c + s x_c)²

Fixing the size fixes A, and each x² is a function of one small integer: a rival's is bounded from above with ordered
binaries and the target's from below with chords. Both are exact at their `points`. A range of sizes bounds A·Δz
instead. Every program is thus a relaxation, and what it refutes is refuted.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import pair_keys, score
from linkgap.solvers.instance import Instance
from linkgap.solvers.milp.connectivity import require_connected
from linkgap.solvers.milp.program import TOLERANCE, Program, Undecided, Variable, can_trust

# PuLP takes seconds to build a program with more variables than this.
MOST_CLASSES = 60_000
# Chords under a square, spread evenly over its range, besides those at the points that solutions have reached.
EVEN_POINTS = 12

Community = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class RivalRow:
    """The requirement that the target beats one rival."""

    labels: Ints
    own: tuple[Community, ...]
    """The target's groups that the rival lacks. Shared communities cancel."""
    other: tuple[Community, ...]
    witnesses: tuple[int, ...]
    """In a strict problem, people who may stay without links, and without whom a tie may be no rival."""


@dataclass
class Knowledge:
    """What has been learned, from which each program is built."""

    rows: dict[object, RivalRow] = field(default_factory=dict)
    points: dict[Community, set[int]] = field(default_factory=lambda: defaultdict(set))
    ranges: dict[Community, tuple[int, int]] = field(default_factory=dict)
    """The least and the most that a community's degree sum gains, in any answer of the sizes in question."""
    floors: list[tuple[list[int], int]] = field(default_factory=list)
    """Sets of candidates, each with the number that any such answer takes from it."""


def unit_of(instance: Instance) -> int:
    """The weight that a program counts as 1: a step, or for whole links of unequal weight, the finest unit."""
    return int(np.gcd.reduce(instance.candidates.unit))


class Formulation:
    """People whom no row tells apart form a cell, and pairs between two cells share one variable."""

    def __init__(self, instance: Instance, known: Knowledge, low: int, high: int, clock: Clock) -> None:
        self.instance, self.known = instance, known
        self.unit = unit_of(instance)
        self.program = program = Program(clock)
        pairs = instance.candidates
        self.cell = self._cells()
        keys = pair_keys(len(self.cell), self.cell[pairs.firsts], self.cell[pairs.seconds])
        _, sample, self.class_of = np.unique(keys, return_index=True, return_inverse=True)
        self.firsts, self.seconds = pairs.firsts[sample], pairs.seconds[sample]
        self.units = pairs.unit[sample] // self.unit

        # Where whole links of unequal weight are kept, the size does not fix the amount of weight.
        is_even = self.units.max() == 1
        lightest_first = np.sort(self.units)
        self.least = low if is_even else int(lightest_first[:low].sum())
        self.most = high if is_even else int(lightest_first[::-1][:high].sum())
        if len(sample) > MOST_CLASSES or not can_trust(instance.floor.total / self.unit, self.most):
            raise Undecided
        self.room = np.minimum(np.bincount(self.class_of, pairs.room), high).astype(np.int64)
        bounds = zip(pairs.least[sample].tolist(), self.room.tolist(), strict=True)
        self.counts = [program.variable(least, room, integer=True) for least, room in bounds]
        size = program.total([(count, 1) for count in self.counts], low, high, integer=True)
        program.minimise([(size, 1)])

        self.amount = size if is_even else program.total(self._terms(self.units), self.least, self.most)
        self.products = None if is_even else [self._times_amount(count) for count in self.counts]
        self.degrees = self._cell_degrees()
        self.squares: dict[tuple[Community, bool], tuple[Variable, Variable]] = {}
        if not instance.adding:
            require_connected(program, instance, self.counts)
        for links, number in known.floors:
            program.at_least([(self.counts[link], 1) for link in links], number)
        self.row_spans = {key: self._require(row) for key, row in known.rows.items()}
        """Where each rival's own rows stand in the program."""

    def _cells(self) -> Ints:
        size = self.instance.network.size
        if not self.instance.adding:
            return np.arange(size)
        cell = self.instance.target.copy()
        for row in self.known.rows.values():
            cell[list(row.witnesses)] = size + np.array(row.witnesses, dtype=np.int64)
            cell = np.unique(cell * 2 * size + row.labels, return_inverse=True)[1]
        return cell

    def _terms(self, factors: np.ndarray, variables: list[Variable] | None = None) -> list[tuple[Variable, float]]:
        variables, used = variables or self.counts, np.flatnonzero(factors)
        return [(variables[at], factor) for at, factor in zip(used.tolist(), factors[used].tolist(), strict=True)]

    def _times_amount(self, kept: Variable) -> Variable:
        """A variable that equals a binary times the total amount."""
        program, product = self.program, self.program.variable(0, self.most)
        program.at_most([(product, 1), (kept, -self.most)], 0)
        program.at_least([(product, 1), (kept, -self.least)], 0)
        program.at_most([(product, 1), (self.amount, -1), (kept, -self.least)], -self.least)
        program.at_least([(product, 1), (self.amount, -1), (kept, -self.most)], -self.most)
        return product

    def _cell_degrees(self) -> list[Variable]:
        firsts, seconds = self.cell[self.firsts], self.cell[self.seconds]
        return [
            self.program.total(self._terms(self.units * (1 * (firsts == cell) + (seconds == cell))), 0, 2 * self.most)
            for cell in range(self.cell.max() + 1)
        ]

    def range_of(self, community: Community) -> tuple[int, int]:
        """The least and the most that a community's degree sum can gain."""
        if community in self.known.ranges:
            return self.known.ranges[community]
        instance, member = self.instance, np.zeros(len(self.cell), dtype=bool)
        member[list(community)] = True

        def least(people: np.ndarray) -> int:
            if instance.adding:
                return 0
            groups = instance.community_count
            present = np.bincount(instance.target[people & instance.always_linked], minlength=groups)
            whole = present == np.bincount(instance.target[instance.always_linked], minlength=groups)
            return int(np.where(whole, np.maximum(2 * present - 2, 0), present).sum() * self.units.min())

        room = (self.units * self.room * (1 * member[self.firsts] + member[self.seconds])).sum()
        return least(member), max(min(int(room), 2 * self.most - least(~member)), least(member))

    def _square(self, community: Community, above: bool) -> tuple[Variable, Variable]:
        """A community's gain in degree x, and a variable that can reach x² from above or from below."""
        if (community, above) in self.squares:
            return self.squares[community, above]
        program, (low, high) = self.program, self.range_of(community)
        cells = np.unique(self.cell[list(community)]).tolist()
        gain = program.total([(self.degrees[cell], 1) for cell in cells], low, high, integer=self.products is None)
        square = program.variable(low * low, high * high)
        points = {low, high, *(point for point in self.known.points[community] if low < point < high)}
        if above:
            self._cap_square(gain, square, sorted(points | {(low + high) // 2}))
        else:
            even = {low + (high - low) * at // EVEN_POINTS for at in range(EVEN_POINTS)}
            for point in sorted(points | even):
                program.at_least([(square, 1), (gain, -2 * point - 1)], -point * (point + 1))
        self.squares[community, above] = gain, square
        return gain, square

    def _cap_square(self, gain: Variable, square: Variable, points: list[int]) -> None:
        """Follow the chords between these points. Binaries let a span be entered only once the one before is full."""
        program, spans = self.program, list(pairwise(points))
        shares = [program.variable(0, 1) for _ in spans]
        for earlier, later in pairwise(shares):
            is_full = program.variable(0, 1, integer=True)
            program.at_least([(earlier, 1), (is_full, -1)], 0)
            program.at_least([(is_full, 1), (later, -1)], 0)
        runs = [(share, start - end) for share, (start, end) in zip(shares, spans, strict=True)]
        rises = [(share, start**2 - end**2) for share, (start, end) in zip(shares, spans, strict=True)]
        program.equal([(gain, 1), *runs], points[0])
        program.equal([(square, 1), *rises], points[0] ** 2)

    def _require(self, row: RivalRow) -> slice:
        instance, program, unit = self.instance, self.program, float(self.unit)
        floor, target = instance.floor, instance.target
        inside_factor, square_factor = float(instance.inside_factor), float(instance.square_factor)
        inside_lead = floor.inside_weight(target) - floor.inside_weight(row.labels)
        in_target, in_rival = (labels[self.firsts] == labels[self.seconds] for labels in (target, row.labels))
        side = in_target.astype(int) - in_rival
        terms = [(self.amount, inside_factor * unit * inside_lead)]
        if self.products:
            terms += self._terms(inside_factor * side * self.units, self.products)
        else:
            kindest_total = floor.total + unit * np.where(side > 0, self.most, self.least)
            terms += self._terms(inside_factor * unit * side * kindest_total)
        squares = []
        for communities, sign in ((row.own, -1), (row.other, 1)):
            for community in communities:
                gain, square = self._square(community, sign > 0)
                terms.append((gain, sign * square_factor * 2 * unit * int(floor.degrees[list(community)].sum())))
                squares.append((square, sign * square_factor * unit * unit))
        # Leads are even, so asking for one less than the need is safe from rounding on both sides.
        need = (1 if instance.strict else -1) - score(floor, target) + score(floor, row.labels)
        for witness in row.witnesses:
            linked = program.variable(0, 1, integer=True)
            program.at_least([(linked, 2 * self.most), (self.degrees[self.cell[witness]], -1)], 0)
            terms.append((linked, -2))
            need -= 2
        scale = inside_factor * (floor.total + unit * max(self.most, 1)) * unit * float(self.units.mean())
        first = program.row_count
        for quadratic in [squares, self._product_bound(row)] if instance.adding else [squares]:
            program.at_least([(part, factor / scale) for part, factor in terms + quadratic], need / scale - TOLERANCE)
        return slice(first, program.row_count)

    def _product_bound(self, row: RivalRow) -> list[tuple[Variable, float]]:
        """Σ_P x² − Σ_T x² is at most twice the products of parts that only the rival joins: a second, linear bound."""
        target, terms = self.instance.target, []
        for community in row.other:
            members = np.array(community)
            strays = members[target[members] != np.bincount(target[members]).argmax()]
            factor = 4.0 * self.instance.square_factor * self.most * self.unit**2
            terms += [(self.degrees[cell], factor) for cell in np.unique(self.cell[strays]).tolist()]
        return terms

"""The paper's master program, with a McCormick variable for every product of two binaries."""

import numpy as np

from linkgap.model.errors import InputError
from linkgap.model.network import Floats, Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import score, sum_by
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.milp.connectivity import require_connected
from linkgap.solvers.milp.program import TOLERANCE, Program, Variable, can_trust
from linkgap.solvers.published.recipe import CANDIDATES

# That is about 100,000 products, each with three rows.
MOST_BINARIES = 450


def check_size(instance: Instance) -> None:
    """Refuse at once a model that is too large to build."""
    bits = _bits(instance.candidates.room)
    if instance.adding and instance.problem.candidates == "published":
        bits = np.sort(bits)[-CANDIDATES:]
    if (binaries := int(bits.sum())) > MOST_BINARIES:
        advice = "allow fewer candidates, take a larger step or leave out the weights" if instance.adding else ""
        raise InputError(
            f"The published program would need {binaries * (binaries - 1) // 2:,} products of {binaries:,} binary "
            f"variables, and can be built for at most {MOST_BINARIES} of them. "
            f"Use the exact method, or {advice or 'the published heuristic'}."
        )


def _bits(room: Ints) -> Ints:
    return np.frexp(room)[1].astype(np.int64)


class McCormickMaster:
    """A candidate's number of steps is written in binary, which keeps the products exact for weights too."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance, self.program = instance, Program(clock)
        pairs, program, bits = instance.candidates, self.program, _bits(instance.candidates.room)
        self.pair_of = np.repeat(np.arange(len(pairs)), bits)
        self.steps = 2 ** (np.arange(bits.sum()) - np.repeat(np.cumsum(bits) - bits, bits))
        self.amounts = (self.steps * pairs.unit[self.pair_of]).astype(float)
        self.firsts, self.seconds = pairs.firsts[self.pair_of], pairs.seconds[self.pair_of]
        self.binaries = [program.variable(0, 1, integer=True) for _ in self.pair_of]
        counts = [
            program.total(
                self._terms(self.steps * (self.pair_of == pair)), int(pairs.least[pair]), int(pairs.room[pair])
            )
            for pair in range(len(pairs))
        ]
        self.lefts, self.rights = np.triu_indices(len(self.binaries), 1)
        self.products = [
            self._product(left, right) for left, right in zip(self.lefts.tolist(), self.rights.tolist(), strict=True)
        ]
        if not instance.adding:
            require_connected(program, instance, counts)
        program.minimise(self._terms(self.steps))
        self.values = np.zeros(len(self.binaries), dtype=np.int64)

    @property
    def is_trusted(self) -> bool:
        """Whether the program's verdicts may raise a bound."""
        unit = self.amounts.min(initial=np.inf)
        return can_trust(self.instance.floor.total / unit, self.amounts.max(initial=0) / unit)

    def _terms(self, factors: np.ndarray) -> list[tuple[Variable, float]]:
        return [(self.binaries[at], factors[at]) for at in np.flatnonzero(factors)]

    def _product(self, left: int, right: int) -> Variable:
        product, first, second = self.program.variable(0, 1), self.binaries[left], self.binaries[right]
        self.program.at_most([(product, 1), (first, -1)], 0)
        self.program.at_most([(product, 1), (second, -1)], 0)
        self.program.at_least([(product, 1), (first, -1), (second, -1)], -1)
        return product

    def solve(self, least: int) -> Selection | None:
        """The smallest selection, under the paper's row that the objective never decreases."""
        self.program.at_least(self._terms(self.steps), least)
        values = self.program.solve(self.binaries)
        if values is None:
            return None
        self.values = values
        return np.repeat(self.pair_of, self.steps * values)

    def _score_terms(self, labels: Ints) -> tuple[Floats, Floats]:
        """A partition's score, less its constant, as linear and quadratic coefficients of the binaries. γ is 1."""
        floor, first, second = self.instance.floor, labels[self.firsts], labels[self.seconds]
        together, sums = first == second, sum_by(labels, floor.degrees).astype(float)
        inside_weight = float(floor.inside_weight(labels))
        linear = 4.0 * floor.total * together + 4 * inside_weight - 2 * (sums[first] + sums[second])
        shared = sum(np.equal.outer(one, other) * 1.0 for one in (first, second) for other in (first, second))
        quadratic = 2.0 * np.add.outer(together * 1, together * 1) - shared
        return linear * self.amounts, quadratic * np.outer(self.amounts, self.amounts)

    def require_beating(self, labels: Ints) -> None:
        instance, floor = self.instance, self.instance.floor
        own, other = self._score_terms(instance.target), self._score_terms(labels)
        linear, quadratic = own[0] - other[0], own[1] - other[1]
        need = (1 if instance.tie_loses(labels) else -1) + score(floor, labels) - score(floor, instance.target)
        scale = 4 * instance.network.total * self.amounts.min()
        factors = 2 * quadratic[self.lefts, self.rights] / scale
        products = [(self.products[at], factors[at]) for at in np.flatnonzero(factors)]
        terms = self._terms((linear + quadratic.diagonal()) / scale)
        self.program.at_least([*terms, *products], need / scale - TOLERANCE)

    def forbid_last(self) -> None:
        """Cut off the last solution alone, where a tie or rounding lets it past its rival's row."""
        self.program.at_least(self._terms(1 - 2 * self.values), 1 - int(self.values.sum()))

    def add_disjunctive_cuts(self, person: int, destination: int) -> None:
        """To stay, a person needs more weight to their group than to the other, or the other must be the heavier.

        With e the person's weight to a group and V = 2 E(C) + E(C, other groups): e₁ ≥ e₂ + 1 or V₂ ≥ V₁, and
        e₁ ≥ e₂ or V₂ ≥ V₁ + 1. They are valid only for a person who is sure to have a link.
        """
        target, floor = self.instance.target, self.instance.floor
        if not self.instance.always_linked[person]:
            return
        side = (target == target[person]) * 1 - (target == destination)
        side[person] = 0

        def pull(sources: Ints, targets: Ints) -> Ints:
            return (sources == person) * side[targets] + (targets == person) * side[sources]

        def bulk(sources: Ints, targets: Ints) -> Ints:
            return pull(sources, targets) - side[sources] - side[targets]

        unit = self.amounts.min()
        for extras in ((1, 0), (0, 1)):
            choice = self.program.variable(0, 1, integer=True)
            for chosen, (form, extra) in enumerate(zip((pull, bulk), extras, strict=True)):
                factors = form(self.firsts, self.seconds) * self.amounts / unit
                need = (extra - float((form(floor.sources, floor.targets) * floor.weights).sum())) / unit - TOLERANCE
                slack = max(need - factors[factors < 0].sum(), 0) + 1
                self.program.at_least(
                    [*self._terms(factors), (choice, -slack if chosen else slack)], need - slack * chosen
                )

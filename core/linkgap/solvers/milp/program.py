"""Programs built with PuLP 3.3 or 4 and solved by HiGHS, trusting only HiGHS's own verdict.

PuLP 3.3 reports "Optimal" after a time limit or an interrupt, so its status is never read.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import pulp

from linkgap.model.network import Floats, Ints
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.highs import OPTIONS, Status, run_integer, run_linear

# Rows are loosened by this much, so that rounding cannot refute what holds.
TOLERANCE = 1e-6

# Past these, in a program's own units, its coefficients span more than HiGHS can be trusted with.
MOST_ADDED = 20_000
MOST_TOTAL = 10**7
# HiGHS leaves out a row that has a factor this large, which PuLP does not expect.
REFUSED_FACTOR = 1e15
# A variable's bound is rounded inwards only after giving way by this much, and by this share of its range.
BOUND_SLACK = 1e-3
RANGE_SLACK = 1e-5
LEAST_DUAL = 1e-7
PRIMAL_SIMPLEX = 4

Variable = Any
Terms = Iterable[tuple[Variable, float]]

# PuLP 4 builds an expression through `from_list`; 3.3 through the constructor.
_expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)


class Undecided(Exception):
    """The solver ended with neither a solution nor a proof that none exists."""


def can_trust(total: float, added: float) -> bool:
    """Whether a verdict on a network of this total weight, with up to this much added, may raise a bound."""
    return total <= MOST_TOTAL and added <= MOST_ADDED


class Program:
    """A minimisation. Building it heeds the clock too."""

    def __init__(self, clock: Clock) -> None:
        self.clock, self.problem = clock, pulp.LpProblem("linkgap", pulp.LpMinimize)
        self.variable_count = self.row_count = 0

    def variable(self, low: float, high: float, *, integer: bool = False) -> Variable:
        self.variable_count += 1
        kind = "Integer" if integer else "Continuous"
        return self.problem.add_variable(f"v{self.variable_count:07}", float(low), float(high), kind)

    def at_least(self, terms: Terms, bound: float) -> None:
        self._add(self._sum(terms) >= bound)

    def at_most(self, terms: Terms, bound: float) -> None:
        self._add(self._sum(terms) <= bound)

    def equal(self, terms: Terms, value: float) -> None:
        self._add(self._sum(terms) == value)

    def total(self, terms: Terms, low: float, high: float, *, integer: bool = False) -> Variable:
        """A variable that equals a sum."""
        variable = self.variable(low, high, integer=integer)
        self.equal([*terms, (variable, -1)], 0)
        return variable

    def minimise(self, terms: Terms) -> None:
        self.problem.setObjective(self._sum(terms))

    def _add(self, row: Any) -> None:
        self.problem += row
        self.row_count += 1

    def _sum(self, terms: Terms) -> Any:
        """Each variable may stand only once."""
        self.clock.check()
        summands = [(variable, float(factor)) for variable, factor in terms]
        if any(abs(factor) >= REFUSED_FACTOR for _, factor in summands):
            raise Undecided
        return _expression(summands)

    def solve(self, wanted: Sequence[Variable], **options: Any) -> Ints | None:
        """The best values of `wanted`, or None when HiGHS has proven that there are none."""
        solver = _Solver(lambda model: run_integer(model, self.clock), **options)
        self.problem.solve(solver)
        if not _solved(solver.verdict):
            return None
        return np.array([round(variable.varValue or 0) for variable in wanted], dtype=np.int64)


class Relaxation:
    """A program without its integrality, kept warm in HiGHS to be solved for one objective after another."""

    def __init__(self, program: Program, wanted: Sequence[Variable]) -> None:
        self.clock = program.clock
        solver = _Solver(lambda model: run_linear(model, self.clock).status, mip=False, presolve="off")
        program.problem.solve(solver)
        self.feasible = _solved(solver.verdict)
        self.model, self._wanted = program.problem.solverModel, [_column(variable) for variable in wanted]
        count = self.model.getNumCol()
        self.model.changeColsCost(count, np.arange(count, dtype=np.int32), np.zeros(count))
        # Changing only the objective leaves the basis feasible, which suits the primal simplex method.
        self.model.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        self.solutions: list[Floats] = []
        self.binding = np.zeros(program.row_count, dtype=bool)
        """The rows that have limited any objective so far."""
        self._lowest, self._highest = np.full(count, np.inf), np.full(count, -np.inf)

    def tighten(self, variable: Variable, low: int, high: int) -> tuple[int, int]:
        """Narrow an integer variable's bounds to what the relaxation allows. `feasible` turns False if nothing is."""
        column, bounds = _column(variable), [low, high]
        for side, (sign, reached) in enumerate(((1, self._lowest), (-1, self._highest))):
            if self.feasible and sign * (reached[column] - bounds[side]) > 0.5:
                self.model.changeColCost(column, sign)
                self.feasible = _solved(run_linear(self.model, self.clock).status)
                if self.feasible:
                    value = self._record()[column]
                    bounds[side] = sign * int(np.ceil(sign * value - BOUND_SLACK - RANGE_SLACK * (high - low)))
                self.model.changeColCost(column, 0)
        self.feasible &= bounds[0] <= bounds[1]
        if self.feasible:
            self.model.changeColBounds(column, *bounds)
        return bounds[0], bounds[1]

    def _record(self) -> Floats:
        solution = self.model.getSolution()
        values = np.array(solution.col_value)
        self.solutions.append(values[self._wanted])
        self.binding |= np.abs(solution.row_dual) > LEAST_DUAL
        np.minimum(self._lowest, values, out=self._lowest)
        np.maximum(self._highest, values, out=self._highest)
        return values


def _column(variable: Variable) -> int:
    return variable.id if hasattr(variable, "id") else variable.index


def _solved(verdict: Status) -> bool:
    """True for an optimum and False for a proof that there is no solution. Anything else raises."""
    if verdict in (Status.kOptimal, Status.kInfeasible):
        return verdict == Status.kOptimal
    raise OutOfTime if verdict in (Status.kTimeLimit, Status.kInterrupt) else Undecided


class _Solver(pulp.HiGHS):
    """Lets PuLP build the model, but runs it under our clock and keeps HiGHS's own verdict."""

    def __init__(self, run: Callable[[Any], Status], **options: Any) -> None:
        super().__init__(msg=False, **OPTIONS, **options)
        self._run, self.verdict = run, Status.kNotset

    def callSolver(self, lp: Any, **_: Any) -> None:
        self.verdict = self._run(lp.solverModel)

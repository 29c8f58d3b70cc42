"""Integer programs built with PuLP 3.3 or 4 and solved by HiGHS, trusting only HiGHS's own verdict."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pulp

from linkgap.model.network import Ints
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.highs import OPTIONS, Status, run_integer

# Rows are loosened by this much, so that rounding cannot refute what holds.
TOLERANCE = 1e-6

Variable = Any
Terms = Iterable[tuple[Variable, float]]

# PuLP 4 builds an expression through `from_list`; 3.3 through the constructor.
_expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)


class Undecided(Exception):
    """The solver ended with neither a solution nor a proof that none exists."""


class Program:
    """A minimisation. Building it heeds the clock too."""

    def __init__(self, clock: Clock) -> None:
        self.clock, self.problem, self._count = clock, pulp.LpProblem("linkgap", pulp.LpMinimize), 0

    def variable(self, low: float, high: float, *, integer: bool = False) -> Variable:
        self._count += 1
        return self.problem.add_variable(f"v{self._count:07}", low, high, "Integer" if integer else "Continuous")

    def at_least(self, terms: Terms, bound: float) -> None:
        self.problem += self._sum(terms) >= bound

    def at_most(self, terms: Terms, bound: float) -> None:
        self.problem += self._sum(terms) <= bound

    def equal(self, terms: Terms, value: float) -> None:
        self.problem += self._sum(terms) == value

    def total(self, terms: Terms, low: float, high: float, *, integer: bool = False) -> Variable:
        """A variable that equals a sum."""
        variable = self.variable(low, high, integer=integer)
        self.equal([*terms, (variable, -1)], 0)
        return variable

    def minimise(self, terms: Terms) -> None:
        self.problem.setObjective(self._sum(terms))

    def _sum(self, terms: Terms) -> Any:
        """Each variable may stand only once."""
        self.clock.check()
        return _expression([(variable, float(factor)) for variable, factor in terms])

    def solve(self, wanted: Sequence[Variable], **options: Any) -> Ints | None:
        """The best values of `wanted`, or None when HiGHS has proven that there are none.

        PuLP 3.3 reports "Optimal" after a time limit or an interrupt, so its status is never read.
        """
        solver = _Solver(self.clock, options)
        self.problem.solve(solver)
        if solver.verdict == Status.kInfeasible:
            return None
        if solver.verdict == Status.kOptimal:
            return np.array([round(variable.varValue or 0) for variable in wanted], dtype=np.int64)
        raise OutOfTime if solver.verdict in (Status.kTimeLimit, Status.kInterrupt) else Undecided


class _Solver(pulp.HiGHS):
    def __init__(self, clock: Clock, options: dict[str, Any]) -> None:
        super().__init__(msg=False, **OPTIONS, **options)
        self.clock, self.verdict = clock, Status.kNotset

    def callSolver(self, lp: Any, **_: Any) -> None:
        self.verdict = run_integer(lp.solverModel, self.clock)

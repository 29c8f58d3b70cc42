"""A lower bound for large answers: branch on the communities' degree sums, and solve each box in fractions.

The master treats every rival's squares exactly, so it can afford few rivals. A large answer is held up by many.
"""

import heapq
import itertools
import math
from functools import partial

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock
from linkgap.solvers.fractional.program import NO_WEIGHT, FractionalProgram, Point
from linkgap.solvers.fractional.rows import ROUNDING, Box, Flows, totals_by
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.search.effort import SECOND

FIRST_ROUNDS = 15
ROUNDS_A_BOX = 6
# The work ends once this much, and half of what went before, has passed without a higher bound.
PATIENCE = SECOND


def bound_by_boxes(ledger: Ledger, clock: Clock, top: int) -> None:
    """Refute sizes up to `top`, for as long as that gets anywhere. The box that allows the least is halved next."""
    program = FractionalProgram(ledger.instance, clock, loops=True)
    old_sums = totals_by(ledger.instance.target, program.degrees(NO_WEIGHT))
    least_kept = program.kept_by(top) * (1 - ROUNDING)
    everything = Box(np.zeros(len(old_sums)), np.full(len(old_sums), 2 * program.total), least_kept, 1.0)
    waiting: list[tuple[float, int, Box, Point]] = []
    arrivals = itertools.count()

    def examine(box: Box, start: Point, rounds: int) -> None:
        if (narrowed := _narrowed(box, old_sums)) is None:
            return
        point = program.solve(partial(Flows.within, box=narrowed), narrowed, start, rounds)
        if point.most_kept >= box.least_kept:
            heapq.heappush(waiting, (-point.most_kept, next(arrivals), narrowed, point))

    examine(everything, NO_WEIGHT, FIRST_ROUNDS)
    last_gain = program.work
    while waiting:
        *_, box, point = heapq.heappop(waiting)
        least_size = math.ceil(program.total / point.most_kept * (1 - ROUNDING) - program.total)
        if least_size > ledger.target_bound:
            ledger.raise_bound(min(least_size, top + 1))
            last_gain = program.work
        if ledger.closed or program.work - last_gain > PATIENCE + last_gain // 2:
            return
        for half in _halves(box._replace(most_kept=point.most_kept), program.total):
            examine(half, point, ROUNDS_A_BOX)
    ledger.raise_bound(top + 1)


def _narrowed(box: Box, old_sums: Floats) -> Box | None:
    """Each sum holds its old weight, and together they make 2m. None if the box is empty."""
    whole = old_sums.sum()
    low = np.maximum(box.low, old_sums * box.least_kept)
    low = np.maximum(low, whole * (1 - ROUNDING) - (box.high.sum() - box.high))
    high = np.minimum(box.high, whole * (1 + ROUNDING) - (low.sum() - low))
    return box._replace(low=low, high=high) if (low <= high).all() else None


def _halves(box: Box, total: float) -> tuple[Box, Box]:
    """Across the widest side."""
    widths = box.high - box.low
    if total * (box.most_kept - box.least_kept) > widths.max():
        middle = (box.least_kept + box.most_kept) / 2
        return box._replace(most_kept=middle), box._replace(least_kept=middle)
    is_widest, middles = np.arange(len(widths)) == widths.argmax(), (box.low + box.high) / 2
    lower, upper = np.where(is_widest, middles, box.high), np.where(is_widest, middles, box.low)
    return box._replace(high=lower), box._replace(low=upper)

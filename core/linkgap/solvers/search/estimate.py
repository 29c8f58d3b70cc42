"""A quick guess at the size of an answer, for comparing beliefs or placements."""

from linkgap.modularity.clock import Clock
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.search.effort import MILLISECOND
from linkgap.solvers.search.search import Search

ESTIMATE_PATIENCE = 4 * MILLISECOND
ESTIMATE_WORK = 40 * MILLISECOND


def estimate(instance: Instance, clock: Clock, start: Selection | None = None) -> tuple[Solution | None, int]:
    """A quick, unproven solution, if one turns up, and the work that it took."""
    search = Search(Ledger(instance, clock), clock)
    search.start()
    if start is not None:
        search.pool.move_to(start)
    if search.grow(0):
        search.shrink(ESTIMATE_PATIENCE, ESTIMATE_WORK)
    setting_up = 20 * len(instance.candidates) + MILLISECOND
    return search.best, search.pool.work + setting_up

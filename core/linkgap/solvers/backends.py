"""The back ends. Each records evidence in a ledger until it is done or its clock ends, and none names a status."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from linkgap.model.problem import Method
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.background import Task
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.minimality.row_generation import raise_bound
from linkgap.solvers.published.addition import add_links
from linkgap.solvers.published.removal import remove_links
from linkgap.solvers.published.row_generation import generate_rows
from linkgap.solvers.search.alternatives import develop
from linkgap.solvers.search.search import MILLISECOND, Search

Backend = Callable[[Ledger, Clock], None]

SEARCH_SHARE = 0.85
BOUND_SHARE = 0.95
PATIENCE = 400 * MILLISECOND


def _search(ledger: Ledger, clock: Clock) -> None:
    search = Search(ledger, clock.part(SEARCH_SHARE))
    with suppress(OutOfTime):
        search.first_answer()
        _improve(search, PATIENCE)
    develop(ledger, ledger.best, clock)


def _improve(search: Search, patience: int) -> None:
    """Large networks keep yielding small gains, so the effort has a ceiling, which rises with the time limit."""
    instance = search.instance
    most_work = instance.problem.settings.time_limit * 1000 * MILLISECOND
    search.improve(patience, most_work * (0.6 if instance.provable else min(5e-5 * instance.network.size, 0.15)))
    search.last_proof()


def _exact(ledger: Ledger, clock: Clock) -> None:
    """The search and the row generation, side by side.

    Each follows its own seeded path and only tells the other when to stop, and the search wins ties. So the answer
    does not depend on which thread is faster.
    """
    instance = ledger.instance
    if not instance.candidates.complete or not instance.provable:
        return _search(ledger, clock)
    search = Search(ledger, clock.part(SEARCH_SHARE))
    with suppress(OutOfTime):
        search.first_answer()
    pool, top = search.pool, instance.ceiling if search.verified is None else len(search.verified) - 1
    rivals = [pool.rivals[at] for at in np.argsort(-pool.penalties, kind="stable")]
    bounding = clock.part(BOUND_SHARE)
    bound = Task(raise_bound, ledger, bounding, rivals, top)
    ledger.activity = "Looking for a smaller answer, and proving a lower bound"
    with suppress(OutOfTime):
        _improve(search, PATIENCE + int(100 * MILLISECOND * instance.problem.settings.time_limit))
    if ledger.closed:
        bounding.cancel()
    develop(ledger, answer := ledger.best, clock)
    ledger.activity = "Proving a lower bound"
    while not ledger.closed and bounding.remaining and not bound.wait(0.005):
        pass
    bounding.cancel()
    if (last := ledger.best) and (answer is None or last.size != answer.size):
        develop(ledger, last, clock)
    return None


def _published_heuristic(ledger: Ledger, clock: Clock) -> None:
    if ledger.instance.adding:
        add_links(ledger, clock, pruning=ledger.instance.problem.settings.prune)
    else:
        remove_links(ledger, clock)


BACKENDS: dict[Method, Backend] = {
    "exact": _exact,
    "search": _search,
    "published-heuristic": _published_heuristic,
    "published-ip": partial(generate_rows, plus=False),
    "published-ip-plus": partial(generate_rows, plus=True),
}

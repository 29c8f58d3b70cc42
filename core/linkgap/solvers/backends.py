"""The back ends. Each records evidence in a ledger until it is done or its clock ends, and none names a status."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from linkgap.model.problem import Method
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.leads import develop
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.published.addition import add_links
from linkgap.solvers.published.removal import remove_links
from linkgap.solvers.published.row_generation import generate_rows
from linkgap.solvers.row_generation import raise_bound
from linkgap.solvers.search import MILLISECOND, Search
from linkgap.solvers.tasks import Task

Backend = Callable[[Ledger, Clock], None]

SEARCH_SHARE = 0.88
PATIENCE = 400 * MILLISECOND


def _search(ledger: Ledger, clock: Clock) -> None:
    search = Search(ledger, clock.part(SEARCH_SHARE))
    with suppress(OutOfTime):
        search.first_answer()
        search.improve(PATIENCE)
    develop(search, clock)


def _exact(ledger: Ledger, clock: Clock) -> None:
    """The search and the row generation, side by side.

    Each follows its own seeded path and only tells the other when to stop, and the search wins ties. So the answer
    does not depend on which thread is faster.
    """
    instance, shared = ledger.instance, clock.part(SEARCH_SHARE)
    search = Search(ledger, shared)
    with suppress(OutOfTime):
        search.first_answer()
        pool, top = search.pool, instance.ceiling if search.verified is None else len(search.verified) - 1
        rivals = [pool.rivals[at] for at in np.argsort(-pool.penalties, kind="stable")]
        bounding = shared.part()
        bound = Task(raise_bound, ledger, bounding, rivals, top)
        ledger.activity = "Proving that no smaller answer exists"
        try:
            search.improve(PATIENCE + int(40 * MILLISECOND * min(instance.problem.settings.time_limit, 3600)))
            while not ledger.closed and not bound.wait(0.005):
                shared.check()
        finally:
            bounding.cancel()
    if ledger.verified and (search.verified is None or ledger.verified.size < len(search.verified)):
        search.adopt(ledger.verified)
    develop(search, clock)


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

"""Our own back ends. Like all in `model.methods`, they record evidence in a ledger and never name a status."""

from contextlib import suppress

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.background import Background
from linkgap.solvers.completion.every import try_every_completion
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.minimality.row_generation import raise_bound
from linkgap.solvers.search.alternatives import develop
from linkgap.solvers.search.effort import PATIENCE, most_work, share_of_limit
from linkgap.solvers.search.ending import ending_in_time
from linkgap.solvers.search.rounding import first_answer, round_if_large
from linkgap.solvers.search.search import Search

# Shares of the time left. The rest is for choosing among equally small answers.
SEARCH_SHARE = 0.85
BOUND_SHARE = 0.95
EVERY_COMPLETION_SHARE = 0.6
# While the bound is being raised anyway, the search may as well wait for this much more of the time limit.
EXTRA_PATIENCE_SHARE = 0.1
POLL_SECONDS = 0.005


def search_alone(ledger: Ledger, clock: Clock) -> None:
    if not _is_searched_out(ledger):
        _improve(_first_answer(ledger, clock), PATIENCE)
    develop(ledger, ledger.best, clock)


def search_and_bound(ledger: Ledger, clock: Clock) -> None:
    """The search and the row generation, side by side.

    Each follows its own seeded path and only tells the other when to stop, and the search wins ties. So the answer
    does not depend on which thread is faster.
    """
    instance = ledger.instance
    if not instance.covered or not instance.provable or _is_searched_out(ledger):
        search_alone(ledger, clock)
        return
    bounding = clock.part(BOUND_SHARE)
    bound = None
    if not ledger.closed:
        search = _first_answer(ledger, clock)
        bound = _start_bounding(search, bounding)
        ledger.activity = "Looking for a smaller answer, and proving a lower bound"
        _improve(search, PATIENCE + share_of_limit(instance, EXTRA_PATIENCE_SHARE))
    if ledger.closed:
        bounding.cancel()
    developed = ledger.best
    develop(ledger, developed, clock)

    ledger.activity = "Proving a lower bound"
    while bound and not ledger.closed and bounding.remaining and not bound.wait(POLL_SECONDS):
        pass
    bounding.cancel()
    if instance.belief.is_partial and (bound is None or bound.wait(clock.remaining)):
        try_every_completion(ledger, clock.part(EVERY_COMPLETION_SHARE))
    if (best := ledger.best) and (developed is None or best.size != developed.size):
        develop(ledger, best, clock)


def _is_searched_out(ledger: Ledger) -> bool:
    """Choosing the completion left an answer without a proof. With its target fixed, a search could only harm it."""
    return ledger.best is not None and not ledger.best.verified


def _first_answer(ledger: Ledger, clock: Clock) -> Search:
    search = Search(ledger, clock.part(SEARCH_SHARE))
    with suppress(OutOfTime):
        if ledger.best:
            search.resume(ledger.best)
        elif not ledger.closed and not first_answer(search):
            round_if_large(search)
    return search


def _improve(search: Search, patience: int) -> None:
    if not search.ledger.closed:
        with ending_in_time(search):
            search.improve(patience, most_work(search.instance))


def _start_bounding(search: Search, clock: Clock) -> Background:
    pool, instance = search.pool, search.instance
    top = instance.ceiling if search.verified is None else search.verified.size - 1
    strongest_first = [pool.rivals[at] for at in np.argsort(-pool.penalties, kind="stable")]
    return Background(raise_bound, search.ledger, clock, strongest_first, top)

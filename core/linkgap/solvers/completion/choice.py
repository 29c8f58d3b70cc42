"""Choose the completion together with the links."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.completion.every import settle_the_links_as_given
from linkgap.solvers.completion.floating import FloatingSearch
from linkgap.solvers.completion.joining import join_by_modularity, join_for_size
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.search.effort import FIRST_SPELL, MILLISECOND, PATIENCE, ample, most_work, share_of_limit
from linkgap.solvers.search.search import PROOF_SHARE, Search

# Shares of the time left.
FIRST_PROOF_SHARE = 0.15
AS_GIVEN_SHARE = 0.15
JOINING_SHARE = 0.35
# The share of the time limit that restarts may spend, as work, and how long they go on without a gain.
RESTARTS_SHARE = 0.25
RESTARTS_PATIENCE = 3 * PATIENCE
FEWEST_RESTARTS = 6
RESTART_WORK = 60 * MILLISECOND
# A restart gives up once it has grown to this many times the best size, and this many steps more.
OVERSHOOT = 2
OVERSHOOT_STEPS = 6
# Every so many restarts begin from nothing. The others keep part of the best answer.
AFRESH_ONE_IN = 3


def search_completions(ledger: Ledger, clock: Clock) -> None:
    """For `free` and `outside`. Leaves the best solution that it finds in the ledger, with its own target."""
    search = FloatingSearch(ledger, clock)
    with suppress(OutOfTime):
        search.first_answer(FIRST_PROOF_SHARE)
        if search.can_shrink and search.instance.adding and not search.proofs_stall:
            settle_the_links_as_given(search, clock.part(AS_GIVEN_SHARE))
        if search.best is None or search.can_shrink:
            ledger.activity = "Trying other places for the people whose group is unknown"
            _restart_often(search)
        if search.belief.reading == "free":
            _try_joining(search)
        if search.verified is None:
            search.improve(PATIENCE, most_work(search.instance) // 4)
        search.last_proof()


def _restart_often(search: FloatingSearch) -> None:
    """Greedy growth follows one chain of completions. Other starts lead along others."""
    scout = FloatingSearch(Ledger(search.ledger.instance, search.clock), search.clock)
    instance, pool = scout.instance, scout.pool
    rng = np.random.default_rng(instance.seed)
    budget, patience = share_of_limit(instance, RESTARTS_SHARE), min(RESTARTS_PATIENCE, 10 * ample(instance))
    restarts = last_gain = 0
    while (search.best is None or search.can_shrink) and pool.work < budget:
        if restarts >= FEWEST_RESTARTS and pool.work - last_gain > patience + last_gain:
            break
        restarts += 1
        _shake(scout, search.best, rng, afresh=restarts % AFRESH_ONE_IN == 0)
        scout.best, scout.runs = None, search.runs
        most = instance.ceiling if search.best is None else OVERSHOOT * search.best.size + OVERSHOOT_STEPS
        if scout.grow(0 if search.best else RESTART_WORK, most):
            scout.shrink(2 * FIRST_SPELL, RESTART_WORK)
        pool.spend(MILLISECOND)
        if _take_if_smaller(search, scout.best):
            last_gain = pool.work


def _shake(scout: FloatingSearch, best: Solution | None, rng: np.random.Generator, *, afresh: bool) -> None:
    instance, known = scout.instance, scout.belief.known
    if not instance.adding:
        scout.start(rng)
        return
    pairs = instance.candidates
    if best is None or afresh:
        scout.start()
        kept, wanted = scout.pool.selection, rng.integers(1 + (best.size if best else known.sum()))
    else:
        scout.return_to(best)
        kept = best.selection[rng.random(best.size) < rng.random()]
        wanted = rng.integers(1 + best.size - len(kept))
    within_groups = np.flatnonzero(scout.instance.inside & known[pairs.firsts] & known[pairs.seconds])
    unused = np.setdiff1d(within_groups, kept)
    scout.pool.move_to(np.append(kept, rng.permutation(unused)[:wanted]))
    scout.polish()


def _take_if_smaller(search: FloatingSearch, found: Solution | None) -> bool:
    """True if the search is left with a smaller answer than it had."""
    before = search.best
    if found is None or (before is not None and found.size >= before.size):
        return False
    search.accept(found)
    search.certify(0 if search.proofs_stall else PROOF_SHARE)
    if before is not None and (search.best is None or search.best.size > before.size):
        search.accept(before)
    return search.best is not None and (before is None or search.best.size < before.size)


def _try_joining(search: FloatingSearch) -> None:
    """What `join` would choose is a completion too. Its quick bound mostly shows at once that it is no better."""
    instance, clock = search.ledger.instance, search.clock
    if search.best is not None and not search.can_shrink:
        return
    joined = instance.with_target(join_by_modularity(instance.network, search.belief, instance.seed, clock))
    if search.best is not None and quick_bound(joined) >= search.best.size:
        return
    joined = joined.with_target(join_for_size(joined, clock.part(JOINING_SHARE)))
    fixed = Search(Ledger(joined, clock), clock)
    fixed.start()
    most = joined.ceiling if search.best is None else OVERSHOOT * search.best.size + OVERSHOOT_STEPS
    if fixed.grow(0, most):
        fixed.shrink(PATIENCE, 2 * PATIENCE)
    _take_if_smaller(search, fixed.best and replace(fixed.best, rivals=()))

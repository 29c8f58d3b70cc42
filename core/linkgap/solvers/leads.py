"""From one small answer to leads: the most plausible answer of its size, others like it, and cheaper beliefs."""

from contextlib import suppress

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.advice import savings
from linkgap.solvers.ledger import Entry
from linkgap.solvers.search import MILLISECOND, Search

MOST_FAILURES = 3
ALTERNATIVES_WORK = 1500 * MILLISECOND
KEPT_RIVALS = 400


def develop(search: Search, clock: Clock) -> None:
    ledger = search.ledger
    ledger.activity = "Choosing the most plausible links"
    search.clock = clock.part(0.6)
    with suppress(OutOfTime):
        search.make_plausible()
    if (answer := ledger.best) is None:
        return
    try:
        if search.instance.adding and answer.size:
            with suppress(OutOfTime):
                for ledger.reassignments in savings(search.instance, answer.selection, clock.part(0.4)):
                    ledger.activity = "Looking for people who may be in the wrong group"
        ledger.activity = "Looking for other answers of the same size"
        search.clock = clock
        _find_alternatives(search, answer)
    finally:
        search.pool.move_to(answer.selection)
        ledger.rivals = search.pool.closest(KEPT_RIVALS)


def _find_alternatives(search: Search, answer: Entry) -> None:
    """Seek answers that share as little as possible with those found, so that a link which recurs is hard to avoid."""
    ledger, pool, wanted = search.ledger, search.pool, search.instance.problem.settings.alternatives - 1
    seen, latest = {answer.selection.tobytes()}, answer.selection
    uses = np.zeros(len(search.appeal))
    rng, failures, limit = np.random.default_rng(search.seed), 0, pool.work + ALTERNATIVES_WORK
    # Alternatives are proven while that is cheap, and labelled unverified after.
    proofs = ALTERNATIVES_WORK // max(search.proof_work, 1) if answer.verified else 0
    while answer.size and len(ledger.alternatives) < wanted and failures < MOST_FAILURES and pool.work < limit:
        uses[np.unique(latest)] += 1
        pool.prefer(0.6 / (1 + uses) + 0.3 * search.appeal + 0.1 * (1 + failures) * rng.random(len(uses)))
        fresh = [found for found in search.climb(latest, 10 * MILLISECOND) if found.tobytes() not in seen]
        if not fresh:
            failures += 1
            continue
        pool.move_to(fresh[-1])
        entry = search.prove(search.clock.part(0.5)) if proofs > len(ledger.alternatives) else search.test()
        if entry is not None:
            seen.add(entry.selection.tobytes())
            ledger.alternatives, latest, failures = (*ledger.alternatives, entry), entry.selection, 0

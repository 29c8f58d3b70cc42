"""From one small answer to leads: the most plausible answer of its size, others like it, and cheaper beliefs."""

from contextlib import suppress

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.advice import savings
from linkgap.solvers.ledger import Entry, Ledger
from linkgap.solvers.search import MILLISECOND, Search

MOST_FAILURES = 3
ALTERNATIVES_WORK = 1500 * MILLISECOND


def develop(ledger: Ledger, clock: Clock) -> None:
    """Starts a search afresh from the best answer, so that nothing depends on when the last one was stopped."""
    if (answer := ledger.best) is None or not answer.size:
        return
    ledger.activity = "Choosing the most plausible links"
    search = Search(ledger, clock.part(0.6))
    search.resume(answer)
    candidate = ledger.candidate
    with suppress(OutOfTime):
        search.make_plausible()
    if answer.verified or not ledger.candidate:
        ledger.candidate = candidate
    answer = ledger.best or answer
    if search.instance.adding:
        ledger.activity = "Looking for people who may be in the wrong group"
        with suppress(OutOfTime):
            for found in savings(search.instance, answer.selection, clock.part(0.4)):
                ledger.reassignments = found
    ledger.activity = "Looking for other answers of the same size"
    search.clock = clock
    _find_alternatives(search, answer)


def _find_alternatives(search: Search, answer: Entry) -> None:
    """Seek answers that share as little as possible with those found, so that a link which recurs is hard to avoid."""
    ledger, pool, wanted = search.ledger, search.pool, search.instance.problem.settings.alternatives - 1
    seen, latest = {answer.selection.tobytes()}, answer.selection
    uses = np.zeros(len(search.appeal))
    rng, failures, limit = np.random.default_rng(search.seed), 0, pool.work + ALTERNATIVES_WORK
    patience = max(3 * MILLISECOND, 20_000 * answer.size)
    # Alternatives are proven while that is cheap, and labelled unverified after.
    proofs = ALTERNATIVES_WORK // max(search.proof_work, 1) if answer.verified else 0
    while answer.size and len(ledger.alternatives) < wanted and failures < MOST_FAILURES and pool.work < limit:
        uses[np.unique(latest)] += 1
        pool.prefer(0.6 / (1 + uses) + 0.3 * search.appeal + 0.1 * (1 + failures) * rng.random(len(uses)))
        fresh = [found for found in search.climb(latest, patience * 3**failures) if found.tobytes() not in seen]
        if not fresh:
            failures += 1
            continue
        pool.move_to(fresh[-1])
        entry = search.prove(search.clock.part(0.5)) if proofs > len(ledger.alternatives) else search.test()
        if entry is not None:
            seen.add(entry.selection.tobytes())
            ledger.alternatives, latest, failures = (*ledger.alternatives, entry), entry.selection, 0

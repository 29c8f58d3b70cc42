"""From one small answer to leads: the most plausible answer of its size, others like it, and cheaper beliefs."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.instance import Selection
from linkgap.solvers.ledger import Entry, Ledger
from linkgap.solvers.search.reassignments import savings
from linkgap.solvers.search.search import MILLISECOND, Search

MOST_FAILURES = 3
ALTERNATIVES_WORK = 2000 * MILLISECOND


def develop(ledger: Ledger, answer: Entry | None, clock: Clock) -> None:
    """Starts a search afresh from the answer, so that nothing depends on when the last one was stopped."""
    ledger.alternatives, ledger.reassignments = (), ()
    if answer is None or not answer.size or not clock.remaining:
        return
    ledger.activity = "Choosing the most plausible links"
    search = Search(ledger, clock.part(0.6))
    search.pool.learn(answer.rivals)
    with suppress(OutOfTime):
        answer = _make_plausible(search, answer)
    if search.instance.adding:
        ledger.activity = "Looking for people who may be in the wrong group"
        with suppress(OutOfTime):
            for found in savings(search.instance, answer.selection, clock.part(0.4)):
                ledger.reassignments = found
    ledger.activity = "Looking for other answers of the same size"
    search.clock = clock
    with suppress(OutOfTime):
        _find_alternatives(search, answer)


def _climb(search: Search, start: Selection, patience: int) -> Iterator[Selection]:
    """Yield selections as large as `start`, each with more appeal than the last."""
    pool, began, stride = search.pool, search.pool.work, 0.1
    pool.move_to(start)
    pool.set_style(between_groups=True)
    while pool.work - began < 5 * patience:
        if search.settle(patience if stride < 0.01 else patience // 8, pool.appeal + stride):
            yield (start := pool.selection)
            stride *= 2
        elif stride < 0.01:
            break
        else:
            pool.move_to(start)
            stride /= 8


def _make_plausible(search: Search, answer: Entry) -> Entry:
    """Replace the answer with a more plausible one of the same size and the same standard of proof, if there is one."""
    for _ in range(MOST_FAILURES if search.appeal.any() else 0):
        better = list(_climb(search, answer.selection, max(25 * MILLISECOND, 500_000 * min(answer.size, 300))))
        if not better:
            break
        search.pool.move_to(better[-1])
        entry = search.prove(search.clock) if answer.verified else search.test()
        if entry and entry.verified == answer.verified:
            search.record(entry)
            return entry
    return answer


def _find_alternatives(search: Search, answer: Entry) -> None:
    """Seek answers that share as little as possible with those found, so that a link which recurs is hard to avoid."""
    ledger, pool, wanted = search.ledger, search.pool, search.instance.problem.settings.alternatives - 1
    seen, latest = {answer.selection.tobytes()}, answer.selection
    uses, proof_work = np.zeros(len(search.appeal)), search.proof_work
    rng, failures, limit = np.random.default_rng(search.seed), 0, pool.work + ALTERNATIVES_WORK
    patience = max(3 * MILLISECOND, 20_000 * answer.size)
    while len(ledger.alternatives) < wanted and failures < MOST_FAILURES and pool.work < limit:
        uses[np.unique(latest)] += 1
        pool.prefer(0.6 / (1 + uses) + 0.3 * search.appeal + 0.1 * (1 + failures) * rng.random(len(uses)))
        fresh = [found for found in _climb(search, latest, patience * 3**failures) if found.tobytes() not in seen]
        if not fresh:
            failures += 1
            continue
        pool.move_to(fresh[-1])
        # Alternatives are proven while that is cheap, and labelled unverified after.
        proving = answer.verified and proof_work < ALTERNATIVES_WORK
        before = pool.work
        entry = search.prove(search.clock.part(0.5)) if proving else search.test()
        proof_work, limit = proof_work + pool.work - before, limit + (pool.work - before) * proving
        if entry is not None:
            seen.add(entry.selection.tobytes())
            ledger.alternatives, latest, failures = (*ledger.alternatives, entry), entry.selection, 0

"""From one small answer to the most plausible one of its size, others like it, and cheaper beliefs."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.instance import Selection
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.search.effort import MILLISECOND, SECOND
from linkgap.solvers.search.ending import held_to_the_standard_of
from linkgap.solvers.search.reassignments import savings
from linkgap.solvers.search.search import Search

# Shares of the time left.
PLAUSIBILITY_SHARE = 0.6
SAVINGS_SHARE = 0.4
PROOF_SHARE = 0.5

MOST_FAILURES = 3
ALTERNATIVES_WORK = 2 * SECOND
# Patience grows with the answer, since each of its links may need a swap.
LEAST_PLAUSIBILITY_PATIENCE = 25 * MILLISECOND
MOST_PLAUSIBILITY_PATIENCE = 150 * MILLISECOND
PLAUSIBILITY_PATIENCE_A_STEP = MILLISECOND // 2
LEAST_ALTERNATIVE_PATIENCE = 3 * MILLISECOND
ALTERNATIVE_PATIENCE_A_STEP = MILLISECOND // 50

# A climb asks for more appeal in strides, which double on success. A failed long stride is cheap, and is cut down.
FIRST_STRIDE = 0.1
FINEST_STRIDE = 0.01
STRIDE_CUT = 8
PATIENCES_A_CLIMB = 5

# What an alternative's links are chosen for. Chance gets more say after each failure.
NOVELTY_SAY = 0.6
PLAUSIBILITY_SAY = 0.3
CHANCE_SAY = 0.1


def develop(ledger: Ledger, answer: Solution | None, clock: Clock) -> None:
    """Starts a search afresh from the answer, so that nothing depends on when the last one was stopped."""
    ledger.alternatives, ledger.savings = (), ()
    if answer is None or not answer.size or not clock.remaining:
        return
    ledger.activity = "Choosing the most plausible links"
    search = Search(ledger, clock.part(PLAUSIBILITY_SHARE))
    search.pool.learn(answer.rivals)
    with suppress(OutOfTime):
        answer = _make_plausible(search, answer)
    if search.instance.adding:
        ledger.activity = "Looking for people who may be in the wrong group"
        with suppress(OutOfTime):
            for found in savings(search.instance, answer.selection, clock.part(SAVINGS_SHARE)):
                ledger.savings = found
    ledger.activity = "Looking for other answers of the same size"
    search.clock = clock
    with suppress(OutOfTime):
        _find_alternatives(search, answer)


def _climb(search: Search, start: Selection, patience: int) -> Iterator[Selection]:
    """Yield selections as large as `start`, each with more appeal than the last."""
    pool, began, stride = search.pool, search.pool.work, FIRST_STRIDE
    pool.move_to(start)
    pool.set_style(between_groups=True)
    while pool.work - began < PATIENCES_A_CLIMB * patience:
        is_fine = stride < FINEST_STRIDE
        if search.swap_until_unbeaten(patience if is_fine else patience // STRIDE_CUT, pool.appeal + stride):
            start = pool.selection
            yield start
            stride *= 2
        elif is_fine:
            break
        else:
            pool.move_to(start)
            stride /= STRIDE_CUT


def _make_plausible(search: Search, answer: Solution) -> Solution:
    """Replace the answer with a more plausible one of the same size and the same standard of proof, if there is one."""
    if not search.appeal.any():
        return answer
    wanted = PLAUSIBILITY_PATIENCE_A_STEP * answer.size
    patience = min(max(wanted, LEAST_PLAUSIBILITY_PATIENCE), MOST_PLAUSIBILITY_PATIENCE)
    for _ in range(MOST_FAILURES):
        better = list(_climb(search, answer.selection, patience))
        if not better:
            break
        search.pool.move_to(better[-1])
        if solution := held_to_the_standard_of(answer, search):
            search.record(solution)
            return solution
    return answer


def _find_alternatives(search: Search, answer: Solution) -> None:
    """Seek answers that share as little as possible with those found, so that a link which recurs is hard to avoid."""
    ledger, pool = search.ledger, search.pool
    wanted = search.instance.problem.settings.alternatives - 1
    patience = max(LEAST_ALTERNATIVE_PATIENCE, ALTERNATIVE_PATIENCE_A_STEP * answer.size)
    rng = np.random.default_rng(search.instance.seed)
    latest, seen = answer.selection, {answer.selection.tobytes()}
    uses = np.zeros(len(search.appeal))
    limit, proof_work, failures = pool.work + ALTERNATIVES_WORK, search.proof_work, 0
    while len(ledger.alternatives) < wanted and failures < MOST_FAILURES and pool.work < limit:
        uses[np.unique(latest)] += 1
        chance = CHANCE_SAY * (1 + failures) * rng.random(len(uses))
        pool.prefer(NOVELTY_SAY / (1 + uses) + PLAUSIBILITY_SAY * search.appeal + chance)
        fresh = [found for found in _climb(search, latest, patience * 3**failures) if found.tobytes() not in seen]
        if not fresh:
            failures += 1
            continue
        pool.move_to(fresh[-1])
        # Alternatives are proven while that is cheap, and labelled unverified after. Proofs have a budget of their own.
        if answer.verified and proof_work < ALTERNATIVES_WORK:
            before = pool.work
            solution = search.prove(search.clock.part(PROOF_SHARE))
            proof_work += pool.work - before
            limit += pool.work - before
        else:
            solution = search.test()
        if solution is not None:
            seen.add(solution.selection.tobytes())
            ledger.alternatives = (*ledger.alternatives, solution)
            latest, failures = solution.selection, 0

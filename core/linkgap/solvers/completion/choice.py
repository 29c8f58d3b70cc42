"""Choose the completion together with the links."""

from contextlib import suppress

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.solvers.completion.every import decide_the_links_as_given
from linkgap.solvers.completion.floating import FloatingSearch
from linkgap.solvers.completion.joining import join_by_modularity, join_for_size
from linkgap.solvers.completion.restarts import RESTARTS_SHARE, most_worth_growing, restart_often
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.search.effort import PATIENCE, share_of_limit
from linkgap.solvers.search.ending import ending_in_time
from linkgap.solvers.search.rounding import first_answer, round_if_large
from linkgap.solvers.search.search import Search, is_large_and_dense

# Shares of the time left.
FIRST_PROOF_SHARE = 0.15
AS_GIVEN_SHARE = 0.15
JOINING_SHARE = 0.35
# A first proof that needs longer waits for the last answer.
MOST_FIRST_PROOF_SECONDS = 4
MOST_DOUBTFUL_PROOF_SECONDS = 1
# The share of the time limit that shrinking may spend, as work, before the restarts and again after them.
DESCENT_SHARE = 0.1
# A restart is too short to come near a larger answer than this, so its share goes to shrinking.
MOST_STEPS_RESTARTED = 70
SHORT_PATIENCE = PATIENCE // 4
RESTARTS_PATIENCE = 2 * PATIENCE


def search_completions(ledger: Ledger, clock: Clock) -> None:
    """For `free` and `outside`. Leaves the best solution that it finds in the ledger, with its own target."""
    search = FloatingSearch(ledger, clock)
    descent = share_of_limit(search.instance, DESCENT_SHARE)
    time_limit = search.instance.problem.settings.time_limit
    seconds = MOST_DOUBTFUL_PROOF_SECONDS if is_large_and_dense(search.instance.network) else MOST_FIRST_PROOF_SECONDS
    proof_share = min(FIRST_PROOF_SHARE, seconds / time_limit)
    is_rounded = False
    with suppress(OutOfTime):
        is_rounded = first_answer(search, proof_share)
        if search.instance.adding and not search.is_done and not search.proofs_stall:
            decide_the_links_as_given(search, clock.part(AS_GIVEN_SHARE))
    with ending_in_time(search):
        if search.proofs_stall:
            search.certify(0)
        search.improve(SHORT_PATIENCE, descent)
        ledger.activity = "Trying other places for the people whose group is unknown"
        has_joined = search.belief.reading == "free" and not search.is_done and _try_joining(search)
        if not is_rounded:
            # Joining goes first. It is quicker, and beside a rounded answer its first look would seem hopeless.
            round_if_large(search, proof_share)
        if search.best is None or search.best.size <= MOST_STEPS_RESTARTED:
            # Joining has tried many placements already, if it was worth trying at all.
            restart_often(search, SHORT_PATIENCE if has_joined else RESTARTS_PATIENCE)
        elif not search.proofs_are_hopeless:
            # With no proof to come, the last hunt would take these gains back, and it needs the time to finish.
            search.improve(PATIENCE, share_of_limit(search.instance, RESTARTS_SHARE))
        if search.verified is None:
            search.improve(PATIENCE, descent)


def _try_joining(search: FloatingSearch) -> bool:
    """What `join` would choose is a completion too. False if a short look shows that it is far worse."""
    instance, clock = search.ledger.instance, search.clock
    joined = instance.with_target(join_by_modularity(instance.network, search.belief, instance.seed, clock))
    most = most_worth_growing(search)
    if search.best is not None and (quick_bound(joined) > most or not _started(joined, clock).grow(0, most)):
        return False
    fixed = _started(joined.with_target(join_for_size(joined, clock.part(JOINING_SHARE))), clock)
    if fixed.grow(0, most):
        fixed.shrink(PATIENCE, 2 * PATIENCE)
    search.take_if_smaller(fixed.best)
    return True


def _started(instance: Instance, clock: Clock) -> Search:
    search = Search(Ledger(instance, clock), clock)
    search.start()
    return search

"""How a search ends: with a proof of its answer or, failing that, with as much assurance as can be had."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from linkgap.modularity.clock import OutOfTime
from linkgap.solvers.ledger import Solution
from linkgap.solvers.search.effort import LONGEST_SPELL
from linkgap.solvers.search.nearby import prove_nearby
from linkgap.solvers.search.search import Search

# Shares of the time left.
UNPROVEN_SEARCH_SHARE = 0.65
LAST_PROOF_SHARE = 0.7
NEARBY_SHARE = 0.6
# An answer that cannot be proven is tried again with two more links, and one for every so many that it has.
WIDENING_ONE_IN = 4
# A large answer that is mended with no link to spare only meets the next rival. So it gets one for every so many.
MARGIN_ONE_IN = 30
MOST_MARGIN = 3


@contextmanager
def ending_in_time(search: Search) -> Iterator[None]:
    """Let the search run inside this block, and then end it. One without a proof yet must leave time for that."""
    clock = search.clock
    if search.verified is None:
        search.clock = clock.part(UNPROVEN_SEARCH_SHARE)
    with suppress(OutOfTime):
        yield
    search.clock = clock
    with suppress(OutOfTime):
        _end(search)
    if search.best is None and not clock.remaining:
        _finish_mending(search)


def _finish_mending(search: Search) -> None:
    """Borrow time from the later steps, which would else start from nothing and lose all that was gained."""
    clock, search.clock = search.clock, search.ledger.clock
    with suppress(OutOfTime):
        search.grow(0)
    search.clock = clock


def _end(search: Search) -> None:
    search.clock.check()
    if search.best is None:
        search.grow(0)  # It may have been stopped in the middle of mending.
    if search.verified is None:
        _harden(search)
    if not search.proofs_are_hopeless:
        search.certify(LAST_PROOF_SHARE)
    if search.verified is None and search.instance.belief.is_partial:
        _certify_nearby(search)
    if search.verified is None and search.instance.provable and not search.proofs_are_hopeless:
        _prove_a_larger_answer(search)


def held_to_the_standard_of(answer: Solution, search: Search) -> Solution | None:
    """The present selection, if as much can be shown of it as of `answer`."""
    if answer.verified:
        solution = search.prove(search.clock)
        return solution if solution and solution.verified else None
    solution = search.test_hard()
    if solution and answer.nearby:
        solution = _proven_nearby(search, solution)
    return solution if solution and solution.nearby == answer.nearby else None


def _harden(search: Search) -> None:
    """Without a proof, an answer has only its survival to show. Mend it until it survives the longest hunt."""
    while search.best is not None and not search.best.verified:
        search.return_to(search.best)
        if search.test_hard():
            return
        was_beaten = not search.pool.repair(0)  # If not, the hunt only found a better completion.
        search.mend()
        margin = search.best.size // MARGIN_ONE_IN if was_beaten and search.best else 0
        if margin and search.best and _widen_leads(search, search.best, min(margin, MOST_MARGIN)):
            search.accept(search.present())


def _widen_leads(search: Search, solution: Solution, links: int) -> bool:
    """Add links to a solution where its leads are narrowest. True if no rival of the outcome is found."""
    search.return_to(solution)
    search.pool.set_style(between_groups=False, cautious=True)
    for _ in range(links):
        search.pool.add()
    return search.swap_until_unbeaten(LONGEST_SPELL)


def _certify_nearby(search: Search) -> None:
    while search.best is not None and not search.best.verified:
        search.return_to(search.best)
        if solution := _proven_nearby(search, search.best):
            search.record(solution)
            return
        search.mend()
        _harden(search)


def _proven_nearby(search: Search, solution: Solution) -> Solution | None:
    """The present solution with what could be proven around the groups. None if a rival beats it there."""
    finder = search.finder()
    nearby, beaten_by = prove_nearby(search.instance, finder.graph, search.clock.part(NEARBY_SHARE))
    if beaten_by is None:
        return replace(solution, nearby=nearby)
    search.take_in(finder.pieces(beaten_by), finder)
    return None


def _prove_a_larger_answer(search: Search) -> None:
    """Wider leads are easier to prove."""
    if search.best is None or not _widen_leads(search, search.best, 2 + search.best.size // WIDENING_ONE_IN):
        return
    if (solution := search.prove(search.clock)) and solution.verified:
        search.record(solution)

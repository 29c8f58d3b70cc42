"""The published back ends, as `model.methods` names them."""

from linkgap.modularity.clock import Clock
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.published.addition import add_links
from linkgap.solvers.published.removal import remove_links
from linkgap.solvers.published.row_generation import generate_rows

# The paper reports these for every run, so they are there even when nothing had to be done.
STATISTICS = ("partitions_generated", "master_seconds", "subproblem_seconds")


def heuristic(ledger: Ledger, clock: Clock) -> None:
    if not _has_work(ledger):
        return
    if ledger.instance.adding:
        add_links(ledger, clock, pruning=ledger.instance.problem.settings.prune)
    else:
        remove_links(ledger, clock)


def integer_program(ledger: Ledger, clock: Clock) -> None:
    if _has_work(ledger):
        generate_rows(ledger, clock, plus=False)


def integer_program_plus(ledger: Ledger, clock: Clock) -> None:
    if _has_work(ledger):
        generate_rows(ledger, clock, plus=True)


def _has_work(ledger: Ledger) -> bool:
    ledger.statistics.update(dict.fromkeys(STATISTICS, 0))
    return not ledger.closed

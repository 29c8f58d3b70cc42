"""How hard the search tries.

Effort is counted in work, about a nanosecond a unit, and never in time, so that the seed decides the answer.
"""

from linkgap.solvers.instance import Instance

MILLISECOND = 1_000_000
SECOND = 1000 * MILLISECOND

# A kernel cannot look at the clock, so it returns at least this often.
SLICE = 5 * MILLISECOND
# A spell is one try at a smaller size. Spells start short, since most sizes are easy, and grow as tries fail.
FIRST_SPELL = 3 * MILLISECOND
LONGEST_SPELL = 300 * MILLISECOND
# How long the search goes on without a gain.
PATIENCE = 400 * MILLISECOND

# Shares of the time limit that the search may spend, as work.
PROVABLE_SHARE = 0.6
# A large network keeps yielding small gains that no proof will reward. Its share grows with its size, up to a ceiling.
UNPROVABLE_SHARE_A_PERSON = 5e-5
MOST_UNPROVABLE_SHARE = 0.15


def share_of_limit(instance: Instance, share: float) -> int:
    return int(instance.problem.settings.time_limit * SECOND * share)


def most_work(instance: Instance) -> int:
    if instance.provable:
        return share_of_limit(instance, PROVABLE_SHARE)
    return share_of_limit(instance, min(UNPROVABLE_SHARE_A_PERSON * instance.network.size, MOST_UNPROVABLE_SHARE))


def ample(instance: Instance) -> int:
    """More than this on so few candidates would only go round in circles."""
    return MILLISECOND // 10 * len(instance.candidates) ** 2

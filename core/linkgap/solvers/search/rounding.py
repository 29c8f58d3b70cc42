"""The first answer. Where it takes many steps, solve in fractions and round.

Adding one step at a time serves whichever rivals win at that moment. That can swell the wrong groups and spend several
times the weight that is needed, which swaps win back slowly or never.
"""

from functools import partial

import numpy as np

from linkgap.model.network import Floats
from linkgap.solvers.fractional.program import NO_WEIGHT, FractionalProgram, Point, fits
from linkgap.solvers.fractional.rows import Box, Flows, totals_by
from linkgap.solvers.instance import MOST_STEPS, Instance, Selection
from linkgap.solvers.search.effort import FIRST_SPELL, share_of_limit
from linkgap.solvers.search.search import PROOF_SHARE, Search

# Swaps alone do well on an answer of up to the first size. Growing step by step is given up at the second.
FEW_STEPS = 40
MOST_STEPS_GROWN = 300
# The share of the time limit that the fractions may spend, as work.
FRACTIONS_SHARE = 0.1
# Rows are tangents, which hold only nearby. So in one stride a community's share of all degree may move only so far.
FIRST_REACH = 0.04
REACH_DECAY = 0.8
# The old weights' share may rise by this many reaches. A pair's room is reckoned at the top of that range.
KEPT_REACH = 5
MOST_STRIDES = 12
ROUNDS_A_STRIDE = 16
# Strides end when one changes the total weight by less than this share of what is added.
SETTLED = 0.002
# The fractions tie with many rivals at once, which is hard to prove. So first they are rounded with a share to spare.
SPARE_SHARES = (0.15, 0.05, 0.015)
# One of those proofs may stall where the next is quick, so each gets only this share of the time, or these seconds.
TRIAL_PROOF_SHARE = 0.1
TRIAL_PROOF_SECONDS = 3
# A rounded selection that has to grow to this many times its size was no guide.
MOST_OVERSHOOT = 2
# A floating target may move under the rounded weight, and its fractions are then found again.
MOST_TARGETS = 3


def first_answer(search: Search, proof_share: float = PROOF_SHARE) -> bool:
    """Reach some answer with little effort, and prove it. True if that took the fractions."""
    if not fits(search.instance):
        search.first_answer(proof_share)
        return False
    search.first_answer(proof_share, MOST_STEPS_GROWN)
    if search.best is not None:
        return False
    round_if_large(search, proof_share)
    if search.best is None:
        search.first_answer(proof_share)
    return True


def round_if_large(search: Search, proof_share: float = PROOF_SHARE) -> None:
    """Try for a smaller answer from the fractions, unless swaps will do."""
    if not fits(search.instance):
        return
    trial_share = max(TRIAL_PROOF_SHARE, TRIAL_PROOF_SECONDS / search.instance.problem.settings.time_limit)
    for _ in range(MOST_TARGETS):
        target, before = search.instance.target, search.best
        if before is None or (search.can_shrink and before.size > FEW_STEPS):
            _round_fractions(search, min(proof_share, trial_share))
        is_no_smaller = before is not None and search.best is not None and search.best.size >= before.size
        if search.instance.target is target or is_no_smaller:
            break


def _round_fractions(search: Search, proof_share: float) -> None:
    program = FractionalProgram(search.instance, search.clock, loops=False)
    point = _descend(program)
    search.pool.spend(program.work)
    search.pool.learn(point.rivals)
    times = program.times(point)
    for spare in SPARE_SHARES:
        search.pool.move_to(_rounded(search.instance, times * (1 + spare)))
        if _complete(search, int(times.sum() * (1 + spare))):
            search.accept(search.present())
            search.certify(0 if search.proofs_are_hopeless else proof_share)
    if search.best is not None:
        search.return_to(search.best)


def _descend(program: FractionalProgram) -> Point:
    """From the network as given, solve with the tangents at the last point, in ever shorter strides."""
    instance, point = program.instance, NO_WEIGHT
    least_kept = program.kept_by(min(instance.ceiling, MOST_STEPS))
    for stride in range(MOST_STRIDES):
        degrees, reach = program.degrees(point), FIRST_REACH * REACH_DECAY**stride
        sums, leeway = totals_by(instance.target, degrees), 2 * program.total * reach
        most_kept = min(point.kept * (1 + KEPT_REACH * reach), 1)
        box = Box(sums - leeway, sums + leeway, least_kept, most_kept)
        last, point = point, program.solve(partial(Flows.tangents, degrees=degrees), box, point, ROUNDS_A_STRIDE)
        is_settled = abs(point.kept - last.kept) <= SETTLED * (1 - point.kept)
        if is_settled or program.work > share_of_limit(instance, FRACTIONS_SHARE):
            break
    return point


def _rounded(instance: Instance, times: Floats) -> Selection:
    """Each candidate passes its remainder to the next, which mostly shares a person with it."""
    whole = np.diff(np.round(np.cumsum(times)), prepend=0).astype(np.int64)
    return np.repeat(np.arange(len(times)), np.minimum(whole, instance.candidates.room))


def _complete(search: Search, least: int) -> bool:
    """Add and swap until there are `least` steps and no rival is found. False if the best answer is no larger."""
    pool = search.pool
    most = MOST_OVERSHOOT * least if search.best is None else search.best.size - 1
    pool.set_style(between_groups=False, cautious=True)
    for size in range(len(pool.selection), most + 1):
        if size >= least and search.swap_until_unbeaten(FIRST_SPELL):
            return True
        if not pool.add():
            break
    return False

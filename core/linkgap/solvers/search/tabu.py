"""The search's inner loop: rate moves against every pooled rival at once, and make the best.

With the score written F m L − p Σ D², the target's lead over rival P is F M ΔL + p ΔS. M is the total weight, ΔL is
the weight inside the target less that inside P, and ΔS is P's sum of squared degree sums less the target's. Adding s
to pair (u, v) adds

    F s ΔL + (F (M + s) s − 2 p s²) (t − r) + 2 p s (a_u + a_v)

to it, where t and r say whether the target and P keep the pair together, and a_u is the degree sum of u's
community in P less that of u's group.
"""

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel, uniform

RATED = 3000
"""With more candidates than this, only a sample near one winning rival is rated."""
SHORTLIST = 12
"""Additions are rated against a few winning rivals, and only the best against every close one."""
MOST_WINNERS = 48
MOST_REMOVALS = 200
"""A step rates only this many, so that its cost does not grow with the answer."""
SAMPLE = RATED // 4
ANYWHERE_ONE_IN = 4
"""In a sample, one candidate in this many is drawn from anywhere, and the rest from the people whom a rival moves."""
TIE_BREAK = 0.01
"""The say of chance and of appeal, beside a shortfall of one step."""
TOLL = 0.25
"""What a winning rival costs however narrowly it wins, so that beating one beats nearing several."""
FROZEN_AFTER_ADDING = 2
FROZEN_AFTER_REMOVING = 6
"""A move cannot be undone for up to this many turns."""
THAWED = 1000
"""So many turns ahead, nothing is frozen."""
FADE_EVERY = 200
FADE = 0.6
"""Penalties shrink now and then, so that old trouble does not steer for ever."""
# Positions in `Walk.counts` and `Walk.totals`.
ROWS, CHOSEN, TURN, WORK, USABLE = range(5)
WEIGHT, APPEAL, GOAL, URGE, CAUTION = range(5)


class Moves(NamedTuple):
    """The candidates, and for each person a slice of those at that person."""

    firsts: Ints
    seconds: Ints
    unit: Floats
    least: Ints
    room: Ints
    appeal: Floats
    inside: np.ndarray
    usual: np.ndarray
    order: Ints
    """The usual candidates first. Only the first `counts[USABLE]` may be added."""
    starts: Ints
    others: Ints
    incident: Ints
    mean_unit: float
    inside_factor: float
    square_factor: float
    anchored: np.ndarray
    """When sparsifying, the people who must stay connected within their community."""
    keeps_connected: bool


class Rows(NamedTuple):
    """Row 0 is the target and the others are rivals."""

    labels: np.ndarray
    sums: Floats
    inside_lead: Floats
    square_lead: Floats
    need: Floats
    """The lead that the target must have."""
    penalty: Floats
    """Grows while a rival keeps winning."""
    movers: Ints
    """A few of the people whom the rival moves."""


class Walk(NamedTuple):
    """Where the search stands."""

    times: Ints
    """How often each candidate is chosen."""
    chosen: Ints
    place: Ints
    """Where each chosen candidate stands in `chosen`."""
    frozen_until: Ints
    counts: Ints
    totals: Floats
    state: np.ndarray


@kernel
def _shift(moves: Moves, rows: Rows, walk: Walk, move: int, times: int) -> None:
    """Choose a candidate `times` more, or fewer if negative."""
    amount = times * moves.unit[move]
    person, partner = moves.firsts[move], moves.seconds[move]
    labels, sums, counts = rows.labels, rows.sums, walk.counts
    own_change, own_together = 0.0, False
    for row in range(counts[ROWS]):
        first, second = labels[row, person], labels[row, partner]
        change = 2 * amount * (sums[row, first] + sums[row, second] + amount * (2 if first == second else 1))
        sums[row, first] += amount
        sums[row, second] += amount
        if row == 0:
            own_change, own_together = change, first == second
        rows.square_lead[row] += change - own_change
        rows.inside_lead[row] += amount * (own_together - (first == second))
    if not walk.times[move]:
        walk.chosen[counts[CHOSEN]], walk.place[move] = move, counts[CHOSEN]
        counts[CHOSEN] += 1
    walk.times[move] += times
    if not walk.times[move]:
        counts[CHOSEN] -= 1
        last = walk.chosen[counts[CHOSEN]]
        walk.chosen[walk.place[move]], walk.place[last] = last, walk.place[move]
    walk.totals[WEIGHT] += amount
    walk.totals[APPEAL] += times * moves.appeal[move]
    counts[WORK] += 8 * counts[ROWS]


@kernel
def move_to(moves: Moves, rows: Rows, walk: Walk, times: Ints) -> None:
    for move in range(len(times)):
        if times[move] != walk.times[move]:
            _shift(moves, rows, walk, move, times[move] - walk.times[move])


@kernel
def _within(moves: Moves, rows: Rows, walk: Walk, reach: float) -> Ints:
    """The rivals over which the target's lead is less than `reach` above its need."""
    found, count = np.empty(walk.counts[ROWS], np.int64), 0
    inside_lead, square_lead, need = rows.inside_lead, rows.square_lead, rows.need
    inside_factor, square_factor = moves.inside_factor * walk.totals[WEIGHT], moves.square_factor
    for row in range(1, len(found)):
        if inside_factor * inside_lead[row] + square_factor * square_lead[row] - need[row] < reach:
            found[count] = row
            count += 1
    return found[:count]


@kernel
def _rate(moves: Moves, rows: Rows, walk: Walk, options: Ints, sign: int, rivals: Ints) -> Floats:
    """The cost of each option: the weighted shortfall against `rivals`, and against the goal for appeal.

    With `totals[CAUTION]`, a lead of less than that many steps costs too, which guards against rivals not yet met.
    """
    count, total, totals = len(options), walk.totals[WEIGHT], walk.totals
    inside_factor, twice_square_factor = moves.inside_factor, 2 * moves.square_factor
    costs, amounts, together_gains, own_gains = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    firsts, seconds = np.empty(count, np.uint32), np.empty(count, np.uint32)
    labels, sums = rows.labels[0], rows.sums[0]
    for at in range(count):
        move = options[at]
        firsts[at], seconds[at] = moves.firsts[move], moves.seconds[move]
        amount = amounts[at] = sign * moves.unit[move]
        together_gains[at] = (inside_factor * (total + amount) - twice_square_factor * amount) * amount
        own_gains[at] = together_gains[at] * moves.inside[move]
        own_gains[at] -= twice_square_factor * amount * (sums[labels[firsts[at]]] + sums[labels[seconds[at]]])
        appeal = sign * moves.appeal[move]
        short_of_goal = max(totals[GOAL] - totals[APPEAL] - appeal, 0.0)
        costs[at] = totals[URGE] * short_of_goal + TIE_BREAK * (uniform(walk.state) - 2 * appeal)
    caution = totals[CAUTION]
    toll = 0.0 if caution else TOLL
    in_steps = 1 / (inside_factor * (total + moves.mean_unit) * moves.mean_unit)
    for row in rivals:
        labels, sums, penalty = rows.labels[row], rows.sums[row], rows.penalty[row]
        slope = inside_factor * rows.inside_lead[row]
        lead = total * slope + moves.square_factor * rows.square_lead[row] - rows.need[row]
        for at in range(count):
            first, second = labels[firsts[at]], labels[seconds[at]]
            after = lead + own_gains[at] + amounts[at] * (slope + twice_square_factor * (sums[first] + sums[second]))
            after -= together_gains[at] * (first == second)
            near = max(caution - after * in_steps, 0.0) if caution else 0.0
            costs[at] += penalty * ((toll - after * in_steps) * (after < 0) + near * near / 2)
    walk.counts[WORK] += count * (2 * len(rivals) + 12) + 20 * len(rivals) + 2 * walk.counts[ROWS] + 500
    return costs


@kernel
def _cheapest(options: Ints, costs: Floats, most: int) -> Ints:
    most = min(most, len(options))
    best, best_costs, filled = np.empty(most, np.int64), np.empty(most), 0
    for at in range(len(options)):
        if filled < most or costs[at] < best_costs[most - 1]:
            place = min(filled, most - 1)
            filled = min(filled + 1, most)
            while place and best_costs[place - 1] > costs[at]:
                best[place], best_costs[place] = best[place - 1], best_costs[place - 1]
                place -= 1
            best[place], best_costs[place] = options[at], costs[at]
    return best


@kernel
def _additions(moves: Moves, rows: Rows, walk: Walk, winners: Ints, turn: int) -> Ints:
    usable, state = walk.counts[USABLE], walk.state
    options, count = np.empty(RATED, np.int64), 0
    focus = winners[int(uniform(state) * len(winners))] if len(winners) else 0
    for at in range(usable if usable <= RATED else SAMPLE):
        move = moves.order[at if usable <= RATED else int(uniform(state) * usable)]
        if usable > RATED and focus and at % ANYWHERE_ONE_IN:
            person = rows.movers[focus, int(uniform(state) * rows.movers.shape[1])]
            first, last = moves.starts[person], moves.starts[person + 1]
            near = moves.incident[first + int(uniform(state) * (last - first))] if last > first else move
            move = near if moves.usual[near] or usable == len(moves.order) else move
        if walk.times[move] < moves.room[move] and walk.frozen_until[move] <= turn:
            options[count] = move
            count += 1
    return options[:count]


@kernel
def bridges(moves: Moves, walk: Walk) -> np.ndarray:
    """Which chosen links would part anchored people of one community if they were lost (Tarjan's low points)."""
    size, seen = len(moves.starts) - 1, 0
    bridge = np.zeros(len(moves.firsts), np.bool_)
    rank, low, cursor = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    entry, holds_anchor = np.zeros(size, np.int64), np.zeros(size, np.bool_)
    for root in range(size):
        person = root if moves.anchored[root] and not rank[root] else -1
        entry[root] = -1
        while person >= 0:
            if not rank[person]:
                seen += 1
                rank[person], low[person], cursor[person] = seen, seen, moves.starts[person]
                holds_anchor[person] = moves.anchored[person]
            at = cursor[person]
            if at < moves.starts[person + 1]:
                cursor[person] += 1
                move, other = moves.incident[at], moves.others[at]
                if walk.times[move] and moves.inside[move] and move != entry[person]:
                    if rank[other]:
                        low[person] = min(low[person], rank[other])
                    else:
                        entry[other], person = move, other
            elif person == root:
                person = -1
            else:
                move = entry[person]
                parent = moves.firsts[move] + moves.seconds[move] - person
                bridge[move] = low[person] > rank[parent] and holds_anchor[person]
                low[parent] = min(low[parent], low[person])
                holds_anchor[parent] |= holds_anchor[person]
                person = parent
    walk.counts[WORK] += 6 * len(moves.incident)
    return bridge


@kernel
def _removals(moves: Moves, walk: Walk, turn: int) -> Ints:
    bridge = bridges(moves, walk) if moves.keeps_connected else np.zeros(0, np.bool_)
    options, count, chosen = np.empty(MOST_REMOVALS, np.int64), 0, walk.counts[CHOSEN]
    offset = int(uniform(walk.state) * chosen)
    for at in range(chosen):
        move = walk.chosen[(offset + at) % chosen]
        connects = moves.keeps_connected and walk.times[move] == 1 and (bridge[move] or chosen == 1)
        needed = connects or walk.times[move] == moves.least[move]
        if not needed and walk.frozen_until[move] <= turn and count < MOST_REMOVALS:
            options[count] = move
            count += 1
    return options[:count]


@kernel
def step(moves: Moves, rows: Rows, walk: Walk, sign: int) -> bool:
    """Make the best addition or removal, among those that are not frozen if there are any. False if none exists."""
    turn, winners = walk.counts[TURN], _within(moves, rows, walk, 0.0)
    if len(winners) > MOST_WINNERS:
        first = int(uniform(walk.state) * (len(winners) - MOST_WINNERS + 1))
        winners = winners[first : first + MOST_WINNERS]
    options = winners
    for moment in (turn, turn + THAWED):
        options = _additions(moves, rows, walk, winners, moment) if sign > 0 else _removals(moves, walk, moment)
        if len(options):
            break
    if not len(options):
        return False
    if sign > 0 and len(options) > SHORTLIST:
        options = _cheapest(options, _rate(moves, rows, walk, options, sign, winners), np.int64(SHORTLIST))
    largest = 0.0
    for move in options:
        largest = max(largest, moves.unit[move])
    most_change = 2 * max(moves.inside_factor, 4 * moves.square_factor) * (walk.totals[WEIGHT] + largest) * largest
    close = _within(moves, rows, walk, most_change)
    move = _cheapest(options, _rate(moves, rows, walk, options, sign, close), np.int64(1))[0]
    _shift(moves, rows, walk, move, sign)
    longest_freeze = FROZEN_AFTER_ADDING if sign > 0 else FROZEN_AFTER_REMOVING
    walk.frozen_until[move] = turn + 1 + int(uniform(walk.state) * longest_freeze)
    return True


@kernel
def repair(moves: Moves, rows: Rows, walk: Walk, work: int) -> bool:
    """Swap links until no pooled rival wins and the appeal meets its goal. False once `work` is spent."""
    counts, totals = walk.counts, walk.totals
    limit = counts[WORK] + work
    while True:
        winners = _within(moves, rows, walk, 0.0)
        if not len(winners) and totals[APPEAL] >= totals[GOAL]:
            return True
        counts[TURN] += 1
        counts[WORK] += 1000
        if counts[WORK] > limit or not step(moves, rows, walk, np.int64(1)):
            return False
        step(moves, rows, walk, np.int64(-1))
        for row in _within(moves, rows, walk, 0.0):
            rows.penalty[row] += 1
        if totals[APPEAL] < totals[GOAL]:
            totals[URGE] += 1
        if counts[TURN] % FADE_EVERY == 0:
            totals[URGE] = 1 + FADE * (totals[URGE] - 1)
            for row in range(counts[ROWS]):
                rows.penalty[row] = 1 + FADE * (rows.penalty[row] - 1)

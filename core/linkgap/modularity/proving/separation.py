"""Find the triangle and star rows that a fractional partition breaks.

`together[i, j]` is 1 where i and j share a community. A star with centre k and leaves S says

    Σ_{i∈S} x_ki − Σ_{i<j∈S} x_ij ≤ 1

and a triangle is a star with two leaves. Rows come back as (centre, leaves…), padded with −1.
"""

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel, uniform

# HiGHS's values are good to about this.
TOLERANCE = 1e-6
# A star's row has an entry for each pair of its nodes, so large stars make the program slow.
MOST_LEAVES = 8
# A star that is broken by less would hardly move the bound.
LEAST_EXCESS = 0.01


@kernel
def broken_triangles(together: Floats, starts: Ints, neighbours: Ints, state: np.ndarray) -> tuple[Ints, Floats]:
    """For each pair, its most broken triangle whose centre is linked to one of the two (Dinh and Thai)."""
    size, count = len(together), 0
    rows, excess = np.zeros((size * size // 2, 3), np.int64), np.zeros(size * size // 2)
    for first in range(size):
        for second in range(first):
            worst, centre, ties = TOLERANCE, -1, 0
            if together[first, second] > 1 - TOLERANCE:
                continue
            for end in (first, second):
                for at in range(starts[end], starts[end + 1]):
                    middle = neighbours[at]
                    over = together[first, middle] + together[second, middle] - together[first, second] - 1
                    if over > worst + TOLERANCE:
                        worst, centre, ties = over, middle, 1
                    elif ties and over > worst - TOLERANCE:
                        ties += 1
                        if uniform(state) * ties < 1:
                            centre = middle
            if centre >= 0:
                rows[count, 0], rows[count, 1], rows[count, 2] = centre, second, first
                excess[count] = worst
                count += 1
    return rows[:count], excess[:count]


@kernel
def broken_stars(together: Floats, tries: int, state: np.ndarray) -> tuple[Ints, Floats]:
    """Grow stars of three or more leaves greedily, from up to `tries` fractional first leaves for each centre."""
    size, count = len(together), 0
    rows, excess = np.zeros((size * tries, MOST_LEAVES + 1), np.int64), np.zeros(size * tries)
    near, worth = np.zeros(size, np.int64), np.zeros(size)
    for centre in range(size):
        found = 0
        for person in range(size):
            if person != centre and TOLERANCE < together[centre, person] < 1 - TOLERANCE:
                place = int(uniform(state) * (found + 1))
                near[found] = near[place]
                near[place] = person
                found += 1
        for attempt in range(min(tries, found)):
            for at in range(found):
                worth[at] = together[centre, near[at]]
            chosen, leaves, total = attempt, 0, 0.0
            while chosen >= 0 and leaves < MOST_LEAVES:
                leaf = near[chosen]
                leaves += 1
                rows[count, leaves] = leaf
                total += worth[chosen]
                worth[chosen] = -1.0
                chosen, most = -1, TOLERANCE
                for at in range(found):
                    worth[at] -= together[leaf, near[at]]
                    if worth[at] > most:
                        chosen, most = at, worth[at]
            if leaves > 2 and total > 1 + LEAST_EXCESS:
                for unused in range(leaves + 1, MOST_LEAVES + 1):
                    rows[count, unused] = -1
                rows[count, 0], excess[count] = centre, total - 1
                count += 1
    return rows[:count], excess[:count]

"""The dynamic program behind `elimination`.

A set's profit is V − c D², where the value V adds up over its nodes and links, and D is its degree sum. A **list**
holds entries (D, V) for parts of a set, in order of D. An entry stays only if its profit beats that of every entry with
a smaller D, since more degree from the rest of the set can only widen that difference.

A node's **bag** is the node, as bit 0 of a mask, and then its scope. Only connected sets need to be found, as no best
partition has any other. So a subtree adds nothing to a set that misses its scope.
"""

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel

NO_ROOM = -1
DEGREE, VALUE = range(2)
# The work of handling one entry, and of starting on one list.
ENTRY_WORK, LIST_WORK = 8, 80


class Tree(NamedTuple):
    """An order of elimination. Every array but `order` has a row for each node; −1 is no node."""

    order: Ints
    widths: Ints
    scopes: Ints
    bits: Ints
    """The place of each node of the scope in the parent's bag."""
    first_child: Ints
    next_sibling: Ints
    first_list: Ints
    """The node's lists are numbered from here, one for each mask of its scope."""


class Lists(NamedTuple):
    """The terms of the profit, and the lists. List k is `entries[starts[k] : starts[k + 1]]`."""

    degrees: Floats
    worths: Floats
    scope_weights: Floats
    """The weight of each node's link to each node of its scope."""
    crowding: float
    starts: Ints
    entries: Floats
    """The room past the last list is for working in."""
    work: Ints


@kernel
def _merge(
    entries: Floats,
    first: tuple[int, int],
    second: tuple[int, int],
    shift: tuple[float, float],
    out: int,
    crowding: float,
    rest: float,
) -> int:
    """Write the list `first` with the list `second` plus `shift` at `out`, and return where that ends.

    Lists are given by their start and end. The rest of the set has a degree sum of at least `rest`.
    """
    left, right, start, best = first[0], second[0], out, -np.inf
    while left < first[1] or right < second[1]:
        if right == second[1] or (left < first[1] and entries[left, DEGREE] < entries[right, DEGREE] + shift[DEGREE]):
            degree, value = entries[left, DEGREE], entries[left, VALUE]
            left += 1
        else:
            degree, value = entries[right, DEGREE] + shift[DEGREE], entries[right, VALUE] + shift[VALUE]
            right += 1
        profit = value - crowding * degree * (degree + 2 * rest)
        if profit > best:
            if out > start and entries[out - 1, DEGREE] == degree:
                out -= 1
            entries[out, DEGREE], entries[out, VALUE], best = degree, value, profit
            out += 1
    return out


@kernel
def _move(entries: Floats, start: int, end: int, out: int) -> int:
    """Move a list down to `out`, and return where it ends."""
    for at in range(end - start):
        entries[out + at, DEGREE], entries[out + at, VALUE] = entries[start + at, DEGREE], entries[start + at, VALUE]
    return out + end - start


@kernel
def _join(
    entries: Floats, first: tuple[int, int], second: tuple[int, int], out: int, crowding: float, rest: float
) -> tuple[int, int]:
    """Write the pairwise sums of two lists at `out`. Returns where they end, or NO_ROOM, and the work."""
    if first[1] - first[0] > second[1] - second[0]:
        first, second = second, first
    sums = (first[1] - first[0]) * (second[1] - second[0])
    lowest = entries[first[0], DEGREE] + entries[second[0], DEGREE]
    span = int(entries[first[1] - 1, DEGREE] + entries[second[1] - 1, DEGREE] - lowest) + 1
    if span < sums and out + span <= len(entries):
        # With small weights many sums share a degree, and a slot for each degree is much quicker than merging.
        for slot in range(span):
            entries[out + slot, DEGREE], entries[out + slot, VALUE] = lowest + slot, -np.inf
        for left in range(first[0], first[1]):
            offset, value = out + entries[left, DEGREE] - lowest, entries[left, VALUE]
            for right in range(second[0], second[1]):
                place = np.uint64(offset + entries[np.uint64(right), DEGREE])
                entries[place, VALUE] = max(entries[place, VALUE], value + entries[np.uint64(right), VALUE])
        end = _merge(entries, (out, out + span), (out, out), (0.0, 0.0), out, crowding, rest)
        return end, LIST_WORK + ENTRY_WORK * span + sums
    end, work = out, LIST_WORK
    for at in range(first[0], first[1]):
        longest = end - out + second[1] - second[0]
        if end + longest > len(entries):
            return NO_ROOM, work
        merged = _merge(entries, (out, end), second, (entries[at, DEGREE], entries[at, VALUE]), end, crowding, rest)
        end = _move(entries, end, merged, out)
        work += ENTRY_WORK * longest
    return end, work


@kernel
def _best_profit(entries: Floats, start: int, end: int, degree: float, value: float, crowding: float) -> float:
    best = -np.inf
    for at in range(start, end):
        total = degree + entries[at, DEGREE]
        best = max(best, value + entries[at, VALUE] - crowding * total * total)
    return best


@kernel
def fill(tree: Tree, tables: Lists, profits: Floats) -> bool:
    """Fill the lists, and each node's profit: that of the best set in which it is eliminated last. False if no room."""
    order, widths, scopes, bits, first_child, next_sibling, first_list = tree
    degrees, worths, scope_weights, crowding, starts, entries, work = tables
    top = np.int64(0)
    for node in order:
        for mask in range(1 << widths[node]):
            start, rest, pull = top, 0.0, 0.0
            for bit in range(widths[node]):
                if mask >> bit & 1:
                    rest += degrees[scopes[node, bit]]
                    pull += scope_weights[node, bit]
            middle = start
            for inside in range(2):
                middle, bag = top, 2 * mask + inside
                if top == len(entries):
                    return False
                entries[top, DEGREE], entries[top, VALUE] = inside * degrees[node], inside * (worths[node] + pull)
                top += 1
                child = first_child[node]
                while child >= 0:
                    met = 0
                    for bit in range(widths[child]):
                        met |= (bag >> bits[child, bit] & 1) << bit
                    if met:
                        number = first_list[child] + met
                        below = starts[number], starts[number + 1]
                        end, spent = _join(entries, (middle, top), below, top, crowding, rest)
                        if end == NO_ROOM:
                            return False
                        top = _move(entries, top, end, middle)
                        work[0] += spent
                    child = next_sibling[child]
            if not mask:
                profits[node] = _best_profit(entries, middle, top, 0.0, 0.0, crowding)
            if 2 * top - start > len(entries):
                return False
            end = _merge(entries, (start, middle), (middle, top), (0.0, 0.0), top, crowding, rest)
            top = _move(entries, top, end, start)
            starts[first_list[node] + mask + 1] = top
            work[0] += LIST_WORK + ENTRY_WORK * (top - start)
    return True


@kernel
def collect(tree: Tree, tables: Lists, last: int, floor: float, found: np.ndarray) -> int:
    """Write the sets whose last node is `last` and whose profit reaches `floor`. Returns how many, or NO_ROOM.

    It stops once `found` is full. The search is depth first. The subtrees that wait to be decided form a stack, and
    each cell of it holds the join of its own list with all those beneath. So the best profit that a branch can reach
    is known exactly, and no branch is a dead end.
    """
    _, widths, scopes, _, first_child, next_sibling, first_list = tree
    degrees, worths, scope_weights, crowding, starts, entries, work = tables
    size, count, depth = len(degrees), 0, 0
    member = np.zeros(size, np.bool_)
    # A node waits at most once on a path, so it names its own cell. Cell `size` is the bottom, with the empty part.
    beneath, list_start, list_end = (
        np.zeros(size + 1, np.int64),
        np.zeros(size + 1, np.int64),
        np.zeros(size + 1, np.int64),
    )
    bottom = starts[-1]
    entries[bottom, DEGREE], entries[bottom, VALUE] = 0.0, 0.0
    list_start[size], list_end[size], beneath[last] = bottom, bottom + 1, size
    # At each depth: the node to decide, how many choices were tried, the part chosen above, and the free room.
    nodes, tried, tops = np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64)
    chosen = np.zeros((size + 1, 2))
    nodes[0], tried[0], tops[0] = last, 1, bottom + 1
    while depth >= 0 and count < len(found):
        node = nodes[depth]
        if tried[depth] == 2:
            member[node] = False
            depth -= 1
            continue
        member[node] = tried[depth] == 1
        tried[depth] += 1
        degree, value = chosen[depth, DEGREE], chosen[depth, VALUE]
        if member[node]:
            degree += degrees[node]
            value += worths[node]
            for bit in range(widths[node]):
                if member[scopes[node, bit]]:
                    value += scope_weights[node, bit]
        cell, top, child = beneath[node], tops[depth], first_child[node]
        while child >= 0:
            met = 0
            for bit in range(widths[child]):
                if member[scopes[child, bit]]:
                    met |= 1 << bit
            if met:
                number = first_list[child] + met
                below = starts[number], starts[number + 1]
                end, spent = _join(entries, (list_start[cell], list_end[cell]), below, top, crowding, degree)
                if end == NO_ROOM:
                    return NO_ROOM
                beneath[child], list_start[child], list_end[child] = cell, top, end
                cell, top = child, end
                work[0] += spent
            child = next_sibling[child]
        work[0] += LIST_WORK
        if _best_profit(entries, list_start[cell], list_end[cell], degree, value, crowding) < floor:
            continue
        if cell == size:
            for other in range(size):
                found[count, other] = member[other]
            count += 1
        else:
            depth += 1
            nodes[depth], tried[depth], tops[depth] = cell, 0, top
            chosen[depth, DEGREE], chosen[depth, VALUE] = degree, value
    return count

"""List every set S of high profit h(S) = Σ_{i<j∈S} gains_ij − Σ_{i∈S} prices_i.

The search is branch and bound on signs y_i = ±1, with y_0 = 1 standing for "in S", so that h is a constant
plus yᵀWy. A node is cut off by a diagonal u with diag(u) − W positive definite, for then yᵀWy ≤ Σ u. A low-rank ascent
on the semidefinite relaxation (Wang, Chang and Kolter's mixing method) proposes u, and a Cholesky factorisation
checks it.
"""

import math
from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel, vector_kernel
from linkgap.modularity.proving.sets import PROFIT_TOLERANCE

# The vectors' length in entries. More would bound a little better, and sweep more slowly.
RANK = 8
MOST_SWEEPS = 60
# Sweeps have settled, and the bound is worth checking, once one moves the value by less than this share of the room.
SETTLED = 0.02
# Turning a vector this share past its best direction speeds the ascent.
OVERSHOOT = 0.5
# A smaller pivot may be rounding, and does not show that a matrix is positive definite.
LEAST_PIVOT = 1e-9
# Positions in `Branching.counts`.
DEPTH, FOUND, WORK = range(3)


class Branching(NamedTuple):
    """A depth-first search that can be paused. Row d of each stack belongs to the node with d signs fixed."""

    couplings: Floats
    """W, without row and column 0."""
    fields: Floats
    """Row 0 of W, with the fixed signs folded in."""
    constants: Floats
    reaches: Floats
    """Σ |W_ij| over the free j."""
    vectors: np.ndarray
    signs: Ints
    """0 where a sign is free."""
    branches: Ints
    visits: Ints
    """How many of the two branches at each depth have been entered."""
    found: np.ndarray
    counts: Ints

    @classmethod
    def root(cls, gains: Floats, prices: Floats, room: int) -> "Branching":
        size = len(prices)
        fields, constants = np.zeros((size + 1, size)), np.zeros(size + 1)
        fields[0], constants[0] = gains.sum(axis=1) / 8 - prices / 4, gains.sum() / 8 - prices.sum() / 2
        reaches = np.tile(np.abs(gains).sum(axis=1) / 8, (size + 1, 1))
        vectors = np.zeros((size + 1, size + 1, RANK), np.float32)
        vectors[0] = np.random.default_rng(0).normal(size=(size + 1, RANK))
        vectors[0] /= np.linalg.norm(vectors[0], axis=1, keepdims=True)
        signs, branches, visits = (np.zeros(size + 1, np.int64) for _ in range(3))
        found, counts = np.zeros((room, size), np.bool_), np.zeros(3, np.int64)
        return cls(gains / 8, fields, constants, reaches, vectors, signs, branches, visits, found, counts)


@vector_kernel
def _sweep(matrix: np.ndarray, vectors: np.ndarray, pulls: Floats, count: int) -> float:
    """Turn each vector towards, and a little past, its best direction. Returns about the relaxation's value."""
    total = 0.0
    pull = np.empty(RANK, np.float32)
    for node in range(count):
        row = matrix[node]
        length = np.float32(0)
        along = np.float32(0)
        for axis in range(RANK):
            part, line = np.float32(0), vectors[axis]
            for other in range(count):
                part += row[other] * line[other]
            pull[axis] = part
            length += part * part
            along += part * line[node]
        pulls[node] = math.sqrt(length)
        total += float(along)
        if length > 1e-20:
            norm = np.float32(0)
            for axis in range(RANK):
                pull[axis] = (1 + OVERSHOOT) * pull[axis] / pulls[node] - OVERSHOOT * vectors[axis, node]
                norm += pull[axis] * pull[axis]
            for axis in range(RANK):
                vectors[axis, node] = pull[axis] / math.sqrt(norm)
    return total


@vector_kernel
def _dominates(matrix: Floats, pulls: Floats, shift: float, factor: Floats, count: int) -> bool:
    """Whether diag(pulls + shift) − matrix is positive definite."""
    for node in range(count):
        row = factor[node]
        for other in range(node + 1):
            value, line = -matrix[node, other], factor[other]
            for at in range(other):
                value -= row[at] * line[at]
            if other < node:
                row[other] = value * line[other]
            elif value + pulls[node] + shift > LEAST_PIVOT:
                row[node] = 1 / math.sqrt(value + pulls[node] + shift)
            else:
                return False
    return True


class _Scratch(NamedTuple):
    """The present node's problem on its free signs alone. `rough` is `matrix` in single precision."""

    free: Ints
    pulls: Floats
    matrix: Floats
    factor: Floats
    rough: np.ndarray
    vectors: np.ndarray


@kernel
def _branch(tree: Branching, scratch: _Scratch, floor: float) -> bool:
    """Bound the present node. Unless that cuts it off, choose the sign to branch on and return True."""
    free, pulls, matrix, factor, rough, vectors = scratch
    couplings, signs, counts = tree.couplings, tree.signs, tree.counts
    depth = counts[DEPTH]
    stack, fields = tree.vectors[depth], tree.fields[depth]
    size, count = len(couplings), np.int64(0)
    for node in range(size + 1):
        if node == size or not signs[node]:
            free[count] = node
            count += 1
    last = count - 1
    for first in range(count):
        row = fields if first == last else couplings[free[first]]
        for second in range(first):
            matrix[first, second] = rough[first, second] = rough[second, first] = row[free[second]]
        for axis in range(RANK):
            vectors[axis, first] = stack[free[first], axis]

    room, previous = floor - tree.constants[depth], -np.inf
    for sweep in range(MOST_SWEEPS):
        value = _sweep(rough, vectors, pulls, count)
        counts[WORK] += count * (count + 150) * 2 // 3
        if sweep and value > room:
            break
        if sweep and abs(value - previous) < SETTLED * (room - value):
            spare = room
            for at in range(count):
                spare -= pulls[at]
            counts[WORK] += count * count * (count + 100) // 45
            if spare > 0 and _dominates(matrix, pulls, spare / count, factor, count):
                return False
        previous = value

    # Branch on a sign that matters much and is undecided. `explore` flips it, so its likelier side goes first.
    most, lean = -1.0, 0.0
    for at in range(count):
        agreement = 0.0
        for axis in range(RANK):
            stack[free[at], axis] = vectors[axis, at]
            agreement += vectors[axis, at] * vectors[axis, last]
        rating = (pulls[at] + 1e-9) * (1.05 - abs(agreement))
        if at < last and rating > most:
            most, lean, tree.branches[depth] = rating, agreement, free[at]
    signs[tree.branches[depth]] = -1 if lean > 0 else 1
    return True


@kernel
def _force(tree: Branching, floor: float) -> bool:
    """Fix a sign whose flip would gain more than −floor whatever the other signs are.

    A set that is skipped this way and reaches the floor has a neighbour of positive profit. The most profitable set is
    never skipped, so the search then finds one of positive profit, and the caller starts again with higher prices.
    """
    depth = tree.counts[DEPTH]
    fields, reaches, signs = tree.fields[depth], tree.reaches[depth], tree.signs
    for node in range(len(fields)):
        if not signs[node] and 4 * (abs(fields[node]) - reaches[node]) > 10 * PROFIT_TOLERANCE - floor:
            tree.branches[depth], tree.visits[depth] = node, 1
            signs[node] = -1 if fields[node] > 0 else 1
            return True
    return False


@kernel
def explore(tree: Branching, floor: float, work: int) -> bool:
    """Go on collecting sets whose profit is at least `floor`, which is negative. True once the search is complete.

    It has then found the most profitable set and, if that has no profit, every set that reaches the floor. It pauses
    when `work` is spent or `tree.found` is full.
    """
    couplings, fields, constants, reaches, stack, signs, branches, visits, found, counts = tree
    size, limit = len(couplings), counts[WORK] + work
    square = (size + 1, size + 1)
    scratch = _Scratch(
        np.zeros(size + 1, np.int64),
        np.zeros(size + 1),
        np.zeros(square),
        np.zeros(square),
        np.zeros(square, np.float32),
        np.zeros((RANK, size + 1), np.float32),
    )
    while counts[DEPTH] >= 0 and counts[WORK] < limit and counts[FOUND] < len(found):
        depth = counts[DEPTH]
        counts[WORK] += 300 + 10 * size
        if depth == size and constants[depth] >= floor:
            for node in range(size):
                found[counts[FOUND], node] = signs[node] > 0
            counts[FOUND] += 1
        if depth == size or not (visits[depth] or _force(tree, floor) or _branch(tree, scratch, floor)):
            counts[DEPTH] -= 1
            continue
        node = branches[depth]
        if visits[depth] == 2:
            signs[node], visits[depth] = 0, 0
            counts[DEPTH] -= 1
            continue
        visits[depth] += 1
        signs[node] = -signs[node]
        constants[depth + 1] = constants[depth] + 2 * signs[node] * fields[depth, node]
        for other in range(size):
            fields[depth + 1, other] = fields[depth, other] + signs[node] * couplings[node, other]
            reaches[depth + 1, other] = reaches[depth, other] - abs(couplings[node, other])
        for other in range(size + 1):
            for axis in range(RANK):
                stack[depth + 1, other, axis] = stack[depth, other, axis]
        counts[DEPTH] += 1
    return counts[DEPTH] < 0

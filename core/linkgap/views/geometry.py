"""Moving points about in the plane, as complex numbers.

`stress` is stress majorisation (Gansner, Koren and North), which minimises Σ (|x_i − x_j| − d_ij)² / d_ij² for given
distances d. The numbers here were chosen by eye. They decide how a picture looks, and never a result.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from linkgap.model.network import Floats

Points = NDArray[np.complex128]

# Turning by this angle again and again spreads points most evenly.
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
# Points that nothing joins are at least this far apart.
LEAST_UNJOINED = 1.5
NUDGE = 0.05
STRESS_ROUNDS = 70
# Each round keeps this much of the last step and takes this much of the new one, which settles sooner than plain steps.
MOMENTUM, STEP_SHARE = 0.6, 0.8
POWER_ROUNDS = 20
# Each of two points that overlap gives way by just under half, and an overlap this small is let be.
PUSH_SHARE, NEGLIGIBLE_PUSH = 0.45, 0.01
# A sunflower spiral must be this much wider than its discs' area for none to overlap.
SPIRAL_SLACK = 1.45


def path_lengths(lengths: csr_array) -> Floats:
    """Shortest paths. Points that no path joins are as far apart as the farthest that one does."""
    paths = shortest_path(lengths, method="D")
    joined = np.isfinite(paths)
    return np.where(joined, paths, max(paths[joined].max(), LEAST_UNJOINED))


def stress(distances: Floats, pulls: Points) -> Points:
    """Points around 0 whose distances are near the given ones, each also drawn along by its pull."""
    size = len(distances)
    distances = distances * (1 - np.eye(size))
    # People with the same contacts start on the same spot, and would never part without a nudge.
    nudges = NUDGE * np.exp(1j * GOLDEN_ANGLE * np.arange(size))
    weights = (1 - np.eye(size)) / (distances + np.eye(size)) ** 2
    reach = weights * distances
    totals = weights.sum(axis=1)
    pulls = pulls - pulls.mean()
    points = _face(_classical_scaling(distances, nudges), pulls) + nudges
    step = np.zeros_like(points)
    for _ in range(STRESS_ROUNDS):
        springs = reach / np.maximum(np.abs(points[:, None] - points), 1e-9) - weights
        step = MOMENTUM * step + STEP_SHARE * (_away(springs, points) + pulls) / totals
        points = points + step
    return points - points.mean()


def _classical_scaling(distances: Floats, start: Points) -> Points:
    """The two leading eigenvectors of the centred squared distances, by power iteration, as x and y."""
    squares = distances**2
    products = (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    x, y = start.real, start.imag
    for _ in range(POWER_ROUNDS):
        x, y = (products * x).sum(axis=1), (products * y).sum(axis=1)
        width = np.linalg.norm(x) + 1e-9
        x = x / width
        y = y - (x * y).sum() * x
        height = np.linalg.norm(y) + 1e-9
        y = y / height
    return x * np.sqrt(width) + 1j * y * np.sqrt(height)


def _face(points: Points, pulls: Points) -> Points:
    """Turn, and if need be mirror, points so that they lie as far along their pulls as they can."""
    points = max(points, points.conj(), key=lambda side: abs((side.conj() * pulls).sum()))
    return points * np.exp(1j * np.angle((points.conj() * pulls).sum()))


def _away(strengths: Floats, points: Points) -> Points:
    """Σ_j strengths_ij (x_i − x_j). BLAS is avoided: its threads stall for seconds while a solve has the cores."""
    x, y = (np.einsum("ij,j->i", strengths, axis.copy()) for axis in (points.real, points.imag))
    return strengths.sum(axis=1) * points - (x + 1j * y)


def separate(points: Points, room: Floats, rounds: int) -> Points:
    """Push apart every two points that are closer than their `room`."""
    for _ in range(rounds):
        distances = np.maximum(np.abs(points[:, None] - points), 1e-6)
        pushes = np.maximum(room - distances, 0) / distances
        np.fill_diagonal(pushes, 0)
        if pushes.max() < NEGLIGIBLE_PUSH:
            break
        points = points + PUSH_SHARE * _away(pushes, points)
    return points


def lie_flat(points: Points) -> Points:
    """Turn points so that their longest axis is horizontal."""
    points = points - points.mean()
    return points * np.exp(-0.5j * np.angle((points**2).sum()))


def spiral(radii: Floats) -> Points:
    """Centres for discs on a sunflower spiral, the first in the middle."""
    covered = np.cumsum(radii**2) - radii[0] ** 2
    covered[1:] += radii[0] ** 2
    return SPIRAL_SLACK * np.sqrt(covered) * np.exp(1j * GOLDEN_ANGLE * np.arange(len(radii)))

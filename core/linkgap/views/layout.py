"""Where to draw each person: every group in a disc of its own, with linked groups and linked people close together.

A group's members fill the middle of its disc, and the people near it stand around them, outside its shaded area.

Points are complex numbers, in units of the usual space between two neighbours. Each level is arranged by stress
majorisation (Gansner, Koren and North), which minimises Σ (|x_i − x_j| − d_ij)² / d_ij² for path lengths d.
"""

from collections.abc import Collection, Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, shortest_path

from linkgap.model.network import Floats, Ints, Network
from linkgap.model.partition import encode

Points = NDArray[np.complex128]
Flags = NDArray[np.bool_]

# Stress needs n × n arrays, so past this many people or groups they go on a spiral instead.
MOST_ARRANGED = 300
# Past this many people in all, even small groups go on spirals, so that a file for Gephi is written in seconds.
MOST_IN_ALL = 1000
ASPECT = 1.3
GROUP_GAP = 1.25
# The clear space between a group's members and the people near it.
MOAT = 1.1
# Members get at least this share of the room that the people near them take, so that their names can be read.
CORE_SHARE = 0.6
# The area that one person takes up, over π.
ROOM = 0.385
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def positions(
    network: Network, groups: Mapping[str, str] | None = None, unknown: Collection[str] = ()
) -> dict[str, tuple[float, float]]:
    """A place for everyone. The same network and groups always give the same places."""
    labels = encode(groups.get(name) for name in network.names) if groups else None
    known = np.ones(len(network.names), dtype=bool)
    known[[network.index[name] for name in unknown]] = False
    points = arrange(adjacency(network), labels, known)
    return {name: (point.real, point.imag) for name, point in zip(network.names, points.tolist(), strict=True)}


def adjacency(network: Network) -> csr_array:
    """1 where two people are linked, in both directions."""
    size = len(network.names)
    half = coo_array((np.ones(network.link_count), (network.sources, network.targets)), shape=(size, size))
    return (half + half.T).tocsr()


def links_between(links: csr_array, labels: Ints) -> csr_array:
    """How many links join each two different groups."""
    pairs, size = links.tocoo(), int(labels.max()) + 1
    first, second = labels[pairs.row], labels[pairs.col]
    apart = first != second
    return coo_array((pairs.data[apart], (first[apart], second[apart])), shape=(size, size)).tocsr()


def arrange(links: csr_array, labels: Ints | None = None, known: Flags | None = None) -> Points:
    """Place people whose groups are numbered from 0. Without labels, each connected piece is a group."""
    if not links.shape[0]:
        return np.zeros(0, dtype=np.complex128)
    if labels is None:
        labels = connected_components(links, directed=False)[1]
    # Where nobody in a group is known, nobody stands apart.
    core = np.ones(len(labels), dtype=bool) if known is None else known | ~np.isin(labels, labels[known])
    return _arrange(*(array.astype(np.int64).tobytes() for array in (links.indptr, links.indices, labels, core)))


@lru_cache(maxsize=256)
def _arrange(*packed: bytes) -> Points:
    """Remembered by structure alone, so that no other answer, theme or export lays the same network out again."""
    starts, neighbours, labels, in_core = (np.frombuffer(data, dtype=np.int64).copy() for data in packed)
    links = csr_array((np.ones(len(neighbours)), neighbours, starts), shape=(len(labels), len(labels)))
    sizes, core_sizes = np.bincount(labels), np.bincount(labels, in_core)
    core_radii = np.sqrt(ROOM * np.maximum(core_sizes - 0.9, CORE_SHARE * (sizes - core_sizes)))
    radii = np.where(sizes > core_sizes, _halo_radius(core_radii, sizes - core_sizes), core_radii)
    centres = pack_discs(links_between(links, labels), radii + GROUP_GAP / 2)
    # Pulling people towards their outside contacts turns each group so that few links cross it.
    pulls = np.sign(links @ centres[labels] - links.sum(axis=1) * centres[labels])
    points, alone = centres[labels], len(sizes) == 1 and bool(in_core.all())
    for label, people in enumerate(np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])):
        core, halo = people[in_core[people] == 1], people[in_core[people] == 0]
        if max(len(core), len(sizes)) > MOST_ARRANGED or len(labels) > MOST_IN_ALL:
            hubs_first = core[np.argsort(starts[core] - starts[core + 1], kind="stable")]
            points[hubs_first] += _spiral(np.full(len(core), 0.4))
        elif len(core) > 1:
            points[core] += _fill_disc(links[core][:, core], pulls[core], core_radii[label], alone)
        if len(halo):
            towards_contacts = links[halo][:, core] @ np.sign(points[core] - centres[label]) + pulls[halo]
            points[halo] += _fill_halo(towards_contacts, core_radii[label])
    points = points.round(2)
    points.setflags(write=False)
    return points


def _halo_radius(core_radius: Floats | float, people: Floats) -> Floats:
    """How far out a halo reaches with this many people in it."""
    return np.sqrt((core_radius + MOAT) ** 2 + ROOM * people)


def _fill_halo(pulls: Points, core_radius: float) -> Points:
    """Spread people evenly around a core, each as far along their pull as the others allow."""
    order = np.arange(len(pulls))
    places = _halo_radius(core_radius, order.astype(float)) * np.exp(1j * GOLDEN_ANGLE * order)
    if len(pulls) > MOST_ARRANGED:
        return places
    return places[linear_sum_assignment(np.abs(core_radius * np.sign(pulls)[:, None] - places) ** 2)[1]]


def pack_discs(links: csr_array, radii: Floats) -> Points:
    """Centres for discs that do not overlap and fill a landscape frame, those with many links side by side."""
    if not 1 < len(radii) <= MOST_ARRANGED:
        order = np.argsort(-radii, kind="stable")
        return _spiral(radii[order])[np.argsort(order)]
    touching = radii[:, None] + radii
    counts = links.toarray()
    strength = counts / np.maximum(np.sqrt(np.outer(counts.max(axis=1), counts.max(axis=1))), 1)
    lengths = np.where(counts > 0, touching * (2 - strength), 0)
    points = _lie_flat(_stress(np.maximum(_path_lengths(csr_array(lengths)), touching), np.zeros_like(radii, complex)))
    for _ in range(80):
        width, height = (np.ptp([axis - radii, axis + radii]) for axis in (points.real, points.imag))
        # Shrink by 5% along the axis that is too long, and by 1% along the other.
        squeezed = 0.97 * points + (-0.02 if width > ASPECT * height else 0.02) * points.conj()
        points = _separate(squeezed, touching, 2)
    return _separate(points, touching, 200)


def _fill_disc(links: csr_array, pulls: Points, radius: float, alone: bool) -> Points:
    """Spread one group around 0. A group that is alone in the picture need not stay round."""
    degrees = links.sum(axis=1)
    # A link between two busy people is drawn longer, which opens up dense cores.
    lengths = links.multiply(1 + 0.25 * np.sqrt(np.minimum.outer(degrees, degrees))).tocsr()
    points = _stress(_path_lengths(lengths), 0.5 * pulls)
    points *= 0.72 * radius / np.sqrt(np.mean(np.abs(points) ** 2))
    room = np.full((len(points), len(points)), 0.6 if alone else 0.9)
    if alone:
        return _separate(_lie_flat(points), room, 30)
    for _ in range(30):
        points = _separate(points / np.maximum(np.abs(points) / radius, 1), room, 1)
    return points


def _path_lengths(lengths: csr_array) -> Floats:
    """Shortest paths. Points that no path joins are as far apart as the farthest that one does."""
    paths = shortest_path(lengths, method="D")
    joined = np.isfinite(paths)
    return np.where(joined, paths, max(paths[joined].max(), 1.5))


def _stress(distances: Floats, pulls: Points) -> Points:
    """Points around 0 whose distances are near the given ones, each also drawn along by its pull."""
    size = len(distances)
    distances = distances * (1 - np.eye(size))
    # People with the same contacts start on the same spot, and would never part without a nudge.
    nudges = 0.05 * np.exp(1j * GOLDEN_ANGLE * np.arange(size))
    weights = (1 - np.eye(size)) / (distances + np.eye(size)) ** 2
    reach, totals, pulls = weights * distances, weights.sum(axis=1), pulls - pulls.mean()
    points, step = _face(_classical_scaling(distances, nudges), pulls) + nudges, 0 * nudges
    for _ in range(70):
        springs = reach / np.maximum(np.abs(points[:, None] - points), 1e-9) - weights
        step = 0.6 * step + 0.8 * (_away(springs, points) + pulls) / totals
        points = points + step
    return points - points.mean()


def _classical_scaling(distances: Floats, start: Points) -> Points:
    """The two leading eigenvectors of the centred squared distances, by power iteration, as x and y."""
    squares = distances**2
    products = (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    x, y = start.real, start.imag
    for _ in range(20):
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


def _separate(points: Points, room: Floats, rounds: int) -> Points:
    """Push apart every two points that are closer than their `room`."""
    for _ in range(rounds):
        distances = np.maximum(np.abs(points[:, None] - points), 1e-6)
        pushes = np.maximum(room - distances, 0) / distances
        np.fill_diagonal(pushes, 0)
        if pushes.max() < 0.01:
            break
        points = points + 0.45 * _away(pushes, points)
    return points


def _lie_flat(points: Points) -> Points:
    """Turn points so that their longest axis is horizontal."""
    points = points - points.mean()
    return points * np.exp(-0.5j * np.angle((points**2).sum()))


def _spiral(radii: Floats) -> Points:
    """Centres for discs on a sunflower spiral, the first in the middle."""
    covered = np.cumsum(radii**2) - radii[0] ** 2
    return 1.45 * np.sqrt(covered + (covered > 0) * radii[0] ** 2) * np.exp(1j * GOLDEN_ANGLE * np.arange(len(radii)))

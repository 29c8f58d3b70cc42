"""Where to draw each person: every group in a disc of its own, with linked groups and linked people close together.

A group's members fill the middle of its disc, and the people near it stand around them, outside its shaded area.

Points are complex numbers, in units of the usual space between two neighbours. Groups among themselves, and
then each group's members, are placed as far apart as the paths between them are long. The numbers were chosen by eye.
"""

from collections.abc import Collection, Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from linkgap.model.network import Floats, Ints, Network
from linkgap.model.partition import encode
from linkgap.views.geometry import GOLDEN_ANGLE, Points, lie_flat, path_lengths, separate, spiral, stress

Flags = NDArray[np.bool_]

# Stress needs n × n arrays, so past this many people or groups they go on a spiral instead.
MOST_ARRANGED = 300
# Past this many people in all, even small groups go on spirals, so that a file for Gephi is written in seconds.
MOST_IN_ALL = 1000
# The picture's width over its height, and the clear space between two groups.
ASPECT = 1.3
GROUP_GAP = 1.25
# The clear space between a group's members and the people near it.
MOAT = 1.1
# Members get at least this share of the room that the people near them take, so that their names can be read.
CORE_SHARE = 0.6
# The area that one person takes up, over π.
ROOM = 0.385
# The radius of one person on a spiral.
SPIRAL_RADIUS = 0.4
# Discs are squeezed together so often, and then pushed apart until none overlaps.
SQUEEZES, FINAL_PUSHES = 80, 200
# A squeeze leaves this much of the axis that is too long, and this much of the other.
LONG_SQUEEZE, SHORT_SQUEEZE = 0.95, 0.99
# A link between two busy people is drawn longer, which opens up dense cores.
BUSY_STRETCH = 0.25
OUTSIDE_PULL = 0.5
# People spread evenly over a disc are about this share of its radius from its middle, in the quadratic mean.
EVEN_SPREAD = 0.72
# The least distance between two people: in a picture of one group, and of several.
GAP_ALONE, GAP_IN_GROUP = 0.6, 0.9
SPREADING_ROUNDS = 30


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
    sizes, core_sizes = np.bincount(labels), np.bincount(labels, in_core).astype(float)
    # Nearly one person's room is taken off, since someone alone needs none around them.
    core_radii = np.sqrt(ROOM * np.maximum(core_sizes - 0.9, CORE_SHARE * (sizes - core_sizes)))
    radii = np.where(sizes > core_sizes, _halo_radius(core_radii, sizes - core_sizes), core_radii)
    centres = pack_discs(links_between(links, labels), radii + GROUP_GAP / 2)
    # Pulling people towards their outside contacts turns each group so that few links cross it.
    pulls = np.sign(links @ centres[labels] - links.sum(axis=1) * centres[labels])
    points = centres[labels]
    alone = len(sizes) == 1 and bool(in_core.all())
    for label, people in enumerate(np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])):
        core, halo = people[in_core[people] == 1], people[in_core[people] == 0]
        if max(len(core), len(sizes)) > MOST_ARRANGED or len(labels) > MOST_IN_ALL:
            hubs_first = core[np.argsort(starts[core] - starts[core + 1], kind="stable")]
            points[hubs_first] += spiral(np.full(len(core), SPIRAL_RADIUS))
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
        return spiral(radii[order])[np.argsort(order)]
    touching = radii[:, None] + radii
    counts = links.toarray()
    strength = counts / np.maximum(np.sqrt(np.outer(counts.max(axis=1), counts.max(axis=1))), 1)
    lengths = np.where(counts > 0, touching * (2 - strength), 0)
    distances = np.maximum(path_lengths(csr_array(lengths)), touching)
    points = lie_flat(stress(distances, np.zeros_like(radii, complex)))
    for _ in range(SQUEEZES):
        width, height = (np.ptp([axis - radii, axis + radii]) for axis in (points.real, points.imag))
        across, down = (LONG_SQUEEZE, SHORT_SQUEEZE) if width > ASPECT * height else (SHORT_SQUEEZE, LONG_SQUEEZE)
        points = separate(across * points.real + 1j * down * points.imag, touching, rounds=2)
    return separate(points, touching, FINAL_PUSHES)


def _fill_disc(links: csr_array, pulls: Points, radius: float, alone: bool) -> Points:
    """Spread one group around 0. A group that is alone in the picture need not stay round."""
    degrees = links.sum(axis=1)
    lengths = links.multiply(1 + BUSY_STRETCH * np.sqrt(np.minimum.outer(degrees, degrees))).tocsr()
    points = stress(path_lengths(lengths), OUTSIDE_PULL * pulls)
    points *= EVEN_SPREAD * radius / np.sqrt(np.mean(np.abs(points) ** 2))
    room = np.full((len(points), len(points)), GAP_ALONE if alone else GAP_IN_GROUP)
    if alone:
        return separate(lie_flat(points), room, SPREADING_ROUNDS)
    for _ in range(SPREADING_ROUNDS):
        inside = points / np.maximum(np.abs(points) / radius, 1)
        points = separate(inside, room, rounds=1)
    return points

"""The rule for a component that is a tree and one community, however large it is."""

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.compiled import adjacency
from linkgap.modularity.proving.part import Part
from linkgap.modularity.score import sum_by
from linkgap.modularity.simple_moves import subtrees


def unsplittable_trees(part: Part, components: Ints, labels: Ints, *, strict: bool) -> np.ndarray:
    """Which components are trees, and one community, and have no rival. Every community must be connected.

    Some cut link lies between any two pieces of a tree. So a split at several links gains no more than the splits at
    each of them do together, at any resolution, and only single links need to be tried. They are tried in integers.
    """
    graph, sizes = part.graph, np.bincount(components)
    link_components = components[graph.sources]
    whole = np.bincount(link_components, minlength=len(sizes)) < sizes
    whole[link_components[~graph.inside(labels)]] = False
    if not whole.any():
        return whole
    links = adjacency(graph)._replace(degrees=part.degrees.astype(float))
    order, _, volumes, cuts = subtrees(*links, components)
    splits = whole[components[order]] & (cuts > 0)
    owners = components[order[splits]]
    volumes, cuts = (values[splits].astype(np.int64).astype(object) for values in (volumes, cuts))
    rests = sum_by(components, part.degrees)[owners].astype(object) - volumes
    losses = part.score_of(cuts, 2 * volumes * rests)
    whole[owners[losses <= 0 if strict else losses < 0]] = False
    return whole

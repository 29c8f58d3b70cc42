"""The resolution that suits a partition (Newman, 2016)."""

import math
from fractions import Fraction

from linkgap.model.network import Ints
from linkgap.modularity.score import Graph, sum_by, sum_of_squares


def fit_resolution(graph: Graph, labels: Ints) -> float | None:
    """The γ at which maximising modularity fits a planted partition with these groups' densities.

    With weight L inside the groups, their degree sums D and S = Σ D² / 2m, the weight inside is 2L / S times what
    chance gives, and the weight between is (2m − 2L) / (2m − S) times. γ is the logarithmic mean of the two.
    It is undefined, and None, where no link lies inside a group or none between two.
    """
    inside_weight = graph.inside_weight(labels)
    if not 0 < inside_weight < graph.total:
        return None
    expected = Fraction(sum_of_squares(sum_by(labels, graph.degrees)), 2 * graph.total)
    inside = 2 * inside_weight / expected
    between = 2 * (graph.total - inside_weight) / (2 * graph.total - expected)
    if math.isclose(inside, between):
        return float(inside)
    return float(inside - between) / math.log(inside / between)

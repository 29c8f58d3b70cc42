"""The resolution that a problem is solved at."""

from collections.abc import Mapping

from linkgap.model.checks import MOST_RESOLUTION
from linkgap.model.errors import InputError
from linkgap.model.network import Ints, Network
from linkgap.model.problem import Problem
from linkgap.modularity.clock import Clock
from linkgap.modularity.resolution import fit_resolution
from linkgap.modularity.score import Graph, as_modularity, score
from linkgap.solvers.belief import Belief

FITTED_DECIMALS = 2
# The search for a completion is bounded by its number of runs, so that every machine fits the same resolution.
NO_DEADLINE = 1e9


def resolution_of(problem: Problem) -> float:
    """The number in the settings, or the one fitted to the groups. Raises `InputError` if none can be fitted."""
    if problem.settings.resolution != "fit":
        return problem.settings.resolution
    assert not isinstance(problem.groups, str)
    graph, labels = _completed(problem.marked_network, problem.groups, 1)
    if (fitted := _fitted(graph, labels)) is not None:
        return fitted
    inside = graph.inside(labels)
    if len(set(labels[graph.degrees > 0].tolist())) == 1:
        cause = "everyone with links is in or near one group"
    elif inside.all():
        cause = "no link runs between them"
    else:
        cause = "no link lies inside any of them"
    raise InputError(
        f"The resolution cannot be fitted to these groups, because {cause}. "
        "Give the resolution as a number, or leave it at 1."
    )


def fitted_resolution(network: Network, groups: Mapping[str, str]) -> float | None:
    """The resolution that `fit` stands for, or None where there is none."""
    return _fitted(*_completed(network, groups, 1))


def best_modularity_of(network: Network, groups: Mapping[str, str], resolution: float) -> float:
    """The groups' modularity, with the people of unknown group wherever a search finds that they fit best."""
    graph, labels = _completed(network, groups, resolution)
    return as_modularity(graph, score(graph, labels))


def _fitted(graph: Graph, labels: Ints) -> float | None:
    if (fitted := fit_resolution(graph, labels)) is None:
        return None
    rounded = min(max(round(fitted, FITTED_DECIMALS), 10**-FITTED_DECIMALS), MOST_RESOLUTION)
    return 1 if rounded == 1 else rounded


def _completed(network: Network, groups: Mapping[str, str], resolution: float) -> tuple[Graph, Ints]:
    """The links among a few known people say little about scale in the whole network, so the rest is filled in."""
    graph, belief = Graph.of(network, resolution), Belief.of(network, groups, "free")
    if not belief.is_partial:
        return graph, belief.groups
    # Numba is slow to import, and a belief about everyone does not need it.
    from linkgap.solvers.completion.first import best_completion

    return graph, best_completion(graph, belief, 0, Clock(NO_DEADLINE))

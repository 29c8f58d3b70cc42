"""The Python interface. Each function takes a `Network`, or anything that `read_network` reads."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from linkgap.files.groups import read_groups
from linkgap.files.networks import read_network
from linkgap.files.options import ReadOptions
from linkgap.files.pairs import read_candidates, read_marks
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.problem import (
    CANDIDATE_RULES,
    DEFAULT_TIME_LIMIT,
    DETECTIONS,
    MOST_ANSWERS,
    Detection,
    Method,
    Order,
    Problem,
    Settings,
    Task,
)
from linkgap.model.result import Communities, Result
from linkgap.modularity.detection import detect


def find_communities(
    network: Any,
    method: Detection = "exact",
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    unweighted: bool = False,
) -> Communities:
    """Partition a network from its links alone. `exact` also proves that no partition has a higher modularity.

    >>> found = find_communities([("a", "b"), ("b", "c"), ("c", "d")])
    >>> found.groups, found.proven
    ({'a': '1', 'b': '1', 'c': '2', 'd': '2'}, True)
    """
    network = _as_network(network)
    return detect(network.unweighted() if unweighted else network, method, seed=seed, time_limit=time_limit)


def add_links(
    network: Any,
    groups: Any,
    *,
    method: Method = "exact",
    candidates: Any = None,
    max_weight: float | None = None,
    step: float | None = None,
    marks: Any = None,
    strict: bool = False,
    unweighted: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    alternatives: int = MOST_ANSWERS,
    plausible: bool = True,
    prune: bool = True,
) -> Result:
    """Find the least weight to add so that `groups` is a partition of highest modularity.

    `groups` is a mapping from people to labels, a list of sets, a file, an attribute of the network, or one of
    "louvain", "greedy" and "exact". The keywords are the flags of `linkgap add`.

    >>> star = [("a", "b"), ("b", "c"), ("b", "d")]
    >>> result = add_links(star, {"a": "left", "b": "left", "c": "right", "d": "right"})
    >>> result.status, [(link.source, link.target) for link in result.links]
    ('optimal', [('c', 'd')])
    """
    return _solve("add", **locals())


def sparsify(
    network: Any,
    groups: Any = "exact",
    *,
    method: Method = "exact",
    stepwise: bool = False,
    step: float | None = None,
    marks: Any = None,
    strict: bool = False,
    unweighted: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    alternatives: int = MOST_ANSWERS,
    plausible: bool = True,
    order: Order = "dynamic",
    drop_between: bool = True,
) -> Result:
    """Find the fewest links that keep `groups` connected and a partition of highest modularity.

    `groups` is as for `add_links`. The keywords are the flags of `linkgap sparsify`.

    >>> sparsify([("a", "b"), ("b", "c"), ("c", "d")]).size
    2
    """
    return _solve("sparsify", **locals())


def save_result(result: Result, path: str | os.PathLike[str], *, anonymous: bool = False) -> None:
    """Write a result in the format that the file's ending names. `anonymous` puts codes in place of names."""
    from linkgap.views.exports.formats import export

    content = export(result, Path(path).suffix, anonymous=anonymous)
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Close it, or choose another place.") from error


def pose(task: Task, network: Network, groups: Any, marks: Any, options: ReadOptions, **settings: Any) -> Problem:
    """Read whatever is still a file, and make the problem."""
    if isinstance(groups, Communities):
        groups = groups.groups
    if not (isinstance(groups, str) and groups in DETECTIONS):
        network, groups = read_groups(groups, network, options)
    candidates = settings.get("candidates")
    if candidates is not None and not (isinstance(candidates, str) and candidates in CANDIDATE_RULES):
        settings["candidates"] = read_candidates(candidates, network, options)
    if isinstance(marks, Iterable) and not isinstance(marks, str) and not hasattr(marks, "columns"):
        marks = list(marks) or None
    found = () if marks is None else read_marks(marks, network, options)
    return Problem(task, network, groups, Settings(**settings), found)


def _as_network(network: Any) -> Network:
    return network if isinstance(network, Network) else read_network(network)


def _solve(task: Task, network: Any, groups: Any, marks: Any, **settings: Any) -> Result:
    # Numba is slow to import, and reading or Louvain alone do not need it.
    from linkgap.solvers.solve import solve

    return solve(pose(task, _as_network(network), groups, marks, ReadOptions(), **settings))

"""The Python interface. Each function takes a `Network`, or anything that `read_network` reads."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from linkgap.assessment.assess import assess, assess_without_groups
from linkgap.assessment.findings import Assessment
from linkgap.assessment.likely import DEFAULT_TOP
from linkgap.files.options import ReadOptions
from linkgap.model.checks import check_resolution, check_switch
from linkgap.model.errors import InputError
from linkgap.model.methods import Method
from linkgap.model.network import Network
from linkgap.model.problem import DETECTIONS, Detection, Problem
from linkgap.model.result import Communities, Result
from linkgap.model.settings import (
    CANDIDATE_RULES,
    DEFAULT_TIME_LIMIT,
    MOST_ANSWERS,
    SETTINGS,
    CandidateRule,
    Order,
    Resolution,
    Settings,
    Task,
    Unknown,
)
from linkgap.modularity.detection import detect
from linkgap.records.loading import NetworkSource, TableSource, read_network
from linkgap.records.tables import read_tables

GroupsSource: TypeAlias = "Detection | TableSource | Communities | Mapping[Any, Any] | Iterable[Collection[Any]]"
PairsSource: TypeAlias = "TableSource | Iterable[Sequence[object]]"


def find_communities(
    network: NetworkSource,
    method: Detection = "exact",
    *,
    resolution: float = 1,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    unweighted: bool = False,
) -> Communities:
    """Partition a network from its links alone. `exact` also proves that no partition has a higher modularity.

    >>> found = find_communities([("a", "b"), ("b", "c"), ("c", "d")])
    >>> found.groups, found.proven
    ({'a': '1', 'b': '1', 'c': '2', 'd': '2'}, True)
    """
    settings = Settings(time_limit=time_limit, seed=seed, resolution=check_resolution(resolution))
    given = _as_network(network)
    links = given.unweighted() if check_switch("unweighted", unweighted) else given
    return detect(
        links, method, resolution=float(settings.resolution), seed=settings.seed, time_limit=settings.time_limit
    )


def assess_groups(
    network: NetworkSource,
    groups: GroupsSource | None = None,
    *,
    top: int = DEFAULT_TOP,
    marks: PairsSource | None = None,
    resolution: Resolution = 1,
    unweighted: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
) -> Assessment:
    """Weigh how far the links support `groups`, as a whole and group by group, and list the likeliest unseen links.

    `groups` is as for `add_links`. The keywords are the flags of `linkgap assess`, and the attributes its JSON keys.

    >>> crews = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d"), ("d", "e"), ("e", "f"), ("d", "f")]
    >>> assessment = assess_groups(crews, [{"a", "b", "c"}, {"d", "e", "f"}])
    >>> round(assessment.inside_share, 2), [row.links_needed for row in assessment.by_group]
    (0.86, [0, 0])
    """
    settings = _settings_among(locals())
    if groups is None or (isinstance(groups, Mapping | list) and not groups):
        problem = pose("add", _as_network(network), "exact", marks, ReadOptions(), **settings | {"resolution": 1})
        return assess_without_groups(problem, top=top)
    return assess(pose("add", _as_network(network), groups, marks, ReadOptions(), **settings), top=top)


def add_links(
    network: NetworkSource,
    groups: GroupsSource,
    *,
    method: Method = "exact",
    unknown: Unknown = "free",
    resolution: Resolution = 1,
    candidates: CandidateRule | PairsSource | None = None,
    max_weight: float | None = None,
    step: float | None = None,
    marks: PairsSource | None = None,
    strict: bool = False,
    unweighted: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    alternatives: int = MOST_ANSWERS,
    plausible: bool = True,
    prune: bool = True,
) -> Result:
    """Find the least weight to add so that some partition of highest modularity agrees with `groups`.

    `groups` is a mapping from people to labels, a list of sets, a file, an attribute of the network, or one of
    "louvain", "greedy" and "exact". It may leave people out. The keywords are the flags of `linkgap add`.

    >>> star = [("a", "b"), ("b", "c"), ("b", "d")]
    >>> result = add_links(star, {"a": "left", "b": "left", "c": "right", "d": "right"})
    >>> result.status, [(link.source, link.target) for link in result.links]
    ('optimal', [('c', 'd')])
    """
    return _solve("add", network, groups, marks, _settings_among(locals()))


def sparsify(
    network: NetworkSource,
    groups: GroupsSource = "exact",
    *,
    method: Method = "exact",
    unknown: Unknown = "free",
    resolution: Resolution = 1,
    stepwise: bool = False,
    step: float | None = None,
    marks: PairsSource | None = None,
    strict: bool = False,
    unweighted: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    alternatives: int = MOST_ANSWERS,
    plausible: bool = True,
    order: Order = "dynamic",
    drop_between: bool = True,
) -> Result:
    """Find the fewest links that keep `groups` connected, and agreeing with a partition of highest modularity.

    `groups` is as for `add_links`. The keywords are the flags of `linkgap sparsify`.

    >>> sparsify([("a", "b"), ("b", "c"), ("c", "d")]).size
    2
    """
    return _solve("sparsify", network, groups, marks, _settings_among(locals()))


def save_result(result: Result, path: str | os.PathLike[str], *, anonymous: bool = False) -> None:
    """Write a result in the format that the file's ending names. `anonymous` puts codes in place of names."""
    from linkgap.views.exports.formats import export

    content = export(result, Path(path).suffix, anonymous=check_switch("anonymous", anonymous))
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Close it, or choose another place.") from error


def pose(
    task: Task, network: Network, groups: GroupsSource, marks: PairsSource | None, options: ReadOptions, **settings: Any
) -> Problem:
    """Read whatever is still a file, and make the problem."""
    detection = next((name for name in DETECTIONS if isinstance(groups, str) and groups == name), None)
    groups_from = groups.method if isinstance(groups, Communities) else None
    candidates = settings.get("candidates")
    is_rule = isinstance(candidates, str) and candidates in CANDIDATE_RULES
    tables = read_tables(
        network,
        None if detection else groups.groups if isinstance(groups, Communities) else groups,
        _unless_empty(marks),
        None if is_rule else candidates,
        options,
    )
    if tables.candidates is not None:
        settings["candidates"] = tables.candidates
    belief = detection or tables.groups or {}
    return Problem(task, tables.network, belief, Settings(**settings), tables.marks, groups_from)


def _unless_empty(marks: PairsSource | None) -> PairsSource | None:
    """No marks are no mistake, though an empty table of them is."""
    is_table = isinstance(marks, str) or hasattr(marks, "columns") or hasattr(marks, "read")
    return (list(marks) or None) if isinstance(marks, Iterable) and not is_table else marks


def _settings_among(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in arguments.items() if name in SETTINGS}


def _as_network(network: NetworkSource) -> Network:
    return network if isinstance(network, Network) else read_network(network)


def _solve(
    task: Task, network: NetworkSource, groups: GroupsSource, marks: PairsSource | None, settings: dict[str, Any]
) -> Result:
    # Numba is slow to import, and reading or Louvain alone do not need it.
    from linkgap.solvers.solve import solve

    return solve(pose(task, _as_network(network), groups, marks, ReadOptions(), **settings))

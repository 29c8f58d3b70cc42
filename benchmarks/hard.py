"""Hard and large cases, each in a process of its own. Run as: python -m benchmarks.hard [DATA]"""

import multiprocessing
import resource
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks import data
from benchmarks.peer import judge
from benchmarks.synthetic import planted
from linkgap.model.methods import Method
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings, Task
from linkgap.solvers.solve import solve


class Case(NamedTuple):
    """One run. `groups` names the table of groups; without one they are the best communities."""

    name: str
    task: Task = "add"
    limit: float = 60
    groups: str = "groups"
    weighted: bool = False
    method: Method = "exact"
    unlinked: int = 0
    """How many names without links are added to the first group."""


PLANTED = {
    "planted-1000": (1000, 5000, 50),
    "planted-10000": (10_000, 50_000, 200),
    "planted-50000": (50_000, 250_000, 1000),
}
CASES = (
    Case("caviar6"),
    Case("ciel", groups="optimal", weighted=True),
    Case("lesmis", groups="optimal", weighted=True),
    Case("rhodes"),
    Case("rhodes", "sparsify", groups="optimal"),
    Case("karate", unlinked=900),
    Case("workplace", weighted=True),
    Case("high_school", weighted=True),
    Case("email_eu_core"),
    Case("football"),
    Case("polbooks", "sparsify", groups="optimal", method="search"),
    Case("montreal_gangs", limit=300),
    Case("dolphins", limit=300),
    Case("polbooks", limit=300),
    Case("planted-1000"),
    Case("planted-1000", "sparsify", groups=""),
    Case("planted-10000"),
    Case("planted-10000", "sparsify", groups=""),
    Case("planted-50000", limit=120),
)


def measure(folder: Path | None, case: Case) -> tuple[object, ...]:
    if case.name in PLANTED:
        network, groups = planted(*PLANTED[case.name])
    else:
        network, groups = data.load(folder, case.name, case.groups, weighted=case.weighted)
    roster = {f"Unlinked {number}": min(groups.values()) for number in range(case.unlinked)}
    if roster:
        network, groups = network.with_links(network.links(), roster), groups | roster
    result = solve(
        Problem(
            case.task, network, groups if case.groups else "exact", Settings(method=case.method, time_limit=case.limit)
        )
    )
    mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    is_optimal = result.status == "optimal"
    found = data.seconds_to(result, result.size, bound=True) if is_optimal else data.seconds_to_last_answer(result)
    return result.size, result.lower_bound, result.status, found, result.seconds, mebibytes, judge(result)


def main() -> None:
    args = data.parser(__doc__).parse_args()
    present = {*PLANTED, *(path.name for path in (args.data.iterdir() if args.data else ()))}
    data.header(
        "network",
        "question",
        "back end",
        "limit, s",
        "size",
        "bound",
        "status",
        "found, s",
        "in all, s",
        "MiB",
        "check",
    )
    for case in CASES:
        if case.name in present and case.name in (args.only or present):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                figures = pool.apply(measure, (args.data, case))
            title = case.name + ", weighted" * case.weighted + f", with {case.unlinked} unlinked" * bool(case.unlinked)
            data.row(title, case.task, case.method, case.limit, *figures)


if __name__ == "__main__":
    main()

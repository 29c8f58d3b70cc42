"""Hard and large cases, each in a process of its own. Run as: python -m benchmarks.hard [DATA]"""

import multiprocessing
import resource
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks import data
from benchmarks.peer import judge
from benchmarks.synthetic import planted
from linkgap.model.problem import METHODS, Method, Problem, Settings, Task
from linkgap.solvers.solve import solve


class Case(NamedTuple):
    name: str
    task: Task = "add"
    limit: float = 60
    groups: str = "groups"
    weighted: bool = False
    method: Method = "exact"


PLANTED = {"planted-1000": (1000, 5000, 50), "planted-10000": (10_000, 50_000, 200)}
CASES = (
    Case("caviar6"),
    Case("ciel", groups="optimal", weighted=True),
    Case("lesmis", groups="optimal", weighted=True),
    Case("rhodes"),
    Case("email_eu_core"),
    Case("football"),
    Case("polbooks", "sparsify", groups="optimal", method="search"),
    Case("montreal_gangs", limit=300),
    Case("dolphins", limit=120),
    Case("polbooks", limit=120),
    *(Case("dolphins", limit=5, method=method) for method in METHODS),
    *(case for name in PLANTED for case in (Case(name), Case(name, "sparsify", groups=""))),
)


def measure(folder: Path | None, case: Case) -> tuple[object, ...]:
    if case.name in PLANTED:
        network, groups = planted(*PLANTED[case.name])
    else:
        network, groups = data.load(folder, case.name, case.groups, weighted=case.weighted)
    result = solve(
        Problem(
            case.task, network, groups if case.groups else "exact", Settings(method=case.method, time_limit=case.limit)
        )
    )
    mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    found = data.seconds_to(result, result.size, bound=result.status == "optimal")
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
            data.row(case.name + ", weighted" * case.weighted, case.task, case.method, case.limit, *figures)


if __name__ == "__main__":
    main()

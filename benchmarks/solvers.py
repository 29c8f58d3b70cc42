"""All back ends side by side, with the paper's figures. Run as: python -m benchmarks.solvers [DATA]"""

import argparse

from benchmarks import data
from benchmarks.peer import judge
from linkgap.model.errors import InputError
from linkgap.model.methods import METHODS, Method
from linkgap.model.problem import Problem
from linkgap.model.result import Result
from linkgap.model.settings import Settings, Task
from linkgap.solvers.solve import solve

COMPARABLE = ("karate", "sawmill", "lesmis", "italian_gangs", "london_gangs")
# Size and seconds from the tables of Kosmas and others, in the order: pruned heuristic, IP, IP+.
PAPER_ADD = {
    "karate": ("9 in 14 s", "8 in 538 s", "8 in 73 s"),
    "sawmill": ("13 in 14 s", "9 in 309 s", "9 in 3,073 s"),
    "lesmis": ("21 in 1,357 s", "18 in 508 s", "18 in 256 s"),
    "italian_gangs": ("4 in 67 s", "2 in 33 s", "2 in 42 s"),
    "london_gangs": ("7 in 42 s", "5 in 66 s", "5 in 43 s"),
}
# Their fewest links kept, over all four orders and all random runs.
PAPER_SPARSIFY = {
    "karate": 30,
    "sawmill": 33,
    "lesmis": 72,
    "ciel": 25,
    "caviar6": 23,
    "rhodes": 21,
    "montreal_gangs": 29,
    "italian_gangs": 62,
    "london_gangs": 43,
}


def run_all(args: argparse.Namespace, task: Task, name: str) -> dict[Method, Result]:
    network, groups = data.load(args.data, name, "groups" if task == "add" else "optimal")
    results: dict[Method, Result] = {}
    for method in METHODS if groups or task == "sparsify" else ():
        limit = args.time_limit
        if method.startswith("published-ip"):
            limit = (
                args.plus_limit if (task, method) == ("add", "published-ip-plus") else args.ip_limit[task == "sparsify"]
            )
        try:
            results[method] = solve(
                Problem(task, network, groups or "exact", Settings(method=method, time_limit=limit))
            )
        except InputError:
            data.row(name, method, None, None, "refused: too large")
    return results


def ratio(results: dict[Method, Result], method: Method) -> float | None:
    """`exact`'s time to its proof against IP+, and `search`'s time to the published heuristic's size against that."""
    theirs = results.get("published-ip-plus" if method == "exact" else "published-heuristic")
    if theirs is None or method.startswith("published"):
        return None
    ours = results[method]
    seconds = data.seconds_to(ours, ours.size, bound=True) if method == "exact" else data.seconds_to(ours, theirs.size)
    return theirs.seconds / seconds if seconds else None


def main() -> None:
    parser = data.parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for exact, search and the heuristic")
    parser.add_argument("--plus-limit", type=float, default=300, help="seconds for IP+ when adding")
    parser.add_argument("--ip-limit", type=float, nargs=2, default=(30, 5), help="other IP runs: add, sparsify")
    parser.add_argument("--check-limit", type=float, default=5, help="seconds for igraph's exact check of an answer")
    parser.add_argument("--task", choices=("add", "sparsify"), help="measure just one question")
    args = parser.parse_args()
    tasks: dict[Task, list[str]] = {"add": data.names(args, COMPARABLE), "sparsify": data.names(args, PAPER_SPARSIFY)}
    for task, names in tasks.items():
        if args.task not in (None, task):
            continue
        data.header(task, "back end", "size", "bound", "status", "found, s", "in all, s", "ratio", "check", "paper")
        ratios: dict[Method, list[float]] = {}
        for name in names:
            results = run_all(args, task, name)
            paper = dict(
                zip(METHODS[2:], PAPER_ADD.get(name, ()) if task == "add" else [PAPER_SPARSIFY.get(name)], strict=False)
            )
            for method, result in results.items():
                found = data.seconds_to(result, result.size, bound=result.status == "optimal")
                if times := ratio(results, method):
                    ratios.setdefault(method, []).append(times)
                figures = result.size, result.lower_bound, result.status, found, result.seconds, times
                data.row(name, method, *figures, judge(result, args.check_limit), paper.get(method))
        print()
        for method, values in ratios.items():
            print(
                f"{task}, {method}: geometric mean ratio {data.geometric_mean(values):,.1f} over {len(values)} networks"
            )


if __name__ == "__main__":
    main()

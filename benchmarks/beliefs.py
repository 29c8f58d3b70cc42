"""Beliefs about some people, and at a fitted resolution. Run as: python -m benchmarks.beliefs DATA"""

from typing import NamedTuple

from benchmarks import data
from benchmarks.peer import judge
from linkgap.model.problem import Problem
from linkgap.model.settings import Resolution, Settings
from linkgap.solvers.solve import solve

FRESH_LEIDEN_RUNS = 200


class Case(NamedTuple):
    """A network, and which of its groups are believed. With none named, all are."""

    name: str
    known: tuple[str, ...] = ()
    resolution: Resolution = 1
    limit: float = 10
    table: str = "groups"


CASES = (
    Case("lesmis", ("1",), table="optimal"),
    *(Case("infinito", (locale,)) for locale in "ABCDE"),
    Case("football", ("conference 0", "conference 4")),
    Case("football", ("conference 5",)),
    Case("rhodes"),
    Case("montagna_calls"),
    Case("montagna_meetings"),
    *(Case("us_mafia", (family,), limit=20) for family in ("Chicago", "Detroit", "Bonanno", "Gambino")),
    *(Case(name, resolution="fit") for name in ("karate", "dolphins", "infinito", "football")),
)


def main() -> None:
    args = data.parser(__doc__).parse_args()
    present = data.names(args, [case.name for case in CASES]) if args.data else ()
    data.header("network", "known", "resolution", "size", "bound", "status", "found, s", "in all, s", "check")
    for case in (case for case in CASES if case.name in present):
        network, groups = data.load(args.data, case.name, case.table)
        known = {name: label for name, label in groups.items() if not case.known or label in case.known}
        result = solve(Problem("add", network, known, Settings(resolution=case.resolution, time_limit=case.limit)))
        believed = f"{', '.join(case.known) or 'all groups'}: {len(known)} of {len(network.names)}"
        bound = f"{result.lower_bound}{'' if result.every_placement else '*'}"
        found = data.seconds_to_last_answer(result)
        figures = result.resolution, result.size, bound, result.status, found, result.seconds
        data.row(case.name, believed, *figures, judge(result, leiden_runs=FRESH_LEIDEN_RUNS))


if __name__ == "__main__":
    main()

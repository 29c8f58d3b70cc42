"""How often suggested links are seen later, and how fast a large belief is assessed.

Run as: python -m benchmarks.leads DATA
A network's later.csv lists the pairs that were linked only in a later or second observation.
"""

import itertools
import random
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean

import networkx as nx

from benchmarks import data
from linkgap import read_network
from linkgap.assessment.assess import assess
from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.findings import Assessment
from linkgap.assessment.likely import likeliest_links
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings
from linkgap.solvers.solve import solve
from linkgap.solvers.warm import warm_up

Pair = frozenset[str]

TOP = 50
TIE_ORDERS = 200
"""The plain index has many ties, so its hits are averaged over this many random orders of them."""
WAYS = ("random pairs inside groups", "plain index", "likeliest links")


class LaterTest:
    """One network with its groups, and the pairs that were seen linked later."""

    def __init__(self, folder: Path, name: str) -> None:
        self.network, self.groups = data.load(folder, name, "groups")
        self.later = _pairs(read_network(folder / name / "later.csv").links())
        self._graph = nx.Graph(link[:2] for link in self.network.links())

    def hits(self, pairs: Iterable[Pair]) -> int:
        return sum(pair in self.later for pair in pairs)

    def smallest_set(self, time_limit: float) -> set[Pair]:
        settings = Settings(method="search", time_limit=time_limit, alternatives=1)
        result = solve(Problem("add", self.network, self.groups, settings))
        return {frozenset((link.source, link.target)) for link in result.links}

    def rivals(self, size: int) -> list[float]:
        """The hits of each of `WAYS` among this many pairs."""
        ours = likeliest_links(BelievedNetwork(self.network, self.groups), size)
        ours_hits = self.hits(frozenset((link.source, link.target)) for link in ours)
        return [self._random_inside(size), self._plain_index(size), ours_hits]

    def _random_inside(self, size: int) -> float:
        """The expected hits, which takes no drawing."""
        pairs = itertools.combinations(self.groups, 2)
        inside = _pairs(pair for pair in pairs if self.groups[pair[0]] == self.groups[pair[1]])
        unlinked = inside - _pairs(self.network.links())
        return min(size, len(unlinked)) * self.hits(unlinked) / max(len(unlinked), 1)

    def _plain_index(self, size: int) -> float:
        rated = sorted((round(index, 9), *sorted(pair)) for *pair, index in nx.resource_allocation_index(self._graph))
        rng, hits = random.Random(0), []
        for _ in range(TIE_ORDERS):
            rng.shuffle(rated)
            best = sorted(rated, key=lambda row: -row[0])[:size]
            hits.append(self.hits(frozenset(row[1:]) for row in best))
        return mean(hits)


def _pairs(links: Iterable[Sequence]) -> set[Pair]:
    return {frozenset(link[:2]) for link in links}


def _table(titles: Sequence[str], rows: dict[str, list[float]]) -> None:
    data.header("network", *titles)
    for name, row in rows.items():
        data.row(name, *row)
    data.row("all", *map(sum, zip(*rows.values(), strict=True)))


def later_links(folder: Path, names: list[str], time_limit: float) -> None:
    tests = {name: LaterTest(folder, name) for name in names}
    print(f"Of the top {TOP} pairs, those seen later:")
    _table(("pairs", *WAYS), {name: [TOP, *test.rivals(TOP)] for name, test in tests.items()})

    print("\nOf a smallest set's links, and of as many pairs chosen in other ways, those seen later:")
    rows = {}
    for name, test in tests.items():
        links = test.smallest_set(time_limit)
        rows[name] = [len(links), test.hits(links), *test.rivals(len(links))]
    _table(("pairs", "smallest set", *WAYS), rows)


def large_belief(network: Network, groups: dict[str, str], time_limit: float) -> None:
    started = time.monotonic()
    verdict_at: list[float] = []
    number_at: dict[str, float] = {}

    def note(so_far: Assessment) -> None:
        verdict_at.append(time.monotonic() - started)
        for row in so_far.by_group:
            if row.links_needed is not None:
                number_at.setdefault(row.group, verdict_at[-1])

    assessment = assess(Problem("add", network, groups), time_limit=time_limit, on_partial=note)
    print(f"\nThe verdict came after {verdict_at[0]:.1f} s: {assessment.sentence}")
    numbered = sum(row.links_needed is not None for row in assessment.by_group)
    print(f"{numbered} of {len(assessment.by_group)} groups had a number after {time.monotonic() - started:.1f} s.")
    data.header("group", "people", "links needed", "status", "first number, s")
    for row in assessment.by_group:
        data.row(row.group, row.size, row.links_needed, row.status, number_at.get(row.group))


def main() -> None:
    parser = data.parser(__doc__)
    parser.add_argument("--solve-seconds", type=float, default=8, help="for each smallest set")
    parser.add_argument("--assess", default="us_mafia", metavar="NAME", help="the network to assess, or none")
    parser.add_argument("--assess-seconds", type=float, default=58)
    args = parser.parse_args()
    if args.data is None:
        parser.error("give a data folder, since the samples have no later observation")
    warm_up()
    if names := [name for name in data.names(args, ()) if (args.data / name / "later.csv").is_file()]:
        later_links(args.data, names, args.solve_seconds)
    if (args.data / args.assess / "groups.csv").is_file():
        large_belief(*data.load(args.data, args.assess, "groups"), args.assess_seconds)


if __name__ == "__main__":
    main()

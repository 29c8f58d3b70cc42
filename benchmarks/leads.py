"""Hide a quarter of the links, and count how many suggestions are real. Run as: python -m benchmarks.leads [DATA]"""

import random
from collections import Counter

import networkx as nx

from benchmarks import data
from benchmarks.solvers import PAPER_SPARSIFY
from linkgap.model.network import Network
from linkgap.model.problem import Problem, Settings
from linkgap.modularity.detection import detect
from linkgap.solvers.solve import solve

HIDDEN_SHARE = 0.25
WAYS = ("linkgap", "arbitrary smallest", "resource allocation")


def trial(network: Network, groups: dict[str, str], seed: int) -> Counter[str]:
    """For each way of suggesting links, how many it suggests and how many of those were hidden."""
    rng, links = random.Random(seed), list(network.links())
    hidden = {frozenset(link[:2]) for link in rng.sample(links, round(HIDDEN_SHARE * len(links)))}
    seen = network.with_links(link for link in links if frozenset(link[:2]) not in hidden)
    suggestions = []
    for plausible in (True, False):
        result = solve(Problem("add", seen, groups, Settings("search", seed=seed, alternatives=1, plausible=plausible)))
        suggestions.append([(link.source, link.target) for link in result.links])
    graph = nx.Graph(link[:2] for link in seen.links())
    rated = sorted((*sorted(pair), index) for *pair, index in nx.resource_allocation_index(graph))
    rng.shuffle(rated)
    suggestions.append([pair[:2] for pair in sorted(rated, key=lambda pair: -pair[2])[: len(suggestions[0])]])
    counts = Counter[str]()
    for way, pairs in zip(WAYS, suggestions, strict=True):
        counts.update({way: len(pairs), f"{way} hits": sum(frozenset(pair) in hidden for pair in pairs)})
    return counts


def shares(counts: Counter[str]) -> list[float]:
    return [counts[f"{way} hits"] / max(counts[way], 1) for way in WAYS]


def main() -> None:
    parser = data.parser(__doc__)
    parser.add_argument("--seeds", type=int, default=40)
    args = parser.parse_args()
    data.header("network", "links suggested", *WAYS)
    total = Counter[str]()
    for name in data.names(args, PAPER_SPARSIFY):
        network, _ = data.load(args.data, name)
        groups = dict(detect(network, "exact").groups)
        counts = sum((trial(network, groups, seed) for seed in range(args.seeds)), Counter[str]())
        total += counts
        data.row(name, counts[WAYS[0]], *(f"{share:.0%}" for share in shares(counts)))
    ours, arbitrary, index = shares(total)
    data.row("all", total[WAYS[0]], *(f"{share:.0%}" for share in shares(total)))
    print(f"\n{ours / max(arbitrary, 1e-9):.2f} times arbitrary; {ours / max(index, 1e-9):.2f} of the index alone")


if __name__ == "__main__":
    main()

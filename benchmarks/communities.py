"""Exact communities, beside igraph's exact solver or another version. Run as: python -m benchmarks.communities [DATA]

Each network is solved in a process of its own, which runs `benchmarks/one_proof.py`.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import data
from benchmarks.peer import exact_modularity
from linkgap import read_network
from linkgap.model.network import Network

SMALL = ("karate", "sawmill", "lesmis", "ciel", "caviar6", "rhodes", "montreal_gangs", "italian_gangs", "london_gangs")
# Each kind of network, with its time limit in seconds.
KINDS = {
    "small": ((*SMALL, "dolphins", "polbooks", "football", "netscience"), 20),
    "sparse": (("s838", "diseasome", "power494", "csphd"), 20),
    "hard": (("jazz", "us_mafia", "power_grid"), 120),
}
RETURNS_LIMIT = 20
PEER_PEOPLE = 80


def main() -> None:
    parser = data.parser(__doc__)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=["small", "sparse"])
    parser.add_argument("--returns", type=Path, help="also a folder of British call returns, with calls as weights")
    parser.add_argument("--time-limit", type=float, help="in place of each kind's own")
    parser.add_argument("--beside", type=Path, metavar="CORE", help="the core/ folder of another version of linkgap")
    parser.add_argument("--igraph", action="store_true", help=f"also time igraph, on up to {PEER_PEOPLE} people")
    args = parser.parse_args()

    titles = ["network", "people", "modularity", "gap to bound", "seconds"]
    titles += ["other's gap", "other, s", "ratio"] if args.beside else []
    titles += ["igraph, s", "ratio"] if args.igraph else []
    data.header(*titles)
    for name, network, usual_limit in networks(args):
        limit = args.time_limit or usual_limit
        found = prove(network, limit)
        cells = [name, len(network.names), f"{found['modularity']:.6f}", gap(found), found["seconds"]]
        if args.beside:
            other = prove(network, limit, args.beside)
            if max(found["modularity"], other["modularity"]) > min(found["upper_bound"], other["upper_bound"]):
                raise AssertionError(f"One version beats the other's bound on {name}.")
            both_proven = found["proven"] and other["proven"]
            cells += [gap(other), other["seconds"], other["seconds"] / found["seconds"] if both_proven else None]
        if args.igraph:
            cells += beside_igraph(network, found, limit)
        data.row(*cells)


def networks(args: argparse.Namespace) -> Iterator[tuple[str, Network, float]]:
    """Each network's name, the network, and its time limit."""
    limits = {name: limit for names, limit in KINDS.values() for name in names}
    for name in data.names(args, [name for kind in args.kinds for name in KINDS[kind][0]]):
        yield name, data.load(args.data, name)[0], limits.get(name, max(limits.values()))
    if args.returns:
        yield "call returns", read_network(args.returns, region="GB", count_repeats=True), RETURNS_LIMIT


def prove(network: Network, limit: float, core: Path | None = None) -> dict[str, float]:
    done = subprocess.run(
        [sys.executable, str(Path(__file__).with_name("one_proof.py"))],
        input=json.dumps({"links": list(network.links()), "names": network.names, "time_limit": limit}),
        env={**os.environ, "PYTHONPATH": str(core)} if core else None,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


def gap(found: dict[str, float]) -> str:
    return "proven" if found["proven"] else f"{found['upper_bound'] - found['modularity']:.4f}"


def beside_igraph(network: Network, found: dict[str, float], limit: float) -> list[object]:
    """igraph's seconds, and their ratio to ours."""
    if len(network.names) > PEER_PEOPLE:
        return [None, None]
    pairs = list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    peer = exact_modularity(pairs, network.weights.tolist(), limit)
    if peer is None:
        return [f"over {limit:g}", f"over {limit / found['seconds']:,.0f}"]
    modularity, seconds = peer
    if abs(modularity - found["modularity"]) > 1e-9:
        raise AssertionError(f"igraph finds {modularity}, not {found['modularity']}.")
    return [seconds, seconds / found["seconds"]]


if __name__ == "__main__":
    main()

"""Exact communities, beside igraph's exact solver. Run as: python -m benchmarks.communities [DATA]"""

from benchmarks import data
from benchmarks.peer import exact_modularity
from benchmarks.solvers import PAPER_SPARSIFY
from linkgap.modularity.detection import detect

USUAL = (*PAPER_SPARSIFY, "dolphins", "polbooks", "football", "netscience", "jazz")
PEER_PEOPLE = 80


def main() -> None:
    parser = data.parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=120)
    args = parser.parse_args()
    data.header("network", "people", "modularity", "upper bound", "seconds", "igraph, s", "ratio")
    for name in data.names(args, USUAL):
        network, _ = data.load(args.data, name)
        found, seconds, ratio = detect(network, "exact", time_limit=args.time_limit), None, None
        if len(network.names) <= PEER_PEOPLE:
            pairs = list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
            peer = exact_modularity(pairs, [1] * len(pairs), args.time_limit)
            if peer and abs(peer[0] - found.modularity) > 1e-9:
                raise AssertionError(f"igraph finds {peer[0]} on {name}.")
            seconds = peer[1] if peer else f"over {args.time_limit:g}"
            ratio = peer[1] / found.seconds if peer else f"over {args.time_limit / found.seconds:,.0f}"
        bound = "proven" if found.proven else f"{found.upper_bound:.6f}"
        data.row(name, len(network.names), f"{found.modularity:.6f}", bound, found.seconds, seconds, ratio)


if __name__ == "__main__":
    main()

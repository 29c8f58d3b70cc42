"""Find the exact communities of one network, given and answered as JSON, with whichever linkgap is on the path."""

import json
import sys
from dataclasses import asdict

from linkgap.model.network import Network
from linkgap.modularity.detection import detect

# A quick proof is repeated, and its middle time counts.
QUICK_SECONDS, REPEATS = 0.3, 7


def main() -> None:
    given = json.load(sys.stdin)
    network = Network.from_links(given["links"], given["names"])
    runs = [detect(network, "exact", time_limit=given["time_limit"])]
    while runs[0].seconds < QUICK_SECONDS and len(runs) < REPEATS:
        runs.append(detect(network, "exact", time_limit=given["time_limit"]))
    runs.sort(key=lambda run: run.seconds)
    print(json.dumps(asdict(runs[len(runs) // 2])))


if __name__ == "__main__":
    main()

"""How long large files take to load or to be refused, and how much memory that takes.

    python -m benchmarks.reading [--rows 50000 500000]

Each file is read in a fresh process, whose start-up is left out of the time.
"""

import argparse
import gzip
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil
import xlsxwriter

from linkgap import read_network
from linkgap.files import limits
from linkgap.model.errors import InputError

SECONDS_A_ROW = 2 / 50_000
SECONDS_TO_REFUSE = 2
MOST_MEBIBYTES = 1024


def links(rows: int, people: int) -> Iterator[tuple[str, str, int]]:
    rng = random.Random(0)
    for _ in range(rows):
        yield f"Person {rng.randrange(people)}", f"Person {rng.randrange(people)}", rng.randint(1, 20)


def write_csv(path: Path, rows: int, people: int) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write("source,target,weight\n")
        file.writelines(f"{a},{b},{weight}\n" for a, b, weight in links(rows, people))


def write_call_log(path: Path, rows: int, people: int) -> None:
    with path.open("w", encoding="utf-16") as file:
        file.write("Call log\n\nDate;Caller;Receiver;Amount\n")
        for row, (a, b, weight) in enumerate(links(rows, people)):
            file.write(f"{row % 28 + 1:02}.03.2026;0770{a[7:]:0>7};0770{b[7:]:0>7};{weight},{row % 100:02}\n")


def write_workbook(path: Path, rows: int, people: int) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ("source", "target", "weight"))
        for row, link in enumerate(links(rows, people), 1):
            sheet.write_row(row, 0, link)


def write_graphml(path: Path, rows: int, people: int) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write('<graphml><key id="w" for="edge" attr.name="weight"/><graph>\n')
        for a, b, weight in links(rows, people):
            file.write(f'<edge source="{a}" target="{b}"><data key="w">{weight}</data></edge>\n')
        file.write("</graph></graphml>")


def write_gzip(path: Path, rows: int, people: int) -> None:
    write_csv(path, rows, people)
    path.write_bytes(gzip.compress(path.read_bytes(), 1))


def write_json(path: Path, rows: int, people: int) -> None:
    edges = [{"source": a, "target": b, "weight": weight} for a, b, weight in links(rows, people)]
    path.write_text(json.dumps({"links": edges}), "utf-8")


def write_event_list(path: Path, rows: int, people: int) -> None:
    path.write_text("person,event\n" + "".join(f"p{row % people},e{row % 7}\n" for row in range(rows)), "utf-8")


Writer = Callable[[Path, int, int], None]
LOADS: dict[str, Writer] = {
    "links.csv": write_csv,
    "calls-utf16.csv": write_call_log,
    "links.xlsx": write_workbook,
    "links.graphml": write_graphml,
    "links.csv.gz": write_gzip,
    "links.json": write_json,
}
REFUSALS: dict[str, tuple[Writer, int, int]] = {
    "too-large.csv": (write_csv, 2_000_000, 40_000),
    "too-large.csv.gz": (write_gzip, 2_000_000, 40_000),
    "too-many-people.csv": (write_csv, 400_000, 10 * limits.MAX_PEOPLE),
    "too-many-links.csv": (write_csv, 1_500_000, 40_000),
    "too-many-links.xlsx": (write_workbook, 520_000, 40_000),
    "too-large-a-projection.csv": (write_event_list, 6_000, 6_000),
}


def peak_mebibytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure(path: Path) -> None:
    start = time.perf_counter()
    try:
        network = read_network(path)
        outcome, refused = f"{len(network.names):,} people, {network.link_count:,} links", False
    except InputError as error:
        outcome, refused = str(error).split(". ")[0], True
    print(json.dumps([time.perf_counter() - start, peak_mebibytes(), outcome, refused]))


def run(path: Path, write: Writer, rows: int, people: int, *, refusal: bool) -> bool:
    write(path, rows, people)
    child = subprocess.run(
        [sys.executable, "-m", "benchmarks.reading", "--measure", str(path)], capture_output=True, check=True
    )
    seconds, memory, outcome, refused = json.loads(child.stdout)
    target = SECONDS_TO_REFUSE if refusal else max(rows * SECONDS_A_ROW, 2)
    met = refused == refusal and seconds <= target and memory <= MOST_MEBIBYTES
    verdict = "yes" if met else "NO"
    print(f"| {path.name} | {rows:,} | {seconds:.2f} | {target:g} | {memory:.0f} | {outcome} | {verdict} |", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, nargs="+", default=[50_000, 500_000])
    parser.add_argument("--no-refusals", action="store_true", help="skip the files that are past a limit")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        measure(args.measure)
        return 0
    print("| file | rows | seconds | target | peak MiB | outcome | met |\n" + "| --- " * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        met = [
            run(Path(folder, name), write, rows, min(rows // 10 + 2, limits.MAX_PEOPLE), refusal=False)
            for rows in args.rows
            for name, write in LOADS.items()
        ]
        if not args.no_refusals:
            met += [run(Path(folder, name), *case, refusal=True) for name, case in REFUSALS.items()]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())

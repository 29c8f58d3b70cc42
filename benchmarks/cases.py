"""What the store adds to a large case: saving it, changing it, and opening it on each click.

    python -m benchmarks.cases [--files 200] [--rows 1000000]

The files are those of `benchmarks.records`, which times reading and deriving alone.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from benchmarks.records import SECONDS_TO_CHANGE, SECONDS_TO_LOAD, write_returns
from linkgap.cases import caches, case_records, casefile, store
from linkgap.cases.database import Database
from linkgap.files.options import ReadOptions
from linkgap.model.marks import Mark
from linkgap.records.batch import read_files
from linkgap.records.shaping import Shaping

# Opening the case is only a part of drawing a page.
SECONDS_A_CLICK = 0.1


def measure(folder: Path, database: Database) -> bool:
    """Print a row for each step, and tell whether all met their targets."""
    met = []

    def step(title: str, work: Callable[[], object], target: float | None = None) -> None:
        began, cpu_began = time.perf_counter(), time.process_time()
        work()
        seconds, cpu = time.perf_counter() - began, time.process_time() - cpu_began
        met.append(target is None or seconds <= target)
        verdict = "" if target is None else "yes" if met[-1] else "NO"
        print(f"| {title} | {seconds:.2f} | {cpu:.2f} | {target or ''} | {verdict} |", flush=True)

    def load() -> None:
        files = read_files([folder], ReadOptions()).files
        case_records.create_case_from_files(database, "Large", files, Shaping(region="GB", count_repeats=True))

    def reshape(change: Callable[[Shaping], Shaping]) -> Callable[[], object]:
        return lambda: case_records.change_shaping(database, case.id, change)

    print("| step | seconds | of CPU | target | met |\n" + "| --- " * 5 + "|")
    step("read, derive and save", load, SECONDS_TO_LOAD)
    case = store.require_case(database, store.list_cases(database)[0].id)
    first, second, _ = next(case.network.links())
    step("a click", lambda: store.load_case(database, case.id), SECONDS_A_CLICK)
    step("a group", lambda: store.move_people(database, case.id, {first: "A"}), SECONDS_TO_CHANGE)
    step("a mark", lambda: store.change_marks(database, case.id, add=[Mark(first, second, "keep")]), SECONDS_TO_CHANGE)
    step("a period", reshape(lambda old: replace(old, since=date(2025, 2, 1))), SECONDS_TO_CHANGE)
    step("a column filter", reshape(lambda old: replace(old, where=(("Type", "Voice"),))), SECONDS_TO_CHANGE)
    step("least contacts", reshape(lambda old: replace(old, min_contacts=2)), SECONDS_TO_CHANGE)
    caches.forget()
    step("opening after a restart", lambda: store.load_case(database, case.id))
    step("the records after a restart", lambda: case_records.load_derived(database, case.id))
    step("backup", lambda: database.back_up(database.folder / "backup"))
    print(f"\n{case.network}. The store takes {database.path.stat().st_size / 2**20:.0f} MiB,", end=" ")
    print(f"and the case file {len(casefile.export_case(database, case.id)) / 2**20:.0f} MiB.")
    return all(met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--files", type=int, default=200)
    parser.add_argument("--rows", type=int, default=1_000_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as returns, tempfile.TemporaryDirectory() as home:
        write_returns(Path(returns), arguments.files, arguments.rows)
        database = Database(Path(home))
        database.prepare()
        return int(not measure(Path(returns), database))


if __name__ == "__main__":
    sys.exit(main())

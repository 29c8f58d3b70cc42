"""How long a folder of call returns takes to load and to filter, and how much memory that takes.

    python -m benchmarks.records [--files 200] [--rows 1000000]

Each size is measured in a fresh process. The smaller one has a tenth of the rows, to show how the cost grows.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

from benchmarks.reading import peak_mebibytes
from linkgap.files.options import ReadOptions
from linkgap.model.errors import InputError
from linkgap.records import limits
from linkgap.records.batch import read_files
from linkgap.records.behind import records_behind
from linkgap.records.collection import Records
from linkgap.records.derive import derive
from linkgap.records.focus import date_histogram
from linkgap.records.hints import likely_services
from linkgap.records.near_matches import near_matches
from linkgap.records.packing import to_bytes
from linkgap.records.shaping import Shaping

SECONDS_TO_LOAD = 30
SECONDS_TO_CHANGE = 3
SECONDS_TO_REFUSE = 2
MOST_MEBIBYTES = 1536
# Ten times the rows may cost this many times as much. Sorting makes it a little more than ten.
MOST_GROWTH = 13

ROWS_A_PERSON = 25
# This share of a phone's calls is with another phone, and so is in both returns.
SHARED = 0.1
START = datetime(2025, 1, 1)
YEAR = 365 * 86_400

Call = tuple[int, int, int, str, int]
"""Seconds into the year, two national numbers, the type and the length."""


def write_returns(folder: Path, files: int, rows: int) -> None:
    """A return for each phone, in two layouts, with numbers spelt three ways and spread over many ranges."""
    rng = random.Random(rows)
    numbers = rng.sample(range(7_100_000_000, 7_999_999_999), files + rows // ROWS_A_PERSON)
    phones, others = numbers[:files], numbers[files:]
    calls: dict[int, list[Call]] = {phone: [] for phone in phones}
    contacts = {phone: rng.choices(others, k=2 * len(others) // files + 1) for phone in phones}
    written = 0
    while written < rows:
        phone = rng.choice(phones)
        is_shared = rng.random() < SHARED and written + 1 < rows
        other = rng.choice(phones if is_shared else contacts[phone])
        if other != phone:
            ends = (phone, other) if rng.random() < 0.5 else (other, phone)
            call = rng.randrange(YEAR), *ends, rng.choice(("Voice", "Voice", "SMS")), rng.randrange(600)
            for owner in (phone, other) if is_shared else (phone,):
                calls[owner].append(call)
                written += 1
    for number, phone in enumerate(phones):
        lines = (first_layout if number % 2 else second_layout)(phone, sorted(calls[phone]))
        Path(folder, f"return_{number:03}.csv").write_text("\n".join(lines), encoding="utf-8")


def first_layout(phone: int, calls: list[Call]) -> list[str]:
    top = [f"Call data for 0{phone}", "", "Date Time,Calling Number,Called Number,Duration,Type"]
    return top + [
        f"{START + timedelta(seconds=at):%d/%m/%Y %H:%M:%S},44{caller},0{called},{length},{kind}"
        for at, caller, called, kind, length in calls
    ]


def second_layout(phone: int, calls: list[Call]) -> list[str]:
    return ["Start;Type;A-Party;B-Party;Secs;First Cell;Last Cell"] + [
        f"{START + timedelta(seconds=at):%Y-%m-%dT%H:%M:%S};{kind};+44{caller};+44{called};{length};"
        f"C{at % 900};C{phone % 900}"
        for at, caller, called, kind, length in calls
    ]


def measure(folder: Path) -> None:
    """Print the seconds for each step as JSON. The first is the whole load, from the files to the network."""
    shaping = Shaping(region="GB", count_repeats=True)
    start = time.perf_counter()
    batch = read_files([folder], ReadOptions())
    records = Records(batch.files)
    derived = derive(records, shaping)
    seconds = {"load": time.perf_counter() - start}
    names = derived.network.names
    changes: dict[str, Callable[[], object]] = {
        "period": lambda: derive(records, replace(shaping, since=date(2025, 2, 1), until=date(2025, 11, 30))),
        "column filter": lambda: derive(records, replace(shaping, where=(("Type", "Voice"),))),
        "set aside": lambda: derive(records, shaping.setting_aside(names[:3])),
        "least contacts": lambda: derive(records, replace(shaping, min_contacts=2)),
        "records of a person": lambda: records_behind(derived, names[0]),
        "histogram": lambda: date_histogram(records, shaping),
        "services and near matches": lambda: (likely_services(derived), near_matches(derived)),
        "merge": lambda: derive(records, shaping.merged(names[0], names[1])),
    }
    seconds |= {name: timed(change) for name, change in changes.items()}
    packed = sum(len(to_bytes(file)) for file in records.files)
    outcome = f"{len(records):,} rows, {len(names):,} people, {derived.network.link_count:,} links"
    print(json.dumps([seconds, peak_mebibytes(), f"{outcome}, {packed / 2**20:.0f} MiB stored", len(batch.failures)]))


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(files: int, rows: int) -> tuple[dict[str, float], float, str]:
    with tempfile.TemporaryDirectory() as folder:
        write_returns(Path(folder), files, rows)
        command = [sys.executable, "-m", "benchmarks.records", "--measure", folder]
        seconds, memory, outcome, failures = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert not failures
    return seconds, memory, outcome


def seconds_to_refuse(files: int, rows_a_file: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        for number in range(files):
            Path(folder, f"{number}.csv").write_text("From,To\n" + f"Ann,P{number}\n" * rows_a_file, encoding="utf-8")
        start = time.perf_counter()
        try:
            read_files([folder], ReadOptions())
        except InputError:
            return time.perf_counter() - start
    raise AssertionError("Files past a limit were read.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--files", type=int, default=200)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        measure(args.measure)
        return 0
    small, _, _ = run(max(args.files // 10, 2), args.rows // 10)
    seconds, memory, outcome = run(args.files, args.rows)
    load = seconds.pop("load")
    figures = [
        ("load, seconds", load, SECONDS_TO_LOAD),
        ("peak MiB", memory, MOST_MEBIBYTES),
        ("load, times that of a tenth of the files", load / small["load"], MOST_GROWTH),
        *((f"{name}, seconds", taken, SECONDS_TO_CHANGE) for name, taken in seconds.items()),
        ("refusing too many files, seconds", seconds_to_refuse(limits.MAX_FILES + 1, 1), SECONDS_TO_REFUSE),
        ("refusing too many rows, seconds", seconds_to_refuse(100, limits.MAX_RECORDS // 90), SECONDS_TO_REFUSE),
    ]
    print(f"{args.files} files: {outcome}.\n\n| measure | value | target | met |\n" + "| --- " * 4 + "|")
    for name, value, target in figures:
        print(f"| {name} | {value:.2f} | {target} | {'yes' if value <= target else 'NO'} |")
    return int(any(value > target for _, value, target in figures))


if __name__ == "__main__":
    sys.exit(main())

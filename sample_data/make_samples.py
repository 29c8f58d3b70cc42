"""Write the sample files. The seeds are fixed, so every run writes the same bytes.

Run `python sample_data/make_samples.py [FOLDER]`.
"""

import csv
import random
import sys
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from itertools import combinations
from pathlib import Path

import networkx as nx
import xlsxwriter

CASE_SEED = 1
CALLS_SEED = 5

CREWS = {"Harbour": 13, "Market": 12, "Garage": 11, "Casino": 9}
FIRST_NAMES = """Ada Bram Cleo Dov Edda Finn Greta Hugo Ines Jory Kit Lena Milo Nell Otto Pia Quin Rosa Sven Tess Ugo
Vera Wim Xena Yuri Zara Abel Bea Cato Dina Emil Faye Gus Hana Ivo Juno Kai Lois Max Nico Opal Piet Rue Saul Thea"""
SURNAME_STARTS = ("Fog", "Tin", "Moth", "Quill", "Brine", "Soot", "Wisp", "Cork", "Plum")
SURNAME_ENDS = ("wick", "gale", "hatch", "mere", "spur")
ROLES = ("Courier", "Driver", "Lookout", "Fixer", "Bookkeeper")
EVIDENCE = ("Seen together", "Phone contact", "Shared vehicle", "Money transfer")
ABOUT = (
    "Operation Saltmere is a fictional case. Every name and link in it was generated.",
    "The sheet Links says who is known to be in contact with whom.",
    "The sheet People gives the crew that each person is believed to belong to.",
)

Pair = tuple[str, str]


def plant(teams: Sequence[Sequence[str]], strays: int, bridges: int, rng: random.Random) -> list[Pair]:
    """Link each team around its first member. A stray has one link into its own team and more into the next."""
    cores = [list(team[: len(team) - len(range(i, strays, len(teams)))]) for i, team in enumerate(teams)]
    links: list[Pair] = []
    for i, (team, core) in enumerate(zip(teams, cores, strict=True)):
        links += [(core[0], member) for member in core[1:] if rng.random() < 0.6]
        links += zip(core, [*core[1:], core[0]], strict=True)
        links += [pair for pair in combinations(core[1:], 2) if rng.random() < 0.14]
        for stray in team[len(core) :]:
            links.append((stray, rng.choice(core)))
            links += [(stray, other) for other in rng.sample(cores[(i + 1) % len(cores)], 2)]
    for _ in range(bridges):
        first, second = rng.sample(cores, 2)
        links.append((rng.choice(first[:3]), rng.choice(second[:3])))
    return sorted({(min(pair), max(pair)) for pair in links})


def write_case(path: Path) -> None:
    rng = random.Random(CASE_SEED)
    surnames = [start + end for start in SURNAME_STARTS for end in SURNAME_ENDS]
    rng.shuffle(surnames)
    names = [f"{first} {last}" for first, last in zip(FIRST_NAMES.split(), surnames, strict=True)]
    rng.shuffle(names)
    crews = {crew: [names.pop() for _ in range(size)] for crew, size in CREWS.items()}
    links = [(*pair, rng.choice(EVIDENCE)) for pair in plant(list(crews.values()), strays=5, bridges=6, rng=rng)]
    people = [
        (name, crew, rng.choice(ROLES) if rank else "Boss")
        for crew, members in crews.items()
        for rank, name in enumerate(members)
    ]
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"title": "Operation Saltmere (fictional)", "created": datetime(2026, 1, 1)})
        bold = book.add_format({"bold": True})
        for title, header, rows in (
            ("Links", ("Person A", "Person B", "Evidence"), links),
            ("People", ("Name", "Crew", "Role"), people),
        ):
            sheet = book.add_worksheet(title)
            sheet.set_column(0, 2, 22)
            sheet.freeze_panes(1, 0)
            sheet.write_row(0, 0, header, bold)
            for number, row in enumerate(rows, 1):
                sheet.write_row(number, 0, row)
        book.add_worksheet("About").write_column(0, 0, ABOUT)


def write_calls(folder: Path) -> None:
    rng = random.Random(CALLS_SEED)
    # 07700 900000 to 900999 are set aside for fiction in the United Kingdom.
    numbers = [f"07700900{ending:03}" for ending in rng.sample(range(1000), 24)]
    cells = {"North": numbers[:9], "River": numbers[9:17], "Airport": numbers[17:]}
    cell_of = {number: cell for cell, members in cells.items() for number in members}
    rows = []
    for pair in plant(list(cells.values()), strays=3, bridges=3, rng=rng):
        days = rng.randint(1, 3) if cell_of[pair[0]] == cell_of[pair[1]] else 2
        for day in rng.sample(range(28), days):
            rows.append((date(2026, 3, 1) + timedelta(day), *rng.sample(pair, 2), rng.choice((1, 1, 2))))
    write_csv(folder / "calls.csv", ("Date", "Caller", "Receiver", "Calls"), sorted(rows))
    write_csv(folder / "calls_groups.csv", ("Number", "Group"), sorted(cell_of.items()))


def write_classics(folder: Path) -> None:
    karate = nx.relabel_nodes(nx.karate_club_graph(), lambda member: member + 1)
    write_csv(folder / "karate.csv", ("source", "target"), karate.edges)
    write_csv(folder / "karate_groups.csv", ("name", "group"), karate.nodes(data="club"))
    write_csv(folder / "lesmis.csv", ("source", "target", "weight"), nx.les_miserables_graph().edges(data="weight"))


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_samples(folder: Path) -> None:
    write_case(folder / "saltmere.xlsx")
    write_calls(folder)
    write_classics(folder)


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)

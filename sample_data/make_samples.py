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
from typing import NamedTuple

import networkx as nx
import xlsxwriter

CASE_SEED = 1
CALLS_SEED = 5
RETURNS_SEED = 1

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

# Operation Tidewrack. The first four of each crew had their phones' records returned; the rest are only called.
RETURNS_CREWS = {
    "Quay": ("Marta Quillhatch", "Osk Brinewick", "Lio Tingale", "Petra Sootspur", "Ren Corkmere", "Ida Wispwick"),
    "Depot": ("Tomas Foghatch", "Bela Mothwick", "Nuno Plumgale", "Edie Tinspur", "Jon Brinemere", "Una Corkgale"),
    "Arcade": ("Sasha Wispmere", "Colm Sootwick", "Yara Fogspur", "Davit Plumhatch", "Eli Mothgale", "Noor Tinmere"),
}
RETURNS_A_CREW = 4
MISSPELT = ("Marta Quillhatch", "Marta Quilhatch")
# 08081 570000 to 570999 are set aside for fiction in the United Kingdom: here a voicemail and a taxi firm.
SERVICES = ("08081570121", "08081570400")
FIRST_DAY = datetime(2026, 1, 5)
DAYS = 84
PLACES = ("Ferry car park", "Station cafe", "Lock-up", "Pier")

Pair = tuple[str, str]


class Call(NamedTuple):
    """One call or text, with both numbers in their national spelling."""

    moment: datetime
    caller: str
    called: str
    kind: str
    seconds: int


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


def write_returns(folder: Path) -> None:
    """Operation Tidewrack: a return for each of twelve phones, a log of sightings, subscribers and crews."""
    rng = random.Random(RETURNS_SEED)
    spare = [f"07700900{ending:03}" for ending in rng.sample(range(1000), 1000)]
    number_of = {name: spare.pop() for crew in RETURNS_CREWS.values() for name in crew}
    crews = [[number_of[name] for name in crew] for crew in RETURNS_CREWS.values()]
    phones = [phone for crew in crews for phone in crew[:RETURNS_A_CREW]]
    calls = sorted(make_call(pair, rng) for pair, times in plan_calls(crews, spare, rng).items() for _ in range(times))

    (folder / "returns").mkdir(parents=True, exist_ok=True)
    for position, phone in enumerate(phones):
        write = write_second_carrier if position % 2 else write_first_carrier
        own = [call for call in calls if phone in (call.caller, call.called)]
        write(folder / "returns" / f"return_{position + 1:02}.csv", phone, own)
    write_sightings(folder / "returns" / "sightings.csv", rng)
    subscribers = [(f"{number[:5]} {number[5:]}", name) for name, number in number_of.items()]
    write_csv(folder / "subscribers.csv", ("Number", "Subscriber"), subscribers)
    belief = [(name, crew) for crew, names in RETURNS_CREWS.items() for name in names[:RETURNS_A_CREW]]
    write_csv(folder / "crews.csv", ("Name", "Crew"), belief)


def plan_calls(crews: Sequence[Sequence[str]], spare: list[str], rng: random.Random) -> dict[Pair, int]:
    """How often each pair is in touch. Numbers of outsiders are taken from `spare`."""
    returned = [crew[:RETURNS_A_CREW] for crew in crews]
    times: dict[Pair, int] = {}
    for position, (crew, phones) in enumerate(zip(crews, returned, strict=True)):
        # The last phone of every crew but the first talks more to the crew before it than to its own.
        core = phones[:-1] if position else phones
        times |= {pair: rng.randint(4, 12) for pair in combinations(core, 2)}
        for associate in (*crew[RETURNS_A_CREW:], spare.pop(), spare.pop()):
            times |= {(phone, associate): rng.randint(2, 6) for phone in rng.sample(core, rng.randint(2, 3))}
        if position:
            contacts = (core[0], *rng.sample(returned[position - 1][:-1], 3))
            times |= {(phones[-1], contact): rng.randint(3, 6) for contact in contacts}
        times[phones[0], returned[position - 1][1]] = 2
        for phone in phones:
            times |= {(phone, service): rng.randint(2, 5) for service in SERVICES}
            times |= {(phone, spare.pop()): rng.choice((1, 1, 2)) for _ in range(rng.randint(14, 22))}
    return times


def make_call(pair: Pair, rng: random.Random) -> Call:
    moment = FIRST_DAY + timedelta(days=rng.randrange(DAYS), hours=rng.randint(7, 22), seconds=rng.randrange(3600))
    if pair[1] in SERVICES:
        return Call(moment, *pair, "Voice", rng.randint(10, 90))
    caller, called = rng.sample(pair, 2)
    if rng.random() < 0.3:
        return Call(moment, caller, called, "SMS", 0)
    return Call(moment, caller, called, "Voice", rng.randint(10, 600))


def write_first_carrier(path: Path, phone: str, calls: Iterable[Call]) -> None:
    """A title above the table, dates with the day first, and callers as 44… but the called as 0…."""
    header = ("Date and time", "Calling number", "Called number", "Type", "Duration")
    rows = [
        (f"{call.moment:%d/%m/%Y %H:%M:%S}", "44" + call.caller[1:], call.called, call.kind, call.seconds)
        for call in calls
    ]
    write_csv(path, [f"Fictional call data for {phone}"], [(), header, *rows])


def write_second_carrier(path: Path, phone: str, calls: Iterable[Call]) -> None:
    """ISO dates, and every number as +44…."""
    rows = [
        (call.kind, "+44" + call.caller[1:], "+44" + call.called[1:], call.moment.isoformat(), call.seconds)
        for call in calls
    ]
    write_csv(path, ("Type", "From", "To", "Start", "Seconds"), rows)


def write_sightings(path: Path, rng: random.Random) -> None:
    """People seen together, by name. One name is misspelt in two rows."""
    right, wrong = MISSPELT
    pairs = [(crew[0], other) for crew in RETURNS_CREWS.values() for other in crew[1:RETURNS_A_CREW]]
    pairs += [(crew[1], crew[2]) for crew in RETURNS_CREWS.values()]
    pairs += [(wrong, other) for first, other in pairs[:2] if first == right]
    rows = [
        (FIRST_DAY.date() + timedelta(rng.randrange(DAYS)), *pair, "Sighting", rng.choice(PLACES)) for pair in pairs
    ]
    write_csv(path, ("Date", "Person A", "Person B", "Type", "Place"), sorted(rows))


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
    write_returns(folder / "tidewrack")
    write_classics(folder)


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)

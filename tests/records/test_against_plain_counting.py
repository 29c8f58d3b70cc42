"""Deriving a network, against the same rules written out one record at a time."""

import random
from collections import Counter
from datetime import date, datetime, timedelta

import networkx as nx
import pytest

from linkgap.files.networks import load_network
from linkgap.files.options import ReadOptions
from linkgap.records.collection import Records
from linkgap.records.derive import derive
from linkgap.records.file import RecordFile
from linkgap.records.shaping import Shaping
from tests.records.writing import file_of, records_of, upload

NUMBERS = [f"7700900{ending:03}" for ending in range(12)]
SPELLINGS = ["+44{}", "0{}", "44{}", "+44 (0){}"]
LAYOUTS = [
    ("Date Time,Calling Number,Called Number,Type", "{moment:%d/%m/%Y %H:%M:%S},{a},{b},{kind}"),
    ("Type;A-Party;B-Party;Start", "{kind};{a};{b};{moment:%Y-%m-%dT%H:%M:%S}"),
    ("From,To,Date,Time,type", "{b},{a},{moment:%d %b %Y},{moment:%I:%M:%S %p},{kind}"),
]


def random_files(rng):
    """Few moments and few people, so that events often come again within a file and across files."""
    moments = [datetime(2025, 3, 13, 23, 59, 58) + timedelta(days=day, seconds=day) for day in range(6)]
    events = [(*rng.sample(NUMBERS, 2), rng.choice(moments), rng.choice(["Voice", "SMS"])) for _ in range(40)]
    return [rng.choices(events, k=rng.randint(12, 25)) for _ in range(rng.randint(2, 4))]


def written(events, rng):
    header, row = rng.choice(LAYOUTS)
    rows = [
        row.format(a=rng.choice(SPELLINGS).format(a), b=rng.choice(SPELLINGS).format(b), moment=moment, kind=kind)
        for a, b, moment, kind in events
    ]
    return "\n".join([header, *rows])


def counted_plainly(files, shaping, grouped):
    events = Counter()
    for rows in files:
        events |= Counter(
            (frozenset(("+44" + a, "+44" + b)), moment)
            for a, b, moment, kind in rows
            if (shaping.since or date.min) <= moment.date() <= (shaping.until or date.max)
            and (not shaping.where or kind == "Voice")
        )
    weights = Counter(pair for pair, _ in events.elements())
    graph = nx.Graph(tuple(pair) for pair in weights)
    graph.remove_nodes_from(shaping.without)
    while few := [name for name in graph if graph.degree(name) < shaping.min_contacts and name not in grouped]:
        graph.remove_nodes_from(few)
    people = {name for name in graph if graph.degree(name)} | (set(grouped) - set(shaping.without))
    return people, {frozenset(pair): weights[frozenset(pair)] for pair in graph.edges}


@pytest.mark.parametrize("seed", range(25))
def test_many_files_give_what_plain_counting_gives(seed):
    rng = random.Random(seed)
    files = random_files(rng)
    records = records_of(*(written(events, rng) for events in files))
    everyone = ["+44" + number for number in NUMBERS]
    for _ in range(6):
        shaping = Shaping(
            region="GB",
            count_repeats=True,
            since=rng.choice([None, date(2025, 3, 14)]),
            until=rng.choice([None, date(2025, 3, 17)]),
            where=rng.choice([(), (("TYPE", "voice"),)]),
            without=tuple(rng.sample(everyone, rng.randint(0, 2))),
            min_contacts=rng.randint(0, 3),
        )
        grouped = rng.sample(everyone, rng.randint(0, 3))
        found = derive(records, shaping, ["0" + name[3:] for name in grouped])
        people, weights = counted_plainly(files, shaping, grouped)
        assert {frozenset(link[:2]): link[2] for link in found.network.links()} == weights
        assert set(found.network.names) == people
        assert bool(found.why_empty) == (not weights)
        fates = dict(vars(found.counts))
        assert fates.pop("records") == sum(fates.values()) == sum(map(len, files))
        assert derive(Records(reversed(records.files)), shaping, grouped).network == found.network


RULES = [
    {},
    {"count_repeats": True},
    {"unweighted": True},
    {"both_directions": "once"},
    {"both_directions": "add"},
    {"both_directions": "once", "count_repeats": True},
    {"largest_component": True},
]


@pytest.mark.parametrize("seed", range(12))
def test_one_file_gives_the_same_network_through_its_records(seed):
    rng = random.Random(seed)
    names = ["Ann", "ann", "Bob", "Cy", "Di", "Ed", "Fay", "Gus"]
    rows = [(*rng.choices(names, k=2), rng.choice(["1", "2.5", "0", "0.125", "7"])) for _ in range(14)]
    rows += [(b, a, weight) for a, b, weight in rows] if seed % 3 == 0 else []
    width = 2 if seed % 4 == 1 else 3
    text = "\n".join(",".join(row[:width]) for row in [("source", "target", "weight"), *rows, ("Hal", "", "")])
    records = Records([file_of(text, repeated_weights="add")])
    for rules in RULES:
        plain = load_network(upload(text), ReadOptions(repeated_weights="add", **rules)).network
        assert derive(records, Shaping(**rules)).network == plain, rules
        assert derive(Records([RecordFile.of_network(plain, "old")]), Shaping()).network == plain


@pytest.mark.parametrize(
    "text",
    [
        ",Ann,Bob,Cy\nAnn,0,2,1\nBob,2,0,0\nCy,1,0,0\n",
        "Person,Event\nAnn,E1\nBob,E1\nBob,E2\nCy,E2\nAnn,E2\n",
        "Name,Contacts\nAnn,Bob; Cy\nBob,Ann; Di\nCy,Di; Ann\n",
        '*Vertices 3\n1 "ann"\n2 "Ann"\n3 "Bob"\n*Edges\n1 2 3\n2 3 1\n',
    ],
)
def test_every_shape_goes_through_records(text):
    assert derive(Records([file_of(text)]), Shaping()).network == load_network(upload(text), ReadOptions()).network

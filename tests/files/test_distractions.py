"""Seeded property: a known list with distracting columns gives the same network or a question."""

import csv
import io
import random
from collections import Counter
from itertools import combinations

import pytest

from linkgap.files.options import ChoiceNeeded
from tests.files.writing import read

GIVEN = ["Ada", "Bram", "Cleo", "Dov", "Esme", "Finn", "Gita", "Hugo", "Ines", "Jory", "Kit", "Lena", "Milo", "Nia"]
# With seed 124, only a rival pair that is more like people keeps the first two columns from being taken.
SEEDS = [*range(100), 124]
TOWNS = ["Leeds", "Hull", "York", "Derby", "Ely", "Bath"]
PEOPLE = {
    "phones": lambda i: f"07700900{100 + 7 * i}",
    "addresses": lambda i: f"{GIVEN[i].lower()}@example.org",
    "full names": lambda i: f"{GIVEN[i]} {GIVEN[-i]}son",
    "given names": lambda i: GIVEN[i],
    "codes": lambda i: f"P{i + 1:03}",
    "numbers": lambda i: str(101 + 13 * i),
}
KNOWN_HEADINGS = [
    ("Source", "Target"),
    ("Caller", "Called"),
    ("From", "To"),
    ("Payer", "Payee"),
    ("A Party", "B Party"),
    ("Person 1", "Person 2"),
    ("Account", "Counterparty"),
    ("Name", "Associate"),
    ("Absender", "Empfänger"),
    ("Número llamante", "Número llamado"),
    ("Отправитель", "Получатель"),
    ("start_node_id", "end_node_id"),
]
UNKNOWN_HEADINGS = [("Mpigaji", "Mpokeaji"), ("Kes", "Kellega"), ("Handler", "Runner")]

# Each gives one column, or two that could pass for the ends of a link.
DISTRACTIONS = [
    ([("Date",), ("Tarehe",)], lambda rng, row: f"2026-03-{rng.randint(1, 28):02} 10:{row % 60:02}"),
    ([("Duration",), ("Dur",), ("Secs",)], lambda rng, row: str(rng.randint(1, 400))),
    ([("Type",), ("Aina",)], lambda rng, row: rng.choice(["Voice", "SMS"])),
    ([("Record ID",), ("Kumbukumbu",)], lambda rng, row: f"R-{5000 + 3 * row}"),
    ([("Note",), ("Maelezo",)], lambda rng, row: rng.choice(["seen at the docks", "", "by phone"])),
    ([("Answered", "Roaming")], lambda rng, row: rng.choice(["yes", "no"])),
    ([("Valid from", "Valid to"), ("Start", "End")], lambda rng, row: str(rng.randint(2010, 2016))),
    ([("Opening balance", "Closing balance")], lambda rng, row: f"{rng.uniform(0, 900):.2f}"),
    ([("Payer Reference", "Payee Reference"), ("From ref", "To ref")], lambda rng, row: f"X{rng.getrandbits(30)}"),
    ([("Origin", "Destination"), ("From town", "To town"), ("Mji", "Mwisho")], lambda rng, row: rng.choice(TOWNS)),
    (
        [("Originating Switch", "Terminating Switch"), ("Gateway A", "Gateway B"), ("Mnara", "Mnara mwingine")],
        lambda rng, row: f"SW{rng.randint(0, 20)}",
    ),
    ([("First Cell", "Last Cell"), ("LAC A", "LAC B")], lambda rng, row: str(rng.randint(4000, 4020))),
    ([("Calling IMEI", "Called IMEI")], lambda rng, row: str(350000000000000 + rng.randint(0, 30))),
]


def distracted(seed, headings):
    """A list's text, and the pairs that it links."""
    rng = random.Random(seed)
    name = PEOPLE[rng.choice(sorted(PEOPLE))]
    size = rng.randint(6, len(GIVEN))
    pairs = rng.sample(list(combinations(range(size), 2)), rng.randint(7, 15))
    # A log has repeats, and the calls of a few phones may never have one of them at the other end.
    if rng.random() < 0.25 and headings is KNOWN_HEADINGS:
        pairs = [(rng.randrange(2), rng.randrange(2, size)) for _ in pairs]
    rows = [(name(a), name(b)) for a, b in pairs * rng.choice([1, 3])]
    first, second = rng.choice(headings)
    blocks = [[[first, *(a for a, _ in rows)], [second, *(b for _, b in rows)]]]
    for titles, cell in rng.sample(DISTRACTIONS, rng.randint(1, 4)):
        blocks.append([[title, *(cell(rng, row) for row in range(len(rows)))] for title in rng.choice(titles)])
    rng.shuffle(blocks)
    buffer = io.StringIO()
    columns = [column for block in blocks for column in block]
    csv.writer(buffer, delimiter=rng.choice(",;\t")).writerows(zip(*columns, strict=True))
    return buffer.getvalue(), {frozenset(row) for row in rows}


def linked(network):
    assert not network.weighted
    return {frozenset(link[:2]) for link in network.links()}


@pytest.mark.parametrize(
    ("headings", "most_questions"), [(KNOWN_HEADINGS, 0.1), (UNKNOWN_HEADINGS, 0.7)], ids=["known", "unknown"]
)
def test_the_same_network_or_a_question_with_the_right_answer(headings, most_questions):
    outcomes = Counter()
    for seed in SEEDS:
        text, pairs = distracted(seed, headings)
        try:
            assert linked(read(text)) == pairs, f"seed {seed}"
            outcomes["read"] += 1
        except ChoiceNeeded as need:
            assert pairs in [linked(read(text, **need.options_for(answer))) for answer in need.answers], f"seed {seed}"
            outcomes["asked"] += 1
    assert outcomes["asked"] <= most_questions * len(SEEDS)

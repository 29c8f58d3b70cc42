"""What is kept of a file and of the choices on it, and the way back from a link to its rows."""

import base64
import hashlib
import json
import random
import zlib
from datetime import date
from pathlib import Path

import pytest

from linkgap.model.errors import InputError
from linkgap.model.shaping import ShapingFacts
from linkgap.records import limits
from linkgap.records.behind import records_behind
from linkgap.records.collection import Records
from linkgap.records.derive import derive
from linkgap.records.focus import column_values, filter_columns
from linkgap.records.packing import MAGIC, from_bytes, to_bytes
from linkgap.records.shaping import Shaping
from tests.records.writing import derived, file_of

RETURN = (
    "Calls of Ann\n\nDate,From,To,Type,Amount\n2025-03-02 10:00:01,Ann,Bob,Voice,2.5\n\n"
    "2025-03-01 09:00:02,Bob,Ann,SMS,1\n2025-03-05 08:00:03,Ann,Čy,voice,4\n"
)
OTHER = "From,To,Start\nBob,Ann,2025-03-02T10:00:01\nBob,Di,2025-03-09T10:00:01\n"
EVERYTHING = Shaping(
    region="GB",
    aliases=(("Di", "Diana"),),
    merges=(("Čy", "Cyril"),),
    rejected=(("Ann", "Bob"),),
    since=date(2025, 3, 1),
    until=date(2025, 3, 31),
    date_column="Date",
    date_order="dmy",
    where=(("Type", "Voice"), ("Type", "SMS")),
    without=("Eve", "Fay"),
    min_contacts=1,
    count_repeats=True,
    both_directions="add",
    unweighted=True,
    keep_spellings=True,
    largest_component=True,
)


def test_the_records_behind_a_link_name_their_file_and_row():
    found = derived(RETURN, OTHER)
    behind = records_behind(found, "bob", "Ann")
    assert (behind.total, behind.counted, behind.first, behind.last) == (3, 2, date(2025, 3, 1), date(2025, 3, 2))
    assert [(r.file, r.row, r.weight, r.counted) for r in behind.records] == [
        ("file_1.csv", 6, 1, True),
        ("file_1.csv", 4, 2.5, True),
        ("file_2.csv", 2, None, False),
    ]
    assert behind.records[0].sha256 == hashlib.sha256(RETURN.encode()).hexdigest()
    assert list(behind.records[0].cells.values()) == RETURN.splitlines()[5].split(",")
    assert len(records_behind(found, "Bob", most=2).records) == 2
    assert records_behind(found, "Nobody").total == records_behind(found, "Ann", "Di").total == 0


def test_a_person_has_the_records_of_their_links_unless_they_are_set_aside():
    found = derived(RETURN, OTHER, without=("Bob",))
    assert (records_behind(found, "Ann").total, records_behind(found, "Bob").total) == (1, 4)


def test_columns_and_their_values():
    records = derived(RETURN, OTHER).records
    assert set(filter_columns(records)[:2]) == {"From", "To"}
    assert column_values(records, "type") == [("Voice", 2), ("SMS", 1)]


def test_records_come_back_from_their_bytes():
    file = file_of(RETURN)
    again = from_bytes(to_bytes(file))
    assert to_bytes(again) == to_bytes(file)
    assert [again.cells(at) for at in range(3)] == [file.cells(at) for at in range(3)]
    assert derive(Records([again, file]), Shaping()).network == derived(RETURN).network


def test_the_first_stored_form_stays_readable():
    stored = base64.b64decode((Path(__file__).parent / "records_1.base64").read_text())
    found = derive(Records([from_bytes(stored)]), Shaping(until=date(2025, 3, 4)))
    assert list(found.network.links()) == [("Ann", "Bob", 3.5)]
    assert [(r.file, r.row, r.cells["Type"]) for r in records_behind(found, "Ann").records] == [
        ("calls.csv", 6, "SMS"),
        ("calls.csv", 4, "Voice"),
    ]


def repacked(file, **changes):
    content = zlib.decompress(to_bytes(file)[len(MAGIC) :])
    end = 4 + int.from_bytes(content[:4], "little")
    header = json.dumps(json.loads(content[4:end]) | changes).encode()
    return MAGIC + zlib.compress(len(header).to_bytes(4, "little") + header + content[end:])


@pytest.mark.parametrize(
    "changes",
    [
        {"people": ["Ann"]},
        {"people": ["Ann", "Ann", "Bob"]},
        {"people": [1, 2, 3]},
        {"records": 10**12},
        {"records": -1},
        {"weights": ["NaN", "1", "2"]},
        {"weights": ["-1", "1", "2"]},
        {"columns": [[]] * 5},
        {"headings": []},
        {"people_columns": [9]},
        {"sha256": "../x"},
        {"labels": {"Ann": None}},
    ],
)
def test_records_that_contradict_themselves_are_refused(changes):
    with pytest.raises(InputError, match="damaged"):
        from_bytes(repacked(file_of(RETURN), **changes))


def test_damaged_bytes_are_refused(monkeypatch):
    data, rng = to_bytes(file_of(RETURN)), random.Random(0)
    for at in rng.sample(range(len(MAGIC) + 2, len(data)), 30):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 255]) + data[at + 1 :]):
            with pytest.raises(InputError, match="damaged"):
                from_bytes(damaged)
    with pytest.raises(InputError, match="later version"):
        from_bytes(data.replace(b" 1\n", b" 2\n", 1))
    monkeypatch.setattr(limits, "MAX_PACKED_BYTES", 100)
    with pytest.raises(InputError, match="damaged"):
        from_bytes(data)


def test_every_step_is_listed_and_can_be_undone():
    assert Shaping.from_dict(json.loads(json.dumps(EVERYTHING.to_dict()))) == EVERYTHING
    shaping = EVERYTHING
    for step in EVERYTHING.steps():
        assert EVERYTHING.undo(step).steps() == [other for other in EVERYTHING.steps() if other != step]
        shaping = shaping.undo(step)
    assert shaping == Shaping()


@pytest.mark.parametrize("data", [{"where": [["Type"]]}, {"since": 5}, {"min_contacts": "2"}, {"colour": "red"}, []])
def test_a_malformed_shaping_is_refused(data):
    with pytest.raises(InputError):
        Shaping.from_dict(data)


def test_the_coded_facts_hold_no_name_and_no_value():
    facts = derive(derived(RETURN, OTHER).records, EVERYTHING).network.shaping
    assert ShapingFacts.from_dict(json.loads(json.dumps(facts.to_dict()))) == facts
    named, coded = (json.dumps([form.to_dict(), form.sentences()]) for form in (facts, facts.coded()))
    for text in ("Diana", "Cyril", "Eve", "Voice", "Type"):
        assert text in named
        assert text not in coded
    assert len(facts.coded().sentences()) == len(facts.sentences())
    assert "2 people were set aside by name." in facts.coded().sentences()


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (
            "Person,Meeting,Date,Role\nAnn,M1,2025-03-01,host\nBob,M1,2025-03-01,guest\nCy,M1,2025-03-01,guest\n"
            "Bob,M2,2025-04-01,host\nann,M2,2025-04-01,guest\n",
            [3, 6],
        ),
        ("Meeting,Date,Attendees\nM1,2025-03-01,Ann; Bob; Cy\nM2,2025-04-01,Bob; Ann\n", [2, 3]),
    ],
)
def test_shared_events_keep_their_rows_and_dates(text, rows):
    found = derived(text)
    assert list(found.network.links()) == [("Ann", "Bob", 2), ("Ann", "Cy", 1), ("Bob", "Cy", 1)]
    behind = records_behind(found, "Ann", "Bob").records
    assert [(record.row, record.cells["Meeting"]) for record in behind] == list(zip(rows, ["M1", "M2"], strict=True))
    assert not any(record.cells.get("Role") for record in behind)
    assert list(derived(text, since="2025-04-01").network.links()) == [("Ann", "Bob", 1)]

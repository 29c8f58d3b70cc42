import json
import pickle
import random

import pytest

from linkgap.cases import case_records, jobs, shares, store
from linkgap.cases.casefile import export_case, import_case
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.settings import Settings
from tests.cases.examples import MARCH, finished_run, problem


@pytest.fixture
def exported(database, case):
    store.change_marks(database, case.id, add=[Mark("Ann", "7", "ruled-out")])
    store.save_question(database, case.id, "sparsify", Settings(seed=4))
    finished_run(database, case.id)
    return export_case(database, case.id)


def test_an_imported_case_is_a_new_case_with_the_same_contents(database, case, exported):
    copy = import_case(database, exported)
    assert copy.id != case.id
    assert json.loads(export_case(database, copy.id)) == {**json.loads(exported), "name": "Operation Nightjar (2)"}
    assert [run.number for run in jobs.list_runs(database, copy.id)] == [1]


def test_share_links_and_unfinished_runs_stay_behind(database, case):
    token = shares.create_share(database, finished_run(database, case.id), anonymous=False)
    jobs.queue_run(database, case.id, problem())
    exported = export_case(database, case.id)
    assert token.encode() not in exported
    assert len(json.loads(exported)["runs"]) == 1


def changed(**changes):
    return lambda data: json.dumps({**json.loads(data), **changes}).encode()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (changed(format_version=3), "newer linkgap"),
        (changed(format="linkgap-result"), "not a linkgap case file"),
        (changed(groups={"Stranger": "north"}), "damaged"),
        (changed(runs=[{}]), "damaged"),
        (lambda data: data[:-200], "damaged"),
        (lambda data: b'{"a":' * 100_000, "damaged"),
        (lambda data: b"", "not a linkgap case file"),
        (lambda data: pickle.dumps(json.loads(data)), "not a linkgap case file"),
    ],
)
def test_a_bad_file_is_one_message_and_changes_nothing(database, exported, spoil, message):
    before = database.path.read_bytes()
    with pytest.raises(InputError, match=message):
        import_case(database, spoil(exported))
    assert database.path.read_bytes() == before


def places(document):
    for key in document if isinstance(document, dict) else range(len(document)):
        yield document, key
        if isinstance(document[key], dict | list):
            yield from places(document[key])


def test_a_network_is_in_the_file_once_however_many_runs_use_it(database, case):
    for _ in range(3):
        finished_run(database, case.id)
    assert export_case(database, case.id).count(b'"nodes"') == 1


@pytest.mark.parametrize("with_records", [False, True])
def test_any_changed_value_is_refused_or_gives_a_case_that_opens(database, case, exported, with_records):
    if with_records:
        case_records.add_files(database, case.id, [MARCH])
        case_records.change_shaping(database, case.id, lambda old: old.merged("Annie", "Ann"))
        exported = export_case(database, case.id)
    dice, refused = random.Random(0), 0
    for _ in range(150):
        document = json.loads(exported)
        holder, key = dice.choice(list(places(document)))
        holder[key] = dice.choice([None, -1, "", "\ud800", [], {}, [[]], 1e999, True])
        try:
            case = import_case(database, json.dumps(document).encode())
        except InputError:
            refused += 1
        else:
            assert json.loads(export_case(database, case.id))["name"] == case.name
    assert len(store.list_cases(database)) == 1 + 150 - refused

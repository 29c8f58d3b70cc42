"""A case made from files of records: what follows a merge or a filter, and what is stored."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from linkgap.cases import caches, case_records, jobs, loading, shares, store
from linkgap.cases.casefile import export_case, import_case
from linkgap.files.options import ChoiceNeeded
from linkgap.model.documents import result_to_dict
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.settings import Candidate, Settings
from linkgap.records.behind import records_behind
from linkgap.records.shaping import Shaping
from tests.cases.examples import FEBRUARY, GROUPS, MARCH, NETWORK, calls, result_for

BELIEF = {"Ann": "north", "Bo": "north", "Annie": "south", "Dee": "south"}


@pytest.fixture
def calls_case(database):
    return case_records.create_case_from_files(database, "Calls", [FEBRUARY, MARCH], groups=BELIEF)


@pytest.fixture
def shape(database, calls_case):
    """Sets the case's shaping, and returns the case as a restarted server would load it."""

    def shape(**choices):
        case_records.change_shaping(database, calls_case.id, lambda _: Shaping(**choices))
        caches.forget()
        return store.load_case(database, calls_case.id)

    return shape


def test_files_are_added_once_and_removed_for_good(database):
    case = case_records.create_case_from_files(database, "Calls", [FEBRUARY])
    again = replace(FEBRUARY, name="copy.csv")
    assert case_records.add_files(database, case.id, [again, MARCH]) == [again]
    case = store.load_case(database, case.id)
    assert [(file.name, file.rows) for file in case.files] == [("february.csv", 3), ("march.csv", 3)]
    assert case.network.link_count == 6

    case_records.remove_file(database, case.id, case.files[1].id)
    assert store.load_case(database, case.id).network.names == ("Ann", "Bo", "Cy")
    assert b"Annie" not in database.path.read_bytes()
    with pytest.raises(InputError, match="at least one file"):
        case_records.remove_file(database, case.id, case.files[0].id)


def test_a_click_neither_unpacks_the_records_nor_derives_the_network(database, calls_case, monkeypatch):
    caches.forget()
    monkeypatch.setattr(loading, "derive", None)
    monkeypatch.setattr(loading, "records_of", None)
    store.save_question(database, calls_case.id, "sparsify", Settings(seed=1))
    assert store.load_case(database, calls_case.id).network == calls_case.network


def test_the_records_behind_a_link_come_back_after_a_restart(database, shape):
    derived = case_records.load_derived(database, shape().id)
    (record,) = records_behind(derived, "Annie", "Dee").records
    assert (record.file, record.row, record.cells["Mast"]) == ("march.csv", 2, "Quayside")


def test_groups_follow_a_merge_and_a_clash_is_shown_until_it_is_undone_or_settled(database, calls_case, shape):
    merged = shape(merges=[("Annie", "Ann")])
    assert (merged.groups, merged.clashes[0].people) == ({"Bo": "north", "Dee": "south"}, ("Ann",))
    store.save_groups(database, merged.id, merged.groups)  # As solving again does.
    assert shape().groups == BELIEF

    shape(merges=[("Annie", "Ann")])
    store.move_people(database, merged.id, {"Ann": "south"})
    settled = store.load_case(database, merged.id)
    assert (settled.groups["Ann"], settled.clashes) == ("south", ())


def test_marks_and_candidates_follow_a_merge_and_wait_out_a_filter(database, calls_case, shape):
    mark, candidate = Mark("Annie", "Dee", "doubt"), Candidate("Annie", "Bo", 2)
    store.change_marks(database, calls_case.id, add=[mark])
    store.save_question(database, calls_case.id, "add", Settings(candidates=(candidate,)))

    asked = shape(merges=[("Annie", "Ann")]).problem()
    assert (asked.marks, asked.candidates) == ((Mark("Ann", "Dee", "doubt"),), (Candidate("Ann", "Bo", 2),))

    filtered = shape(without=["Annie"])
    assert (filtered.problem().marks, filtered.waiting_marks, filtered.settings.candidates) == ((), (mark,), ())
    store.save_question(database, filtered.id, "add", replace(filtered.settings, seed=5))

    undone = shape()
    assert (undone.marks, undone.settings.candidates, undone.groups) == ((mark,), (candidate,), BELIEF)


def test_a_mark_is_taken_off_under_its_merged_name(database, calls_case, shape):
    store.change_marks(database, calls_case.id, add=[Mark("Annie", "Dee", "doubt")])
    store.change_marks(database, calls_case.id, remove=shape(merges=[("Annie", "Ann")]).marks)
    assert shape().marks == ()


def test_someone_with_few_contacts_stays_exactly_while_they_have_a_group(database, shape):
    case = shape(min_contacts=2)
    assert "Taxi" not in case.network.names
    store.move_people(database, case.id, {"Taxi": "north"})
    assert "Taxi" in store.load_case(database, case.id).network.names
    store.move_people(database, case.id, {"Taxi": ""})
    assert store.load_case(database, case.id).network_key == case.network_key


def test_a_change_that_leaves_nothing_or_needs_an_answer_is_not_saved(database, calls_case, shape):
    with pytest.raises(InputError, match="No record"):
        shape(since="2031-01-01")
    assert store.load_case(database, calls_case.id) == calls_case

    case = case_records.create_case_from_files(database, "Which", [calls("a.csv", "01/02/2025,Ann,Bo,Hill")])
    with pytest.raises(ChoiceNeeded):
        case_records.change_shaping(database, case.id, lambda old: replace(old, since="2025-01-15"))
    assert store.load_case(database, case.id) == case


def test_shaping_from_several_tabs_at_once_is_all_kept(database, calls_case):
    def set_aside(name):
        case_records.change_shaping(database, calls_case.id, lambda old: old.setting_aside([name]))

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(set_aside, ["Taxi", "Dee", "Annie"]))
    assert store.load_case(database, calls_case.id).network.names == ("Ann", "Bo", "Cy")


def test_a_network_that_was_given_whole_can_be_shaped_and_extended(database, case):
    assert case_records.load_derived(database, case.id).network == NETWORK
    case_records.change_shaping(database, case.id, lambda old: old.setting_aside(["7"]))
    assert "7" not in store.load_case(database, case.id).groups
    case_records.change_shaping(database, case.id, lambda _: Shaping())
    restored = store.load_case(database, case.id)
    assert (restored.network, restored.groups) == (NETWORK, GROUPS)

    case_records.add_files(database, case.id, [FEBRUARY])
    assert set(store.load_case(database, case.id).network.names) == {*NETWORK.names, "Cy"}


def test_a_run_keeps_its_network_and_what_shaped_it_but_no_record(database, shape):
    asked = shape(without=["Taxi"]).problem()
    case = store.list_cases(database)[0]
    run_id = jobs.queue_run(database, case.id, asked)
    jobs.save_output(database, run_id, result_for(asked), final=True)
    shape(without=["Cy"])

    shown = shares.open_share(database, shares.create_share(database, run_id, anonymous=False)).result
    assert (shown.problem.network, shown.problem.network.shaping.set_aside) == (asked.network, ("Taxi",))
    assert "Quayside" not in json.dumps(result_to_dict(shown))


def test_a_case_file_carries_the_records_and_all_that_can_be_undone(database, calls_case, shape):
    store.change_marks(database, calls_case.id, add=[Mark("Taxi", "Dee", "keep")])
    shaped = shape(merges=[("Annie", "Ann")], without=["Taxi"])
    copy = import_case(database, export_case(database, shaped.id))
    assert replace(copy, id=shaped.id, name=shaped.name, files=shaped.files) == shaped
    assert [replace(file, id="") for file in copy.files] == [replace(file, id="") for file in shaped.files]

    store.delete_case(database, shaped.id)
    case_records.change_shaping(database, copy.id, lambda _: Shaping())
    assert store.load_case(database, copy.id).groups == BELIEF
    assert records_behind(case_records.load_derived(database, copy.id), "Taxi").total == 1

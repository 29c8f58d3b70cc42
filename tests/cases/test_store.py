from concurrent.futures import ThreadPoolExecutor

import pytest

from linkgap.cases import jobs, shares, store
from linkgap.cases.database import Database
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.problem import Problem
from linkgap.model.settings import Candidate, Settings
from tests.cases.examples import GROUPS, NETWORK, finished_run, problem, result_for


def test_a_case_comes_back_as_it_was_saved(database, case):
    settings = Settings(method="search", step=0.25, candidates=(Candidate("007", "Ann", 2.5),))
    store.save_question(database, case.id, "sparsify", settings)
    store.rename_case(database, case.id, "  Дело \n 7 ")
    store.move_people(database, case.id, {"Ann": "", "7": "north"})
    store.change_marks(database, case.id, add=[Mark("Ann", "7", "confirmed", 2)])

    loaded = store.load_case(Database(database.folder), case.id)
    assert (loaded.name, loaded.task, loaded.settings, loaded.network) == ("Дело 7", "sparsify", settings, NETWORK)
    assert (loaded.groups.get("Ann"), loaded.groups["7"], loaded.groups["007"]) == (None, "north", "south")
    assert loaded.marks == (Mark("Ann", "7", "confirmed", 2),)


def test_names_are_told_apart_and_never_blank(database, case):
    assert store.create_case(database, case.name, NETWORK).name == "Operation Nightjar (2)"
    assert store.create_case(database, " ", NETWORK).name == "Untitled case"
    with pytest.raises(InputError, match="needs a name"):
        store.rename_case(database, case.id, " ")


def test_a_pair_has_one_mark_whichever_way_round(database, case):
    store.change_marks(database, case.id, add=[Mark("Ann", "7", "confirmed"), Mark("Ann", "Bo", "keep")])
    store.change_marks(database, case.id, add=[Mark("7", "Ann", "ruled-out")], remove=[Mark("Bo", "Ann", "keep")])
    assert store.load_case(database, case.id).marks == (Mark("7", "Ann", "ruled-out"),)


def test_edits_at_the_same_moment_are_all_kept(database, case):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda name: store.move_people(database, case.id, {name: f"own {name}"}), NETWORK.names))
    assert store.load_case(database, case.id).groups == {name: f"own {name}" for name in NETWORK.names}


def test_keeping_a_confirmed_link_does_not_erase_the_confirmation(database, case):
    confirmed, keep = Mark("Ann", "7", "confirmed"), Mark("7", "Ann", "keep")
    store.change_marks(database, case.id, add=[confirmed])
    store.change_marks(database, case.id, add=[keep])
    assert store.load_case(database, case.id).problem().marks == (confirmed, keep)
    store.change_marks(database, case.id, remove=[keep])
    assert store.load_case(database, case.id).marks == (confirmed,)


def test_taking_the_confirmation_off_a_kept_link_leaves_a_case_that_can_be_solved(database, case):
    confirmed = Mark("Ann", "7", "confirmed")
    store.change_marks(database, case.id, add=[confirmed, Mark("7", "Ann", "keep")])
    store.change_marks(database, case.id, remove=[confirmed])
    loaded = store.load_case(database, case.id)
    assert (loaded.problem().marks, loaded.waiting_marks) == ((), (Mark("7", "Ann", "keep"),))


def test_groups_remember_that_a_method_gave_them_until_a_belief_replaces_them(database, case):
    store.save_groups(database, case.id, GROUPS, groups_from="louvain")
    store.move_people(database, case.id, {"Ann": "south"})
    store.save_groups(database, case.id, {**GROUPS, "Ann": "south"})
    assert store.load_case(database, case.id).problem().groups_from == "louvain"
    store.save_groups(database, case.id, {"Ann": "east"})
    assert store.load_case(database, case.id).groups_from is None


def test_a_network_is_stored_once_and_only_while_something_uses_it(database, case):
    def stored():
        return database.path.read_bytes().count(b'"nodes"')

    for _ in range(3):
        finished_run(database, case.id)
    jobs.queue_run(database, case.id, problem())
    assert stored() == 1

    for newcomer in ("New", "Newer"):
        store.save_groups(database, case.id, {newcomer: "x"}, NETWORK.with_links(NETWORK.links(), [newcomer]))
    assert stored() == 2
    assert jobs.load_result(database, jobs.list_runs(database, case.id)[-1]).problem.network == NETWORK


def test_a_job_stopped_in_the_queue_does_not_keep_its_input(database, case):
    asked = Problem("add", NETWORK.from_links([("Only here", "y", 1)]), {"y": "a group of its own"})
    jobs.request_stop(database, jobs.queue_run(database, case.id, asked))
    assert not [word for word in (b"Only here", b"a group of its own") if word in database.path.read_bytes()]


def test_an_ended_run_never_changes(database, case):
    job_id = finished_run(database, case.id)
    jobs.save_output(database, job_id, result_for(problem(), "optimal"))
    jobs.end_job(database, job_id, "interrupted")
    jobs.request_stop(database, job_id)
    job = jobs.load_job(database, job_id)
    assert (job.state, jobs.load_result(database, job).status) == ("finished", "verified")


def test_deleting_leaves_no_trace_on_disk_and_spares_other_cases(database, case):
    other = store.create_case(database, "Other", NETWORK.from_links([("x", "y", 1)]))
    token = shares.create_share(database, finished_run(database, case.id), anonymous=False)
    store.rename_case(database, case.id, "Shrike")
    assert b"Zebedee" in database.path.read_bytes()

    store.delete_case(database, case.id)
    left = b"".join(path.read_bytes() for path in database.folder.iterdir())
    assert not [word for word in (b"Zebedee", b"Nightjar", b"Shrike", b"north", token.encode()) if word in left]
    assert [entry.id for entry in store.list_cases(database)] == [other.id]
    with pytest.raises(InputError, match="deleted"):
        jobs.queue_run(database, case.id, problem())


def test_share_links_are_long_distinct_revocable_and_only_for_ended_runs(database, case):
    job_id = finished_run(database, case.id)
    first, second = (shares.create_share(database, job_id, anonymous=coded) for coded in (False, True))
    assert len(first) >= 32
    shares.revoke_share(database, first)
    assert [shares.find_share(database, token) for token in (first, second[:-1], "", "%", job_id)] == [None] * 5
    assert shares.find_share(database, second).anonymous
    with pytest.raises(InputError, match="has ended"):
        shares.create_share(database, jobs.queue_run(database, case.id, problem()), anonymous=False)

import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from linkgap.cases import jobs, shares, store
from linkgap.cases.database import Database, data_folder
from linkgap.model.errors import InputError
from linkgap.model.problem import Candidate, Mark, Settings
from linkgap.model.result import Communities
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


def test_communities_are_kept_until_the_network_gains_people(database, case):
    communities = Communities("louvain", GROUPS, 0.3, 0.8, False, 0.1)
    jobs.record_communities(database, case.id, communities)
    store.save_groups(database, case.id, {"Ann": "x"}, NETWORK)
    assert jobs.load_communities(database, jobs.community_jobs(database, case.id)["louvain"]) == communities

    store.save_groups(database, case.id, {"New": "x"}, NETWORK.with_links(NETWORK.links(), ["New"]))
    assert jobs.community_jobs(database, case.id) == {}
    assert "New" in store.load_case(database, case.id).network.names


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
    store.rename_case(database, case.id, "Renamed")
    assert b"Zebedee" in database.path.read_bytes()

    store.delete_case(database, case.id)
    left = b"".join(path.read_bytes() for path in database.folder.iterdir())
    assert not [word for word in (b"Zebedee", b"Nightjar", b"Renamed", b"north", token.encode()) if word in left]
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


@pytest.mark.skipif(os.name != "posix", reason="Windows guards the user's data folder with its own access lists")
def test_only_the_owner_can_read_the_store(database):
    assert (database.folder.stat().st_mode & 0o777, database.path.stat().st_mode & 0o777) == (0o700, 0o600)
    database.path.chmod(0o644)
    database.prepare()
    assert database.path.stat().st_mode & 0o777 == 0o600


def test_linkgap_home_chooses_the_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("LINKGAP_HOME", str(tmp_path))
    assert data_folder() == tmp_path


def run_sql(statement):
    def change(path):
        with closing(sqlite3.connect(path)) as connection:
            connection.execute(statement)

    return change


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (run_sql("PRAGMA user_version = 2"), "newer linkgap"),
        (run_sql("PRAGMA application_id = 0"), "not linkgap's"),
        (lambda path: path.write_bytes(b"not a database" * 100), "damaged"),
        (lambda path: path.write_bytes(b"x"), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "damaged"),
    ],
)
def test_a_newer_or_damaged_store_is_reported_and_left_untouched(database, case, spoil, message):
    spoil(database.path)
    before = database.path.read_bytes()
    with pytest.raises(InputError, match=message):
        database.prepare()
    assert [path.read_bytes() for path in database.folder.iterdir()] == [before]


def test_a_store_upgraded_meanwhile_is_not_written_to(database, case):
    run_sql("PRAGMA user_version = 2")(database.path)
    with pytest.raises(InputError, match="newer linkgap"):
        store.rename_case(database, case.id, "New")


def test_a_folder_that_cannot_be_made_is_one_message(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="LINKGAP_HOME"):
        Database(tmp_path / "file").prepare()


def test_a_process_killed_in_mid_write_leaves_every_case_whole(database, case):
    before = database.path.read_bytes()
    program = """
import pathlib, sys, time
from linkgap.cases.database import Database
with Database(pathlib.Path(sys.argv[1])).transaction(write=True) as connection:
    connection.execute("UPDATE cases SET name = 'half written'")
    connection.execute("UPDATE networks SET document = hex(randomblob(4000000))")  # Too large to stay in the cache.
    print(flush=True)
    time.sleep(600)
"""
    with subprocess.Popen([sys.executable, "-c", program, database.folder], stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        writer.kill()
    assert database.path.read_bytes() != before

    reopened = Database(database.folder)
    reopened.prepare()
    assert store.load_case(reopened, case.id) == case

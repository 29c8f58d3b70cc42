"""What linkgap 1.0.0 stored must open in every later release. Change the code to pass these, never the files."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from linkgap.cases import analyses, caches, jobs, shares, store
from linkgap.cases.casefile import export_case, import_case
from linkgap.cases.database import Database
from linkgap.cases.users import VISITOR, User
from linkgap.model.errors import InputError
from linkgap.model.marks import MARK_KINDS
from linkgap.model.settings import Candidate

FILES = Path(__file__).parent / "version_1"
TOKEN = "Ua_F1AoGr5M4CYwBD_m_oY4Lj11dKgYG"


def check_case(database, case):
    assert (case.name, case.task, case.settings.seed) == ("Two crews", "sparsify", 3)
    assert case.settings.candidates == (Candidate("7", "Dunmore", 0.9),)
    assert (case.network.link_count, case.network.total_weight, case.network.display("007")) == (13, 19.5, "Abbot")
    assert (case.groups["Жуков"], case.groups.get("Hollis")) == ("Harbour", None)
    assert tuple(mark.kind for mark in case.problem().marks) == MARK_KINDS

    added, impossible, kept = (jobs.load_result(database, run) for run in jobs.list_runs(database, case.id)[:-4:-1])
    assert (added.status, added.size, added.placed) == ("optimal", 1.5, ("Hollis",))
    assert (impossible.status, [fix.kind for fix in impossible.fixes]) == ("infeasible", ["unknown", "merge"])
    assert (kept.status, len(kept.links), kept.problem.marks) == ("optimal", 6, case.marks)
    assert (case.settings.unknown, added.problem.settings.unknown) == ("free", "join")


def version_1_store(folder, *changes):
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "cases.sqlite3")) as connection:
        connection.executescript(";".join([(FILES / "store.sql").read_text("utf-8"), *changes]))
    return Database(folder)


def check_store(database):
    caches.forget()
    (entry,) = store.list_cases(database)
    case = store.load_case(database, entry.id)
    check_case(database, case)

    share = shares.find_share(database, TOKEN)
    assert (share.anonymous, jobs.load_job(database, share.job_id).number) == (True, 1)
    (queued,) = jobs.active_jobs(database)
    assert (queued.number, len(jobs.load_input(database, queued)["network"]["links"])) == (4, 13)
    assert jobs.load_job(database, jobs.queue_run(database, case.id, case.problem())).number == 5
    assert database.path.read_bytes().count(b'"nodes"') == 1
    # They are the communities of the network without its marks.
    communities = jobs.load_output(database, analyses.community_jobs(database, replace(case, marks=()))["exact"])
    assert communities.modularity == pytest.approx(107 / 338)


def test_a_version_1_store_opens(tmp_path):
    database = version_1_store(tmp_path)
    database.prepare()
    check_store(database)


def test_its_cases_go_to_the_administrators_and_its_links_still_need_a_sign_in(tmp_path):
    database = version_1_store(tmp_path)
    database.prepare()
    administrator, stranger = User("root@example.org", administrator=True), User("sam@example.org")
    for user, admitted in ((database.user, True), (administrator, True), (stranger, False), (VISITOR, False)):
        assert bool(store.list_cases(database.as_user(user))) == admitted
        assert bool(shares.open_share(database.as_user(user), TOKEN)) == admitted


def test_one_damaged_run_does_not_hold_up_the_upgrade(tmp_path):
    database = version_1_store(tmp_path, "UPDATE outputs SET document = '{' WHERE job_id = '225e3e43357f91f7'")
    database.prepare()
    *_, second, first = jobs.list_runs(database, store.list_cases(database)[0].id)
    caches.forget()
    assert jobs.load_result(database, second).status == "infeasible"
    with pytest.raises(InputError, match="saved run is damaged"):
        jobs.load_result(database, first)


KILL_AT_EACH_STATEMENT = """
import itertools, os, pathlib, shutil, signal, sqlite3, sys
from linkgap.cases.database import Database

def upgrade(folder, last_statement):
    connect, statements = sqlite3.connect, itertools.count(1)

    def connect_and_watch(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA cache_size = 1")  # So that changes reach the file before the commit.
        connection.execute("PRAGMA synchronous = OFF")  # A kill, unlike a power cut, loses nothing that was written.
        die = lambda: os.kill(os.getpid(), signal.SIGKILL)
        connection.set_trace_callback(lambda _: next(statements) == last_statement and die())
        return connection

    sqlite3.connect = connect_and_watch
    Database(folder).prepare()
    os._exit(0)

original = pathlib.Path(sys.argv[1])
for last_statement in itertools.count(1):
    folder = shutil.copytree(original, original.with_name(f"killed {last_statement:03}"))
    if not os.fork():
        upgrade(folder, last_statement)
    if not os.WIFSIGNALED(os.wait()[1]):
        shutil.rmtree(folder)
        break
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_an_upgrade_that_is_killed_at_any_statement_loses_nothing(tmp_path):
    original = version_1_store(tmp_path / "original")
    before = original.path.read_bytes()
    subprocess.run([sys.executable, "-c", KILL_AT_EACH_STATEMENT, original.folder], check=True)
    killed = [Database(folder) for folder in sorted(tmp_path.glob("killed *"))]
    assert sum(database.path.read_bytes() != before for database in killed) > 30

    for database in killed:
        assert dump(database) == dump(original)
    killed[-1].prepare()
    check_store(killed[-1])


def dump(database):
    with closing(sqlite3.connect(database.path)) as connection:
        return connection.execute("PRAGMA user_version").fetchone(), list(connection.iterdump())


def test_a_version_1_case_file_opens_and_survives_another_export(database):
    case = import_case(database, (FILES / "case.linkgap.json").read_bytes())
    check_case(database, case)
    check_case(database, replace(import_case(database, export_case(database, case.id)), name=case.name))

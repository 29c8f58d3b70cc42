"""The store's file: its place, its damage, and its backup."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from linkgap.cases import caches, folder, store
from linkgap.cases.database import Database, file_address
from linkgap.cases.folder import data_folder
from linkgap.cli.main import main
from linkgap.model.errors import InputError
from tests.cases.examples import NETWORK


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
        (run_sql("PRAGMA user_version = 3"), "newer linkgap"),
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
    run_sql("PRAGMA user_version = 3")(database.path)
    with pytest.raises(InputError, match="newer linkgap"):
        store.rename_case(database, case.id, "New")


def test_a_folder_that_cannot_be_made_is_one_message(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="LINKGAP_HOME"):
        Database(tmp_path / "file").prepare()


def kill_in_mid_write(database):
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


def test_a_process_killed_in_mid_write_leaves_every_case_whole(database, case):
    kill_in_mid_write(database)
    database.prepare()
    assert reopened(database.path, case.id) == case


def reopened(path, case_id):
    caches.forget()
    return store.load_case(Database(path.parent), case_id)


def test_a_backup_is_whole_even_after_a_kill_in_mid_write(database, case, tmp_path):
    kill_in_mid_write(database)
    (tmp_path / "copy").mkdir()
    database.back_up(copy := tmp_path / "copy" / "cases.sqlite3")
    assert list(copy.parent.iterdir()) == [copy]
    assert os.name != "posix" or copy.stat().st_mode & 0o777 == 0o600
    assert reopened(copy, case.id) == case


def test_a_backup_taken_during_a_write_holds_none_of_it(database, case, tmp_path):
    with database.transaction(write=True) as connection:
        connection.execute("UPDATE cases SET name = 'half written'")
        database.back_up(tmp_path / "cases.sqlite3")
    assert reopened(tmp_path / "cases.sqlite3", case.id) == case


def test_the_backup_command_copies_the_store_of_linkgap_home(database, case, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("LINKGAP_HOME", str(database.folder))
    copy = tmp_path / "cases.sqlite3"
    assert [main(["backup", str(copy)]) for _ in range(2)] == [0, 2]
    assert "To restore them" in capsys.readouterr().out
    assert reopened(copy, case.id) == case


def test_a_backup_replaces_nothing_and_says_what_is_wrong(database, tmp_path):
    with pytest.raises(InputError, match="exists already"):
        database.back_up(database.path)
    with pytest.raises(InputError, match="could not be written"):
        database.back_up(tmp_path / "missing" / "copy")
    with pytest.raises(InputError, match="no saved cases"):
        Database(tmp_path).back_up(tmp_path / "copy")
    database.path.write_bytes(b"not a database" * 100)
    with pytest.raises(InputError, match="damaged"):
        database.back_up(tmp_path / "copy")
    assert list(tmp_path.iterdir()) == [database.folder]


def test_a_windows_network_path_is_an_address_that_sqlite_takes(database):
    assert file_address(PureWindowsPath(r"\\server\team share\x")) == "file:////server/team%20share/x"
    assert file_address(PureWindowsPath(r"C:\cases\x")) == "file:///C:/cases/x"
    if os.name == "posix":  # Where //a/b is /a/b, such an address can be opened too.
        with closing(sqlite3.connect(file_address(PureWindowsPath(f"/{database.path}")), uri=True)) as connection:
            assert connection.execute("SELECT count(*) FROM cases").fetchone() == (0,)


def test_an_oversized_value_is_not_called_damage(database, monkeypatch):
    connect = sqlite3.connect

    def connect_with_a_low_limit(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 5000)
        return connection

    monkeypatch.setattr(sqlite3, "connect", connect_with_a_low_limit)
    with pytest.raises(InputError, match="too large to save"):
        store.create_case(database, "Large", NETWORK.from_links([("x" * 5000, "y", 1)]))
    assert store.list_cases(database) == []


def test_python_from_the_microsoft_store_keeps_cases_where_they_outlive_it(monkeypatch, tmp_path):
    usual, lasting = tmp_path / "AppData", tmp_path / ".linkgap"
    monkeypatch.delenv("LINKGAP_HOME", raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(folder, "user_data_path", lambda *_, **__: usual)
    windows = SimpleNamespace(platform="win32", base_prefix=r"C:\Python313")
    monkeypatch.setattr(folder, "sys", windows)
    assert data_folder() == usual

    windows.base_prefix = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13_x64__qbz5n2kfra8p0"
    assert data_folder() == lasting
    Database(usual).prepare()
    assert (data_folder(), folder.goes_with_python(usual)) == (usual, True)

    Database(lasting).prepare()
    windows.base_prefix = r"C:\Python313"
    assert data_folder() == lasting

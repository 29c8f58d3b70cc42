"""The SQLite file that holds every case: where it is, its schema, and one safe way to use it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from linkgap.model.errors import InputError

APPLICATION_ID = int.from_bytes(b"LGAP")
SCHEMA_VERSION = 1
LOCK_PATIENCE = 30.0

# Large documents have tables of their own, because SQLite rewrites a whole row to change one field.
SCHEMA = """
CREATE TABLE cases (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    created TEXT NOT NULL,
    updated TEXT NOT NULL,
    people INTEGER NOT NULL,
    links INTEGER NOT NULL,
    network_key TEXT NOT NULL,
    task TEXT NOT NULL,
    settings TEXT NOT NULL,
    marks TEXT NOT NULL,
    groups TEXT NOT NULL
);
CREATE TABLE networks (
    case_id TEXT PRIMARY KEY REFERENCES cases ON DELETE CASCADE,
    document TEXT NOT NULL
);
CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    method TEXT NOT NULL,
    time_limit REAL NOT NULL,
    created TEXT NOT NULL,
    started TEXT,
    state TEXT NOT NULL,
    message TEXT NOT NULL DEFAULT '',
    server TEXT,
    worker TEXT,
    output_key TEXT,
    status TEXT,
    sentence TEXT,
    history TEXT NOT NULL DEFAULT '[]'
);
CREATE INDEX jobs_by_case ON jobs (case_id);
CREATE INDEX jobs_by_state ON jobs (state);
CREATE TABLE inputs (
    job_id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document TEXT NOT NULL
);
CREATE TABLE outputs (
    job_id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document TEXT NOT NULL
);
CREATE TABLE shares (
    token TEXT PRIMARY KEY,
    job_id TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    anonymous INTEGER NOT NULL,
    created TEXT NOT NULL
)
"""


def data_folder() -> Path:
    return Path(os.environ.get("LINKGAP_HOME") or user_data_path("linkgap", appauthor=False)).expanduser().absolute()


class Database:
    """The store in one folder. Threads and processes may share it, since each use has its own connection."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.path = folder / "cases.sqlite3"

    def prepare(self) -> None:
        """Create the store, or check the whole of an existing one. One that cannot be used is left untouched."""
        with self._explained():
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self.path.exists():
                self.path.touch(mode=0o600)
            with closing(self._connect()) as connection, connection:
                connection.execute("BEGIN IMMEDIATE")
                if self.path.stat().st_size == 0:
                    for statement in SCHEMA.split(";"):
                        connection.execute(statement)
                    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                    connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
                self._check_version(connection)
                if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                    raise self._damaged()
            if self.path.stat().st_mode & 0o077:
                self.path.chmod(0o600)

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All of the block takes effect or none of it does, even if the process is killed."""
        with self._explained(), closing(self._connect()) as connection, connection:
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            self._check_version(connection)
            yield connection

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self.transaction() as connection:
            return connection.execute(query, values).fetchall()

    def change(self, statement: str, *values: object) -> bool:
        """Run one statement, and tell whether it touched a row."""
        with self.transaction(write=True) as connection:
            return connection.execute(statement, values).rowcount > 0

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(f"{self.path.as_uri()}?mode=rw", LOCK_PATIENCE, isolation_level=None, uri=True)
        connection.row_factory = sqlite3.Row
        connection.execute("PRAGMA foreign_keys = ON")
        # Deleted text is overwritten. The default rollback journal stays, as a write-ahead log would keep copies.
        connection.execute("PRAGMA secure_delete = ON")
        return connection

    def _check_version(self, connection: sqlite3.Connection) -> None:
        if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self._damaged()
        if connection.execute("PRAGMA user_version").fetchone()[0] > SCHEMA_VERSION:
            raise InputError(
                f"The saved cases in {self.path} were written by a newer linkgap, and were left untouched. "
                "Upgrade linkgap, or set LINKGAP_HOME to another folder."
            )

    def _damaged(self) -> InputError:
        return InputError(
            f"The file of saved cases, {self.path}, is damaged or is not linkgap's, and was left untouched. "
            "Put back a copy of it, or move it aside to start afresh."
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            raise InputError(
                f"The saved cases in {self.path} cannot be used ({error}). Check that the folder is writable "
                "and the disk has room, or set LINKGAP_HOME to another folder."
            ) from error
        except sqlite3.DatabaseError as error:
            raise self._damaged() from error

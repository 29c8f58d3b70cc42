"""The SQLite file that holds every case, and one safe way to use it."""

from __future__ import annotations

import sqlite3
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from linkgap.cases.folder import FILE_NAME
from linkgap.cases.migrations import STORE_VERSION, migrate
from linkgap.cases.users import LOCAL, Role, User, require
from linkgap.model.errors import InputError

APPLICATION_ID = int.from_bytes(b"LGAP")
# Seconds to wait for another writer: longer than saving the largest upload takes.
LOCK_PATIENCE = 30.0

_writing = threading.RLock()


@dataclass(frozen=True)
class Database:
    """The store in one folder, as one user may see it.

    Threads and processes may share it, since each use has its own connection.
    """

    folder: Path
    user: User = LOCAL

    @property
    def path(self) -> Path:
        return self.folder / FILE_NAME

    def as_user(self, user: User) -> Database:
        return replace(self, user=user)

    def prepare(self) -> None:
        """Create the store, or check and upgrade an existing one. One that cannot be used is left untouched."""
        with self._explained():
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self.path.exists():
                self.path.touch(mode=0o600)
            with closing(self._connect()) as connection, connection:
                connection.execute("BEGIN IMMEDIATE")
                if self.path.stat().st_size == 0:
                    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                version = self._version(connection)
                self._check_whole(connection)
                migrate(connection, version)
            if self.path.stat().st_mode & 0o077:
                self.path.chmod(0o600)

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All of the block takes effect or none of it does, even if the process is killed."""
        turn = _turn_to_write() if write else nullcontext()
        with self._explained(), closing(self._connect()) as connection, turn, connection:
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            if self._version(connection) != STORE_VERSION:
                raise InputError(f"{self.path} was replaced by an older copy. Start linkgap again to upgrade it.")
            yield connection

    @contextmanager
    def using(self, case_id: str, least: Role, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """A transaction on one case, refused unless the user has at least this role in it."""
        with self.transaction(write=write) as connection:
            require(connection, self.user, case_id, least)
            yield connection

    def back_up(self, target: Path) -> None:
        """Copy the whole store, as it is at one moment, while others use it. The copy appears whole or not at all."""
        if not self.path.exists():
            raise InputError(f"There are no saved cases in {self.folder}. Set LINKGAP_HOME to the app's folder.")
        if target.exists():
            raise InputError(f"{target} exists already. A backup replaces nothing, so choose another name.")
        try:
            with tempfile.TemporaryDirectory(prefix=".linkgap-", dir=target.parent) as scratch:
                partial = Path(scratch, FILE_NAME)
                partial.touch(mode=0o600)
                self._copy_to(partial)
                partial.rename(target)
        except (OSError, sqlite3.OperationalError) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(
                f"The backup could not be written to {target} ({cause}). Choose a writable folder with room for it."
            ) from error

    def _copy_to(self, path: Path) -> None:
        with closing(sqlite3.connect(path)) as copy:
            with self._explained(), closing(self._connect()) as connection, connection:
                connection.execute("BEGIN")
                self._version(connection)
                connection.backup(copy)
            with self._explained():
                self._check_whole(copy)

    def _connect(self) -> sqlite3.Connection:
        # Opened by address, since only that can forbid creating the file: a store that has gone must be noticed.
        address = f"{file_address(self.path)}?mode=rw"
        connection = sqlite3.connect(address, LOCK_PATIENCE, isolation_level=None, uri=True)
        connection.row_factory = sqlite3.Row
        connection.execute("PRAGMA foreign_keys = ON")
        # Deleted text is overwritten. The default rollback journal stays, as a write-ahead log would keep copies.
        connection.execute("PRAGMA secure_delete = ON")
        return connection

    def _version(self, connection: sqlite3.Connection) -> int:
        """The store's format version. Refuses a file that is not linkgap's, or is newer than this program."""
        if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self._damaged()
        version = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > STORE_VERSION:
            raise InputError(
                f"The saved cases in {self.path} were written by a newer linkgap, and were left untouched. "
                "Upgrade linkgap, or set LINKGAP_HOME to another folder."
            )
        return version

    def _check_whole(self, connection: sqlite3.Connection) -> None:
        if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise self._damaged()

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
        except (sqlite3.DataError, OverflowError) as error:
            raise InputError(
                "This is too large to save, so nothing was changed. Use fewer rows, or split them into several files."
            ) from error
        except sqlite3.IntegrityError as error:
            raise InputError(f"The change was refused ({error}), and the saved cases are as they were.") from error
        except sqlite3.DatabaseError as error:
            raise self._damaged() from error


@contextmanager
def _turn_to_write() -> Iterator[None]:
    """This process's writers queue here. In SQLite they would sleep and try again, and the unlucky wait for seconds."""
    if not _writing.acquire(timeout=LOCK_PATIENCE):
        raise sqlite3.OperationalError("database is locked")
    try:
        yield
    finally:
        _writing.release()


def file_address(path: PurePath) -> str:
    """The path as a URI that SQLite accepts: the server of a Windows network path goes in the path, not the host."""
    host_and_path = path.as_uri().removeprefix("file://")
    return f"file://{host_and_path}" if host_and_path.startswith("/") else f"file:////{host_and_path}"

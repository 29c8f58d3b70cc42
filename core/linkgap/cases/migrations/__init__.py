"""Bringing a store to the current format version. A new store starts at 0 and takes the same steps.

Step N runs `version_N.sql`, and then the function that rewrites the rows, if it has one.
"""

import sqlite3
from collections.abc import Callable, Iterator
from importlib.resources import files

from linkgap.cases.migrations import version_2

STEPS: dict[int, Callable[[sqlite3.Connection], None] | None] = {1: None, 2: version_2.rewrite_rows}
STORE_VERSION = max(STEPS)


def migrate(connection: sqlite3.Connection, version: int) -> None:
    """Take every step after `version` within the caller's transaction, so that a kill leaves the store as it was."""
    assert connection.in_transaction
    for step in range(version + 1, STORE_VERSION + 1):
        for statement in _statements(files(__name__).joinpath(f"version_{step}.sql").read_text("utf-8")):
            connection.execute(statement)
        if rewrite_rows := STEPS[step]:
            rewrite_rows(connection)
        connection.execute(f"PRAGMA user_version = {step}")


def _statements(script: str) -> Iterator[str]:
    """Split a script, since `executescript` would commit the transaction first."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""

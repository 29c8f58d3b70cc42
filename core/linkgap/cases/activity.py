"""The activity log: who did what to a case, and when.

The store's own functions write it, in the transaction of the change. Triggers refuse every edit. An event's summary
names nothing from the case and outlives it. Its detail may hold names, and is erased with the case.
"""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal, get_args

from linkgap.cases.database import Database
from linkgap.cases.users import NO_SUCH_CASE, Refused, User, role_of
from linkgap.cases.values import now, storable, timestamp
from linkgap.views.exports.spreadsheets import csv_bytes

Action = Literal[
    "case", "import", "shaping", "groups", "marks", "run", "view", "download", "share", "opening", "members", "deletion"
]
ACTIONS: tuple[Action, ...] = get_args(Action)

# Every click draws a page again, and that is no new look at it.
VIEWS_FOLD_WITHIN = timedelta(minutes=10)
# An event lists this many changes. Taking communities as groups can change fifty thousand.
MOST_LISTED = 200


@dataclass(frozen=True)
class Deed:
    """What was done, in the words of the log."""

    action: Action
    summary: str
    """Names no person, group, file or case."""
    detail: str = ""


@dataclass(frozen=True)
class Event:
    """One line of the log."""

    time: datetime
    user: str
    action: Action
    summary: str
    detail: str


@dataclass(frozen=True)
class DeletedCase:
    """All that is left of a case, beside its log."""

    id: str
    deleted: datetime


def record(database: Database, case_id: str, action: Literal["view", "download"], what: str, detail: str = "") -> None:
    """Log that the user saw or took something, or refuse if they may not. `what` must name nothing from the case."""
    if action == "download":
        deed = Deed(action, f"Downloaded {what}", detail)
    else:
        deed = Deed(action, f"Viewed {what}", detail)
        with database.using(case_id, "reader") as connection:
            if is_repeat(connection, database.user, case_id, deed, VIEWS_FOLD_WITHIN):
                return
    with database.using(case_id, "reader", write=True) as connection:
        log(connection, database.user, case_id, deed)


def log(connection: sqlite3.Connection, user: User, case_id: str, deed: Deed) -> None:
    event_id = connection.execute(
        "INSERT INTO events (case_id, time, user, action, summary) VALUES (?, ?, ?, ?, ?)",
        (case_id, now(), storable(user.title), deed.action, deed.summary),
    ).lastrowid
    if deed.detail:
        connection.execute("INSERT INTO details VALUES (?, ?, ?)", (event_id, case_id, storable(deed.detail)))


def is_repeat(connection: sqlite3.Connection, user: User, case_id: str, deed: Deed, within: timedelta) -> bool:
    """Whether the same user has just done the same."""
    present = datetime.now(UTC)
    since, until = timestamp(present - within), timestamp(present)
    query = (
        "SELECT 1 FROM events LEFT JOIN details ON event_id = id WHERE events.case_id = ? AND time BETWEEN ? AND ?"
        " AND user = ? AND summary = ? AND coalesce(text, '') = ?"
    )
    values = case_id, since, until, storable(user.title), deed.summary, storable(deed.detail)
    return bool(connection.execute(query, values).fetchone())


def listed(changes: Iterable[str]) -> str:
    """Several changes as one event's detail."""
    changes = list(changes)
    rest = [f"and {len(changes) - MOST_LISTED:,} more"] if len(changes) > MOST_LISTED else []
    return "; ".join([*changes[:MOST_LISTED], *rest])


def list_events(
    database: Database, case_id: str, *, actions: Iterable[Action] = ACTIONS, most: int | None = None
) -> list[Event]:
    """The log of a case, or of a deleted one, the newest event first."""
    actions = list(actions)
    with database.transaction() as connection:
        _require_log(connection, database.user, case_id)
        rows = connection.execute(
            "SELECT time, user, action, summary, coalesce(text, '') FROM events LEFT JOIN details ON event_id = id"
            f" WHERE events.case_id = ? AND action IN ({', '.join('?' * len(actions))}) ORDER BY id DESC LIMIT ?",
            (case_id, *actions, -1 if most is None else most),
        ).fetchall()
    return [Event(datetime.fromisoformat(time), *rest) for time, *rest in rows]


def export_log(database: Database, case_id: str) -> bytes:
    """The whole log as CSV, oldest first. It ends with this export."""
    with database.transaction(write=True) as connection:
        _require_log(connection, database.user, case_id)
        log(connection, database.user, case_id, Deed("download", "Downloaded the activity log"))
    rows = [
        [event.time.isoformat(timespec="seconds"), event.user, event.action, event.summary, event.detail]
        for event in reversed(list_events(database, case_id))
    ]
    return csv_bytes([["time", "user", "action", "what", "detail"], *rows])


def list_deleted_cases(database: Database) -> list[DeletedCase]:
    """The deleted cases whose log the user may read, the last deleted first."""
    with database.transaction() as connection:
        return _deleted_cases(connection, database.user)


def _deleted_cases(connection: sqlite3.Connection, user: User) -> list[DeletedCase]:
    rows = connection.execute("SELECT * FROM deleted_cases ORDER BY rowid DESC").fetchall()
    return [DeletedCase(row["id"], datetime.fromisoformat(row["deleted"])) for row in rows if user.owns(row["owner"])]


def _require_log(connection: sqlite3.Connection, user: User, case_id: str) -> None:
    if not role_of(connection, user, case_id) and all(case.id != case_id for case in _deleted_cases(connection, user)):
        raise Refused(NO_SUCH_CASE)

"""Making, opening, changing and deleting cases."""

import sqlite3
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from linkgap.cases import caches, findings, loading, revising
from linkgap.cases import contents as rows
from linkgap.cases.activity import Deed, log
from linkgap.cases.contents import Contents, Stored
from linkgap.cases.database import Database
from linkgap.cases.kinds import IS_RUN
from linkgap.cases.revising import Edit, Revision, revise
from linkgap.cases.users import NO_SUCH_CASE, Refused, Role, User, role_of
from linkgap.cases.values import Case, CaseEntry, new_id, now, storable
from linkgap.model.documents import reading
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Detection
from linkgap.model.settings import Settings, Task

LONGEST_NAME = 120

_cases: caches.Recent[Case] = caches.Recent(32)


def create_case(database: Database, name: str, network: Network, groups: Mapping[str, str] | None = None) -> Case:
    """Start a case from a network that is given whole. `case_records` starts one from files of records."""
    return create(database, name, Edit(Contents(groups=dict(groups or {})), network=network))


def create(database: Database, name: str, edit: Edit) -> Case:
    revision = revising.work_out(database, edit)
    with database.transaction(write=True) as connection:
        case_id = insert_case(connection, database, name, revision, "Started the case")
    return require_case(database, case_id)


def insert_case(connection: sqlite3.Connection, database: Database, name: str, revision: Revision, summary: str) -> str:
    """Add a case that the user owns, and return its id."""
    user = database.user
    if not (user.id or user.owns(None)):
        raise Refused("Sign in to start a case.")
    case_id, name = new_id(), _unused_name(connection, user, _tidy(name) or "Untitled case")
    connection.execute(
        "INSERT INTO cases"
        " (id, name, owner, created, updated, people, links, network_key, task, settings, marks, groups)"
        " VALUES (?, ?, ?, ?, '', 0, 0, '', '', '', '', '')",  # The revision fills in the rest.
        (case_id, name, user.id or None, now()),
    )
    log(connection, user, case_id, Deed("case", summary, name))
    revising.write(connection, database, case_id, revision)
    return case_id


def list_cases(database: Database) -> list[CaseEntry]:
    """The cases that the user may read, the last changed first."""
    with database.transaction() as connection:
        return _entries(connection, database.user)


def load_case(database: Database, case_id: str) -> Case | None:
    """The case, or None if there is none or the user may not read it."""
    with suppress(loading.Superseded):
        return _load(database, case_id)
    return _load(database, case_id)


def require_case(database: Database, case_id: str) -> Case:
    if case := load_case(database, case_id):
        return case
    raise Refused(NO_SUCH_CASE)


def rename_case(database: Database, case_id: str, name: str) -> None:
    name = _tidy(name)
    if not name:
        raise InputError("A case needs a name. Type at least one letter or digit.")
    with database.using(case_id, "editor", write=True) as connection:
        connection.execute("UPDATE cases SET name = ?, updated = ? WHERE id = ?", (name, now(), case_id))
        log(connection, database.user, case_id, Deed("case", "Renamed the case", name))


def save_question(database: Database, case_id: str, task: Task, settings: Settings) -> None:
    def make_edit(stored: Stored) -> Edit:
        entered = settings
        if settings.candidates == _applied_settings(stored).candidates:
            # The same list: keep the names as they were written, and the pairs that wait.
            entered = replace(settings, candidates=stored.contents.settings.candidates)
        return Edit(replace(stored.contents, task=task, settings=entered))

    revise(database, case_id, make_edit)


def save_groups(
    database: Database,
    case_id: str,
    groups: Mapping[str, str],
    network: Network | None = None,
    *,
    groups_from: Detection | None = None,
) -> None:
    """Replace the groups that apply. Those of people who are set aside, or who have a clash, are kept.

    A group table can bring new people: pass the `network` that has them. A case with files derives them itself.
    """

    def make_edit(stored: Stored) -> Edit:
        moves = {**dict.fromkeys(stored.followed.groups, ""), **groups}
        edit = findings.move_people(stored, moves, _naming(database, stored))
        if edit.deeds or groups_from:
            edit = replace(edit, contents=replace(edit.contents, groups_from=groups_from if groups else None))
        return edit if stored.contents.files else replace(edit, network=network)

    revise(database, case_id, make_edit)


def move_people(database: Database, case_id: str, moves: Mapping[str, str]) -> None:
    """Give these people a new group, or none for a blank, and keep what another tab did to everyone else."""
    revise(database, case_id, lambda stored: findings.move_people(stored, moves, _naming(database, stored)))


def change_marks(database: Database, case_id: str, *, add: Iterable[Mark] = (), remove: Iterable[Mark] = ()) -> None:
    """A new mark replaces the pair's earlier ones, except that `confirmed` and `keep` stand together."""
    add, remove = tuple(add), tuple(remove)
    revise(database, case_id, lambda stored: findings.change_marks(stored, add, remove, _naming(database, stored)))


def delete_case(database: Database, case_id: str) -> None:
    """Remove a case for good, with its records, runs and share links. Its log stays, without the details."""
    with database.using(case_id, "owner", write=True) as connection:
        log(connection, database.user, case_id, Deed("deletion", "Deleted the case"))
        connection.execute("INSERT INTO deleted_cases SELECT id, owner, ? FROM cases WHERE id = ?", (now(), case_id))
        connection.execute("DELETE FROM cases WHERE id = ?", (case_id,))
    caches.forget()


def _load(database: Database, case_id: str) -> Case | None:
    with database.transaction() as connection:
        role = role_of(connection, database.user, case_id)
        if role is None:
            return None
        row, files = rows.select_row(connection, case_id)
    return _cases.get((row, files, role), lambda: _case(database, row["name"], rows.parse(row, files), role))


def _case(database: Database, name: str, stored: Stored, role: Role) -> Case:
    contents = stored.contents
    network = loading.network_of(database, stored.case_id, stored.network_key)
    followed = stored.followed if contents.files else findings.hold_back_lone_keeps(stored.followed, network)
    return Case(
        id=stored.case_id,
        name=name,
        network=network,
        groups=followed.groups,
        task=contents.task,
        settings=_applied_settings(stored),
        marks=followed.marks,
        groups_from=contents.groups_from,
        files=contents.files,
        shaping=contents.shaping,
        waiting_marks=followed.waiting_marks,
        clashes=followed.clashes,
        network_key=stored.network_key,
        role=role,
    )


def _applied_settings(stored: Stored) -> Settings:
    settings = stored.contents.settings
    return replace(settings, candidates=stored.followed.candidates) if stored.contents.candidates else settings


def _naming(database: Database, stored: Stored) -> Callable[[str], str]:
    """The function that tells which person a name stands for in this case."""
    contents = stored.contents
    if not contents.files:
        return str
    return loading.derived_of(database, contents.files, contents.shaping, contents.groups.keys()).person


def _entries(connection: sqlite3.Connection, user: User) -> list[CaseEntry]:
    cases = connection.execute(
        "SELECT id, name, updated, people, links, owner,"
        f" (SELECT count(*) FROM jobs WHERE case_id = cases.id AND {IS_RUN}) AS runs"
        " FROM cases ORDER BY updated DESC, rowid DESC"
    ).fetchall()
    with reading("list of cases"):
        return [
            CaseEntry(**{**case, "updated": datetime.fromisoformat(case["updated"]), "role": role})
            for case in cases
            if (role := role_of(connection, user, case["id"]))
        ]


def _unused_name(connection: sqlite3.Connection, user: User, wanted: str) -> str:
    """Number a name that is taken. Only the user's own list counts, or the number would give away a hidden case."""
    taken = {entry.name for entry in _entries(connection, user)}
    name, copy = wanted, 1
    while name in taken:
        copy += 1
        name = f"{wanted} ({copy})"
    return name


def _tidy(name: str) -> str:
    return " ".join(storable(name).split())[:LONGEST_NAME]

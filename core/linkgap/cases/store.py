"""Saving, opening and deleting cases."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import Any

from linkgap.cases.database import Database
from linkgap.cases.values import Case, CaseEntry, new_id, now, to_json
from linkgap.model.documents import network_from_dict, network_to_dict, reading, settings_from_dict, settings_to_dict
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.problem import Mark, Settings, Task

LONGEST_NAME = 120
DELETED = "This case has been deleted. Open another one on the Cases page."


def create_case(database: Database, name: str, network: Network, groups: Mapping[str, str] | None = None) -> Case:
    case = Case(new_id(), name, network, dict(groups or {}), "add", Settings(), ())
    with database.transaction(write=True) as connection:
        return insert_case(connection, case)


def insert_case(connection: sqlite3.Connection, case: Case) -> Case:
    """Add a case, numbering its name if another case has it."""
    taken = {row["name"] for row in connection.execute("SELECT name FROM cases")}
    name = wanted = _tidy(case.name) or "Untitled case"
    copy = 1
    while name in taken:
        copy += 1
        name = f"{wanted} ({copy})"
    sizes = len(case.network.names), case.network.link_count
    documents = map(to_json, (settings_to_dict(case.settings), marks_to_list(case.marks), dict(case.groups)))
    connection.execute(
        "INSERT INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (case.id, name, now(), now(), *sizes, new_id(), case.task, *documents),
    )
    connection.execute("INSERT INTO networks VALUES (?, ?)", (case.id, to_json(network_to_dict(case.network))))
    return replace(case, name=name)


def list_cases(database: Database) -> list[CaseEntry]:
    """Every case, the last changed first."""
    rows = database.rows(
        "SELECT id, name, updated, people, links,"
        " (SELECT count(*) FROM jobs WHERE case_id = cases.id AND kind != 'communities') AS runs"
        " FROM cases ORDER BY updated DESC, rowid DESC"
    )
    with reading("list of cases"):
        return [CaseEntry(**{**row, "updated": datetime.fromisoformat(row["updated"])}) for row in rows]


def load_case(database: Database, case_id: str) -> Case | None:
    for row in database.rows("SELECT * FROM cases WHERE id = ?", case_id):
        with reading("saved case"):
            network = _network(database, case_id, row["network_key"])
            settings, marks = settings_from_dict(json.loads(row["settings"])), marks_from_list(json.loads(row["marks"]))
            return Case(case_id, row["name"], network, json.loads(row["groups"]), row["task"], settings, marks)
    return None


def rename_case(database: Database, case_id: str, name: str) -> None:
    if not _tidy(name):
        raise InputError("A case needs a name. Type at least one letter or digit.")
    database.change("UPDATE cases SET name = ?, updated = ? WHERE id = ?", _tidy(name), now(), case_id)


def save_question(database: Database, case_id: str, task: Task, settings: Settings) -> None:
    document = to_json(settings_to_dict(settings))
    database.change("UPDATE cases SET task = ?, settings = ?, updated = ? WHERE id = ?", task, document, now(), case_id)


def save_groups(database: Database, case_id: str, groups: Mapping[str, str], network: Network | None = None) -> None:
    """Replace the groups. A group table can bring new people: pass the `network` that has them."""
    document = network and to_json(network_to_dict(network))
    with database.transaction(write=True) as connection:
        _edit(connection, case_id, "groups", lambda _: dict(groups))
        if network:
            # People are only ever added, so the stored communities are out of date exactly when the count changes.
            connection.execute(
                "DELETE FROM jobs WHERE kind = 'communities'"
                " AND case_id IN (SELECT id FROM cases WHERE id = ? AND people != ?)",
                (case_id, len(network.names)),
            )
            connection.execute("UPDATE networks SET document = ? WHERE case_id = ?", (document, case_id))
            connection.execute(
                "UPDATE cases SET people = ?, network_key = ? WHERE id = ?", (len(network.names), new_id(), case_id)
            )


def move_people(database: Database, case_id: str, moves: Mapping[str, str]) -> None:
    """Give these people a new group, or none for a blank, and keep what another tab did to everyone else."""
    with database.transaction(write=True) as connection:
        _edit(connection, case_id, "groups", lambda old: {name: to for name, to in {**old, **moves}.items() if to})


def change_marks(database: Database, case_id: str, *, add: Iterable[Mark] = (), remove: Iterable[Mark] = ()) -> None:
    """A pair has one mark at most, so a new mark replaces an earlier one."""

    def changed(stored: list[dict[str, object]]) -> object:
        marks = {frozenset(mark[:2]): mark for mark in (*marks_from_list(stored), *add)}
        gone = {frozenset(mark[:2]) for mark in remove}
        return marks_to_list(mark for pair, mark in marks.items() if pair not in gone)

    with database.transaction(write=True) as connection:
        _edit(connection, case_id, "marks", changed)


def delete_case(database: Database, case_id: str) -> None:
    """Remove a case for good, with its runs and share links. Its workers notice, and end."""
    database.change("DELETE FROM cases WHERE id = ?", case_id)
    _network.cache_clear()


def marks_to_list(marks: Iterable[Mark]) -> list[dict[str, object]]:
    return [mark._asdict() for mark in marks]


def marks_from_list(rows: Iterable[Mapping[str, Any]]) -> tuple[Mark, ...]:
    return tuple(Mark(**row) for row in rows)


def _edit(connection: sqlite3.Connection, case_id: str, column: str, change: Callable[[Any], object]) -> None:
    for row in connection.execute(f"SELECT {column} FROM cases WHERE id = ?", (case_id,)).fetchall():
        document = to_json(change(json.loads(row[0])))
        connection.execute(f"UPDATE cases SET {column} = ?, updated = ? WHERE id = ?", (document, now(), case_id))


@lru_cache(maxsize=16)
def _network(database: Database, case_id: str, network_key: str) -> Network:
    """Every click opens the case again, so its network is parsed once for each `network_key`."""
    rows = database.rows("SELECT document FROM networks WHERE case_id = ?", case_id)
    return network_from_dict(json.loads(rows[0]["document"]))


def _tidy(name: str) -> str:
    return " ".join(name.encode(errors="replace").decode().replace("\0", " ").split())[:LONGEST_NAME]

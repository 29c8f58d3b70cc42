"""A case's row in the store: what the analyst entered, and what that comes to under the case's shaping."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from linkgap.cases.values import FileEntry, now, to_json
from linkgap.model.documents import reading, settings_from_dict, settings_to_dict
from linkgap.model.marks import Mark
from linkgap.model.problem import Detection
from linkgap.model.settings import Candidate, Settings, Task
from linkgap.records.following import Clash, Followed
from linkgap.records.shaping import Shaping


@dataclass(frozen=True)
class Contents:
    """All that the analyst entered. Names stay as they were written, so undoing a merge brings everything back."""

    task: Task = "add"
    settings: Settings = field(default_factory=Settings)
    groups: Mapping[str, str] = field(default_factory=dict)
    groups_from: Detection | None = None
    marks: tuple[Mark, ...] = ()
    files: tuple[FileEntry, ...] = ()
    shaping: Shaping = field(default_factory=Shaping)

    @property
    def candidates(self) -> tuple[Candidate, ...]:
        """The listed candidates, if the settings list any."""
        return self.settings.candidates if isinstance(self.settings.candidates, tuple) else ()


@dataclass(frozen=True)
class Stored:
    """A case's contents with what was derived from them when they were saved."""

    case_id: str
    contents: Contents
    network_key: str
    followed: Followed


def as_entered(contents: Contents) -> Followed:
    """What applies in a case without files, where no name is merged and nothing is left out."""
    return Followed(dict(contents.groups), contents.marks, contents.candidates, (), ())


def select_row(connection: sqlite3.Connection, case_id: str) -> tuple[sqlite3.Row, tuple[FileEntry, ...]]:
    """A case's row and its files, for `parse`. Both can be compared and hashed."""
    row = connection.execute(
        "SELECT id, name, network_key, task, settings, groups, groups_from, marks, shaping, followed"
        " FROM cases WHERE id = ?",
        (case_id,),
    ).fetchone()
    query = "SELECT id, name, sha256, sheet, rows, added FROM files WHERE case_id = ? ORDER BY rowid"
    with reading("saved case"):
        files = [
            FileEntry(**{**file, "added": datetime.fromisoformat(file["added"])})
            for file in connection.execute(query, (case_id,))
        ]
    return row, tuple(files)


def parse(row: sqlite3.Row, files: tuple[FileEntry, ...]) -> Stored:
    with reading("saved case"):
        contents = Contents(
            task=row["task"],
            settings=settings_from_dict(json.loads(row["settings"])),
            groups=json.loads(row["groups"]),
            groups_from=row["groups_from"],
            marks=marks_from_list(json.loads(row["marks"])),
            files=files,
            shaping=Shaping.from_dict(json.loads(row["shaping"])) if files else Shaping(),
        )
        followed = _followed_from_dict(json.loads(row["followed"])) if files else as_entered(contents)
    return Stored(row["id"], contents, row["network_key"], followed)


def update_row(connection: sqlite3.Connection, case_id: str, contents: Contents, followed: Followed) -> None:
    """Write all but the files and the network."""
    columns = {
        "updated": now(),
        "task": contents.task,
        "settings": to_json(settings_to_dict(contents.settings)),
        "groups": to_json(dict(contents.groups)),
        "groups_from": contents.groups_from,
        "marks": to_json(marks_to_list(contents.marks)),
        "shaping": to_json(contents.shaping.to_dict()) if contents.files else None,
        "followed": to_json(_followed_to_dict(followed)) if contents.files else None,
    }
    assignments = ", ".join(f"{column} = ?" for column in columns)
    connection.execute(f"UPDATE cases SET {assignments} WHERE id = ?", (*columns.values(), case_id))


def marks_to_list(marks: Iterable[Mark]) -> list[dict[str, object]]:
    return [mark._asdict() for mark in marks]


def marks_from_list(rows: Iterable[Mapping[str, Any]]) -> tuple[Mark, ...]:
    return tuple(Mark(**row) for row in rows)


def _followed_to_dict(followed: Followed) -> dict[str, object]:
    return {
        "groups": dict(followed.groups),
        "marks": marks_to_list(followed.marks),
        "candidates": [candidate._asdict() for candidate in followed.candidates],
        "waiting_marks": marks_to_list(followed.waiting_marks),
        "clashes": [clash._asdict() for clash in followed.clashes],
    }


def _followed_from_dict(data: Mapping[str, Any]) -> Followed:
    return Followed(
        groups=data["groups"],
        marks=marks_from_list(data["marks"]),
        candidates=tuple(Candidate(**candidate) for candidate in data["candidates"]),
        waiting_marks=marks_from_list(data["waiting_marks"]),
        clashes=tuple(Clash(tuple(clash["people"]), clash["text"]) for clash in data["clashes"]),
    )

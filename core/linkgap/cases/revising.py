"""The one way in which a case's contents are saved.

Deriving a network can take seconds, and a transaction would keep every other user waiting. So a revision is worked
out first, and then saved only if the case is still as it was. If it is not, the edit is made again on the new state.
"""

import sqlite3
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from linkgap.cases import contents as rows
from linkgap.cases import loading, networks
from linkgap.cases.activity import Deed, log
from linkgap.cases.contents import Contents, Stored
from linkgap.cases.database import Database
from linkgap.cases.kinds import IS_RUN
from linkgap.cases.values import FileEntry, timestamp
from linkgap.model.documents import network_to_dict
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.records import packing
from linkgap.records.following import Followed, follow

# An attempt fails only because another succeeded, so this allows for as many edits at one moment.
MOST_ATTEMPTS = 50


@dataclass(frozen=True)
class Edit:
    """What a case's contents are to be, and what to log for it."""

    contents: Contents
    deeds: tuple[Deed, ...] = ()
    network: Network | None = None
    """A new network for a case without files."""


@dataclass(frozen=True)
class Revision:
    """An edit with all that follows from it, ready to be written."""

    edit: Edit
    followed: Followed
    network: Network | None
    packed_network: networks.PackedNetwork | None
    """Both are None where the network is known to stay."""
    added: Mapping[FileEntry, bytes]
    removed: tuple[FileEntry, ...]


def revise(database: Database, case_id: str, make_edit: Callable[[Stored], Edit]) -> None:
    """Apply an edit as an editor of the case. If it raises, or leaves no network, nothing is saved."""
    for _ in range(MOST_ATTEMPTS):
        with database.using(case_id, "editor") as connection:
            state = rows.select_row(connection, case_id)
        before = rows.parse(*state)
        with suppress(loading.Superseded):
            edit = make_edit(before)
            if edit.contents == before.contents and edit.network is None:
                return
            revision = work_out(database, edit, before)
            with database.using(case_id, "editor", write=True) as connection:
                if rows.select_row(connection, case_id) == state:
                    write(connection, database, case_id, revision)
                    return
    raise loading.Superseded


def work_out(database: Database, edit: Edit, before: Stored | None = None) -> Revision:
    """Derive what the edit changes, and no more."""
    new, old = edit.contents, before.contents if before else Contents()
    same_network = (new.files, new.shaping, new.groups.keys()) == (old.files, old.shaping, old.groups.keys())
    same_findings = (new.groups, new.marks, new.candidates) == (old.groups, old.marks, old.candidates)
    network = None
    if not new.files:
        network, followed = edit.network, rows.as_entered(new)
    elif before and same_network and same_findings:
        followed = before.followed
    else:
        derived = loading.derived_of(database, new.files, new.shaping, new.groups.keys())
        if derived.why_empty:
            raise InputError(derived.why_empty)
        followed = follow(derived, new.groups, new.marks, new.candidates)
        network = None if same_network else derived.network
    added = [entry for entry in new.files if entry not in old.files]
    return Revision(
        edit,
        followed,
        network,
        packed_network=None if network is None else networks.pack(network_to_dict(network)),
        added={entry: packing.to_bytes(loading.file_of(database, entry)) for entry in added},
        removed=tuple(entry for entry in old.files if entry not in new.files),
    )


def write(connection: sqlite3.Connection, database: Database, case_id: str, revision: Revision) -> None:
    rows.update_row(connection, case_id, revision.edit.contents, revision.followed)
    for entry in revision.removed:
        connection.execute("DELETE FROM files WHERE id = ?", (entry.id,))
    for entry, records in revision.added.items():
        connection.execute(
            "INSERT INTO files (id, case_id, name, sha256, sheet, rows, added, records)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            (entry.id, case_id, entry.name, entry.sha256, entry.sheet, entry.rows, timestamp(entry.added), records),
        )
    if revision.network is not None and revision.packed_network:
        _replace_network(connection, case_id, revision.network, revision.packed_network)
    for deed in revision.edit.deeds:
        log(connection, database.user, case_id, deed)


def _replace_network(
    connection: sqlite3.Connection, case_id: str, network: Network, packed: networks.PackedNetwork
) -> None:
    changed = connection.execute(
        "UPDATE cases SET network_key = :key, people = :people, links = :links WHERE id = :id AND network_key != :key",
        {"key": packed.key, "people": len(network.names), "links": network.link_count, "id": case_id},
    ).rowcount
    if changed:
        networks.insert(connection, case_id, packed)
        # The analyses are of the former network. The runner ends the worker of a job that has gone.
        connection.execute(f"DELETE FROM jobs WHERE case_id = ? AND NOT {IS_RUN}", (case_id,))
        networks.delete_unused(connection, case_id)
        loading.keep_network(case_id, packed.key, network)

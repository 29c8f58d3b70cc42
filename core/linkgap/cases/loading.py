"""The large parts of a case, parsed once and then kept in memory: its network, its records, and what they derive.

Nothing here checks a role. `store` and `case_records` do that first.
"""

import json
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from weakref import WeakValueDictionary

from linkgap.cases import networks
from linkgap.cases.caches import Recent
from linkgap.cases.database import Database
from linkgap.cases.values import FileEntry, new_id, storable
from linkgap.model.documents import network_from_dict, reading
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.records import packing
from linkgap.records.collection import Records
from linkgap.records.derive import Derived, derive
from linkgap.records.file import RecordFile
from linkgap.records.shaping import Shaping

_networks: Recent[Network] = Recent(16)
# A million records take some hundreds of megabytes, so few cases' records are kept.
_records: Recent[Records] = Recent(4)
_derived: Recent[Derived] = Recent(4)
# By the id of their entry, for as long as anything uses them: adding one file must not unpack all the others again.
_files: WeakValueDictionary[str, RecordFile] = WeakValueDictionary()


class Superseded(InputError):
    """Another tab changed the case between two reads of it."""

    def __init__(self) -> None:
        super().__init__("The case changed, or lost a part, while it was being opened. Refresh the page.")


def network_of(database: Database, case_id: str, key: str) -> Network:
    def load() -> Network:
        with database.transaction() as connection:
            text = networks.select(connection, case_id, key)
        if text is None:
            raise Superseded
        with reading("saved case"):
            return network_from_dict(json.loads(text))

    return _networks.get((case_id, key), load)


def keep_network(case_id: str, key: str, network: Network) -> None:
    """Save the next click from parsing a network that is in memory already."""
    _networks.get((case_id, key), lambda: network)


def entry_for(file: RecordFile) -> FileEntry:
    """A new file's entry. `records_of` finds the file by it before it is saved, while the caller holds the file."""
    entry = FileEntry(new_id(), storable(file.name), file.sha256, storable(file.sheet), len(file), datetime.now(UTC))
    _files[entry.id] = file
    return entry


def records_of(database: Database, entries: Sequence[FileEntry]) -> Records:
    return _records.get(_ids(entries), lambda: Records([file_of(database, entry) for entry in entries]))


def derived_of(database: Database, entries: Sequence[FileEntry], shaping: Shaping, grouped: Collection[str]) -> Derived:
    key = _ids(entries), shaping, frozenset(grouped)
    return _derived.get(key, lambda: derive(records_of(database, entries), shaping, grouped=grouped))


def file_of(database: Database, entry: FileEntry) -> RecordFile:
    file = _files.get(entry.id)
    if file is None:
        file = _files[entry.id] = packing.from_bytes(packed_file(database, entry))
    return file


def packed_file(database: Database, entry: FileEntry) -> bytes:
    with database.transaction() as connection:
        row = connection.execute("SELECT records FROM files WHERE id = ?", (entry.id,)).fetchone()
    if not row:
        raise Superseded
    return row["records"]


def _ids(entries: Sequence[FileEntry]) -> tuple[str, ...]:
    return tuple(entry.id for entry in entries)

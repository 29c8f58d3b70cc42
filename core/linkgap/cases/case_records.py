"""A case's files of records, and the shaping that turns them into its network.

A change that leaves no network, or that raises a question, saves nothing.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from linkgap.cases import contents as rows
from linkgap.cases import loading, store
from linkgap.cases.activity import Deed, listed
from linkgap.cases.caches import Recent
from linkgap.cases.contents import Contents, Stored
from linkgap.cases.database import Database
from linkgap.cases.revising import Edit, revise
from linkgap.cases.values import Case, FileEntry
from linkgap.model.errors import InputError
from linkgap.model.network import Network
from linkgap.model.wording import count, quote
from linkgap.records.collection import Records
from linkgap.records.derive import Derived
from linkgap.records.file import RecordFile
from linkgap.records.shaping import Shaping

FIRST_NETWORK = "The case's first network"
"""The name of the file that stands for a network which was given whole."""

_stand_ins: Recent[tuple[FileEntry, RecordFile, Shaping]] = Recent(4)


def create_case_from_files(
    database: Database,
    name: str,
    files: Sequence[RecordFile],
    shaping: Shaping | None = None,
    groups: Mapping[str, str] | None = None,
) -> Case:
    entries = _new_entries(files, ())
    if not entries:
        raise InputError("A case needs a file of links. Add at least one.")
    contents = Contents(groups=dict(groups or {}), files=entries, shaping=shaping or Shaping())
    deeds = (*(_import(entry, "Added") for entry in entries), *_reshaping(Shaping(), contents.shaping))
    return store.create(database, name, Edit(contents, deeds))


def add_files(
    database: Database, case_id: str, files: Sequence[RecordFile], *, replacing: Collection[str] = ()
) -> list[RecordFile]:
    """Add files, and return those that were left out because the case has them already.

    The files whose entries have the ids in `replacing` go in the same step, so that one can be read again differently.
    """
    repeated: list[RecordFile] = []

    def make_edit(stored: Stored) -> Edit:
        contents = _with_files(database, stored)
        gone = [entry for entry in contents.files if entry.id in replacing]
        kept = [entry for entry in contents.files if entry.id not in replacing]
        added = _new_entries(files, kept)
        taken = {id(loading.file_of(database, entry)) for entry in added}
        repeated[:] = [file for file in files if id(file) not in taken]
        if not kept and not added:
            raise InputError("A case needs at least one file. Add another first, or delete the case.")
        if not gone and not added:
            return Edit(stored.contents)
        deeds = (*(_import(entry, "Removed") for entry in gone), *(_import(entry, "Added") for entry in added))
        return Edit(replace(contents, files=(*kept, *added)), deeds)

    revise(database, case_id, make_edit)
    return repeated


def remove_file(database: Database, case_id: str, file_id: str) -> None:
    """Erase one file's records. Runs keep the networks that they were given."""
    add_files(database, case_id, (), replacing=[file_id])


def change_shaping(database: Database, case_id: str, change: Callable[[Shaping], Shaping]) -> None:
    """Change the shaping as it is now stored, so that what another tab did to it is kept."""

    def make_edit(stored: Stored) -> Edit:
        contents = _with_files(database, stored)
        shaping = change(contents.shaping)
        if shaping == contents.shaping:
            return Edit(stored.contents)
        return Edit(replace(contents, shaping=shaping), _reshaping(contents.shaping, shaping))

    revise(database, case_id, make_edit)


def load_records(database: Database, case_id: str) -> Records:
    """A case's records. Their files are in the order of `Case.files`; a case without any has one that stands in."""
    return loading.records_of(database, _readable(database, case_id).files)


def load_derived(database: Database, case_id: str) -> Derived:
    """How the records became the network: who is who, what was counted, and who was left out."""
    contents = _readable(database, case_id)
    return loading.derived_of(database, contents.files, contents.shaping, contents.groups.keys())


def _readable(database: Database, case_id: str) -> Contents:
    with database.using(case_id, "reader") as connection:
        state = rows.select_row(connection, case_id)
    return _with_files(database, rows.parse(*state))


def _with_files(database: Database, stored: Stored) -> Contents:
    """The contents, with a network that was given whole turned into a file that has a record for each link."""
    if stored.contents.files:
        return stored.contents
    network = loading.network_of(database, stored.case_id, stored.network_key)
    entry, _, shaping = _stand_ins.get((stored.case_id, stored.network_key), lambda: _stand_in(network))
    return replace(stored.contents, files=(entry,), shaping=shaping)


def _stand_in(network: Network) -> tuple[FileEntry, RecordFile, Shaping]:
    """A file and a shaping that derive this network again."""
    file = RecordFile.of_network(network, FIRST_NETWORK)
    return loading.entry_for(file), file, Shaping(largest_component=network.trimmed)


def _new_entries(files: Iterable[RecordFile], present: Iterable[FileEntry]) -> tuple[FileEntry, ...]:
    """Entries for the files whose content is not there yet."""
    seen = {(entry.sha256, entry.sheet) for entry in present}
    entries = []
    for entry in map(loading.entry_for, files):
        if (entry.sha256, entry.sheet) not in seen:
            seen.add((entry.sha256, entry.sheet))
            entries.append(entry)
    return tuple(entries)


def _import(entry: FileEntry, verb: str) -> Deed:
    sheet = f", sheet {entry.sheet}" if entry.sheet else ""
    return Deed(
        "import", f"{verb} a file of {count(entry.rows, 'record')}", f"{entry.name}{sheet}, SHA-256 {entry.sha256}"
    )


def _reshaping(old: Shaping, new: Shaping) -> tuple[Deed, ...]:
    before, after = _steps(old), _steps(new)
    changes = {
        "Undid": [text for text in before if text not in after],
        "Applied": [text for text in after if text not in before],
    }
    return tuple(
        Deed("shaping", f"{verb} {count(len(steps), 'merge or filter', 'merges or filters')}", listed(steps))
        for verb, steps in changes.items()
        if steps
    )


def _steps(shaping: Shaping) -> dict[str, None]:
    """Each step in words, in order. An alias table is spelt out, since two tables of one length read the same."""
    aliases = [f"{quote(name)} is {quote(really)}, by the alias table" for name, really in shaping.aliases]
    return dict.fromkeys([*(step.text for step in shaping.steps() if step.field != "aliases"), *aliases])
